//! Working out, after the fact, why no rule matched. Lexing pays nothing for this.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::ops::{Range, RangeInclusive};

use super::cursor::cause::{Cause, FailedScan};
use super::cursor::item::{ErrorKind, LexError};
use super::cursor::wording::Flaw;
use crate::automaton::echoes::EchoId;
use crate::automaton::explain::continuation_cache::{Continuations, Goal};
use crate::automaton::explain::everyday::NameId;
use crate::automaton::ids::{Action, ActionId, KindId, Outcome, Row};
use crate::automaton::input::Input;
use crate::automaton::input::mark::mark_len;
use crate::automaton::input::utf8::{self, Decoded};
use crate::automaton::tables::{Point, Symbol, Tables};

/// The most bytes of the input that a message repeats.
pub(super) const LONGEST_QUOTE: usize = 20;
/// How many bytes past an `error` rule's match another rule's failure is looked for. Many errors may share
/// that text.
const FARTHEST_FAULT: usize = 200;
const ENCODING_HELP: &str = "convert a file in a legacy encoding such as Windows-1252 to UTF-8";

/// The story behind a [`LexError`], from [`Tables::explain`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// One line for the person who wrote the input, such as
    /// ``this string is never closed; expected `"` before the end of the line``.
    pub message: String,
    /// The kinds of token that the text could still have become.
    pub reading: Vec<KindId>,
    /// Where the thing being read began: its first character, or the opener of what is unclosed. For an
    /// `error` rule that took over from another, it is all of the error.
    pub began: Option<Range<usize>>,
    /// The character at which reading failed; empty at the end of the input. If no one character is at fault,
    /// it is all of the error.
    pub failed: Range<usize>,
    /// The characters that could have come next. Under `Bytes`, U+0000 to U+00FF stand for bytes.
    pub expected: Vec<RangeInclusive<char>>,
    /// A shortest text that would have ended the token, or closed the mode. Others may do as well.
    pub completion: Option<String>,
    /// Advice that goes beyond the message. For `lexgen-cli lex`, and no promise.
    #[doc(hidden)]
    pub help: Option<&'static str>,
    /// What to say at `began`.
    beginning: &'static str,
}

impl Explanation {
    /// The places to point to and what to say there, the main one first.
    pub fn labels(&self) -> impl Iterator<Item = (Range<usize>, &'static str)> {
        let failed = (self.failed.clone(), if self.began.is_some() { "failed here" } else { "" });
        self.began.clone().map(|span| (span, self.beginning)).into_iter().chain([failed])
    }

    fn new(message: String, failed: Range<usize>, continuations: Continuations) -> Self {
        let Continuations { kinds, expected, completion, .. } = continuations;
        Self {
            message,
            reading: kinds,
            began: None,
            failed,
            expected,
            completion,
            help: None,
            beginning: "began here",
        }
    }

    /// One that adds only a place to what the error says.
    fn plain(error: &LexError, failed: Range<usize>) -> Self {
        Self::new(error.to_string(), failed, Continuations::default())
    }
}

impl Tables {
    /// Explains an error that these tables gave on `input`. The error knows how far its scan came,
    /// so this takes no longer for one that was read far, and an editor can explain them all. With
    /// `std`, what can follow a state is worked out once; with only `alloc`, for each error.
    pub fn explain(&self, input: &(impl AsRef<[u8]> + ?Sized), error: &LexError) -> Explanation {
        let input = input.as_ref();
        self.explain_within(input, 0, error.opener().and_then(|span| input.get(span)), error)
    }

    /// As `explain`, where `window` is the input from offset `base` on, and `opener` the text of
    /// the error's.
    pub(super) fn explain_within(
        &self,
        window: &[u8],
        base: usize,
        opener: Option<&[u8]>,
        error: &LexError,
    ) -> Explanation {
        let explanation = match (&error.kind, error.cause()) {
            _ if !self.has_mode(error.mode()) => None,
            (ErrorKind::UnexpectedEnd, _) => Some(self.explain_end(opener, error)),
            (ErrorKind::InvalidUtf8(_), _) => explain_invalid(window, base, error),
            (_, Cause::NoMatch(scan)) => self.explain_failure(window, base, error, scan),
            (_, Cause::Unclosed { opener, action }) => {
                self.explain_unclosed(window, base, error, opener, action)
            }
            (_, Cause::Rule { held, .. }) => self.explain_rule(window, base, error, held as usize),
            _ => None,
        };
        let help = matches!(error.kind, ErrorKind::InvalidUtf8(_)).then_some(ENCODING_HELP);
        Explanation {
            help,
            ..explanation.unwrap_or_else(|| Explanation::plain(error, error.span()))
        }
    }

    fn explain_end(&self, opener: Option<&[u8]>, error: &LexError) -> Explanation {
        let start = self.ungated_start(self.start_after(error.mode(), b" "));
        let continuations = self.continuations(start, Goal::Pop);
        let echoes = &self.extras.echoes;
        let closes =
            |id: &EchoId| self.extras.leaves_mode(self.action(echoes.all[id.index()].action).then);
        let has_closing_echo = echoes.of(error.mode()).iter().any(closes);
        let opener = opener.map(|text| if has_closing_echo { text.trim_ascii_end() } else { text });
        let holds_text = error.start != error.end;
        let what = self.subject(self.everyday.of_mode(error.mode()), opener);
        let message = match &continuations.completion {
            // The error does not carry the text that would have closed it.
            _ if has_closing_echo => format!("{what} {}", Flaw::NeverClosed),
            Some(_) => never_closed(&what, &still_needed(&continuations)),
            None => format!("{what} is not finished at the end of the input"),
        };
        let began = error.opener().or(holds_text.then(|| error.span()));
        Explanation { began, ..Explanation::new(message, error.end..error.end, continuations) }
    }

    /// `None` if the error does not fit these tables or the window.
    fn explain_unclosed(
        &self,
        window: &[u8],
        base: usize,
        error: &LexError,
        opener: Range<usize>,
        action: ActionId,
    ) -> Option<Explanation> {
        self.actions.get(action.index())?;
        let text = text_at(window, base, opener.clone())?;
        let wanted = self.closer(action)?.after(text, self.utf8)?.to_vec();
        let wanted: String = match self.utf8 {
            true => String::from_utf8_lossy(&wanted).into(),
            false => wanted.into_iter().map(char::from).collect(),
        };
        let kind = match self.action(action).outcome {
            Outcome::Token(kind) | Outcome::Skip(Some(kind)) => Some(KindId(kind)),
            _ => None,
        };
        let message = never_closed(
            &self.subject(self.everyday.of_action(action), Some(text)),
            &quoted(&wanted),
        );
        let last = if self.utf8 { char::MAX } else { u8::MAX.into() };
        let continuations = Continuations {
            kinds: Vec::from_iter(kind),
            expected: alloc::vec!['\0'..=last],
            completion: Some(wanted),
            ..Continuations::default()
        };
        let explanation = Explanation::new(message, error.end..error.end, continuations);
        Some(Explanation { began: Some(opener), ..explanation })
    }

    /// `None` if the error does not fit these tables or the window.
    fn explain_failure(
        &self,
        window: &[u8],
        base: usize,
        error: &LexError,
        scan: FailedScan,
    ) -> Option<Explanation> {
        let input = Input::whole(window);
        let start = scan.pos.wrapping_sub(base);
        let last = Point { pos: scan.last.pos.wrapping_sub(base), ..scan.last };
        if start >= window.len() || last.pos > window.len() || !self.has_state(last.state) {
            return None;
        }
        let at = self.end_of_path(input, last);
        let len = self.read(input, at.pos)?.len;
        let span = |pos: usize, len: usize| base.wrapping_add(pos)..base.wrapping_add(pos + len);
        if at.pos == start {
            let continuations = self.continuations(at.state, Goal::AnyMatch);
            return Some(Explanation::new(error.to_string(), span(at.pos, len), continuations));
        }
        let continuations = self.continuations(at.state, Goal::Token);
        let flaw = Flaw::of_scan(self, input, at);
        let read = &window[start..at.pos];
        let problem = match (self.name_of_state(at.state), flaw) {
            (None, Flaw::Malformed) => {
                format!("{} is not complete", self.short_quote(read).unwrap_or("this".into()))
            }
            (name, _) => {
                let state = self.ungated_start(self.start_after(error.mode(), &window[..start]));
                format!("{} {flaw}", self.subject(name, self.opener_of(read, state)))
            }
        };
        let message = format!("{problem}; {}", self.expectation(&continuations, &window[at.pos..]));
        let began = Some(span(start, self.read(input, start)?.len));
        Some(Explanation { began, ..Explanation::new(message, span(at.pos, len), continuations) })
    }

    /// Marks where the rules that give no error failed, if they had begun. The `error` rule's match starts
    /// after so many `held` bytes.
    fn explain_rule(
        &self,
        window: &[u8],
        base: usize,
        error: &LexError,
        held: usize,
    ) -> Option<Explanation> {
        let len = text_at(window, base, error.span())?.len();
        let start = error.start.wrapping_sub(base);
        let own = Some(start.checked_add(held)?..start + len).filter(|own| !own.is_empty())?;
        let is_past_mark = base == 0 && self.skips_mark() && own.start == mark_len(window);
        let before = if is_past_mark { &[] } else { &window[..own.start] };
        let state = self.ungated_start(self.start_after(error.mode(), before));
        let fault = self.find_fault(Input::whole(window), state, own)?;
        let failed = base.wrapping_add(fault.start)..base.wrapping_add(fault.end);
        let began = Some(error.span()).filter(|_| fault.start > start)?;
        Some(Explanation { began: Some(began), beginning: "", ..Explanation::plain(error, failed) })
    }

    /// The first character after which only `error` rules can match, on the path from `state` through `span`.
    fn find_fault(
        &self,
        input: Input<'_>,
        mut state: Row,
        span: Range<usize>,
    ) -> Option<Range<usize>> {
        let mut hopeful = BTreeSet::new();
        let mut pos = span.start;
        while pos <= span.end + FARTHEST_FAULT {
            let Symbol { class, len } = self.read(input, pos)?;
            state = self.next(state, class);
            if hopeful.insert(state)
                && self.continuations(state, Goal::AnyMatch).completion.is_none()
            {
                return Some(pos..pos + len);
            }
            pos += len;
            // An `error` rule may reserve a word. Then nothing has failed, as one more letter shows.
            let gives_no_error = |it: Action| !matches!(it.outcome, Outcome::Error(_));
            if pos == span.end && self.actions_at(self.next(state, class)).any(gives_no_error) {
                break;
            }
        }
        None
    }

    /// The start of `text` that leads from `state` into a string, a comment or the like.
    fn opener_of<'t>(&self, text: &'t [u8], mut state: Row) -> Option<&'t [u8]> {
        let mut len = 0;
        while len == 0 || !self.is_inside_text(state) {
            let symbol = self.read(Input::whole(text), len)?;
            len += symbol.len;
            state = self.next(state, symbol.class);
            if state == Row::DEAD || len > LONGEST_QUOTE {
                return None;
            }
        }
        text.get(..len)
    }

    /// "this string" if the spec has such a name, and else "this `/*`" if the opener is known.
    fn subject(&self, name: Option<NameId>, opener: Option<&[u8]>) -> String {
        let name = name.map(|name| self.everyday.text(name).into());
        let described = name.or_else(|| self.short_quote(opener?));
        described.map_or("this".into(), |described| format!("this {described}"))
    }

    /// `None` if the text would not help in a sentence.
    fn short_quote(&self, text: &[u8]) -> Option<String> {
        let is_short = (1..=LONGEST_QUOTE).contains(&text.len()) && !text.contains(&b'\n');
        let is_readable = is_short && (self.utf8 || text.is_ascii());
        core::str::from_utf8(is_readable.then_some(text)?).ok().map(quoted)
    }

    /// `rest` is the text from the character at which reading failed.
    fn expectation(&self, continuations: &Continuations, rest: &[u8]) -> String {
        let found = match (rest, utf8::decode(rest)) {
            ([], _) => "the end of the input".into(),
            // A stream may not have what follows a CR yet.
            ([b'\n' | b'\r', ..], _) => "the end of the line".into(),
            (_, Decoded::Char(value, len)) if self.utf8 || len == 1 => {
                quoted(char::from_u32(value).unwrap_or_default().encode_utf8(&mut [0; 4]))
            }
            ([byte, ..], _) if self.utf8 => format!(
                "byte 0x{byte:02X}, which is not valid UTF-8; the text may be in another encoding"
            ),
            ([byte, ..], _) => format!("byte 0x{byte:02X}"),
        };
        let is_one_char =
            matches!(&continuations.expected[..], [only] if only.start() == only.end());
        let wanted = match continuations.completion.as_deref() {
            Some("") | None => {
                return format!("it cannot end before {found}");
            }
            Some(_) if is_one_char => still_needed(continuations),
            Some(_) => {
                listed(&continuations.expected).unwrap_or_else(|| still_needed(continuations))
            }
        };
        format!("expected {wanted} before {found}")
    }
}

fn never_closed(subject: &str, wanted: &str) -> String {
    format!("{subject} {}; expected {wanted} before the end of the input", Flaw::NeverClosed)
}

/// What must come next for the quickest end. It names no character where many others would do.
fn still_needed(continuations: &Continuations) -> String {
    let Continuations { completion, certain_len, first_choices, .. } = continuations;
    let certain: String = completion.iter().flat_map(|it| it.chars()).take(*certain_len).collect();
    if certain.is_empty() {
        listed(first_choices).unwrap_or_else(|| "more text".into())
    } else {
        quoted(&certain)
    }
}

/// `window` is the input from offset `base` on.
fn text_at(window: &[u8], base: usize, span: Range<usize>) -> Option<&[u8]> {
    window.get(span.start.wrapping_sub(base)..span.end.wrapping_sub(base))
}

/// Finds the byte, which may lie far inside a comment or a string.
fn explain_invalid(window: &[u8], base: usize, error: &LexError) -> Option<Explanation> {
    let text = text_at(window, base, error.span())?;
    let valid_len = Some(utf8::valid_len(text)).filter(|&len| len < text.len())?;
    let at = error.start.wrapping_add(valid_len);
    Some(Explanation::plain(error, at..at.wrapping_add(1)))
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
