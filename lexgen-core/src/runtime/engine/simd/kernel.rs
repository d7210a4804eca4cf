//! What the engines do with vectors, written once for every set of instructions.

use super::masks::{Classes, Masks, WINDOW};
use crate::runtime::hint::rarely;
use crate::runtime::tables::plan::RunBytes;
use crate::runtime::tables::runs::{ByteSet, Run};

/// How many bytes a kernel looks at together.
pub(crate) const BLOCK: usize = 32;

/// A value proves that the processor has the instructions. Everything is inlined, so that it is
/// compiled with them enabled.
pub(crate) trait Kernel: Copy {
    /// A bit for each byte that is in `set`.
    fn members(self, bytes: &[u8; BLOCK], set: &ByteSet) -> u32;

    /// A bit for each byte outside ASCII.
    fn wide(self, bytes: &[u8; BLOCK]) -> u32;

    /// The bytes some way past these will be read soon.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8; WINDOW]) {}

    #[inline(always)]
    fn classes(self, bytes: &[u8; WINDOW], sets: &RunBytes) -> Classes {
        let blocks = bytes.as_chunks::<BLOCK>().0;
        let join = |[low, high]: [u32; 2]| u64::from(low) | u64::from(high) << BLOCK;
        let word = [self.members(&blocks[0], &sets.word), self.members(&blocks[1], &sets.word)];
        let blank = [self.members(&blocks[0], &sets.blank), self.members(&blocks[1], &sets.blank)];
        let named = [self.members(&blocks[0], &sets.named), self.members(&blocks[1], &sets.named)];
        let mut classes = Classes { word: join(word), blank: join(blank), named: join(named) };
        if sets.has_wide_words {
            rarely();
            let wide = join([self.wide(&blocks[0]), self.wide(&blocks[1])]);
            classes.word |= wide;
            classes.named |= if sets.names_wide_words { wide } else { 0 };
        }
        classes
    }

    /// Moves `masks` on to the next window of `text`, and returns where its slices start. `again`
    /// must do the same.
    #[inline(always)]
    fn classify(self, masks: &mut Masks, sets: &RunBytes, text: &[u8], again: Classify) -> u64 {
        let Some(last) = text.len().checked_sub(WINDOW) else {
            return classify_padded(masks, sets, text, again);
        };
        // Near the end, the last whole window is read, and its front is shifted out. Past the end
        // it does not matter what is found.
        let from = masks.next_base.min(last);
        let before = (masks.next_base - from) % WINDOW;
        let bytes = text[from..].first_chunk().unwrap_or(&[0; WINDOW]);
        self.prefetch(bytes);
        let Classes { word, blank, named } = self.classes(bytes, sets);
        let classes =
            Classes { word: word >> before, blank: blank >> before, named: named >> before };
        masks.advance(classes, sets.drops_blanks)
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

/// For a text that is shorter than a window.
#[cold]
#[inline(never)]
fn classify_padded(masks: &mut Masks, sets: &RunBytes, text: &[u8], classify: Classify) -> u64 {
    let mut padded = [0; WINDOW];
    padded[..text.len()].copy_from_slice(text);
    classify(masks, sets, &padded)
}

/// Work that is compiled once for each kernel, with that kernel's instructions enabled. For that
/// to happen, `run` and all that it calls on the way to the kernel must be inlined.
pub(crate) trait Job {
    type Output;

    fn run(self, kernel: impl Kernel) -> Self::Output;
}

/// As [`Kernel::skip_run`], but it stops at every bridge.
#[inline(always)]
pub(super) fn skip_bytewise(text: &[u8], mut pos: usize, run: &Run, wide: bool) -> usize {
    while pos < text.len() && if text[pos] < 0x80 { run.loops.contains(text[pos]) } else { wide } {
        pos += 1;
    }
    pos
}
