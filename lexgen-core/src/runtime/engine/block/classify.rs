//! Stage 1: turns each byte of a block into a column of the fused table.

use core::mem::MaybeUninit;
use core::ops::Range;

use super::buffers::{SLACK, assume_init};
use super::portable::map_portable;
use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::simd::level::Level;
use crate::runtime::tables::fused;
use crate::runtime::tables::ids::ClassId;
use crate::runtime::tables::{Symbol, Tables};
use crate::runtime::text::input::Input;
use crate::runtime::text::utf8;

/// Classifies the bytes at `span`, then the end of the input if it comes next, and pads
/// the result to `padded` columns. A wide character gets its column at its first byte.
///
/// Returns the columns and how many bytes they cover: fewer than all if that would cut a character.
#[inline]
pub(super) fn classify<'b>(
    simd: Simd,
    tables: &Tables,
    input: Input<'_>,
    span: Range<usize>,
    padded: usize,
    buffer: &'b mut [MaybeUninit<u8>],
) -> (&'b [u8], usize) {
    let (from, len) = (span.start, span.len());
    let bytes = &input.bytes[span];
    let map = &tables.fused.byte_columns;
    let buffer = &mut buffer[..padded + SLACK];
    let ascii = match simd.level() {
        // SAFETY: `simd` proves the instructions are there.
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Level::Avx512 => unsafe { super::x86::map_avx512(map, bytes, buffer) },
        // SAFETY: as above.
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Level::Avx2 if tables.utf8 => unsafe { super::x86::map_ascii_avx2(map, bytes, buffer) },
        _ => map_portable(map, bytes, buffer),
    };
    buffer[len..padded].fill(MaybeUninit::new(tables.fused.idle_column));
    // SAFETY: each `map_` function writes `len` columns, and the rest were just filled.
    let columns = unsafe { assume_init(&mut buffer[..padded]) };
    let len =
        if tables.utf8 && !ascii { widen(tables, input, from, &mut columns[..len]) } else { len };
    if let Some(column) = columns.get_mut(len)
        && input.complete
        && from + len == input.bytes.len()
    {
        *column = fused::column(ClassId::END);
    }
    (columns, len)
}

/// Rewrites the columns of bytes outside ASCII. Returns how many bytes hold whole characters.
#[inline(never)]
fn widen(tables: &Tables, input: Input<'_>, from: usize, columns: &mut [u8]) -> usize {
    let bytes = &input.bytes[from..];
    let idle = tables.fused.idle_column;
    let mut at = 0;
    if let Some(class) = tables.wide_class {
        at = utf8::valid_len(&bytes[..columns.len()]);
        let wide = fused::column(ClassId(class));
        for (column, &byte) in columns[..at].iter_mut().zip(bytes) {
            let own = if utf8::is_continuation(byte) { idle } else { wide };
            *column = if byte.is_ascii() { *column } else { own };
        }
    }
    while at < columns.len() {
        if let Some(word) = bytes[at..].first_chunk::<16>() {
            let high = u128::from_le_bytes(*word) & u128::from_le_bytes([0x80; 16]);
            if high == 0 {
                at += 16;
                continue;
            }
            at += high.trailing_zeros() as usize / 8;
        } else if bytes[at].is_ascii() {
            at += 1;
        }
        while at < columns.len() && !bytes[at].is_ascii() {
            let read = tables.read_wide(&bytes[at..], input.complete);
            let Some(Symbol { class, len }) = read.filter(|it| at + it.len <= columns.len()) else {
                columns[at..].fill(idle);
                return at;
            };
            // Three stores cover every length without a branch.
            columns[at + len - 1] = idle;
            columns[at + len / 2] = idle;
            columns[at + len.min(2) - 1] = idle;
            columns[at] = fused::column(class);
            at += len;
        }
    }
    columns.len()
}
