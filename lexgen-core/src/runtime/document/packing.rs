//! Packs items into a byte or a few each.
//!
//! Everything is a variable-length number. An item starts with one that holds a *code* and, in its
//! two low bits, a [`Shape`]. An even code is twice a token's kind. An odd code is an error's: it
//! gives an index into the [`ErrorClass`]es met so far, or the next index, followed by a new class.
//! An unmatched character or byte comes last, and under `error_span: Prefix` how far it is from the
//! error's end. An unclosed `until` ends with its opener's place.

use alloc::vec::Vec;
use core::ops::Range;

use crate::automaton::backport::select;
use crate::automaton::explain::everyday::NameId;
use crate::automaton::ids::{ActionId, KindId, ModeId, Row};
use crate::automaton::tables::{Point, Tables};
use crate::runtime::cursor::cause::{Cause, FailedScan};
use crate::runtime::cursor::item::{ErrorKind, Item, LexError, Token, span_of};
use crate::runtime::cursor::wording::{Flaw, Wording};

/// Beyond this many classes, where a failed scan ended is not kept, and explaining reads again.
const MOST_FAR_CLASSES: usize = 8;

pub(super) fn put(out: &mut Vec<u8>, mut value: usize) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Bytes that [`put`] wrote, and how far they have been read.
#[derive(Clone, Default)]
pub(super) struct Numbers<B> {
    bytes: B,
    read: usize,
}

impl<B: AsRef<[u8]>> Numbers<B> {
    pub fn new(bytes: B) -> Self {
        Self { bytes, read: 0 }
    }

    #[inline]
    pub fn take(&mut self) -> usize {
        let mut value = 0;
        for shift in (0..).step_by(7) {
            let byte = self.take_byte();
            value |= usize::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                break;
            }
        }
        value
    }

    /// Passes a count and so many bytes, and gives the place of those.
    pub fn take_bytes(&mut self) -> Range<usize> {
        let len = self.take();
        self.read += len;
        self.read - len..self.read
    }

    #[inline]
    fn take_byte(&mut self) -> u8 {
        self.read += 1;
        self.bytes.as_ref()[self.read - 1]
    }
}

/// Which of an item's gap from the last, and its length, follow its first number.
struct Shape;

impl Shape {
    /// No gap, and one byte long.
    const SINGLE: usize = 0;
    /// No gap; the length follows.
    const ADJACENT: usize = 1;
    /// A gap of one byte; the length follows.
    const SPACED: usize = 2;
    /// Both follow.
    const APART: usize = 3;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fault {
    Char,
    Byte,
    InvalidUtf8,
    UnmatchedPop,
    TooDeep,
    End,
    Rule,
    Unclosed,
    GroupTooLong,
}

impl Fault {
    const ALL: [Self; 9] = [
        Self::Char,
        Self::Byte,
        Self::InvalidUtf8,
        Self::UnmatchedPop,
        Self::TooDeep,
        Self::End,
        Self::Rule,
        Self::Unclosed,
        Self::GroupTooLong,
    ];
}

/// What errors near each other tend to share.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ErrorClass {
    fault: Fault,
    mode: ModeId,
    /// A rule's message or action, or a state on the path of the scan that failed.
    detail: usize,
    /// How far past the segment's start the scan was in that state. `None` if it began in it. For a rule, how much
    /// text was held.
    far: Option<usize>,
    /// It was worked out from the text, which a document does not have.
    wording: Option<Wording>,
}

fn wording_number(wording: Option<Wording>) -> usize {
    let is_malformed = wording.is_some_and(|it| it.flaw == Flaw::Malformed);
    2 * usize::from(NameId::number(wording.map(|it| it.name))) + usize::from(is_malformed)
}

fn wording_of_number(number: usize) -> Option<Wording> {
    let flaw = if number % 2 == 1 { Flaw::Malformed } else { Flaw::NeverClosed };
    Some(Wording { name: NameId::from_number((number / 2) as u16)?, flaw })
}

/// Packs the items of a segment that starts at `base`.
pub(super) fn pack(out: &mut Vec<u8>, tables: &Tables, base: usize, items: &[Item<KindId>]) {
    let mut classes: Vec<ErrorClass> = Vec::new();
    let mut last_end = base;
    for item in items {
        let span = span_of(item);
        let gap = span.start - last_end;
        last_end = span.end;
        let error = match item {
            Ok(token) => {
                put_head(out, 2 * token.kind.index(), gap, span.len());
                continue;
            }
            Err(error) => error,
        };
        let class = classify(tables, base, error, &classes);
        let known = classes.iter().position(|&other| other == class);
        put_head(out, 2 * known.unwrap_or(classes.len()) + 1, gap, span.len());
        if known.is_none() {
            let far = class.far.map_or(0, |distance| distance + 1);
            let wording = wording_number(class.wording);
            for value in [class.fault as usize, class.mode.index(), class.detail, far, wording] {
                put(out, value);
            }
            classes.push(class);
        }
        match error.kind {
            ErrorKind::UnexpectedChar(c) => put(out, c as usize),
            ErrorKind::UnexpectedByte(byte) | ErrorKind::InvalidUtf8(byte) => out.push(byte),
            ErrorKind::Unclosed => {
                let opener = error.opener().unwrap_or(span.start..span.start);
                put(out, opener.start - span.start);
                put(out, opener.len());
            }
            _ => {}
        }
        if tables.extras.errors_span_prefix && matches!(class.fault, Fault::Char | Fault::Byte) {
            let Cause::NoMatch(scan) = error.cause() else {
                put(out, span.len());
                continue;
            };
            put(out, error.end - scan.pos);
        }
    }
}

#[inline(always)]
fn put_head(out: &mut Vec<u8>, code: usize, gap: usize, len: usize) {
    let adjacent = select(len == 1, Shape::SINGLE, Shape::ADJACENT);
    let shape = select(gap == 0, adjacent, select(gap == 1, Shape::SPACED, Shape::APART));
    let (head, has_gap, has_len) =
        (code << 2 | shape, shape == Shape::APART, shape != Shape::SINGLE);
    if (head >> 7 | gap | len) >= 0x80 {
        return put_long_head(out, [Some(head), has_gap.then_some(gap), has_len.then_some(len)]);
    }
    // Which numbers follow cannot be predicted, so all are written, and what does not count is cut off.
    let is_wide = head >= 0x80;
    let rest = select(has_gap, gap | len << 8, len);
    let bytes =
        select(is_wide, 0x80 | head & 0x7F | (head >> 7) << 8 | rest << 16, head | rest << 8);
    let end = out.len() + 1 + usize::from(is_wide) + usize::from(has_gap) + usize::from(has_len);
    out.extend_from_slice(&(bytes as u32).to_le_bytes());
    out.truncate(end);
}

#[inline(never)]
fn put_long_head(out: &mut Vec<u8>, numbers: [Option<usize>; 3]) {
    numbers.into_iter().flatten().for_each(|number| put(out, number));
}

fn classify(tables: &Tables, base: usize, error: &LexError, known: &[ErrorClass]) -> ErrorClass {
    let class = |fault: Fault, detail: usize| ErrorClass {
        fault,
        mode: error.mode(),
        detail,
        far: None,
        wording: error.wording(),
    };
    let fault = match &error.kind {
        ErrorKind::UnexpectedChar(_) => Fault::Char,
        ErrorKind::UnexpectedByte(_) => Fault::Byte,
        ErrorKind::InvalidUtf8(_) => return class(Fault::InvalidUtf8, 0),
        ErrorKind::UnmatchedPop => Fault::UnmatchedPop,
        ErrorKind::TooDeep => Fault::TooDeep,
        ErrorKind::Rule(_) => Fault::Rule,
        ErrorKind::Unclosed => Fault::Unclosed,
        ErrorKind::GroupTooLong => Fault::GroupTooLong,
        // No other kind comes from the rules of lexing.
        _ => Fault::End,
    };
    let scan = match error.cause() {
        Cause::NoMatch(scan) => scan,
        Cause::Rule { index, held, .. } => {
            let far = (held > 0).then_some(held as usize);
            return ErrorClass { far, ..class(fault, index.into()) };
        }
        Cause::Unclosed { action, .. } => return class(fault, action.index()),
        _ => return class(fault, 0),
    };
    let last = scan.last;
    let far = ErrorClass { far: Some(last.pos - base), ..class(fault, last.state.0 as usize) };
    let has_room = known.len() < MOST_FAR_CLASSES || known.contains(&far);
    if last.pos - scan.pos > tables.backtrack_limit && has_room {
        far
    } else {
        class(fault, tables.ungated_start(scan.start).0 as usize)
    }
}

/// The items that [`pack`] wrote.
pub(super) struct Unpacker<'t, B> {
    tables: &'t Tables,
    numbers: Numbers<B>,
    base: usize,
    last_end: usize,
    left: usize,
    classes: Vec<ErrorClass>,
}

impl<'t, B: AsRef<[u8]>> Unpacker<'t, B> {
    pub fn new(tables: &'t Tables, numbers: Numbers<B>, base: usize, count: usize) -> Self {
        Self { tables, numbers, base, last_end: base, left: count, classes: Vec::new() }
    }

    fn error(&mut self, index: usize, start: usize, end: usize) -> LexError {
        if index == self.classes.len() {
            self.classes.push(ErrorClass {
                fault: Fault::ALL[self.numbers.take()],
                mode: ModeId(self.numbers.take() as u8),
                detail: self.numbers.take(),
                far: self.numbers.take().checked_sub(1),
                wording: wording_of_number(self.numbers.take()),
            });
        }
        let ErrorClass { fault, mode, detail, far, wording } = self.classes[index];
        let kind = match fault {
            Fault::Char => ErrorKind::UnexpectedChar(
                char::from_u32(self.numbers.take() as u32).unwrap_or_default(),
            ),
            Fault::Byte => ErrorKind::UnexpectedByte(self.numbers.take_byte()),
            Fault::InvalidUtf8 => ErrorKind::InvalidUtf8(self.numbers.take_byte()),
            Fault::UnmatchedPop => ErrorKind::UnmatchedPop,
            Fault::TooDeep => ErrorKind::TooDeep,
            Fault::End => ErrorKind::UnexpectedEnd,
            Fault::Rule => ErrorKind::Rule(self.tables.messages.message(detail)),
            Fault::Unclosed => ErrorKind::Unclosed,
            Fault::GroupTooLong => ErrorKind::GroupTooLong,
        };
        let mut failed_at = |first_len: usize| {
            let spans_prefix = self.tables.extras.errors_span_prefix;
            let pos = end - if spans_prefix { self.numbers.take() } else { first_len };
            let pos_reached = far.map_or(pos, |distance| self.base + distance);
            let last = Point { pos: pos_reached, state: Row(detail as u32) };
            // Only packing reads the start, and no item is packed twice.
            Cause::NoMatch(FailedScan { pos, start: self.tables.start_in(mode, 0), last })
        };
        let cause = match kind {
            ErrorKind::UnexpectedChar(c) => failed_at(c.len_utf8()),
            ErrorKind::UnexpectedByte(_) => failed_at(1),
            ErrorKind::Rule(_) => Cause::Rule {
                index: detail as u16,
                held: far.unwrap_or(0) as u32,
                left_since: None,
            },
            ErrorKind::Unclosed => {
                let opened = start + self.numbers.take();
                let opener = opened..opened + self.numbers.take();
                Cause::Unclosed { opener, action: ActionId(detail as u16) }
            }
            _ => Cause::Evident,
        };
        LexError::caused(kind, start..end, cause, mode).with_wording(self.tables, wording)
    }
}

impl<B: AsRef<[u8]>> Iterator for Unpacker<'_, B> {
    type Item = Item<KindId>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let head = self.numbers.take();
        let (code, shape) = (head >> 2, head & 3);
        let gap = match shape {
            Shape::APART => self.numbers.take(),
            _ => usize::from(shape == Shape::SPACED),
        };
        let len = if shape == Shape::SINGLE { 1 } else { self.numbers.take() };
        let start = self.last_end + gap;
        self.last_end = start + len;
        Some(match code % 2 {
            0 => Ok(Token { kind: KindId((code / 2) as u16), start, end: self.last_end }),
            _ => Err(self.error(code / 2, start, self.last_end)),
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<B: AsRef<[u8]>> ExactSizeIterator for Unpacker<'_, B> {}
