//! Lexes again from a segment's start, until that falls in step with a later one.

use alloc::boxed::Box;
use core::iter::Peekable;

use super::change::{Change, Comparer, Edit};
use super::entry::Entry;
use super::keep::{Keep, Stock};
use super::packing::Unpacker;
use super::segment::Segment;
use super::writer::{Task, Writer, Written};
use crate::automaton::input::utf8::MAX_CHAR_LEN;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::pieces::Scope;

/// The segments from before an edit. Their entries are freed as the new ones pass them, so that the
/// two are never held in full together.
struct Old<'o, K: Stock> {
    tables: &'o Tables,
    edit: Edit,
    /// Those that have not been opened into `entries`.
    unopened: &'o mut [Segment<K>],
    /// The index among these of the first that starts no earlier than the new lexing stands, and is too far past
    /// the edit for its assertions to see it. All before it are being replaced.
    candidate: usize,
    entries: Option<Peekable<Unpacker<'o, Box<[u8]>, K>>>,
}

impl<K: Stock> Old<'_, K> {
    fn moved_start(&self) -> Option<usize> {
        let start = self.unopened.get(self.candidate)?.start;
        self.edit.moved(start).filter(|_| start >= self.edit.old_end + MAX_CHAR_LEN)
    }

    /// Gives up the segments that start before `pos`.
    fn pass(&mut self, pos: usize) {
        while self.candidate < self.unopened.len() && self.moved_start().is_none_or(|it| it < pos) {
            self.candidate += 1;
        }
    }

    /// Whether the candidate and all after it hold good from where the cursor stands.
    fn rejoins(&self, cursor: &Cursor, state: &K::State) -> bool {
        self.moved_start() == Some(cursor.pos())
            && self.unopened[self.candidate].starts_like(cursor, state)
    }

    /// Passes the next item that is being replaced, if it passes the test.
    fn take_if<V: Scope>(&mut self, test: &dyn Fn(&Entry<'_, K>) -> bool) -> bool {
        loop {
            if let Some(entries) = &mut self.entries {
                while entries.next_if(|entry| !entry.is_item::<V>()).is_some() {}
                if entries.peek().is_some() {
                    return entries.next_if(test).is_some();
                }
            }
            if self.candidate == 0 {
                return false;
            }
            let (next, rest) = core::mem::take(&mut self.unopened).split_at_mut(1);
            self.entries = Some(next[0].take_entries(self.tables).peekable());
            (self.unopened, self.candidate) = (rest, self.candidate - 1);
        }
    }

    /// How many of the items that are being replaced have not been passed.
    fn items_left<V: Scope>(&mut self) -> usize {
        let opened = self.entries.take().into_iter().flatten().filter(Entry::is_item::<V>);
        let unopened = self.unopened[..self.candidate].iter().map(|it| it.counts.items::<V>());
        opened.count() + unopened.sum::<usize>()
    }
}

pub(super) struct Relexed<K: Stock> {
    pub written: Written<K>,
    /// How many of the old segments it replaces. Those may no longer be read.
    pub replaced: usize,
    pub change: Change,
}

/// `segments` start with the first that the edit can affect.
pub(super) fn relex<G: Grammar, V: Scope, K: Keep<G>>(
    task: &Task<'_, G, K>,
    segments: &mut [Segment<K>],
    edit: Edit,
) -> Relexed<K> {
    let (first, count) = (&segments[0], segments.len());
    let first_item = first.first_item;
    let mut writer = Writer::<G, V, K>::new(task, first.cursor(), first.state.clone(), first_item);
    let tables = task.grammar.tables();
    let mut old = Old { tables, edit, unopened: segments, candidate: 1, entries: None };
    let mut comparer = Comparer::new(edit);
    loop {
        let has_entry = writer.advance();
        let has_ended = writer.cursor().has_ended();
        old.pass(if has_ended { usize::MAX } else { writer.cursor().pos() });
        if let Some(entry) = writer.last_entry().filter(|it| has_entry && it.is_item::<V>()) {
            comparer.add_new(&entry, |test| old.take_if::<V>(test));
        }
        if has_ended || (writer.may_stop() && old.rejoins(writer.cursor(), writer.state())) {
            break;
        }
    }
    comparer.add_old(old.items_left::<V>());
    let replaced = count - old.unopened.len() + old.candidate;
    Relexed { written: writer.finish(), replaced, change: comparer.change(first_item) }
}
