//! Which vector instructions the block engine may use.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod cpuid;
pub(crate) mod runs;

/// A set of vector instructions. A value proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Sse2,
    /// With POPCNT.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2,
    /// F, BW, VBMI and VBMI2, with all of the above.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512,
}

const LEVELS: &[Level] = &[
    Level::Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Level::Sse2,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Level::Avx2,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Level::Avx512,
];

impl Simd {
    #[inline]
    pub(crate) fn best() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        return Self(LEVELS[cpuid::detected_level()]);
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        Self(LEVELS[0])
    }

    /// Every set that this processor has, narrowest first.
    #[cfg(any(test, feature = "internals"))]
    pub fn available() -> impl Iterator<Item = Self> {
        LEVELS.iter().filter(|&&level| level <= Self::best().0).map(|&level| Self(level))
    }

    #[inline]
    pub(super) fn level(self) -> Level {
        self.0
    }
}
