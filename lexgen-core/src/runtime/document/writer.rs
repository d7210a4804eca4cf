//! Lexes a text into segments.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::draft::Draft;
use super::entry::Entry;
use super::keep::{ContextOf, Keep, Stock};
use super::packing::{Packer, Slot, Sort};
use super::segment::Segment;
use super::watch::{Outcome, Stand, Watch};
use crate::automaton::backport::select;
use crate::automaton::ids::{KindId, ModeId};
use crate::automaton::input::meter::count_read;
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::item::{Token, span_of};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::lanes::stretch::{Passed, Stretch};
use crate::runtime::engine::lanes::{Lanes, Turn};
use crate::runtime::lexer::Lexer;
use crate::runtime::pieces::{Piece, Scope};
use crate::runtime::typed::context::Context;
use crate::runtime::typed::source::Way;

/// Matches in a segment. An edit relexes a segment or two and touches each later one, so this
/// balances the two costs for files of a few megabytes.
const SEGMENT_SIZE: usize = 224;
/// A segment is longer by this much for each open mode, which it has to store.
const SIZE_PER_MODE: usize = 8;

/// A text, and how its tokens are made.
pub(super) struct Task<'t, G: Grammar, K: Keep<G>> {
    pub grammar: &'t G,
    pub keep: &'t K,
    pub bytes: &'t [u8],
    /// The same, up to any invalid byte.
    pub front: &'t K::Text,
}

impl<'t, G: Grammar, K: Keep<G>> Task<'t, G, K> {
    pub fn context(&self, cursor: Cursor, state: K::State) -> ContextOf<'t, G, K> {
        let pos = cursor.pos();
        let mut cx = Context::new(
            Lexer::resume(self.grammar.clone(), self.bytes, cursor),
            self.front,
            state,
        );
        cx.jump_to(pos..pos);
        cx
    }
}

/// What a [`Writer`] has lexed.
pub(super) struct Written<K: Stock> {
    pub segments: Vec<Segment<K>>,
    /// The mode after the text's last character, if it came to that.
    pub final_mode: Option<ModeId>,
}

/// Cuts what it lexes into segments. None but a text's last is less than half the usual size.
pub(super) struct Writer<'t, G: Grammar, V, K: Keep<G>> {
    task: &'t Task<'t, G, K>,
    cx: ContextOf<'t, G, K>,
    /// As it was before the latest callback.
    earlier_state: K::State,
    draft: Draft<K>,
    /// Not packed yet, since `draft` joins it if that turns out short.
    previous: Option<Draft<K>>,
    written: Written<K>,
    next_item: usize,
    scratch: Vec<u8>,
    scope: PhantomData<V>,
}

impl<'t, G: Grammar, V: Scope, K: Keep<G>> Writer<'t, G, V, K> {
    pub fn new(
        task: &'t Task<'t, G, K>,
        cursor: Cursor,
        state: K::State,
        first_item: usize,
    ) -> Self {
        Self {
            task,
            earlier_state: state.clone(),
            draft: Draft::new(&cursor, state.clone(), Packer::default()),
            cx: task.context(cursor, state),
            previous: None,
            written: Written { segments: Vec::new(), final_mode: None },
            next_item: first_item,
            scratch: Vec::new(),
            scope: PhantomData,
        }
    }

    #[inline(always)]
    pub fn cursor(&self) -> &Cursor {
        self.cx.lexer.machine().cursor()
    }

    pub fn state(&self) -> &K::State {
        &self.cx.state
    }

    /// Lexes the next entry, and returns whether there was one.
    pub fn advance(&mut self) -> bool {
        self.cut_if_full();
        let count = self.draft.counts.all;
        self.step();
        self.draft.counts.all > count
    }

    pub fn last_entry(&self) -> Option<Entry<'_, K>> {
        self.draft.last_entry()
    }

    /// Lexes all the rest, by whichever engine's turn it is.
    pub fn run(&mut self) {
        let lanes = self.cx.lexer.lanes(self.task.grammar.tables());
        let mut lanes = lanes.map(Lanes::without::<K::Callbacks>);
        while !self.cursor().has_ended() {
            self.cut_if_full();
            let most = self.usual_size() - self.draft.size;
            match self.cx.lexer.leap(&mut lanes, most) {
                Turn::Lanes(stretch) => self.add_stretch(&stretch),
                Turn::Lexer { until } => loop {
                    self.step();
                    if self.cursor().pos() >= until || self.cursor().has_ended() {
                        break;
                    }
                    self.cut_if_full();
                },
            }
        }
    }

    /// Lexes until text is yielded or skipped, or the input ends.
    fn step(&mut self) {
        self.draft.size += 1;
        let Some(item) = self.cx.lexer.next_as::<Piece<G::Kind>>() else { return };
        let span = span_of(&item);
        let (began_in, end) = (self.cursor().began_in(span.start), span.end);
        let tables = self.task.grammar.tables();
        let id = |kind: G::Kind| KindId(self.task.grammar.index_of(kind) as u16);
        match item.map(|piece| piece.kind) {
            Ok(Piece::Skipped(kind)) => {
                self.draft.add(tables, Slot::skipped(kind.map(id), began_in, end))
            }
            Ok(Piece::Token(kind)) if K::way(id(kind).index()) == Way::Plain => {
                self.draft
                    .add(tables, Slot { sort: Sort::Token, number: id(kind).0, began_in, end });
            }
            Ok(Piece::Token(kind)) => self.make(Token { kind, start: span.start, end }, began_in),
            Err(error) => {
                self.cx.jump_to(error.span());
                self.draft.add_error(error, began_in);
            }
        }
        let len = self.task.bytes.len();
        if self.cursor().pos() == len && span.start < len {
            self.written.final_mode = Some(self.cursor().mode());
        }
    }

    #[inline(always)]
    fn add_stretch(&mut self, stretch: &Stretch<'_>) {
        let tables = self.task.grammar.tables();
        let nameless = tables.kind_count as u16;
        let slot = |Passed { is_token, kind, began_in, end }: Passed| {
            let is_plain = K::way(kind.into()) == Way::Plain;
            let token = (select(is_plain, Sort::Token, Sort::Made), select(is_plain, kind, 0));
            let skipped = (Sort::Skipped, select(kind == nameless, 0, kind + 1));
            let (sort, number) =
                (select(is_token, token.0, skipped.0), select(is_token, token.1, skipped.1));
            Slot { sort, number, began_in, end }
        };
        self.draft.size += stretch.len();
        if self.add_values(stretch) {
            return self.draft.add_all(tables, stretch.pieces().map(slot), stretch.token_count());
        }
        for piece in stretch.pieces() {
            let Some(token) = self.to_make(piece, self.draft.end) else {
                self.draft.add(tables, slot(piece));
                continue;
            };
            self.cx.lexer.machine_mut().take_as_found_in(piece.began_in);
            self.make(token, piece.began_in);
        }
    }

    /// Makes the values of a stretch's tokens. If one fails, it adds none and returns false.
    #[inline(always)]
    fn add_values(&mut self, stretch: &Stretch<'_>) -> bool {
        let (mut start, count) = (self.draft.end, self.draft.products.values.len());
        for piece in stretch.pieces() {
            let Some(token) = self.to_make(piece, core::mem::replace(&mut start, piece.end)) else {
                continue;
            };
            self.cx.span = token.span();
            let Ok(Some(value)) = self.task.keep.make(token.kind, &mut self.cx) else {
                self.cx.take_seen();
                self.draft.products.values.truncate(count);
                return false;
            };
            self.draft.products.values.push(value);
        }
        true
    }

    /// The piece that begins at `start`, if it is a token that its kind alone does not make.
    #[inline(always)]
    fn to_make(&self, piece: Passed, start: usize) -> Option<Token<G::Kind>> {
        let is_made = piece.is_token & (K::way(piece.kind.into()) != Way::Plain);
        let kind = is_made.then(|| self.task.grammar.kind_at(piece.kind.into()))??;
        Some(Token { kind, start, end: piece.end })
    }

    /// Makes a token. If it has a callback, the lexer must stand just after it.
    fn make(&mut self, token: Token<G::Kind>, began_in: ModeId) {
        // A callback may give text back.
        self.draft.reach = self.draft.reach.max(token.end);
        let kind = KindId(self.task.grammar.index_of(token.kind) as u16);
        let has_callback = K::way(kind.index()) == Way::Callback;
        let modes_before = has_callback.then(|| {
            self.earlier_state.clone_from(&self.cx.state);
            self.cursor().modes()
        });
        self.cx.span = token.span();
        let made = self.task.keep.make(token.kind, &mut self.cx);

        let tables = self.task.grammar.tables();
        let (place, end) = (self.draft.counts, self.cx.span.end);
        let outcome = match made.transpose() {
            Some(made) => self.draft.add_made(tables, made, began_in, end),
            None if end == token.start => Outcome::Skipped,
            None => {
                self.draft.add(tables, Slot::skipped(Some(kind), began_in, end));
                Outcome::Skipped
            }
        };
        let seen = self.cx.take_seen();
        if seen.is_only_the_token() {
            return;
        }
        let after = Stand::new(&self.cursor().modes(), self.cx.state.clone());
        let before = match modes_before {
            Some(modes) => Stand::new(&modes, self.earlier_state.clone()),
            None => after.clone(),
        };
        let base = self.draft.start;
        let token = Token { kind, start: token.start - base, end: token.end - base };
        let watch = Watch { token, end: end - base, seen, outcome, place, began_in, before, after };
        self.draft.watches.push(watch);
    }

    fn usual_size(&self) -> usize {
        SEGMENT_SIZE + SIZE_PER_MODE * self.cursor().depth()
    }

    #[inline]
    fn cut_if_full(&mut self) {
        if self.draft.size >= self.usual_size() {
            self.cut();
        }
    }

    fn is_short(&self) -> bool {
        2 * self.draft.size < self.usual_size()
    }

    pub fn may_stop(&self) -> bool {
        self.previous.is_some() || !self.is_short()
    }

    /// Begins another draft in this `room`, and returns the last.
    fn end_draft(&mut self, room: Packer) -> Draft<K> {
        self.draft.reach = self.draft.reach.max(self.cx.lexer.machine_mut().take_reach());
        self.draft.openers = self.cursor().openers().collect();
        let next = Draft::new(self.cursor(), self.cx.state.clone(), room);
        core::mem::replace(&mut self.draft, next)
    }

    fn cut(&mut self) {
        let room = self.previous.take().map(|previous| self.pack(previous));
        self.previous = Some(self.end_draft(room.unwrap_or_default()));
    }

    /// Returns the draft's room for entries, emptied.
    fn pack(&mut self, draft: Draft<K>) -> Packer {
        let done = &mut self.written.segments;
        if done.len() == done.capacity() {
            // Doubling would count heavily against a text of very short tokens.
            done.reserve_exact(done.len() / 4 + 2);
        }
        let tables = self.task.grammar.tables();
        let (segment, room) = Segment::new(draft, tables, self.next_item, &mut self.scratch);
        self.next_item += segment.counts.items::<V>();
        done.push(segment);
        room
    }

    pub fn finish(mut self) -> Written<K> {
        count_read(self.cx.lexer.machine().steps());
        let is_short = self.is_short();
        let last = self.end_draft(Packer::default());
        match self.previous.take() {
            Some(mut previous) if is_short => {
                previous.append(last);
                self.pack(previous);
            }
            previous => previous.into_iter().chain([last]).for_each(|draft| drop(self.pack(draft))),
        }
        self.written
    }
}
