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

pub(super) fn put(out: &mut Vec<u8>, value: usize) {
    bytes_of(value).for_each(|byte| out.push(byte));
}

/// Seven bits in each, and the eighth set in all but the last.
#[inline]
fn bytes_of(value: usize) -> impl Iterator<Item = u8> {
    let rests = core::iter::successors(Some(value), |rest| Some(rest >> 7).filter(|&it| it > 0));
    rests.map(|rest| rest as u8 | u8::from(rest >= 0x80) << 7)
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

/// An entry, but for its start and for what lies in the lists beside it.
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

/// The entries of a segment that is being lexed. Errors are kept apart, since how they are packed depends on
/// where the segment starts.
#[derive(Default)]
pub(super) struct Packer {
    /// Past `used` they are only room.
    bytes: Vec<u8>,
    used: usize,
    errors: Vec<Unpacked>,
}

struct Unpacked {
    /// How many of the bytes come before it.
    after: usize,
    error: LexError,
    began_in: ModeId,
}

/// The longest entry whose head holds its length.
const SHORT_LEN: usize = 3;
/// Room for the head and the length of any entry.
const LONGEST_ENTRY: usize = 16;

impl Packer {
    /// Adds entries that are no errors, of which the first starts at `start`. Returns where the last ends.
    #[inline(always)]
    pub fn add(
        &mut self,
        tables: &Tables,
        mut start: usize,
        slots: impl ExactSizeIterator<Item = Slot>,
    ) -> usize {
        let (bits, mut used) = (number_bits(tables), self.used);
        if self.bytes.len() < used + slots.len() * LONGEST_ENTRY {
            self.bytes.resize(used + slots.len() * LONGEST_ENTRY, 0);
        }
        let bytes = &mut self.bytes[..];
        for Slot { sort, number, began_in, end } in slots {
            let len = end - core::mem::replace(&mut start, end);
            let head = head(began_in.index() << bits | usize::from(number), sort, len);
            used += put_entry(bytes[used..].first_chunk_mut().expect("there is room"), head, len);
        }
        self.used = used;
        start
    }

    pub fn add_error(&mut self, error: LexError, began_in: ModeId) {
        self.errors.push(Unpacked { after: self.used, error, began_in });
    }

    pub fn last_error(&self) -> Option<&LexError> {
        self.errors.last().map(|it| &it.error)
    }

    pub fn append(&mut self, next: Self) {
        let moved = |it: Unpacked| Unpacked { after: self.used + it.after, ..it };
        self.errors.extend(next.errors.into_iter().map(moved));
        self.bytes.truncate(self.used);
        self.bytes.extend(&next.bytes[..next.used]);
        self.used += next.used;
    }

    pub fn clear(&mut self) {
        self.used = 0;
        self.errors.clear();
    }
}

/// Writes out the entries of a segment that starts at `base`.
pub(super) fn pack(out: &mut Vec<u8>, tables: &Tables, base: usize, entries: &Packer) {
    let (mut classes, mut copied) = (Vec::new(), 0);
    for &Unpacked { after, ref error, began_in } in &entries.errors {
        out.extend(&entries.bytes[core::mem::replace(&mut copied, after)..after]);
        let span = error.span();
        let class = classify(tables, base, (error, began_in), &classes);
        let known = classes.iter().position(|&other| other == class);
        let (mut room, head) =
            ([0; LONGEST_ENTRY], head(known.unwrap_or(classes.len()), Sort::Error, span.len()));
        let len = put_entry(&mut room, head, span.len());
        out.extend(&room[..len]);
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
    out.extend(&entries.bytes[copied..entries.used]);
}

#[inline(always)]
fn head(code: usize, sort: Sort, len: usize) -> usize {
    code << 4 | (sort as usize) << 2 | select(len > SHORT_LEN, 0, len)
}

/// Returns how many bytes it takes.
#[inline(always)]
fn put_entry(room: &mut [u8; LONGEST_ENTRY], head: usize, len: usize) -> usize {
    let has_len = head & SHORT_LEN == 0;
    if (head >> 7 | len) >= 0x80 {
        return put_long_entry(room, head, has_len.then_some(len));
    }
    // Which bytes follow cannot be predicted, so all are written, and only some count.
    let is_wide = head >= 0x80;
    [room[0], room[1]] = [head as u8 | u8::from(is_wide) << 7, (head >> 7) as u8];
    room[1 + usize::from(is_wide)] = len as u8;
    1 + usize::from(is_wide) + usize::from(has_len)
}

#[cold]
#[inline(never)]
fn put_long_entry(room: &mut [u8; LONGEST_ENTRY], head: usize, len: Option<usize>) -> usize {
    let bytes = [Some(head), len].into_iter().flatten().flat_map(bytes_of);
    bytes.fold(0, |used, byte| {
        room[used] = byte;
        used + 1
    })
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
