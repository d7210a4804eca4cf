//! What is done with the tokens. build/consumers.h does the same for the C lexers.

/// The kind that stands for an error.
pub const ERROR_KIND: usize = 999;

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: usize,
    pub start: usize,
    pub end: usize,
}

/// Sorts a grammar's kinds into names (0), literals (1), opening and closing brackets (2 and 3),
/// separators (4), keywords (5) and the rest.
pub trait Language {
    fn arm(kind: usize) -> u8;
}

/// Takes all the tokens and sums them up, so that equal results mean equal tokens.
pub trait Consumer {
    fn consume<L: Language>(text: &[u8], tokens: impl Iterator<Item = Token>) -> u64;
}

/// Hashes kind and span.
pub struct Hashing;

impl Consumer for Hashing {
    #[inline(always)]
    fn consume<L: Language>(_: &[u8], tokens: impl Iterator<Item = Token>) -> u64 {
        let mut hash = 0u64;
        for Token { kind, start, end } in tokens {
            let word = kind as u64 ^ (start as u64) << 8 ^ (end as u64) << 32;
            hash = (hash.rotate_left(5) ^ word).wrapping_mul(0x517c_c1b7_2722_0a95);
        }
        hash
    }
}

/// Does something different in each of the language's arms.
pub struct Branching;

impl Consumer for Branching {
    #[inline(always)]
    fn consume<L: Language>(text: &[u8], tokens: impl Iterator<Item = Token>) -> u64 {
        let mut sum = 0u64;
        let mut depth = 0u64;
        let mut open = [0u64; 64];
        for Token { kind, start, end } in tokens {
            match L::arm(kind) {
                0 => sum = sum.wrapping_add(u64::from(text[start]) * (end - start) as u64),
                1 => sum ^= u64::from(text[end - 1]) + start as u64,
                2 => {
                    open[(depth % 64) as usize] = start as u64;
                    depth = depth.wrapping_add(1);
                }
                3 => {
                    depth = depth.wrapping_sub(1);
                    sum = sum.wrapping_add(end as u64 - open[(depth % 64) as usize]);
                }
                4 => sum = sum.rotate_left(1),
                5 => sum = sum.wrapping_mul(31).wrapping_add(kind as u64),
                _ => sum = sum.wrapping_add(depth ^ kind as u64),
            }
        }
        sum
    }
}

/// More than the tokens of any input.
pub const LIST_ROOM: usize = 1 << 24;

#[unsafe(no_mangle)]
static mut LIST_KINDS: [u16; LIST_ROOM] = [0; LIST_ROOM];
#[unsafe(no_mangle)]
static mut LIST_STARTS: [u32; LIST_ROOM] = [0; LIST_ROOM];
#[unsafe(no_mangle)]
static mut LIST_ENDS: [u32; LIST_ROOM] = [0; LIST_ROOM];

/// Fills three arrays, which have so much room that it need not check. Its sum is only the count.
pub struct Listing;

impl Consumer for Listing {
    #[inline(always)]
    fn consume<L: Language>(_: &[u8], tokens: impl Iterator<Item = Token>) -> u64 {
        let mut len = 0;
        for Token { kind, start, end } in tokens {
            // SAFETY: a `Text` is shorter than the arrays, and one thread does all the measuring.
            unsafe {
                (&raw mut LIST_KINDS).cast::<u16>().add(len).write(kind as u16);
                (&raw mut LIST_STARTS).cast::<u32>().add(len).write(start as u32);
                (&raw mut LIST_ENDS).cast::<u32>().add(len).write(end as u32);
            }
            len += 1;
        }
        len as u64
    }
}
