//! What the block engine does where it has no vector code.

use core::mem::MaybeUninit;

/// Looks each byte up in `map`. Returns whether all were ASCII.
#[inline]
pub(super) fn map_portable(map: &[u8; 256], bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> bool {
    let (words, rest) = bytes.as_chunks::<8>();
    let (out_words, out_rest) = out[..bytes.len()].as_chunks_mut::<8>();
    let mut seen = 0;
    for (word, out) in words.iter().zip(out_words) {
        seen |= u64::from_le_bytes(*word);
        for (&byte, out) in word.iter().zip(out) {
            out.write(map[usize::from(byte)]);
        }
    }
    for (&byte, out) in rest.iter().zip(out_rest) {
        seen |= u64::from(byte);
        out.write(map[usize::from(byte)]);
    }
    seen & 0x8080_8080_8080_8080 == 0
}
