//! Working out, after the fact, why no rule matched. Lexing pays nothing for this.

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::ops::{Range, RangeInclusive};

use crate::runtime::tables::Row;
use crate::runtime::tables::automaton::Alphabet;
use crate::runtime::tables::ids::{Action, ClassId, Outcome, Then};
use crate::runtime::text::input::Input;
use crate::runtime::text::mark::mark_len;
use crate::runtime::text::utf8::{self, Decoded};
use crate::runtime::{ErrorKind, KindId, LexError, Tables};

/// The story behind a [`LexError`], from [`Tables::explain`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// One line that sums it up, such as ``this Str began here; expected `"` before the end of the line``.
    pub message: String,
    /// The kinds of token that the text could still have become.
    pub reading: Vec<KindId>,
    /// Where the thing being read began: its first character, or the opener of an unclosed mode.
    pub began: Option<Range<usize>>,
    /// The character at which reading failed; empty at the end of the input.
    pub failed: Range<usize>,
    /// The characters that could have come next. Under `Bytes`, U+0000 to U+00FF stand for bytes.
    pub expected: Vec<RangeInclusive<char>>,
    /// A shortest text that would have ended the token, or closed the mode.
    pub completion: Option<String>,
}

/// What can follow a state.
#[derive(Default)]
struct Prospects {
    kinds: Vec<KindId>,
    /// The nearest state with a wanted action, as the classes that lead there.
    path: Option<Vec<ClassId>>,
    /// The classes that lead on from the state itself.
    next: Vec<ClassId>,
}

impl Tables {
    /// Explains an error that these tables gave on `input`, by reading that part again.
    pub fn explain(&self, input: &(impl AsRef<[u8]> + ?Sized), error: &LexError) -> Explanation {
        self.explain_within(input.as_ref(), 0, error)
    }

    /// As `explain`, where `window` is the input from offset `base` on.
    pub(crate) fn explain_within(
        &self,
        window: &[u8],
        base: usize,
        error: &LexError,
    ) -> Explanation {
        let mut explanation = Explanation {
            message: error.to_string(),
            reading: Vec::new(),
            began: None,
            failed: error.span(),
            expected: Vec::new(),
            completion: None,
        };
        let cause = error.cause.clone().and_then(|span| span.start.checked_sub(base));
        match (&error.kind, cause.filter(|&at| at < window.len())) {
            _ if error.mode.index() >= self.modes.len() => {}
            (ErrorKind::UnexpectedEnd, _) => self.explain_end(error, &mut explanation),
            (ErrorKind::UnexpectedChar(_) | ErrorKind::UnexpectedByte(_), Some(at)) => {
                self.explain_failure(window, (base, at), error, &mut explanation);
            }
            _ => {}
        }
        explanation
    }

    fn explain_end(&self, error: &LexError, explanation: &mut Explanation) {
        let start = self.start(self.entry(error.mode, b" "));
        let closers = self.prospects(start, |action| action.1 == Then::Pop);
        self.fill_in(explanation, closers);
        explanation.failed = error.end..error.end;
        explanation.began = error.opener().or((error.start < error.end).then(|| error.span()));
        let what = match error.opener() {
            Some(_) => format!("this opened mode `{}`", self.mode_name(error.mode)),
            None if error.start < error.end => "this token began here".into(),
            None => format!("mode `{}` is still open", self.mode_name(error.mode)),
        };
        let wanted = explanation.completion.as_deref().map_or("more".into(), quoted);
        explanation.message = format!("{what}; expected {wanted} before the end of the input");
    }

    fn explain_failure(
        &self,
        window: &[u8],
        (base, at): (usize, usize),
        error: &LexError,
        explanation: &mut Explanation,
    ) {
        let input = Input::whole(window);
        let before = if base == 0 && mark_len(window) == at { &[] } else { &window[..at] };
        let (mut state, mut pos) = (self.start(self.entry(error.mode, before)), at);
        let len = loop {
            let (class, len) = self.read(input, pos).unwrap_or((ClassId::END, 0));
            match self.next(state, class) {
                Row::DEAD => break len,
                next => (state, pos) = (next, pos + len),
            }
        };
        let prospects = self.prospects(state, |action| !matches!(action.0, Outcome::Error(_)));
        let only_way = prospects.next.len() == 1;
        self.fill_in(explanation, prospects);
        explanation.failed = base + pos..base + pos + len;
        if pos == at {
            explanation.reading.clear();
            return;
        }
        explanation.began = error.cause.clone();
        let names: Vec<&str> =
            explanation.reading.iter().map(|&kind| self.kind_name(kind)).collect();
        let what = if (1..=3).contains(&names.len()) { names.join(" or ") } else { "token".into() };
        let found = match (&window[pos..], utf8::decode(&window[pos..])) {
            ([], _) => "the end of the input".into(),
            ([b'\n', ..] | [b'\r', b'\n', ..], _) => "the end of the line".into(),
            (_, Decoded::Char(value, len)) if self.utf8 || len == 1 => {
                quoted(char::from_u32(value).unwrap_or_default().encode_utf8(&mut [0; 4]))
            }
            ([byte, ..], _) if self.utf8 => format!(
                "byte 0x{byte:02X}, which is not valid UTF-8; the text may be in another encoding"
            ),
            ([byte, ..], _) => format!("byte 0x{byte:02X}"),
        };
        let is_one_char = matches!(&explanation.expected[..], [only] if only.start() == only.end());
        let wanted = match explanation.completion.as_deref() {
            Some("") | None => {
                explanation.message =
                    format!("this {what} began here; it cannot end before {found}");
                return;
            }
            Some(text) if only_way && is_one_char => quoted(text),
            Some(text) => listed(&explanation.expected).unwrap_or_else(|| quoted(text)),
        };
        explanation.message = format!("this {what} began here; expected {wanted} before {found}");
    }

    fn prospects(&self, from: Row, wanted: impl Fn(Action) -> bool) -> Prospects {
        let mut prospects = Prospects::default();
        let mut came_by: Vec<Option<(Row, ClassId)>> = vec![None; self.state_count()];
        let mut queue = VecDeque::from([from]);
        while let Some(state) = queue.pop_front() {
            for action in self.actions_at(state).filter(|&action| wanted(action)) {
                if let Outcome::Token(kind) | Outcome::Skip(Some(kind)) = action.0 {
                    prospects.kinds.push(KindId(kind));
                }
                prospects.path.get_or_insert_with(|| {
                    let back = |state: Row| came_by[self.state_index(state)];
                    let steps = core::iter::successors(back(state), |&(before, _)| back(before));
                    steps.map(|(_, class)| class).collect::<Vec<_>>().into_iter().rev().collect()
                });
            }
            for class in self.classes().skip(Alphabet::FIRST_CLASS) {
                let next = self.next(state, class);
                if next != Row::DEAD && state == from {
                    prospects.next.push(class);
                }
                if next != Row::DEAD && next != from && came_by[self.state_index(next)].is_none() {
                    came_by[self.state_index(next)] = Some((state, class));
                    queue.push_back(next);
                }
            }
        }
        prospects.kinds.sort_unstable();
        prospects.kinds.dedup();
        prospects
    }

    fn fill_in(&self, explanation: &mut Explanation, prospects: Prospects) {
        let runs = self.class_runs();
        for (range, _) in
            runs.iter().filter(|(_, class)| prospects.next.binary_search(class).is_ok())
        {
            let follows =
                |last: &mut RangeInclusive<char>| (*last.end()..).nth(1) == Some(*range.start());
            let start = *explanation.expected.pop_if(follows).as_ref().unwrap_or(range).start();
            explanation.expected.push(start..=*range.end());
        }
        let example = |class: &ClassId| {
            let mut members = runs.iter().filter(|run| run.1 == *class).map(|run| &run.0);
            let visible = ('!'..='~').find(|c| members.clone().any(|range| range.contains(c)));
            visible.or_else(|| members.next().map(|range| *range.start()))
        };
        explanation.completion =
            prospects.path.map(|path| path.iter().filter_map(example).collect());
        explanation.reading = prospects.kinds;
    }

    /// All characters in order, in runs of one class.
    fn class_runs(&self) -> Vec<(RangeInclusive<char>, ClassId)> {
        let mut runs: Vec<(RangeInclusive<char>, ClassId)> = Vec::new();
        for page in 0..if self.utf8 { (u32::from(char::MAX) + 1) / 64 } else { 256 / 64 } {
            let classes = if self.utf8 {
                self.leaf(page * 64)
            } else {
                &self.byte_classes[page as usize * 64..][..64]
            };
            let mut next = page * 64;
            for run in classes.chunk_by(|a, b| a == b) {
                let (class, len) = (ClassId(run[0]), run.len() as u32);
                if let (Some(first), Some(last)) =
                    (char::from_u32(next), char::from_u32(next + len - 1))
                {
                    let first =
                        runs.pop_if(|run| run.1 == class).map_or(first, |run| *run.0.start());
                    runs.push((first..=last, class));
                }
                next += len;
            }
        }
        runs
    }
}

/// `text` in backticks, with what would not show, or would act on a terminal, escaped.
pub(crate) fn quoted(text: &str) -> String {
    let mut out = String::from("`");
    for c in text.chars() {
        if c.is_ascii_graphic() { out.push(c) } else { out.extend(c.escape_debug()) }
    }
    out + "`"
}

/// The ranges in words, if they are few and plain enough to help.
fn listed(ranges: &[RangeInclusive<char>]) -> Option<String> {
    let plain = |range: &RangeInclusive<char>| range.clone().take(27).count() <= 26;
    if ranges.len() > 10 || !ranges.iter().all(plain) {
        return None;
    }
    let show = |c: char| quoted(c.encode_utf8(&mut [0; 4]));
    let mut words: Vec<String> = Vec::new();
    for range in ranges {
        match range.clone().count() {
            ..=2 => words.extend(range.clone().map(show)),
            _ => words.push(format!("{}-{}", show(*range.start()), show(*range.end()))),
        }
    }
    let last = words.pop()?;
    Some(if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) })
}
