//! Which vector instructions the block engine may use.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod cpuid;
pub(crate) mod level;
pub(crate) mod runs;

use self::level::Level;

/// A set of vector instructions. A value proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

impl Simd {
    #[inline]
    pub(crate) fn best() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        return Self(cpuid::detected_level());
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        Self(Level::ALL[0])
    }

    /// Every set that this processor has, narrowest first.
    #[cfg(any(test, feature = "internals"))]
    pub fn available() -> impl Iterator<Item = Self> {
        Level::ALL.iter().filter(|&&level| level <= Self::best().0).map(|&level| Self(level))
    }

    #[inline]
    pub(super) fn level(self) -> Level {
        self.0
    }
}
