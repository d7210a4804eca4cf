//! Packs entries into a byte or a few each. They cover the text, so each has only a length.
//!
//! Everything is a variable-length number. An entry starts with its *head*. From the lowest, that has two bits for
//! its length, which are 0 if that follows; two for its [`Sort`]; and then its number and its mode. An error has
//! an index into the [`ErrorClass`]es met so far in their place, or the next index, followed by a new class.
//! An unmatched character or byte comes last, and under `error_span: Prefix` how far it is from the
//! error's end. An unclosed `until` ends with its opener's place.

use alloc::vec::Vec;
use core::ops::Range;
use core::slice::Iter;

use super::entry::{Body, Entry, Products};
use super::keep::Stock;
use crate::automaton::backport::select;
use crate::automaton::explain::everyday::NameId;
use crate::automaton::ids::{ActionId, KindId, ModeId, Row};
use crate::automaton::tables::{Point, Tables};
use crate::runtime::cursor::cause::{Cause, FailedScan};
use crate::runtime::cursor::item::{ErrorKind, LexError};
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

/// An entry that is not packed yet, but for what lies in the lists beside it.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub sort: Sort,
    pub number: u16,
    pub began_in: ModeId,
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    /// Its number is that of its kind.
    Token,
    /// One more than that, or 0 for none, which packs the usual blanks into a byte.
    Skipped,
    /// 0 for a value, and 1 for a failure.
    Made,
    Error,
}

impl Slot {
    #[inline(always)]
    pub fn skipped(kind: Option<KindId>, began_in: ModeId, end: usize) -> Self {
        Self { sort: Sort::Skipped, number: kind.map_or(0, |it| it.0 + 1), began_in, end }
    }

    /// Unless it is an error of the rules. It takes the next of the `values` or `failures`, if it is one.
    #[inline]
    pub fn body<'m, K: Stock>(
        self,
        values: &mut impl Iterator<Item = &'m K::Made>,
        failures: &mut impl Iterator<Item = &'m K::Error>,
    ) -> Option<Body<'m, K>> {
        Some(match (self.sort, self.number) {
            (Sort::Token, kind) => Body::Token(KindId(kind)),
            (Sort::Skipped, number) => Body::Skipped(number.checked_sub(1).map(KindId)),
            (Sort::Made, 0) => Body::Made(Ok(values.next()?)),
            (Sort::Made, _) => Body::Made(Err(failures.next()?)),
            (Sort::Error, _) => return None,
        })
    }
}

/// How many bits of a head hold a slot's number.
#[inline]
fn number_bits(tables: &Tables) -> u32 {
    usize::BITS - (tables.kind_count | 1).leading_zeros()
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
    began_in: ModeId,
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

/// Packs the entries of a segment that starts at `base`. `errors` has one for each slot of that sort.
pub(super) fn pack(
    out: &mut Vec<u8>,
    tables: &Tables,
    base: usize,
    slots: &[Slot],
    errors: &[LexError],
) {
    let mut classes: Vec<ErrorClass> = Vec::new();
    let (mut rest, mut last_end) = (slots, base);
    for error in errors {
        let count = put_usual(out, tables, rest, last_end);
        let (span, began_in) = (error.span(), rest[count].began_in);
        (rest, last_end) = (&rest[count + 1..], span.end);
        let class = classify(tables, base, (error, began_in), &classes);
        let known = classes.iter().position(|&other| other == class);
        put_long(out, head(known.unwrap_or(classes.len()), Sort::Error, span.len()), span.len());
        if known.is_none() {
            let far = class.far.map_or(0, |distance| distance + 1);
            let wording = wording_number(class.wording);
            let modes = class.mode.index() << u8::BITS | began_in.index();
            for value in [class.fault as usize, modes, class.detail, far, wording] {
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
    put_usual(out, tables, rest, last_end);
}

/// The longest entry whose head holds its length.
const SHORT_LEN: usize = 3;

/// Packs the slots before the first error, of which the first starts at `start`. Returns how many there are.
#[inline(always)]
fn put_usual(out: &mut Vec<u8>, tables: &Tables, slots: &[Slot], mut start: usize) -> usize {
    let bits = number_bits(tables);
    // A buffer of its own keeps the length in a register.
    let (mut buffer, mut used, mut count) = ([0; 256], 0u8, 0);
    for slot in slots.iter().take_while(|slot| slot.sort != Sort::Error) {
        let len = slot.end - core::mem::replace(&mut start, slot.end);
        let head = head(slot.began_in.index() << bits | usize::from(slot.number), slot.sort, len);
        count += 1;
        let room =
            buffer[usize::from(used)..].first_chunk_mut().filter(|_| (head >> 7 | len) < 0x80);
        let Some(room) = room else {
            out.extend_from_slice(&buffer[..core::mem::take(&mut used).into()]);
            put_long(out, head, len);
            continue;
        };
        // Which bytes follow cannot be predicted, so all are written, and only some count.
        let is_wide = head >= 0x80;
        let bytes =
            select(is_wide, 0x80 | head & 0x7F | (head >> 7) << 8 | len << 16, head | len << 8);
        *room = (bytes as u32).to_le_bytes();
        used += 1 + u8::from(is_wide) + u8::from(head & SHORT_LEN == 0);
    }
    out.extend_from_slice(&buffer[..used.into()]);
    count
}

#[inline(always)]
fn head(code: usize, sort: Sort, len: usize) -> usize {
    code << 4 | (sort as usize) << 2 | select(len > SHORT_LEN, 0, len)
}

#[inline(never)]
fn put_long(out: &mut Vec<u8>, head: usize, len: usize) {
    put(out, head);
    if head & SHORT_LEN == 0 {
        put(out, len);
    }
}

fn classify(
    tables: &Tables,
    base: usize,
    (error, began_in): (&LexError, ModeId),
    known: &[ErrorClass],
) -> ErrorClass {
    let class = |fault: Fault, detail: usize| ErrorClass {
        fault,
        mode: error.mode(),
        began_in,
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

/// The entries that [`pack`] wrote.
pub(super) struct Unpacker<'m, B, K: Stock> {
    tables: &'m Tables,
    numbers: Numbers<B>,
    values: Iter<'m, K::Made>,
    failures: Iter<'m, K::Error>,
    base: usize,
    last_end: usize,
    left: usize,
    classes: Vec<ErrorClass>,
}

impl<'m, B: AsRef<[u8]>, K: Stock> Unpacker<'m, B, K> {
    pub fn new(
        tables: &'m Tables,
        numbers: Numbers<B>,
        products: Option<&'m Products<K>>,
        base: usize,
        count: usize,
    ) -> Self {
        let (values, failures) =
            products.map(|it| (it.values.iter(), it.failures.iter())).unwrap_or_default();
        Self {
            tables,
            numbers,
            values,
            failures,
            base,
            last_end: base,
            left: count,
            classes: Vec::new(),
        }
    }

    fn error(&mut self, index: usize, start: usize, end: usize) -> Entry<'m, K> {
        if index == self.classes.len() {
            let (fault, modes) = (Fault::ALL[self.numbers.take()], self.numbers.take());
            self.classes.push(ErrorClass {
                fault,
                mode: ModeId((modes >> u8::BITS) as u8),
                began_in: ModeId(modes as u8),
                detail: self.numbers.take(),
                far: self.numbers.take().checked_sub(1),
                wording: wording_of_number(self.numbers.take()),
            });
        }
        let ErrorClass { fault, mode, began_in, detail, far, wording } = self.classes[index];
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
        let error =
            LexError::caused(kind, start..end, cause, mode).with_wording(self.tables, wording);
        Entry { body: Body::Error(error), span: start..end, began_in }
    }
}

impl<'m, B: AsRef<[u8]>, K: Stock> Iterator for Unpacker<'m, B, K> {
    type Item = Entry<'m, K>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let head = self.numbers.take();
        let (code, sort) =
            (head >> 4, [Sort::Token, Sort::Skipped, Sort::Made, Sort::Error][head >> 2 & 3]);
        let len = if head & SHORT_LEN == 0 { self.numbers.take() } else { head & SHORT_LEN };
        let (start, end) = (self.last_end, self.last_end + len);
        self.last_end = end;
        if sort == Sort::Error {
            return Some(self.error(code, start, end));
        }
        let bits = number_bits(self.tables);
        let (number, began_in) = ((code & ((1 << bits) - 1)) as u16, ModeId((code >> bits) as u8));
        let body =
            Slot { sort, number, began_in, end }.body(&mut self.values, &mut self.failures)?;
        Some(Entry { body, span: start..end, began_in })
    }
}
