//! Vector instructions: which the processor has, and a kernel for each set.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod cpuid;
pub(crate) mod kernel;
#[allow(dead_code, reason = "some targets have only the portable kernel")]
mod lanes;
mod level;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
pub(crate) mod portable;
pub(crate) mod runs;
#[cfg(all(test, feature = "compiler"))]
mod tests;

use self::kernel::{Job, Kernel};
use self::level::Level;
use crate::runtime::tables::hints::Run;

/// Whether this looks like a debug build. This project's tests are such builds, and try every engine.
pub(super) const IS_UNOPTIMISED: bool =
    cfg!(all(debug_assertions, not(any(test, feature = "internals"))));

/// A set of vector instructions. A value proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

struct SkipRun<'j> {
    bytes: &'j [u8],
    pos: usize,
    run: &'j Run,
    wide: bool,
}

impl Job for SkipRun<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> usize {
        kernel.skip_run(self.bytes, self.pos, self.run, self.wide)
    }
}

impl Simd {
    pub(crate) const PORTABLE: Self = Self(Level::Portable);

    /// As [`Kernel::skip_run`].
    pub(crate) fn skip_run(self, bytes: &[u8], pos: usize, run: &Run, wide: bool) -> usize {
        self.run(SkipRun { bytes, pos, run, wide })
    }

    /// Whether one vector holds a whole window, which about halves the cost of cutting it.
    #[inline]
    pub(crate) fn holds_a_window(self) -> bool {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        return self.0 == Level::Avx512;
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        false
    }

    #[inline]
    pub(crate) fn best() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        return Self(cpuid::detected_level());
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        Self(Level::ALL[Level::ALL.len() - 1])
    }

    /// Every set that this processor has, narrowest first.
    #[cfg(any(test, feature = "internals"))]
    pub fn available() -> impl Iterator<Item = Self> {
        Level::ALL.iter().filter(|&&level| level <= Self::best().0).map(|&level| Self(level))
    }

    #[allow(unsafe_code, reason = "calling code that needs processor features")]
    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        if IS_UNOPTIMISED {
            // Such a build uses no vectors, and so need not compile the other kernels.
            return portable::Portable.apart(job);
        }
        match self.0 {
            Level::Portable => portable::Portable.apart(job),
            // SAFETY: `self` proves that the features are there.
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Level::Avx2 => unsafe { avx2::run(job) },
            // SAFETY: as above.
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Level::Avx512 => unsafe { avx512::run(job) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Level::Neon => neon::Neon.apart(job),
        }
    }
}
