//! What the engines ask of a set of vector instructions.

use crate::runtime::tables::hints::{Plan, Run, Screen};

/// How many bytes are looked at together. A mask has a bit for each, the first in the lowest.
pub(crate) const WINDOW: usize = 64;

/// Of a window. Past the end of the input, it holds NUL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Masks {
    /// The bytes whose roles join them to the byte before.
    pub joined: u64,
    pub blank: u64,
    pub quote: u64,
    pub digit: u64,
    pub opener: u64,
    pub quoted: u64,
    pub comment_starts: u64,
    pub comment_ends: u64,
    /// The bytes outside ASCII, which have no role.
    pub high: u64,
}

/// Where [`Kernel::pack`] writes.
pub(crate) struct Packed<'p> {
    pub starts: &'p mut [u16; WINDOW + 8],
    pub ends: &'p mut [u16; WINDOW + 8],
    pub firsts: &'p mut [u8; WINDOW],
    pub seconds: &'p mut [u8; WINDOW],
    pub nexts: &'p mut [u8; WINDOW],
}

/// What is known of 64 slices without looking at the text again.
#[derive(Clone, Copy)]
pub(crate) struct Heads<'h> {
    pub firsts: &'h [u8; WINDOW],
    /// The byte after each first, whether in the slice or not.
    pub seconds: &'h [u8; WINDOW],
    /// The byte after each slice; NUL at the end of the input.
    pub nexts: &'h [u8; WINDOW],
    /// Up to eight.
    pub lengths: &'h [u8; WINDOW],
}

/// A value proves that the processor has the instructions.
pub(crate) trait Kernel: Copy {
    /// What is kept of the last window that was classified.
    type Window;

    /// Whether [`Self::pack`] writes bytes. If not, they are picked one by one afterwards.
    const PACKS_BYTES: bool = false;

    /// Runs a job in a function of its own, where it has the registers to itself.
    #[inline(never)]
    fn apart<J: Job>(self, job: J) -> J::Output {
        job.run(self)
    }

    /// The byte at `pos`, if there is one, will be read soon.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _pos: usize) {}

    /// Writes the actions of the slices that the screen can name, and returns a bit for each of the
    /// others. Every byte counts as being in the `refused` buckets.
    fn screen(
        self,
        heads: Heads<'_>,
        screen: &Screen,
        refused: u8,
        actions: &mut [u8; WINDOW],
    ) -> u64;

    /// A window with nothing before it.
    fn no_window(self) -> Self::Window;

    /// Moves `window` on to `pos`, which is at most the length of `bytes`, and returns its masks.
    fn classify(self, window: &mut Self::Window, bytes: &[u8], pos: usize, plan: &Plan) -> Masks;

    /// Each bit becomes the parity of those up to it.
    #[inline(always)]
    fn prefix_parity(self, mut bits: u64) -> u64 {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        bits ^ bits << 32
    }

    /// Where the run that starts at `pos` ends. It may stop early at a bridge. Bytes outside ASCII
    /// belong to it if `wide`.
    fn skip_run(self, bytes: &[u8], pos: usize, run: &Run, wide: bool) -> usize;

    /// Writes `base` plus the position of each set bit, in order; and if the kernel packs bytes,
    /// those at and after each start, and at each end. It may write anything after them.
    fn pack(self, window: &Self::Window, base: u16, starts: u64, ends: u64, out: Packed<'_>);
}

/// Work that is compiled once for each kernel, with that kernel's instructions enabled. For that
/// to happen, `run` and all that it calls on the way to the kernel must be inlined.
pub(crate) trait Job {
    type Output;

    fn run<K: Kernel>(self, kernel: K) -> Self::Output;
}

/// For each byte, the positions of its set bits.
pub(super) static SET_BITS: [[u16; 8]; 256] = {
    let mut positions = [[0; 8]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            positions[byte][(byte & ((1usize << bit) - 1)).count_ones() as usize] = bit as u16;
        }
        index += 1;
    }
    positions
};

/// The window at `pos`, when fewer bytes than that are left.
#[inline(always)]
pub(super) fn padded(bytes: &[u8], pos: usize) -> [u8; WINDOW] {
    let mut window = [0; WINDOW];
    window[..bytes.len() - pos].copy_from_slice(&bytes[pos..]);
    window
}
