//! Keeping a text's items up to date as it is edited.
//!
//! The [`entry`]s lie in [`segment`]s, at whose starts lexing can begin again. An edit [`relex`]es from the
//! first that it can affect until it falls in step with an old one. A callback that looked further has a [`watch`].

pub(super) mod change;
mod draft;
mod entry;
pub(super) mod keep;
mod packing;
mod relex;
mod segment;
mod segments;
mod watch;
mod writer;

use core::{fmt, marker::PhantomData, ops::Range};

use self::change::{Change, Edit};
use self::entry::{Body, Entry};
use self::keep::{Keep, Kinds, Own, Stock};
use self::segments::Segments;
use self::writer::Task;
use super::cursor::cause::Cause;
use super::cursor::control::ControlError;
use super::cursor::item::{ErrorKind, Token};
use super::engine::grammar::Grammar;
use super::pieces::{AllPieces, Piece, Scope, TokensOnly};
use super::typed::source::{Source, Typed};
use super::typed::tokens::Tokens;
use crate::automaton::ids::{KindId, ModeId};

/// The items of a text that is being edited. The text itself stays with the caller.
///
/// [`Document::new`] gives plain kinds, and runs no callback. A module's `document` gives your own tokens, as `K`
/// marks. `V` marks whether skipped text is among the items.
///
/// After an edit it lexes again the runs of about 200 matches that the edit can affect. It allows for
/// how far each of those looked ahead and behind, and for the modes that were pushed. If the edit changes the state
/// of callbacks, it goes on until that is as it was. [`Context`](super::Context) says which callbacks run again beyond that.
///
/// With plain kinds and source code it takes less memory than the text. At its peak it takes at most four times as much,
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
pub struct Document<G: Grammar, V = TokensOnly, K: Stock = Kinds> {
    grammar: G,
    keep: K,
    text_len: usize,
    segments: Segments<K>,
    scope: PhantomData<V>,
}

type ItemOf<G, V, K> = Result<
    Token<<V as Scope>::Of<<K as Keep<G>>::Value, <G as Grammar>::Kind>>,
    <K as Stock>::Error,
>;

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
        let text = text.as_ref();
        Self::lex(grammar, Kinds, (text, text), ModeId::MAIN, ())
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
        let (text, has_mode) = (text.as_ref(), grammar.tables().has_mode(mode));
        has_mode
            .then(|| Self::lex(grammar, Kinds, (text, text), mode, ()))
            .ok_or(ControlError::UnknownMode)
    }
}

impl<G: Typed, F, U, E, S> Document<G, TokensOnly, Own<F, U, E, S>>
where
    Own<F, U, E, S>: Keep<G, Text = G::Text, State = S>,
{
    #[doc(hidden)]
    pub fn of_tokens<T>(tokens: Tokens<'_, G, T, E, S>, keep: F) -> Self {
        let cx = tokens.cx;
        let (grammar, text) = (cx.lexer.grammar().clone(), (cx.lexer.input(), cx.front()));
        Self::lex(grammar, Own(keep, PhantomData), text, cx.mode(), cx.state)
    }
}

impl<G: Grammar, K: Keep<G>> Document<G, TokensOnly, K> {
    fn lex(
        grammar: G,
        keep: K,
        (bytes, front): (&[u8], &K::Text),
        mode: ModeId,
        state: K::State,
    ) -> Self {
        let task = Task { grammar: &grammar, keep: &keep, bytes, front };
        let segments = Segments::new::<G, TokensOnly>(&task, mode, state);
        Self { grammar, keep, text_len: bytes.len(), segments, scope: PhantomData }
    }

    /// The same document, with skipped text among its items, so that they cover the text exactly.
    pub fn with_skipped(self) -> Document<G, AllPieces, K> {
        let Self { grammar, keep, text_len, mut segments, .. } = self;
        segments.recount::<AllPieces>();
        Document { grammar, keep, text_len, segments, scope: PhantomData }
    }
}

impl<G: Grammar, V: Scope, K: Keep<G>> Document<G, V, K> {
    /// How many items there are.
    pub fn len(&self) -> usize {
        self.segments.item_count::<V>()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items with these indices; `0..document.len()` gives all.
    pub fn items(&self, indices: Range<usize>) -> impl Iterator<Item = ItemOf<G, V, K>>
    where
        K::Error: Clone,
    {
        let segments = &self.segments.all;
        let first = segments.partition_point(|it| it.first_item <= indices.start) - 1;
        let passed = indices.start - segments[first].first_item;
        let entries = segments[first..].iter().flat_map(|it| it.entries(self.grammar.tables()));
        let items = entries.filter(Entry::is_item::<V>).skip(passed).take(indices.len());
        items.filter_map(|entry| self.item(entry))
    }

    /// The index of the first item that ends after `offset`, or `len()` if there is none.
    pub fn index_at(&self, offset: usize) -> usize {
        let segment = self.segments.at(offset);
        let before = segment.entries(self.grammar.tables()).take_while(|it| it.span.end <= offset);
        segment.first_item + before.filter(Entry::is_item::<V>).count()
    }

    /// The mode in which the token, error or skipped text at `offset` began. From the end of the text on, it is
    /// the mode that the last character leaves.
    pub fn mode_at(&self, offset: usize) -> ModeId {
        let mut entries = self.segments.at(offset).entries(self.grammar.tables());
        entries.find(|it| it.span.end > offset).map_or(self.segments.final_mode, |it| it.began_in)
    }

    /// Brings the items up to date. `text` is the whole new text, and `replaced` the bytes of the
    /// old one that gave way to something else; the new length tells to how much.
    ///
    /// An error of your own type counts as changed whenever it is made again.
    ///
    /// # Errors
    /// If `replaced` lies outside the old text, or the new is too short for what was kept.
    pub fn edit(
        &mut self,
        text: &(impl AsRef<K::Text> + ?Sized),
        replaced: Range<usize>,
    ) -> Result<Change, EditError> {
        let text = text.as_ref();
        self.update(text.as_ref(), text, replaced)
    }

    /// As [`edit`](Self::edit), for own tokens in bytes that need not be valid UTF-8. It has to check all of them.
    ///
    /// # Errors
    /// As for `edit`.
    pub fn edit_bytes(
        &mut self,
        bytes: &[u8],
        replaced: Range<usize>,
    ) -> Result<Change, EditError> {
        self.update(bytes, K::Text::front_of(bytes), replaced)
    }

    fn update(
        &mut self,
        bytes: &[u8],
        front: &K::Text,
        replaced: Range<usize>,
    ) -> Result<Change, EditError> {
        let fits = replaced.start <= replaced.end && replaced.end <= self.text_len;
        if !fits || bytes.len() < self.text_len - replaced.len() {
            return Err(EditError);
        }
        let new_end = bytes.len() - (self.text_len - replaced.end);
        let edit = Edit { start: replaced.start, old_end: replaced.end, new_end };
        self.text_len = bytes.len();
        let task = Task { grammar: &self.grammar, keep: &self.keep, bytes, front };
        Ok(self.segments.edit::<G, V>(&task, edit))
    }

    fn item(&self, entry: Entry<'_, K>) -> Option<ItemOf<G, V, K>>
    where
        K::Error: Clone,
    {
        let kind_of = |id: KindId| self.grammar.kind_at(id.index());
        let piece = match entry.body {
            Body::Token(id) => Piece::Token(self.keep.plain(kind_of(id)?)?),
            Body::Skipped(id) => Piece::Skipped(id.and_then(kind_of)),
            Body::Made(Ok(made)) => Piece::Token(K::value(made)),
            Body::Made(Err(error)) => return Some(Err(error.clone())),
            Body::Error(mut error) => {
                // Its opener may lie in any segment.
                if error.kind == ErrorKind::UnexpectedEnd {
                    error.set_cause(
                        self.segments.final_opener().map_or(Cause::Evident, Cause::Opener),
                    );
                }
                return Some(Err(error.into()));
            }
        };
        Some(Ok(Token { kind: V::of(piece)?, start: entry.span.start, end: entry.span.end }))
    }
}

/// Hooks for tests.
#[cfg(feature = "internals")]
impl<G: Grammar, V, K: Stock> Document<G, V, K> {
    /// How many segments an edit has to sweep.
    pub fn segment_count(&self) -> usize {
        self.segments.all.len()
    }
}

impl<G: Grammar, V, K: Stock<Error: Clone> + Clone> Clone for Document<G, V, K> {
    fn clone(&self) -> Self {
        let segments = Segments { all: self.segments.all.clone(), ..self.segments };
        Self { grammar: self.grammar.clone(), keep: self.keep.clone(), segments, ..*self }
    }
}

impl<G: Grammar, V: Scope, K: Keep<G>> fmt::Debug for Document<G, V, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("items", &self.len()).finish_non_exhaustive()
    }
}
