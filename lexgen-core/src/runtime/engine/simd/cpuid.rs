//! Asks an x86-64 processor what it can do. The standard library's detection needs `std`.
#![allow(unsafe_code, reason = "CPUID and XGETBV; the tests compare them with `std`")]

use core::arch::x86_64::{__cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

use super::level::Level;

/// The registers that list the processor's features.
#[derive(Clone, Copy, Default)]
struct Features {
    leaf_1_ecx: u32,
    leaf_7_ebx: u32,
    leaf_7_ecx: u32,
    /// Which registers the operating system saves.
    xcr0: u32,
}

const OSXSAVE: u32 = 1 << 27;

const AVX2: Features = Features {
    // PCLMULQDQ, POPCNT, XSAVE, AVX
    leaf_1_ecx: 1 << 1 | 1 << 23 | 1 << 26 | OSXSAVE | 1 << 28,
    // BMI1, AVX2, BMI2
    leaf_7_ebx: 1 << 3 | 1 << 5 | 1 << 8,
    leaf_7_ecx: 0,
    xcr0: 0b110,
};

/// The compiler takes AVX-512 to imply FMA and F16C, which a virtual machine may yet hide.
const AVX512: Features = Features {
    // FMA, F16C
    leaf_1_ecx: 1 << 12 | 1 << 29,
    // F, BW, VL
    leaf_7_ebx: 1 << 16 | 1 << 30 | 1 << 31,
    // VBMI, VBMI2
    leaf_7_ecx: 1 << 1 | 1 << 6,
    xcr0: 0b1110_0000,
};

impl Features {
    #[cold]
    #[allow(unused_unsafe, reason = "`__cpuid_count` is safe only in later releases of Rust")]
    fn detect() -> Self {
        // SAFETY: every x86-64 processor has CPUID.
        let leaf = |leaf: u32| unsafe { __cpuid_count(leaf, 0) };
        if cfg!(any(miri, target_env = "sgx")) || leaf(0).eax < 7 || leaf(1).ecx & OSXSAVE == 0 {
            return Self::default();
        }
        let extended = leaf(7);
        Self {
            leaf_1_ecx: leaf(1).ecx,
            leaf_7_ebx: extended.ebx,
            leaf_7_ecx: extended.ecx,
            // SAFETY: OSXSAVE says that XGETBV is there and enabled.
            xcr0: unsafe { _xgetbv(0) } as u32,
        }
    }

    fn contains(self, wanted: Self) -> bool {
        let has = |word: u32, bits: u32| word & bits == bits;
        has(self.leaf_1_ecx, wanted.leaf_1_ecx)
            && has(self.leaf_7_ebx, wanted.leaf_7_ebx)
            && has(self.leaf_7_ecx, wanted.leaf_7_ecx)
            && has(self.xcr0, wanted.xcr0)
    }

    fn level(self) -> Level {
        match (self.contains(AVX2), self.contains(AVX512)) {
            (true, true) => Level::Avx512,
            (true, false) => Level::Avx2,
            (false, _) => Level::Portable,
        }
    }
}

#[inline]
pub(super) fn detected_level() -> Level {
    /// An index into [`Level::ALL`], or past it until the processor has been asked.
    static DETECTED: AtomicU8 = AtomicU8::new(u8::MAX);
    Level::ALL.get(usize::from(DETECTED.load(Ordering::Relaxed))).copied().unwrap_or_else(|| {
        let level = Features::detect().level();
        DETECTED.store(level as u8, Ordering::Relaxed);
        level
    })
}

#[cfg(test)]
mod tests {
    use std::is_x86_feature_detected as has;

    use super::*;

    #[test]
    fn avx512_is_not_trusted_without_fma_and_f16c() {
        let all = Features { leaf_1_ecx: !0, leaf_7_ebx: !0, leaf_7_ecx: !0, xcr0: !0 };
        assert_eq!(all.level(), Level::Avx512);
        for bit in [12, 29] {
            assert_eq!(Features { leaf_1_ecx: !(1 << bit), ..all }.level(), Level::Avx2);
        }
        assert_eq!(Features { xcr0: 0b11, ..all }.level(), Level::Portable);
    }

    #[test]
    fn agrees_with_the_standard_library() {
        let avx2 =
            has!("avx2") && has!("popcnt") && has!("pclmulqdq") && has!("bmi1") && has!("bmi2");
        let avx512 = has!("avx512bw") && has!("avx512vl") && has!("avx512vbmi");
        assert_eq!(detected_level() >= Level::Avx2, avx2);
        assert_eq!(detected_level() == Level::Avx512, avx2 && avx512 && has!("avx512vbmi2"));
    }
}
