//! A table of numbers that takes 16 bits for each, unless some need 32.

use super::store::Store;

#[derive(Clone)]
pub(crate) struct Cells {
    pub low: Store<u16>,
    /// Empty if every number fits in `low`.
    pub high: Store<u16>,
}

impl Cells {
    #[cfg(feature = "alloc")]
    pub fn new(numbers: &[u32]) -> Self {
        let is_wide = numbers.iter().any(|&number| number > u16::MAX.into());
        let wide = if is_wide { numbers } else { &[] };
        Self {
            low: numbers.iter().map(|&number| number as u16).collect(),
            high: wide.iter().map(|&number| (number >> u16::BITS) as u16).collect(),
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        let high = self.high.get(index).map_or(0, |&high| u32::from(high) << u16::BITS);
        u32::from(self.low[index]) | high
    }
}
