//! What the engines do with vectors, written once for every set of instructions.

#[cfg(feature = "alloc")]
use super::marks::MarkKernel;
use super::masks::{Classes, Masks, WINDOW};
use crate::automaton::backport::ends;
use crate::automaton::hint::rarely;
use crate::automaton::plan::RunBytes;
use crate::automaton::runs::{ByteSet, Run};

/// How many bytes a kernel looks at together.
pub(crate) const BLOCK: usize = 32;

/// With no allocator there are no lanes, and so no marks.
#[cfg(not(feature = "alloc"))]
pub(crate) trait MarkKernel {}
#[cfg(not(feature = "alloc"))]
impl<K> MarkKernel for K {}

/// A value proves that the processor has the instructions. Everything is inlined, so that it is
/// compiled with them enabled.
pub(crate) trait Kernel: Copy + MarkKernel {
    const HAS_VECTORS: bool = true;

    /// A bit for each byte that is in `set`.
    fn members(self, bytes: &[u8; BLOCK], set: &ByteSet) -> u32;

    /// A bit for each byte outside ASCII.
    fn wide(self, bytes: &[u8; BLOCK]) -> u32;

    /// The bytes some way past these will be read soon.
    #[inline(always)]
    fn read_ahead(self, _bytes: &[u8; WINDOW]) {}

    /// As [`Self::members`], for a window.
    #[inline(always)]
    fn mask(self, bytes: &[u8; WINDOW], set: &ByteSet) -> u64 {
        let [low, high] = ends(bytes);
        u64::from(self.members(low, set)) | u64::from(self.members(high, set)) << BLOCK
    }

    /// As [`Self::wide`], for a window.
    #[inline(always)]
    fn wide_mask(self, bytes: &[u8; WINDOW]) -> u64 {
        let [low, high] = ends(bytes);
        u64::from(self.wide(low)) | u64::from(self.wide(high)) << BLOCK
    }

    #[inline(always)]
    fn classes(self, bytes: &[u8; WINDOW], sets: &RunBytes) -> Classes {
        let mut classes = Classes {
            word: self.mask(bytes, &sets.word),
            blank: self.mask(bytes, &sets.blank),
            named: self.mask(bytes, &sets.named),
        };
        if sets.has_wide_words {
            rarely();
            let wide = self.wide_mask(bytes);
            classes.word |= wide;
            classes.named |= if sets.names_wide_words { wide } else { 0 };
        }
        classes
    }

    /// The masks of a plan's fillings, if it has any.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn fillings(self, bytes: &[u8; WINDOW], sets: &RunBytes) -> Option<[u64; 2]> {
        let [one, other] = sets.fillings.as_ref()?;
        rarely();
        let wide = self.wide_mask(bytes);
        Some([
            self.mask(bytes, &one.ascii) | if one.wide { wide } else { 0 },
            self.mask(bytes, &other.ascii) | if other.wide { wide } else { 0 },
        ])
    }

    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    #[inline(always)]
    fn find_fillings(self, masks: &mut Masks, sets: &RunBytes, bytes: &[u8; WINDOW]) {
        #[cfg(feature = "alloc")]
        if let Some(fillings) = self.fillings(bytes, sets) {
            masks.fillings = fillings;
        }
    }

    /// Whether the `blank` bytes of this window may be passed over unread.
    #[inline(always)]
    fn drops_blanks(self, bytes: &[u8; WINDOW], blank: u64, sets: &RunBytes) -> bool {
        let Some(spoilers) = &sets.blank_spoilers else { return sets.drops_blanks };
        rarely();
        let wide = if spoilers.wide { self.wide_mask(bytes) } else { 0 };
        blank != u64::MAX && blank & (self.mask(bytes, &spoilers.ascii) | wide) >> 1 == 0
    }

    /// Moves `masks` on to the next window of `text`, and returns where its slices start. With none,
    /// it has passed all that it can. `short` must call [`Self::classify_short`].
    #[inline(always)]
    fn classify(self, masks: &mut Masks, sets: &RunBytes, text: &[u8], short: Classify) -> u64 {
        let Some(rest @ [_, ..]) = text.get(masks.next_base..) else { return 0 };
        if let Some([bytes @ .., next]) = rest.first_chunk::<{ WINDOW + 1 }>() {
            self.read_ahead(bytes);
            let classes = self.classes(bytes, sets);
            masks.copy_in(bytes, *next);
            self.find_fillings(masks, sets, bytes);
            return masks.advance(classes, self.drops_blanks(bytes, classes.blank, sets));
        }
        match text.last_chunk() {
            Some(bytes) => self.classify_last(masks, sets, bytes, text.len()),
            None => short(masks, sets, text),
        }
    }

    /// As [`Self::classify`], for a text that is shorter than a window. It is kept apart, since it
    /// needs room on the stack.
    #[inline(always)]
    fn classify_short(self, masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
        let mut padded = [0; WINDOW];
        padded[..text.len()].copy_from_slice(text);
        self.classify_last(masks, sets, &padded, text.len())
    }

    /// For the last `bytes` of a text of `len` bytes.
    #[inline(always)]
    fn classify_last(
        self,
        masks: &mut Masks,
        sets: &RunBytes,
        bytes: &[u8; WINDOW],
        len: usize,
    ) -> u64 {
        let classes = self.classes(bytes, sets);
        masks.copy_in(bytes, 0);
        self.find_fillings(masks, sets, bytes);
        masks.advance_to_end(classes, self.drops_blanks(bytes, classes.blank, sets), len)
    }

    /// Where the run that starts at `pos` ends. It may stop early at a bridge. Bytes outside ASCII
    /// belong to it if `wide`.
    #[inline(always)]
    fn skip_run(self, text: &[u8], mut pos: usize, run: &Run, wide: bool) -> usize {
        let wide_mask = if wide { u32::MAX } else { 0 };
        while let Some(bytes) = text.get(pos..).and_then(<[u8]>::first_chunk::<{ BLOCK + 1 }>) {
            let ([block @ .., _], [_, following @ ..]) = (bytes, bytes);
            let mut passed = self.members(block, &run.loops) | self.wide(block) & wide_mask;
            if run.is_bridged {
                passed |=
                    self.members(block, &run.bridges) & self.members(following, &run.harmless);
            }
            if passed != u32::MAX {
                return pos + passed.trailing_ones() as usize;
            }
            pos += BLOCK;
        }
        match text.last_chunk::<BLOCK>() {
            Some(block) if pos < text.len() => {
                let passed = (self.members(block, &run.loops) | self.wide(block) & wide_mask)
                    >> (pos + BLOCK - text.len());
                pos + passed.trailing_ones() as usize
            }
            _ => skip_bytewise(text, pos, run, wide),
        }
    }
}

type Classify = fn(&mut Masks, &RunBytes, &[u8]) -> u64;

/// Work that is compiled once for each kernel, with that kernel's instructions enabled. For that
/// to happen, `run` and all that it calls on the way to the kernel must be inlined.
pub(crate) trait Job {
    type Output;

    fn run<K: Kernel>(self, kernel: K) -> Self::Output;
}

/// As [`Kernel::skip_run`], but it stops at every bridge.
#[inline(always)]
pub(crate) fn skip_bytewise(text: &[u8], mut pos: usize, run: &Run, wide: bool) -> usize {
    while pos < text.len() && if text[pos] < 0x80 { run.loops.contains(text[pos]) } else { wide } {
        pos += 1;
    }
    pos
}
