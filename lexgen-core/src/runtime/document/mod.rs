//! Keeping a text's items up to date as it is edited.
//!
//! The items lie in [`segment`]s, at whose starts lexing can begin again. An edit relexes from the
//! first that it can affect until it falls in step with an old one.

pub(super) mod change;
mod packing;
mod relex;
mod segment;

use alloc::vec::Vec;
use core::{fmt, ops::Range};

use self::change::{Change, Edit};
use self::relex::{Relexed, lex_all, relex};
use self::segment::Segment;
use super::cursor::cause::Cause;
use super::cursor::control::ControlError;
use super::cursor::item::{ErrorKind, Item, span_of};
use super::engine::grammar::Grammar;
use crate::automaton::ids::{KindId, ModeId};

/// The items of a text that is being edited. The text itself stays with the caller.
///
/// After an edit it lexes again the runs of about 200 matches that the edit can affect. It allows for
/// how far each of those looked ahead and behind, and for the modes that were pushed.
///
/// For source code it takes less memory than the text. At its peak it takes at most four times as much,
/// provided that the text has 100 KB or more and no more items than bytes.
///
/// ```
/// # let spec = r#"(name: "Words", rules: [(name: "Word", regex: "[a-z]+"), (regex: " ", skip: true)])"#;
/// # let tables = lexgen_core::compile(spec)?.into_tables();
/// let mut text = String::from("one two three");
/// let mut document = lexgen_core::runtime::Document::new(&tables, &text);
/// text.replace_range(5..6, " ");
/// let change = document.edit(&text, 5..6)?;
/// assert_eq!((change.removed, change.inserted), (1..2, 1..3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Document<G: Grammar> {
    grammar: G,
    text_len: usize,
    /// Never empty.
    segments: Vec<Segment>,
}

/// The range given to [`Document::edit`] does not fit the old text and the new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EditError;

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the edited range does not fit the old text and the new")
    }
}

impl core::error::Error for EditError {}

impl<G: Grammar> Document<G> {
    /// Lexes `text`, given as a string or as bytes.
    pub fn new(grammar: G, text: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::lex(grammar, text.as_ref(), ModeId::MAIN)
    }

    /// As [`new`](Self::new), but lexing starts in `mode`, now and after every edit.
    ///
    /// # Errors
    /// [`ControlError::UnknownMode`].
    pub fn with_mode(
        grammar: G,
        text: &(impl AsRef<[u8]> + ?Sized),
        mode: ModeId,
    ) -> Result<Self, ControlError> {
        grammar
            .tables()
            .has_mode(mode)
            .then(|| Self::lex(grammar, text.as_ref(), mode))
            .ok_or(ControlError::UnknownMode)
    }

    fn lex(grammar: G, text: &[u8], mode: ModeId) -> Self {
        let segments = lex_all(&grammar, text, mode);
        Self { grammar, text_len: text.len(), segments }
    }

    /// How many items there are.
    pub fn len(&self) -> usize {
        self.segments.last().map_or(0, |last| last.first_item + last.item_count())
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items with these indices; `0..document.len()` gives all.
    pub fn items(&self, indices: Range<usize>) -> impl Iterator<Item = Item<G::Kind>> {
        let first = self.segments.partition_point(|it| it.first_item <= indices.start) - 1;
        let skipped = indices.start - self.segments[first].first_item;
        let items = self.segments[first..].iter().flat_map(|it| it.items(self.grammar.tables()));
        items.skip(skipped).take(indices.len()).filter_map(|item| self.complete(item))
    }

    /// The index of the first item that ends after `offset`, or `len()` if there is none.
    pub fn index_at(&self, offset: usize) -> usize {
        let segment = &self.segments[self.segments.partition_point(|it| it.start <= offset) - 1];
        let items = segment.items(self.grammar.tables());
        segment.first_item + items.take_while(|item| span_of(item).end <= offset).count()
    }

    /// Brings the items up to date. `text` is the whole new text, and `replaced` the bytes of the
    /// old one that gave way to something else; the new length tells to how much.
    ///
    /// # Errors
    /// If `replaced` lies outside the old text, or the new is too short for what was kept.
    pub fn edit(
        &mut self,
        text: &(impl AsRef<[u8]> + ?Sized),
        replaced: Range<usize>,
    ) -> Result<Change, EditError> {
        let text = text.as_ref();
        let fits = replaced.start <= replaced.end && replaced.end <= self.text_len;
        if !fits || text.len() < self.text_len - replaced.len() {
            return Err(EditError);
        }
        let new_end = text.len() - (self.text_len - replaced.end);
        let edit = Edit { start: replaced.start, old_end: replaced.end, new_end };
        let is_affected = |segment: &Segment| segment.start + segment.extent > edit.start;
        let first = self.segments.iter().position(is_affected).ok_or(EditError)?;

        let Relexed { segments, replaced, change } =
            relex(&self.grammar, text, &mut self.segments[first..], edit);
        let kept = first + replaced;
        let more_items = change.inserted.len().wrapping_sub(change.removed.len());
        for segment in &mut self.segments[kept..] {
            segment.start = segment.start.wrapping_add(edit.growth());
            segment.first_item = segment.first_item.wrapping_add(more_items);
        }
        self.replace_segments(first..kept, segments);
        self.text_len = text.len();
        Ok(change)
    }

    /// Keeps the list's spare room small, since a `Vec` left to itself doubles and never shrinks.
    fn replace_segments(&mut self, old: Range<usize>, new: Vec<Segment>) {
        let len = self.segments.len() - old.len() + new.len();
        let roomy = len + len / 8;
        if len > self.segments.capacity() {
            self.segments.reserve_exact(roomy - self.segments.len());
        }
        self.segments.splice(old, new);
        if self.segments.capacity() > roomy + len / 8 {
            self.segments.shrink_to(roomy);
        }
    }

    /// Gives a stored item the grammar's kind, or its opener, which may lie in any segment.
    fn complete(&self, item: Item<KindId>) -> Option<Item<G::Kind>> {
        match item {
            Ok(token) => Some(Ok(token.with_kind(self.grammar.kind_at(token.kind.index())?))),
            Err(mut error) => {
                if error.kind == ErrorKind::UnexpectedEnd {
                    error.set_cause(self.final_opener().map_or(Cause::Evident, Cause::Opener));
                }
                Some(Err(error))
            }
        }
    }

    fn final_opener(&self) -> Option<Range<usize>> {
        let level = self.segments.last()?.depth_at_end().checked_sub(1)?;
        self.segments.iter().rev().find_map(|segment| segment.opener(level))
    }
}

/// Hooks for tests.
#[cfg(feature = "internals")]
impl<G: Grammar> Document<G> {
    /// How many segments an edit has to sweep.
    pub fn segment_count(&self) -> usize {
        self.segments.len()
    }
}

impl<G: Grammar> fmt::Debug for Document<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("items", &self.len()).finish_non_exhaustive()
    }
}
