//! Asks an x86-64 processor what it can do.
#![allow(unsafe_code, reason = "CPUID and XGETBV")]

use core::arch::x86_64::*;
use core::sync::atomic::{AtomicU8, Ordering};

/// 1 for SSE2, 2 for AVX2, 3 for AVX-512. The standard library's detection needs `std`.
#[inline]
pub(crate) fn detected_level() -> usize {
    static LEVEL: AtomicU8 = AtomicU8::new(0);
    if LEVEL.load(Ordering::Relaxed) == 0 {
        LEVEL.store(detect(), Ordering::Relaxed);
    }
    LEVEL.load(Ordering::Relaxed).into()
}

#[cold]
#[allow(unused_unsafe, reason = "`__cpuid_count` is safe only in later releases of Rust")]
fn detect() -> u8 {
    if cfg!(any(miri, target_env = "sgx")) {
        return 1;
    }
    let has = |word: u32, bits: &[u32]| bits.iter().all(|bit| word >> bit & 1 == 1);
    // SAFETY: every x86-64 processor has CPUID.
    let leaf = |leaf: u32| unsafe { __cpuid_count(leaf, 0) };
    let (popcnt, osxsave, avx) = (23, 27, 28);
    if leaf(0).eax < 7 || !has(leaf(1).ecx, &[popcnt, osxsave, avx]) {
        return 1;
    }
    // SAFETY: OSXSAVE says that XGETBV is there and enabled.
    let saved_registers = unsafe { _xgetbv(0) } as u32;
    let (features, avx2, avx512f, avx512bw, vbmi, vbmi2) = (leaf(7), 5, 16, 30, 1, 6);
    if !has(saved_registers, &[1, 2]) || !has(features.ebx, &[avx2]) {
        return 1;
    }
    let wide = has(features.ebx, &[avx512f, avx512bw]) && has(features.ecx, &[vbmi, vbmi2]);
    if wide && has(saved_registers, &[5, 6, 7]) { 3 } else { 2 }
}
