//! Lexes a text into segments, for the first time or after an edit.

use alloc::{boxed::Box, vec::Vec};
use core::iter::Peekable;

use super::change::{Change, Comparer, Edit};
use super::packing::Unpacker;
use super::segment::{Draft, Segment};
use crate::automaton::ids::{KindId, ModeId};
use crate::automaton::input::Input;
use crate::automaton::input::meter::count_read;
use crate::automaton::input::utf8::MAX_CHAR_LEN;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::item::{Item, Token};
use crate::runtime::cursor::modes::Modes;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::lanes::{Lanes, Turn};
use crate::runtime::engine::machine::Machine;
use crate::runtime::pieces::Piece;

/// Matches in a segment. An edit relexes a segment or two and touches each later one, so this
/// balances the two costs for files of a few megabytes.
const SEGMENT_SIZE: usize = 224;
/// A segment is longer by this much for each open mode, which it has to store.
const SIZE_PER_MODE: usize = 8;

/// Cuts what it lexes into segments. None but a text's last is less than half the usual size.
struct Writer<'t, G> {
    grammar: &'t G,
    input: Input<'t>,
    machine: Machine,
    draft: Draft,
    /// Not packed yet, since `draft` joins it if that turns out short.
    previous: Option<Draft>,
    done: Vec<Segment>,
    next_item: usize,
    scratch: Vec<u8>,
}

impl<'t, G: Grammar> Writer<'t, G> {
    fn new(grammar: &'t G, text: &'t [u8], cursor: Cursor, first_item: usize) -> Self {
        Self {
            grammar,
            input: Input::whole(text),
            draft: Draft::new(&cursor, Vec::new()),
            machine: Machine::keeping_skipped(grammar.tables(), cursor),
            previous: None,
            done: Vec::new(),
            next_item: first_item,
            scratch: Vec::new(),
        }
    }

    /// Lexes until text is yielded or skipped, or the input ends. Returns whether there was an item.
    fn step(&mut self) -> bool {
        self.cut_if_full();
        self.draft.size += 1;
        let item = match self.machine.next(self.grammar, &self.input) {
            Some(Ok(Token { kind: Piece::Token(kind), start, end })) => {
                Ok(Token { kind: KindId(self.grammar.index_of(kind) as u16), start, end })
            }
            Some(Ok(Token { kind: Piece::<G::Kind>::Skipped(_), .. })) | None => return false,
            Some(Err(error)) => Err(error),
        };
        self.draft.items.push(item);
        true
    }

    /// Lexes some of the text, by whichever engine's turn it is.
    fn leap(&mut self, lanes: &mut Option<Lanes<'_>>) {
        self.cut_if_full();
        let most = self.usual_size() - self.draft.size;
        match self.machine.leap(self.grammar.tables(), self.input, lanes, most) {
            Turn::Lanes(stretch) => {
                self.draft.size += stretch.len();
                self.draft.items.extend(stretch.tokens().map(Ok));
            }
            Turn::Lexer { until } => loop {
                self.step();
                if self.machine.cursor().pos() >= until || self.machine.cursor().has_ended() {
                    break;
                }
            },
        }
    }

    fn usual_size(&self) -> usize {
        SEGMENT_SIZE + SIZE_PER_MODE * self.machine.cursor().depth()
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

    fn may_stop(&self) -> bool {
        self.previous.is_some() || !self.is_short()
    }

    fn end_draft(&mut self) {
        self.draft.reach = self.draft.reach.max(self.machine.take_reach());
        self.draft.end_at(self.machine.cursor());
    }

    fn cut(&mut self) {
        let spare_items = self.previous.take().map(|previous| self.pack(previous));
        self.end_draft();
        let next = Draft::new(self.machine.cursor(), spare_items.unwrap_or_default());
        self.previous = Some(core::mem::replace(&mut self.draft, next));
    }

    /// Returns the draft's list, emptied.
    fn pack(&mut self, mut draft: Draft) -> Vec<Item<KindId>> {
        if self.done.len() == self.done.capacity() {
            // Doubling would count heavily against a text of very short tokens.
            self.done.reserve_exact(self.done.len() / 4 + 2);
        }
        self.done.push(draft.pack(self.grammar.tables(), self.next_item, &mut self.scratch));
        self.next_item += draft.items.len();
        draft.items.clear();
        draft.items
    }

    fn finish(mut self) -> Vec<Segment> {
        count_read(self.machine.steps());
        let is_short = self.is_short();
        self.end_draft();
        let last =
            core::mem::replace(&mut self.draft, Draft::new(self.machine.cursor(), Vec::new()));
        match self.previous.take() {
            Some(mut previous) if is_short => {
                previous.append(last);
                self.pack(previous);
            }
            previous => previous.into_iter().chain([last]).for_each(|draft| drop(self.pack(draft))),
        }
        self.done
    }
}

pub(super) fn lex_all(grammar: &impl Grammar, text: &[u8], mode: ModeId) -> Vec<Segment> {
    let mut writer = Writer::new(grammar, text, Cursor::resume(0, &Modes::new([], mode), true), 0);
    let mut lanes = writer.machine.lanes(grammar.tables(), writer.input);
    while !writer.machine.cursor().has_ended() {
        writer.leap(&mut lanes);
    }
    let mut segments = writer.finish();
    segments.shrink_to_fit();
    segments
}

/// The segments from before an edit. Their items are freed as the new ones pass them, so that the
/// two are never held in full together.
struct Old<'o> {
    tables: &'o Tables,
    segments: &'o mut [Segment],
    edit: Edit,
    /// The first segment that starts no earlier than the new lexing stands, and is too far past the
    /// edit for its assertions to see it. All before it are being replaced.
    candidate: usize,
    /// How many segments' items have been taken into `items`.
    opened: usize,
    items: Option<Peekable<Unpacker<'o, Box<[u8]>>>>,
}

impl Old<'_> {
    fn moved_start(&self, index: usize) -> Option<usize> {
        let start = self.segments.get(index)?.start;
        self.edit.moved(start).filter(|_| start >= self.edit.old_end + MAX_CHAR_LEN)
    }

    /// Gives up the segments that start before `pos`.
    fn pass(&mut self, pos: usize) {
        while self.candidate < self.segments.len()
            && self.moved_start(self.candidate).is_none_or(|start| start < pos)
        {
            self.candidate += 1;
        }
    }

    /// Whether the candidate and all after it hold good from where the cursor stands.
    fn rejoins(&self, cursor: &Cursor) -> bool {
        self.moved_start(self.candidate) == Some(cursor.pos())
            && self.segments[self.candidate].starts_like(cursor)
    }

    /// Passes the next item that is being replaced, if it passes the test.
    fn take_if(&mut self, test: &dyn Fn(&Item<KindId>) -> bool) -> bool {
        loop {
            if let Some(items) = self.items.as_mut().filter(|items| items.len() > 0) {
                return items.next_if(test).is_some();
            } else if self.opened == self.candidate {
                return false;
            }
            self.items = Some(self.segments[self.opened].take_items(self.tables).peekable());
            self.opened += 1;
        }
    }

    /// How many of the items that are being replaced have not been passed.
    fn items_left(&self) -> usize {
        let unopened = self.segments[self.opened..self.candidate].iter().map(Segment::item_count);
        self.items.as_ref().map_or(0, ExactSizeIterator::len) + unopened.sum::<usize>()
    }
}

pub(super) struct Relexed {
    pub segments: Vec<Segment>,
    /// How many of the old segments they replace. Those may no longer be read.
    pub replaced: usize,
    pub change: Change,
}

/// `segments` start with the first that the edit can affect.
pub(super) fn relex(
    grammar: &impl Grammar,
    text: &[u8],
    segments: &mut [Segment],
    edit: Edit,
) -> Relexed {
    let first_item = segments[0].first_item;
    let mut writer = Writer::new(grammar, text, segments[0].cursor(), first_item);
    let mut old =
        Old { tables: grammar.tables(), segments, edit, candidate: 1, opened: 0, items: None };
    let mut comparer = Comparer::new(edit);
    loop {
        let has_item = writer.step();
        let has_ended = writer.machine.cursor().has_ended();
        old.pass(if has_ended { usize::MAX } else { writer.machine.cursor().pos() });
        if let Some(item) = writer.draft.items.last().filter(|_| has_item) {
            comparer.add_new(item, |test| old.take_if(test));
        }
        if has_ended || (writer.may_stop() && old.rejoins(writer.machine.cursor())) {
            break;
        }
    }
    comparer.add_old(old.items_left());
    Relexed {
        segments: writer.finish(),
        replaced: old.candidate,
        change: comparer.change(first_item),
    }
}
