//! Asks an x86-64 processor what it can do. The standard library's detection needs `std`.
#![allow(unsafe_code, reason = "CPUID and XGETBV; a test compares them with `std`")]

use core::arch::x86_64::{__cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

const OSXSAVE: u32 = 1 << 27;
/// POPCNT, XSAVE and AVX too.
const LEAF_1_ECX: u32 = 1 << 23 | 1 << 26 | OSXSAVE | 1 << 28;
/// BMI1, AVX2 and BMI2.
const LEAF_7_EBX: u32 = 1 << 3 | 1 << 5 | 1 << 8;
const EXTENDED_LEAF: u32 = 0x8000_0001;
const LZCNT: u32 = 1 << 5;
/// The operating system saves the vector registers.
const XCR0: u64 = 0b110;

const NO: u8 = 0;
const YES: u8 = 1;
const NOT_ASKED: u8 = 2;
static ANSWER: AtomicU8 = AtomicU8::new(NOT_ASKED);

/// Whether it has AVX2, and BMI1, BMI2, LZCNT and POPCNT with it.
#[inline]
pub(super) fn has_avx2() -> bool {
    match ANSWER.load(Ordering::Relaxed) {
        NOT_ASKED => ask(),
        answer => answer == YES,
    }
}

#[cold]
#[allow(unused_unsafe, reason = "`__cpuid_count` is safe only in later releases of Rust")]
fn ask() -> bool {
    // SAFETY: every x86-64 processor has CPUID.
    let leaf = |leaf: u32| unsafe { __cpuid_count(leaf, 0) };
    let has_all = !cfg!(any(miri, target_env = "sgx"))
        && leaf(0).eax >= 7
        && leaf(1).ecx & LEAF_1_ECX == LEAF_1_ECX
        && leaf(7).ebx & LEAF_7_EBX == LEAF_7_EBX
        && leaf(EXTENDED_LEAF).ecx & LZCNT != 0
        // SAFETY: OSXSAVE says that XGETBV is there and enabled.
        && unsafe { _xgetbv(0) } & XCR0 == XCR0;
    ANSWER.store(if has_all { YES } else { NO }, Ordering::Relaxed);
    has_all
}

#[cfg(test)]
mod tests {
    use std::is_x86_feature_detected as has;

    #[test]
    fn agrees_with_the_standard_library() {
        let expected =
            has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
        assert_eq!([super::ask(), super::has_avx2()], [expected; 2]);
    }
}
