//! Sets of characters, or of bytes.

use std::sync::Arc;

use regex_syntax::hir::{ClassBytes, ClassUnicode};

const BEFORE_SURROGATES: u32 = 0xD7FF;
const LAST_SURROGATE: u32 = 0xDFFF;

/// Sorted inclusive ranges that neither overlap nor touch.
///
/// Surrogates, which are no characters, go wherever U+D7FF goes, so equal sets have equal ranges.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CharSet(Arc<[(u32, u32)]>);

impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        Self::merged(ranges.into_iter().collect())
    }

    fn merged(mut ranges: Vec<(u32, u32)>) -> Self {
        for (_, high) in &mut ranges {
            if *high == BEFORE_SURROGATES {
                *high = LAST_SURROGATE;
            }
        }
        ranges.sort();
        ranges.dedup_by(|next, last| {
            let touches = next.0 <= last.1 + 1;
            if touches {
                last.1 = last.1.max(next.1);
            }
            touches
        });
        Self(ranges.into())
    }

    pub fn single(value: u32) -> Self {
        Self::new([(value, value)])
    }

    /// Every character under `utf8`, else every byte.
    pub fn any(utf8: bool) -> Self {
        Self::new([(0, if utf8 { char::MAX.into() } else { 0xFF })])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    /// The ranges with ends that are characters.
    pub fn char_ranges(&self) -> impl Iterator<Item = (char, char)> {
        let to_char = |value: u32| char::from_u32(value).unwrap_or('\u{D7FF}');
        self.0.iter().map(move |&(low, high)| (to_char(low), to_char(high)))
    }

    pub fn contains(&self, value: u32) -> bool {
        let index = self.0.partition_point(|&(_, high)| high < value);
        self.0.get(index).is_some_and(|&(low, _)| low <= value)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(other.0.iter()).copied())
    }

    pub fn complement(&self, utf8: bool) -> Self {
        let lows = [0].into_iter().chain(self.0.iter().map(|&(_, high)| high + 1));
        let ends = self.0.iter().map(|&(low, _)| low).chain([Self::any(utf8).0[0].1 + 1]);
        Self::new(lows.zip(ends).filter(|(low, end)| low < end).map(|(low, end)| (low, end - 1)))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.complement(true).union(&other.complement(true)).complement(true)
    }
}

impl From<&ClassUnicode> for CharSet {
    fn from(class: &ClassUnicode) -> Self {
        Self::new(class.iter().map(|range| (range.start().into(), range.end().into())))
    }
}

impl From<&ClassBytes> for CharSet {
    fn from(class: &ClassBytes) -> Self {
        Self::new(class.iter().map(|range| (range.start().into(), range.end().into())))
    }
}
