//! Keeping a text's items up to date as it is edited.

use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};

use crate::runtime::cursor::Place;
use crate::runtime::cursor::item::shifted;
use crate::runtime::cursor::modes::ModeStack;
use crate::runtime::text::utf8::MAX_CHAR_LEN;
use crate::runtime::{Grammar, Item, Piece, Tables, WithSkipped};

/// Matches in a segment. An edit relexes a segment or two and touches the header of each later
/// one, so this balances the two costs for files of a few megabytes.
const SEGMENT_MATCHES: usize = 192;

/// Where lexing can begin again. Headers lie apart from the items, to be quick to sweep.
#[derive(Clone, Copy)]
struct Header {
    start: usize,
    first_item: usize,
    /// How many bytes from `start` on the segment's items depend on.
    extent: usize,
}

#[derive(Clone)]
struct Body<K> {
    modes: ModeStack,
    /// Whether assertions see the start of the text at the segment's start.
    at_origin: bool,
    /// With offsets from the segment's start.
    items: Vec<Item<K>>,
}

/// The items of a text that is being edited. The text itself stays with the caller.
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
    headers: Vec<Header>,
    #[allow(clippy::vec_box, reason = "splicing must move little")]
    bodies: Vec<Box<Body<G::Kind>>>,
}

/// Which items an edit changed. Those before are as they were; those after have only moved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The indices that the replaced items had.
    pub removed: Range<usize>,
    /// The indices of the items that took their place.
    pub inserted: Range<usize>,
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

fn span_of<K>(item: &Item<K>) -> Range<usize> {
    item.as_ref().map_or_else(|error| error.span(), |token| token.span())
}

impl<G: Grammar> Document<G> {
    /// Lexes `text`, given as a string or as bytes.
    pub fn new(grammar: G, text: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        let text = text.as_ref();
        let mut document =
            Self { grammar, text_len: text.len(), headers: Vec::new(), bodies: Vec::new() };
        let mut pieces = WithSkipped::new(document.grammar.tables(), text, Place::new());
        let mut count = 0;
        while !pieces.place.finished {
            let (header, body) = document.segment(&mut pieces, count, |_| false);
            count += body.items.len();
            document.headers.push(header);
            document.bodies.push(body);
        }
        document
    }

    /// How many items there are.
    pub fn len(&self) -> usize {
        self.first_item(self.headers.len())
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items with these indices; `0..document.len()` gives all.
    pub fn items(&self, indices: Range<usize>) -> impl Iterator<Item = Item<G::Kind>> {
        let first = self.headers.partition_point(|header| header.first_item <= indices.start) - 1;
        let skipped = indices.start - self.headers[first].first_item;
        let segments = self.headers[first..].iter().zip(&self.bodies[first..]);
        segments.flat_map(|(header, body)| body.placed(header)).skip(skipped).take(indices.len())
    }

    /// The index of the first item that ends after `offset`, or `len()` if there is none.
    pub fn index_at(&self, offset: usize) -> usize {
        let segment = self.headers.partition_point(|header| header.start <= offset) - 1;
        let (header, items) = (self.headers[segment], &self.bodies[segment].items);
        header.first_item + items.partition_point(|item| header.start + span_of(item).end <= offset)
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
        let growth = text.len().wrapping_sub(self.text_len);
        let new_end = replaced.end.wrapping_add(growth);
        let affected = |header: &Header| header.start + header.extent > replaced.start;
        let first = self.headers.iter().position(affected).ok_or(EditError)?;

        let (Header { start, first_item, .. }, body) = (self.headers[first], &self.bodies[first]);
        let mut place = Place::new();
        place.jump(start, &body.modes);
        place.origin = if body.at_origin { start } else { 0 };
        let mut pieces = WithSkipped::new(self.grammar.tables(), text, place);

        // An old segment holds good if lexing reaches its start in the same modes, and the edit
        // is too far back for its assertions to see.
        let safe = |header: &Header| header.start >= replaced.end + MAX_CHAR_LEN;
        let mut kept = self.headers.partition_point(|header| !safe(header));
        let mut rejoins = |place: &Place| {
            let moved_start =
                |index: usize| Some(self.headers.get(index)?.start.wrapping_add(growth));
            while moved_start(kept).is_some_and(|start| start < place.pos) {
                kept += 1;
            }
            moved_start(kept) == Some(place.pos) && self.bodies[kept].modes == place.modes
        };
        let (mut headers, mut bodies, mut new_items) = (Vec::new(), Vec::new(), Vec::new());
        while !pieces.place.finished && !rejoins(&pieces.place) {
            let (header, body) =
                self.segment(&mut pieces, first_item + new_items.len(), &mut rejoins);
            new_items.extend(body.placed(&header));
            headers.push(header);
            bodies.push(body);
        }
        let kept = if pieces.place.finished { self.headers.len() } else { kept };

        let old_items: Vec<_> = self.items(first_item..self.first_item(kept)).collect();
        let pairs = old_items.iter().zip(&new_items);
        let same_before =
            pairs.take_while(|(old, new)| old == new && span_of(new).end <= replaced.start).count();
        let pairs =
            old_items[same_before..].iter().rev().zip(new_items[same_before..].iter().rev());
        let only_moved = |&(old, new): &(&Item<G::Kind>, &Item<G::Kind>)| {
            span_of(new).start >= new_end && shifted(old.clone(), growth) == *new
        };
        let same_after = pairs.take_while(only_moved).count();

        let more_items = new_items.len().wrapping_sub(old_items.len());
        for header in &mut self.headers[kept..] {
            header.start = header.start.wrapping_add(growth);
            header.first_item = header.first_item.wrapping_add(more_items);
        }
        self.headers.splice(first..kept, headers);
        self.bodies.splice(first..kept, bodies);
        self.text_len = text.len();
        let changed = |count: usize| first_item + same_before..first_item + count - same_after;
        Ok(Change { removed: changed(old_items.len()), inserted: changed(new_items.len()) })
    }

    fn first_item(&self, segment: usize) -> usize {
        let last = self.headers.len() - 1;
        let past_last = || self.headers[last].first_item + self.bodies[last].items.len();
        self.headers.get(segment).map_or_else(past_last, |header| header.first_item)
    }

    /// Lexes one segment, which ends early if `stop` says so.
    fn segment(
        &self,
        pieces: &mut WithSkipped<'_, &Tables>,
        first_item: usize,
        mut stop: impl FnMut(&Place) -> bool,
    ) -> (Header, Box<Body<G::Kind>>) {
        let (start, modes) = (pieces.place.pos, pieces.place.modes);
        let mut body = Body { modes, at_origin: start == pieces.place.origin, items: Vec::new() };
        pieces.reach = start;
        for _ in 0..SEGMENT_MATCHES {
            let item = match pieces.next() {
                None => break,
                Some(Ok(token)) => match token.kind {
                    Piece::Token(kind) => {
                        self.grammar.kind_at(kind.index()).map(|kind| Ok(token.with_kind(kind)))
                    }
                    Piece::Skipped(_) => None,
                },
                Some(Err(mut error)) => {
                    // An opener may lie in another segment, and move apart from this one.
                    error.cause.take_if(|_| pieces.place.finished);
                    Some(Err(error))
                }
            };
            body.items.extend(item.map(|item| shifted(item, start.wrapping_neg())));
            if stop(&pieces.place) {
                break;
            }
        }
        body.items.shrink_to_fit();
        (Header { start, first_item, extent: pieces.reach + MAX_CHAR_LEN - start }, Box::new(body))
    }
}

impl<K: Clone> Body<K> {
    fn placed(&self, header: &Header) -> impl Iterator<Item = Item<K>> {
        self.items.iter().map(|item| shifted(item.clone(), header.start))
    }
}

impl<G: Grammar> fmt::Debug for Document<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("items", &self.len()).finish_non_exhaustive()
    }
}
