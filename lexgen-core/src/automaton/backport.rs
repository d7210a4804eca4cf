//! What later versions of Rust have in `core`, for the oldest that lexgen supports.

/// The whole arrays of `N` items that `items` starts with, as `as_chunks` gives them.
#[inline(always)]
pub(crate) fn arrays<T, const N: usize>(items: &[T]) -> impl DoubleEndedIterator<Item = &[T; N]> {
    items.chunks_exact(N).map(
        #[inline(always)]
        |chunk| chunk.try_into().expect("the chunks are exact"),
    )
}

/// The first and the last `N` bytes, of at least so many.
#[inline(always)]
pub(crate) fn ends<const N: usize>(bytes: &[u8]) -> [&[u8; N]; 2] {
    [
        bytes.first_chunk().expect("it is long enough"),
        bytes.last_chunk().expect("it is long enough"),
    ]
}

/// `copy_from_slice` for constants, of up to 65,536 items. rustc limits the steps that a constant
/// takes, so this copies two overlapping arrays and has no loop.
pub(crate) const fn copy<T: Copy>(to: &mut [T], from: &[T]) {
    const fn copy_ends<T: Copy, const N: usize>(to: &mut [T], from: &[T]) {
        if let (Some(to), Some(from)) = (to.first_chunk_mut::<N>(), from.first_chunk()) {
            *to = *from;
        }
        if let (Some(to), Some(from)) = (to.last_chunk_mut::<N>(), from.last_chunk()) {
            *to = *from;
        }
    }
    macro_rules! by_halves {
        ($len:expr, $($half:literal)*) => {
            match $len {
                $(len if len <= 2 * $half => copy_ends::<T, $half>(to, from),)*
                _ => panic!("too many items"),
            }
        };
    }
    by_halves!(to.len(), 1 2 4 8 16 32 64 128 256 512 1024 2048 4096 8192 16384 32768);
}

/// Chooses without a branch, with `core::hint::select_unpredictable` where the compiler has that.
///
/// An inner glob import hides an outer one, so the fallback is seen only where `core` lacks the name.
#[allow(unused_imports, clippy::incompatible_msrv)]
#[inline(always)]
pub(crate) fn select<T>(condition: bool, if_true: T, if_false: T) -> T {
    use self::fallback::*;
    {
        use core::hint::*;
        select_unpredictable(condition, if_true, if_false)
    }
}

mod fallback {
    #[allow(dead_code)]
    #[inline(always)]
    pub fn select_unpredictable<T>(condition: bool, if_true: T, if_false: T) -> T {
        if condition { if_true } else { if_false }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn copies_are_whole_at_every_length() {
        let from: [u16; 300] = core::array::from_fn(|index| index as u16 + 1);
        for len in 0..from.len() {
            let mut to = [0; 300];
            super::copy(&mut to[..len], &from[..len]);
            assert_eq!(to[..len], from[..len]);
        }
    }
}
