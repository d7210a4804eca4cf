//! Working out, after the fact, why no rule matched. Lexing pays nothing for this.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::ops::{Range, RangeInclusive};

use super::cursor::cause::{Cause, FailedScan};
use super::cursor::item::{ErrorKind, LexError};
use super::tables::continuation_cache::{Continuations, Goal};
use super::tables::ids::{ActionId, KindId, Outcome};
use super::tables::{Point, Tables};
use super::text::input::Input;
use super::text::utf8::{self, Decoded};

/// The story behind a [`LexError`], from [`Tables::explain`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// One line that sums it up, such as ``this Str began here; expected `"` before the end of the line``.
    pub message: String,
    /// The kinds of token that the text could still have become.
    pub reading: Vec<KindId>,
    /// Where the thing being read began: its first character, or the opener of what is unclosed.
    pub began: Option<Range<usize>>,
    /// The character at which reading failed; empty at the end of the input.
    pub failed: Range<usize>,
    /// The characters that could have come next. Under `Bytes`, U+0000 to U+00FF stand for bytes.
    pub expected: Vec<RangeInclusive<char>>,
    /// A shortest text that would have ended the token, or closed the mode.
    pub completion: Option<String>,
}

impl Explanation {
    fn new(message: String, failed: Range<usize>, continuations: Continuations) -> Self {
        let Continuations { kinds, expected, completion } = continuations;
        Self { message, reading: kinds, began: None, failed, expected, completion }
    }

    /// One that adds only a place to what the error says.
    fn plain(error: &LexError, failed: Range<usize>) -> Self {
        let nothing = Continuations { kinds: Vec::new(), expected: Vec::new(), completion: None };
        Self::new(error.to_string(), failed, nothing)
    }
}

impl Tables {
    /// Explains an error that these tables gave on `input`. The error knows how far its scan came,
    /// so this takes no longer for one that was read far.
    pub fn explain(&self, input: &(impl AsRef<[u8]> + ?Sized), error: &LexError) -> Explanation {
        self.explain_within(input.as_ref(), 0, error)
    }

    /// As `explain`, where `window` is the input from offset `base` on.
    pub(super) fn explain_within(
        &self,
        window: &[u8],
        base: usize,
        error: &LexError,
    ) -> Explanation {
        let explanation = match (&error.kind, error.cause()) {
            _ if !self.has_mode(error.mode()) => None,
            (ErrorKind::UnexpectedEnd, _) => Some(self.explain_end(error)),
            (ErrorKind::InvalidUtf8(_), _) => explain_invalid(window, base, error),
            (_, Cause::NoMatch(scan)) => self.explain_failure(window, base, error, scan),
            (_, Cause::Unclosed { opener, action }) => {
                self.explain_unclosed(window, base, error, opener, action)
            }
            _ => None,
        };
        explanation.unwrap_or_else(|| Explanation::plain(error, error.span()))
    }

    fn explain_end(&self, error: &LexError) -> Explanation {
        let continuations =
            self.continuations(self.start(self.start_after(error.mode(), b" ")), Goal::Pop);
        let holds_text = error.start != error.end;
        let what = match error.opener() {
            Some(_) => format!("this opened mode `{}`", self.mode_name(error.mode())),
            None if holds_text => "this token began here".into(),
            None => format!("mode `{}` is still open", self.mode_name(error.mode())),
        };
        let wanted = continuations.completion.as_deref().map_or("more".into(), quoted);
        let message = format!("{what}; expected {wanted} before the end of the input");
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
        let text = window.get(opener.start.wrapping_sub(base)..opener.end.wrapping_sub(base))?;
        let wanted = self.closer(action)?.after(text, self.utf8)?.to_vec();
        let wanted: String = match self.utf8 {
            true => String::from_utf8_lossy(&wanted).into(),
            false => wanted.into_iter().map(char::from).collect(),
        };
        let kind = match self.action(action).outcome {
            Outcome::Token(kind) | Outcome::Skip(Some(kind)) => Some(KindId(kind)),
            _ => None,
        };
        let what = kind.map_or("token", |kind| self.kind_name(kind));
        let message = format!(
            "this {what} began here; expected {} before the end of the input",
            quoted(&wanted)
        );
        let last = if self.utf8 { char::MAX } else { u8::MAX.into() };
        let continuations = Continuations {
            kinds: Vec::from_iter(kind),
            expected: alloc::vec!['\0'..=last],
            completion: Some(wanted),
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
        let message = self.failure_in_words(&continuations, &window[at.pos..]);
        let began = Some(span(start, self.read(input, start)?.len));
        Some(Explanation { began, ..Explanation::new(message, span(at.pos, len), continuations) })
    }

    /// `rest` is the text from the character at which reading failed.
    fn failure_in_words(&self, continuations: &Continuations, rest: &[u8]) -> String {
        let what = match continuations.kinds.len() {
            1..=3 => {
                let names = continuations.kinds.iter().map(|&kind| self.kind_name(kind));
                names.collect::<Vec<&str>>().join(" or ")
            }
            _ => "token".into(),
        };
        let found = match (rest, utf8::decode(rest)) {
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
        let is_one_char =
            matches!(&continuations.expected[..], [only] if only.start() == only.end());
        let wanted = match continuations.completion.as_deref() {
            Some("") | None => {
                return format!("this {what} began here; it cannot end before {found}");
            }
            Some(text) if is_one_char => quoted(text),
            Some(text) => listed(&continuations.expected).unwrap_or_else(|| quoted(text)),
        };
        format!("this {what} began here; expected {wanted} before {found}")
    }
}

/// Finds the byte, which may lie far inside a comment or a string.
fn explain_invalid(window: &[u8], base: usize, error: &LexError) -> Option<Explanation> {
    let text = window.get(error.start.wrapping_sub(base)..error.end.wrapping_sub(base))?;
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
