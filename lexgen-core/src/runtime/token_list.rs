//! All the items of an input, in arrays that can be used again for the next.

use alloc::vec::Vec;
use core::{fmt, ops::Range};

use super::cursor::item::{Item, LexError, span_of};
use super::engine::window::batch::Batch;

/// The items of one input as parallel arrays, from [`Lexer::collect_into`](super::Lexer::collect_into)
/// or [`WithSkipped::collect_into`](super::WithSkipped::collect_into).
///
/// ```
/// # let spec = r#"(name: "Words", rules: [(name: "Word", regex: "[a-z]+"), (regex: " ", skip: true)])"#;
/// # let tables = lexgen_core::compile(spec)?.into_tables();
/// let mut list = lexgen_core::runtime::TokenList::new();
/// tables.lex("one ? two").collect_into(&mut list)?;
/// assert_eq!((list.starts(), list.ends()), (&[0, 4, 6][..], &[3, 5, 9][..]));
/// assert_eq!((list.kinds()[1], list.errors()[0].start), (None, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenList<K> {
    kinds: Vec<Option<K>>,
    starts: Vec<u32>,
    ends: Vec<u32>,
    errors: Vec<LexError>,
}

/// The input has 4 GiB or more, so its offsets do not fit a [`TokenList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputTooLong;

impl fmt::Display for InputTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the input is too long for 32-bit offsets")
    }
}

impl core::error::Error for InputTooLong {}

impl<K> TokenList<K> {
    /// An empty list, which has allocated nothing.
    pub const fn new() -> Self {
        Self { kinds: Vec::new(), starts: Vec::new(), ends: Vec::new(), errors: Vec::new() }
    }

    /// How many items there are, errors included.
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// Each item's kind, or `None` for an error.
    pub fn kinds(&self) -> &[Option<K>] {
        &self.kinds
    }

    /// The offset of each item's first byte.
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The offset just past each item's last byte.
    pub fn ends(&self) -> &[u32] {
        &self.ends
    }

    /// The span of the item with this index.
    ///
    /// # Panics
    /// If there is no such item.
    pub fn span(&self, index: usize) -> Range<usize> {
        self.starts[index] as usize..self.ends[index] as usize
    }

    /// The errors, in order: one for each `None` among the kinds.
    pub fn errors(&self) -> &[LexError] {
        &self.errors
    }

    /// Empties it for an input of this length, or leaves it as it is.
    pub(super) fn begin(&mut self, input_len: usize) -> Result<(), InputTooLong> {
        u32::try_from(input_len).map_err(|_| InputTooLong)?;
        self.kinds.clear();
        self.starts.clear();
        self.ends.clear();
        self.errors.clear();
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: Item<K>) {
        let span = span_of(&item);
        self.starts.push(span.start as u32);
        self.ends.push(span.end as u32);
        self.kinds.push(item.map(|token| token.kind).map_err(|error| self.errors.push(error)).ok());
    }

    #[inline]
    pub(super) fn extend(&mut self, batch: &Batch, kind_at: impl Fn(usize) -> Option<K>) {
        self.kinds.extend(batch.kinds[..batch.len].iter().map(|&kind| kind_at(kind.into())));
        self.starts.extend_from_slice(&batch.starts[..batch.len]);
        self.ends.extend_from_slice(&batch.ends[..batch.len]);
    }
}

impl<K> Default for TokenList<K> {
    fn default() -> Self {
        Self::new()
    }
}
