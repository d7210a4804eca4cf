//! Items that lanes have found, one after another, and the forms that callers want them in.

use core::ops::Range;

use super::gather::Bounds;
use crate::automaton::backport::arrays;
use crate::automaton::ids::ModeId;
use crate::automaton::lanes::{LaneTable, Mark};
use crate::runtime::engine::found::{KindAt, Label};
use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::engine::simd::marks::GROUP;

/// Tokens and skipped text that cover some of the input exactly. There is no error among them.
pub(crate) struct Stretch<'l> {
    simd: Simd,
    table: &'l LaneTable,
    start: usize,
    bounds: Bounds<'l>,
    len: usize,
}

/// A token or skipped text of a [`Stretch`].
#[derive(Clone, Copy)]
pub(crate) struct Passed {
    pub is_token: bool,
    /// The number of its kind, or for skipped text with none the number of kinds.
    pub kind: u16,
    pub began_in: ModeId,
    pub end: usize,
}

/// Where items are written. All three have one length. For `lexgen-c`, and no promise.
#[allow(missing_docs)]
pub struct Columns<'c, T> {
    pub labels: &'c mut [T],
    pub starts: &'c mut [u32],
    pub ends: &'c mut [u32],
}

impl<T> Columns<'_, T> {
    #[inline]
    pub(crate) fn part(&mut self, slots: Range<usize>) -> Columns<'_, T> {
        let (starts, ends) = (&mut self.starts[slots.clone()], &mut self.ends[slots.clone()]);
        Columns { labels: &mut self.labels[slots], starts, ends }
    }
}

impl<'l> Stretch<'l> {
    pub(super) fn new(
        table: &'l LaneTable,
        simd: Simd,
        start: usize,
        bounds: Bounds<'l>,
        len: usize,
    ) -> Self {
        Self { simd, table, start, bounds, len }
    }

    /// How many tokens and skips there are.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn token_count(&self) -> usize {
        // Summed in 16 bits, it takes a quarter of the vectors.
        let flags = self.bounds.marks[..self.len].iter().map(|&it| u16::from(Mark(it).is_token()));
        flags.sum::<u16>().into()
    }

    /// How many items each of the columns needs room for. More are written than count.
    pub fn room(&self) -> usize {
        self.len + GROUP
    }

    #[inline]
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Passed> {
        let (table, start) = (self.table, self.start);
        let ends = &self.bounds.offsets[1..];
        self.bounds.marks[..self.len].iter().zip(ends).map(move |(&mark, &end)| Passed {
            is_token: Mark(mark).is_token(),
            kind: mark & table.kind_mask(),
            began_in: table.began_in(Mark(mark)),
            end: start + usize::from(end),
        })
    }

    /// Writes the items, with offsets that wrap at 4 GiB, and returns how many there are.
    #[inline]
    pub fn write<K: Copy, L: Label<K>, T>(
        mut self,
        kind_at: impl KindAt<K>,
        encode: impl Fn(Option<L>) -> T,
        to: Columns<'_, T>,
    ) -> usize {
        let Columns { labels, starts, ends } = to;
        let (simd, kind_mask) = (self.simd, self.table.kind_mask());
        let keeps_skipped = L::KEEPS_SKIPPED;
        let count = simd.run(WriteSpans { stretch: &mut self, keeps_skipped, starts, ends });
        let marks = if keeps_skipped { self.bounds.marks } else { self.bounds.spare };
        write_labels(&marks[..count], kind_mask, kind_at, encode, labels);
        count
    }
}

/// As a function of its own, it tells rustc that `labels` overlaps nothing, so the loop gets vectors.
#[inline(never)]
fn write_labels<K: Copy, L: Label<K>, T>(
    marks: &[u16],
    kind_mask: u16,
    kind_at: impl KindAt<K>,
    encode: impl Fn(Option<L>) -> T,
    labels: &mut [T],
) {
    if L::KEEPS_SKIPPED {
        for (label, &mark) in labels.iter_mut().zip(marks) {
            *label = encode(match kind_at((mark & kind_mask).into()) {
                Some(kind) if Mark(mark).is_token() => Some(L::token(kind)),
                kind => L::skipped(kind),
            });
        }
    } else if let Some(any_kind) = kind_at(0) {
        // Every token has a kind. A `None` would leave bytes unset, which a vector cannot.
        for (label, &mark) in labels.iter_mut().zip(marks) {
            *label = encode(Some(L::token(kind_at((mark & kind_mask).into()).unwrap_or(any_kind))));
        }
    }
}

/// Unless it keeps skipped text, it leaves the marks of the tokens in `spare`.
struct WriteSpans<'w, 'l> {
    stretch: &'w mut Stretch<'l>,
    keeps_skipped: bool,
    starts: &'w mut [u32],
    ends: &'w mut [u32],
}

impl Job for WriteSpans<'_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> usize {
        let Self { stretch, keeps_skipped, starts, ends } = self;
        let Stretch {
            start,
            len,
            bounds: Bounds { ref offsets, ref mut marks, ref mut spare },
            ..
        } = *stretch;
        let base = start as u32;
        if keeps_skipped {
            for (column, offsets) in [(starts, &offsets[..len]), (ends, &offsets[1..=len])] {
                for (slot, &offset) in column.iter_mut().zip(offsets) {
                    *slot = base.wrapping_add(offset.into());
                }
            }
            return len;
        }
        marks[len..][..GROUP].fill(Mark::NONE.0);
        let groups =
            arrays(&marks[..len + GROUP - 1]).zip(arrays(offsets)).zip(arrays(&offsets[1..]));
        let room = spare.len().min(starts.len()).min(ends.len());
        let (spare, starts, ends) = (&mut spare[..room], &mut starts[..room], &mut ends[..room]);
        let mut count = 0;
        for ((marks, group_starts), group_ends) in groups {
            let (tokens, slots) = (kernel.tokens(marks), count..count + GROUP);
            spare[slots.clone()].copy_from_slice(&kernel.pick(marks, tokens));
            starts[slots.clone()]
                .copy_from_slice(&kernel.widen(kernel.pick(group_starts, tokens), base));
            ends[slots].copy_from_slice(&kernel.widen(kernel.pick(group_ends, tokens), base));
            count += tokens.count_ones() as usize;
        }
        count
    }
}
