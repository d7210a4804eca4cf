//! All of a document's segments, and how an edit brings them up to date.

use alloc::vec::Vec;
use core::ops::Range;

use super::change::{Change, Edit, Untouched};
use super::keep::{Keep, Stock};
use super::relex::{Relexed, relex};
use super::segment::{Made, Segment};
use super::watch::Verdict;
use super::writer::{Task, Writer, Written};
use crate::automaton::ids::ModeId;
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::modes::Modes;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::pieces::Scope;
use crate::runtime::typed::looks::Side;

/// Each repair after an edit sweeps the later segments. So past this many, all the rest is lexed again.
const MOST_REPAIRS: usize = 8;

/// Each method's scope `V` says what counts as an item, and must be the one they were last counted in.
pub(super) struct Segments<K: Stock> {
    /// Never empty.
    pub all: Vec<Segment<K>>,
    /// The mode after the text's last character.
    pub final_mode: ModeId,
}

impl<K: Stock> Segments<K> {
    pub fn new<G: Grammar, V: Scope>(task: &Task<'_, G, K>, mode: ModeId, state: K::State) -> Self
    where
        K: Keep<G>,
    {
        let cursor = Cursor::resume(0, &Modes::new([], mode), true);
        let mut writer = Writer::<G, V, K>::new(task, cursor, state, 0);
        writer.run();
        let Written { mut segments, final_mode } = writer.finish();
        segments.shrink_to_fit();
        Self { all: segments, final_mode: final_mode.unwrap_or(mode) }
    }

    pub fn item_count<V: Scope>(&self) -> usize {
        self.all.last().map_or(0, |last| last.first_item + last.counts.items::<V>())
    }

    pub fn recount<V: Scope>(&mut self) {
        let mut count = 0;
        for segment in &mut self.all {
            segment.first_item = count;
            count += segment.counts.items::<V>();
        }
    }

    /// The last that starts at or before `offset`.
    pub fn at(&self, offset: usize) -> &Segment<K> {
        &self.all[self.all.partition_point(|it| it.start <= offset) - 1]
    }

    /// The match that pushed the innermost of the modes that are open at the end.
    pub fn final_opener(&self) -> Option<Range<usize>> {
        let level = self.all.last()?.depth_at_end().checked_sub(1)?;
        self.all.iter().rev().find_map(|segment| segment.opener(level))
    }

    /// The `task` has the new text.
    pub fn edit<G: Grammar, V: Scope>(&mut self, task: &Task<'_, G, K>, edit: Edit) -> Change
    where
        K: Keep<G>,
    {
        let (old_len, mut untouched) = (self.item_count::<V>(), Untouched::ALL);
        let is_affected = |segment: &Segment<K>| segment.start + segment.extent > edit.start;
        let affected = self.all.iter().position(is_affected).unwrap_or(0);
        let diverged = self.recheck::<G, V>(task, 0..affected, Side::Ahead, 0, &mut untouched);
        let mut next = self.relex::<G, V>(task, diverged.unwrap_or(affected), edit, &mut untouched);
        for repairs in 0.. {
            let (rest, by) = (next..self.all.len(), edit.growth());
            let Some(index) = self.recheck::<G, V>(task, rest, Side::Behind, by, &mut untouched)
            else {
                break;
            };
            let start = self.all[index].start;
            let end = if repairs < MOST_REPAIRS { start } else { task.bytes.len() };
            next = self.relex::<G, V>(
                task,
                index,
                Edit { start, old_end: end, new_end: end },
                &mut untouched,
            );
        }
        if task.bytes.is_empty() {
            self.final_mode = self.all[0].modes().current;
        }
        untouched.change(old_len, self.item_count::<V>())
    }

    /// Runs again each callback that looked to this `side`, in segments that have moved on `by` so much. It stops
    /// at the first segment that must be lexed again, and returns that.
    fn recheck<G: Grammar, V: Scope>(
        &mut self,
        task: &Task<'_, G, K>,
        segments: Range<usize>,
        side: Side,
        by: usize,
        untouched: &mut Untouched,
    ) -> Option<usize>
    where
        K: Keep<G>,
    {
        let (len, mut context) = (self.item_count::<V>(), None);
        for (segment, index) in self.all[segments.clone()].iter_mut().zip(segments) {
            let Some(Made { products, watches }) = segment.made.as_deref_mut() else { continue };
            for watch in watches.iter_mut().filter(|watch| watch.seen.has(side)) {
                let cx = context
                    .get_or_insert_with(|| task.context(Cursor::new(), segment.state.clone()));
                let item = segment.first_item + watch.place.items::<V>();
                match watch.recheck(task.keep, cx, products, (segment.start, by)) {
                    Verdict::Same => {}
                    Verdict::Replaced => untouched.touch(item..item + 1, len),
                    Verdict::Diverged => return Some(index),
                }
            }
        }
        None
    }

    /// Lexes again from the segment with the index `first`. Returns the index of the first that it has kept.
    fn relex<G: Grammar, V: Scope>(
        &mut self,
        task: &Task<'_, G, K>,
        first: usize,
        edit: Edit,
        untouched: &mut Untouched,
    ) -> usize
    where
        K: Keep<G>,
    {
        let Relexed { written, replaced, change } =
            relex::<G, V, K>(task, &mut self.all[first..], edit);
        let (kept, count) = (first + replaced, written.segments.len());
        let more_items = change.inserted.len().wrapping_sub(change.removed.len());
        for segment in &mut self.all[kept..] {
            segment.start = segment.start.wrapping_add(edit.growth());
            segment.first_item = segment.first_item.wrapping_add(more_items);
        }
        self.replace(first..kept, written.segments);
        self.final_mode = written.final_mode.unwrap_or(self.final_mode);
        untouched.touch(change.inserted, self.item_count::<V>());
        first + count
    }

    /// Keeps the list's spare room small, since a `Vec` left to itself doubles and never shrinks.
    fn replace(&mut self, old: Range<usize>, new: Vec<Segment<K>>) {
        let len = self.all.len() - old.len() + new.len();
        let roomy = len + len / 8;
        if len > self.all.capacity() {
            self.all.reserve_exact(roomy - self.all.len());
        }
        self.all.splice(old, new);
        if self.all.capacity() > roomy + len / 8 {
            self.all.shrink_to(roomy);
        }
    }
}
