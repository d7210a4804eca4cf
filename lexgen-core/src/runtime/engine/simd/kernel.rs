//! What the engines ask of a set of vector instructions.

use crate::runtime::tables::hints::{Run, Screen};

/// How many bytes are looked at together. A mask has a bit for each, the first in the lowest.
pub(crate) const WINDOW: usize = 64;

/// What the bytes of a window mean.
pub(crate) struct Legend<'l> {
    pub roles: &'l [u8; 128],
    /// Of every byte outside ASCII.
    pub wide_roles: u8,
    pub comment_first: u8,
    /// What the byte after that must be, once the bits of `any_second` are set in it.
    pub comment_second: u8,
    pub any_second: u8,
    pub comment_ends: &'l [u8; 16],
}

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
    /// The bytes outside ASCII.
    pub high: u64,
}

/// Where [`Kernel::pack`] writes.
pub(crate) struct Packed<'p> {
    pub starts: &'p mut [u16; WINDOW],
    pub ends: &'p mut [u16; WINDOW],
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
    type Window: Copy;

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

    /// Moves `window` on to the start of `bytes`, and returns its masks.
    fn classify(self, window: &mut Self::Window, bytes: &[u8], legend: &Legend<'_>) -> Masks;

    /// A bit for each place where the window has this byte.
    fn places_of(self, window: &Self::Window, byte: u8) -> u64;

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

    /// Writes `base` plus the position of each set bit, in order; the bytes at and after each
    /// start; and the byte at each end. It may write anything after them.
    fn pack(self, window: &Self::Window, base: u16, starts: u64, ends: u64, out: Packed<'_>);
}

/// Work that is compiled once for each kernel, with that kernel's instructions enabled. For that
/// to happen, `run` and all that it calls on the way to the kernel must be inlined.
pub(crate) trait Job {
    type Output;

    fn run<K: Kernel>(self, kernel: K) -> Self::Output;
}

/// The window at the start of `bytes`, when that is all of them.
#[inline(always)]
pub(super) fn padded(bytes: &[u8]) -> [u8; WINDOW] {
    let mut window = [0; WINDOW];
    window[..bytes.len()].copy_from_slice(bytes);
    window
}
