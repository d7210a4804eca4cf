//! Vector instructions: which the processor has, and a kernel for each set.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod cpuid;
pub(crate) mod kernel;
#[cfg(feature = "alloc")]
pub(crate) mod marks;
pub(crate) mod masks;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
pub(crate) mod runs;
#[cfg(all(test, feature = "compiler"))]
mod tests;

use self::kernel::{Job, Kernel};
use self::masks::Masks;
use self::portable::Portable;
use crate::automaton::plan::RunBytes;
use crate::automaton::runs::Run;

/// Whether this looks like a debug build. There each vector instruction is a call, and generated code
/// has a huge frame, so the scanner runs on its tables with no vectors. This project's tests are such
/// builds, and try every path.
pub(crate) const IS_UNOPTIMISED: bool =
    cfg!(all(debug_assertions, not(any(test, feature = "internals"))));

/// A set of vector instructions. A value proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon,
}

#[allow(unsafe_code, reason = "calling code that needs processor features")]
impl Simd {
    #[inline]
    pub(crate) fn best() -> Self {
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        if !IS_UNOPTIMISED {
            return Self(Level::Neon);
        }
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if !IS_UNOPTIMISED && cpuid::has_avx2() {
            return Self(Level::Avx2);
        }
        Self(Level::Portable)
    }

    /// Every set that this processor has, starting with none.
    #[cfg(any(test, feature = "internals"))]
    pub fn available() -> impl Iterator<Item = Self> {
        let none = Self(Level::Portable);
        core::iter::once(none).chain(Some(Self::best()).filter(|&best| best != none))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn has_vectors(self) -> bool {
        self.0 != Level::Portable
    }

    /// Moves `masks` on to the next window of `text`, and returns where its slices start.
    #[inline(always)]
    pub(crate) fn classify(self, masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
        match self.0 {
            Level::Portable => portable::classify(masks, sets, text),
            // SAFETY: `self` proves that the features are there.
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Level::Avx2 => unsafe { avx2::classify(masks, sets, text) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Level::Neon => neon::classify(masks, sets, text),
        }
    }

    /// As [`Kernel::skip_run`].
    #[inline]
    pub(crate) fn skip_run(self, text: &[u8], pos: usize, run: &Run, wide: bool) -> usize {
        self.run(SkipRun { text, pos, run, wide })
    }

    /// Runs a job in a function of its own.
    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            Level::Portable => run_apart(Portable, job),
            // SAFETY: `self` proves that the features are there.
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Level::Avx2 => unsafe { avx2::run(job) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Level::Neon => run_apart(neon::Neon, job),
        }
    }
}

#[inline(never)]
fn run_apart<J: Job>(kernel: impl Kernel, job: J) -> J::Output {
    job.run(kernel)
}

struct SkipRun<'j> {
    text: &'j [u8],
    pos: usize,
    run: &'j Run,
    wide: bool,
}

impl Job for SkipRun<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> usize {
        kernel.skip_run(self.text, self.pos, self.run, self.wide)
    }
}
