//! What is done with each token. build/consumers.c does the same for the C lexers.

/// Takes tokens and sums them up, so that equal results mean equal tokens.
pub trait Consumer: Default {
    fn take(&mut self, text: &[u8], arm: u8, kind: usize, start: usize, end: usize);
    fn result(&self) -> u64;
}

/// Hashes kind and span.
#[derive(Default)]
pub struct Hashing(u64);

impl Consumer for Hashing {
    #[inline(always)]
    fn take(&mut self, _: &[u8], _: u8, kind: usize, start: usize, end: usize) {
        let word = kind as u64 ^ (start as u64) << 8 ^ (end as u64) << 32;
        self.0 = (self.0.rotate_left(5) ^ word).wrapping_mul(0x517c_c1b7_2722_0a95);
    }

    fn result(&self) -> u64 {
        self.0
    }
}

/// Does something different for names, literals, brackets, separators, keywords and operators.
pub struct Branching {
    sum: u64,
    depth: u64,
    open: Box<[u64; 64]>,
}

impl Default for Branching {
    fn default() -> Self {
        Self { sum: 0, depth: 0, open: Box::new([0; 64]) }
    }
}

impl Consumer for Branching {
    #[inline(always)]
    fn take(&mut self, text: &[u8], arm: u8, kind: usize, start: usize, end: usize) {
        let Self { sum, depth, open } = self;
        match arm {
            0 => *sum = sum.wrapping_add(u64::from(text[start]) * (end - start) as u64),
            1 => *sum ^= u64::from(text[end - 1]) + start as u64,
            2 => {
                open[(*depth % 64) as usize] = start as u64;
                *depth = depth.wrapping_add(1);
            }
            3 => {
                *depth = depth.wrapping_sub(1);
                *sum = sum.wrapping_add(end as u64 - open[(*depth % 64) as usize]);
            }
            4 => *sum = sum.rotate_left(1),
            5 => *sum = sum.wrapping_mul(31).wrapping_add(kind as u64),
            _ => *sum = sum.wrapping_add(*depth ^ kind as u64),
        }
    }

    fn result(&self) -> u64 {
        self.sum
    }
}
