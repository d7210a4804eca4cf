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
        Self::of_halves(&self.low, &self.high, index)
    }

    /// As [`Self::get`], for a loop that keeps the halves at hand.
    #[inline(always)]
    pub fn of_halves(low: &[u16], high: &[u16], index: usize) -> u32 {
        let low = u32::from(low[index]);
        if index >= high.len() {
            return low;
        }
        super::hint::rarely();
        low | u32::from(high[index]) << u16::BITS
    }
}
