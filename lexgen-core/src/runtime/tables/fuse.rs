//! Builds the [`Fused`] table.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::fused::{self, FIRST_KIND_MARK, Fused, NO_MARK, ROW_UNIT, SKIP_MARK, Stop};
use super::ids::{ClassId, ModeId, Then};
use super::store::Store;
use super::{Accept, Row, Tables};

/// What a row stands for. With a dead state it gives up on the token at the next character.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    state: Row,
    mode: ModeId,
    /// `None` after a character whose class the table cannot see.
    context: Option<u8>,
}

struct Builder<'t> {
    tables: &'t Tables,
    stride: usize,
    keys: Vec<Key>,
    /// For each state, the rows made for it so far.
    rows: Vec<Vec<(Key, u16)>>,
    stops: Vec<Stop>,
    stop_marks: BTreeMap<Stop, u16>,
    /// For each mode, a guess at where `Pop` leads. The lexer checks it.
    parents: Vec<ModeId>,
}

impl Fused {
    pub fn build(tables: &Tables) -> Self {
        let idle = tables.class_count.min(255);
        let mut builder = Builder {
            tables,
            stride: (idle + 1).next_multiple_of(ROW_UNIT),
            keys: Vec::new(),
            rows: vec![Vec::new(); tables.state_count()],
            stops: Vec::new(),
            stop_marks: BTreeMap::new(),
            parents: likely_parents(tables),
        };
        let Some(starts) = builder.reserve() else { return Self::ABSENT };
        let mut entries = Vec::new();
        let mut index = 0;
        while let Some(&key) = builder.keys.get(index) {
            let own_row = u32::from(builder.row_at(index)) << 16;
            for class in (0..idle as u16).map(ClassId) {
                let (row, mark) = builder.entry(key, index < starts.len(), class);
                entries.push(u32::from(row) << 16 | u32::from(mark));
            }
            index += 1;
            entries.resize(index * builder.stride, own_row);
        }
        entries.resize(entries.len() + 256, 0);
        let entries = Store::Owned(entries.into());
        let stored =
            |stop: &Stop| (stop.action.map(|id| id.0), stop.mode_before.0, stop.mode_after.0);
        let stops = builder.stops.iter().map(stored).collect();
        Self::new(entries, starts, stops, &tables.byte_classes, tables.class_count)
    }
}

impl Builder<'_> {
    /// Makes the rows and stops that must exist however full the table gets: first a start row
    /// for each mode and context, then those that give up. Returns the start rows.
    fn reserve(&mut self) -> Option<Store<u16>> {
        let modes = (0..self.parents.len()).map(|mode| ModeId(mode as u8));
        let contexts = 0..self.tables.context_count as u8;
        for mode in modes.clone() {
            for context in contexts.clone() {
                let state = self.tables.start(self.tables.start_in(mode, context));
                self.keys.push(Key { state, mode, context: Some(context) });
            }
        }
        for mode in modes {
            self.stop_mark(rescan(mode))?;
            for context in contexts.clone().map(Some).chain([None]) {
                self.find_or_add(Key { state: Row::DEAD, mode, context })?;
            }
        }
        Some((0..self.tables.starts.len()).map(|index| self.row_at(index)).collect())
    }

    fn row_at(&self, index: usize) -> u16 {
        (index * self.stride / ROW_UNIT) as u16
    }

    fn find_or_add(&mut self, key: Key) -> Option<u16> {
        let rows = &mut self.rows[self.tables.state_index(key.state)];
        if let Some(&(_, row)) = rows.iter().find(|(other, _)| *other == key) {
            return Some(row);
        }
        let row = u16::try_from(self.keys.len() * self.stride / ROW_UNIT).ok()?;
        rows.push((key, row));
        self.keys.push(key);
        Some(row)
    }

    /// Rows are made nearest first, so the states left out of a full table are the deepest.
    fn row(&mut self, key: Key) -> u16 {
        let row = self.find_or_add(key);
        row.or_else(|| self.find_or_add(Key { state: Row::DEAD, ..key })).unwrap_or_default()
    }

    fn stop_mark(&mut self, stop: Stop) -> Option<u16> {
        if let Some(&mark) = self.stop_marks.get(&stop) {
            return Some(mark);
        }
        let mark = usize::from(FIRST_KIND_MARK) + self.tables.kinds.len() + self.stops.len();
        let mark = u16::try_from(mark).ok()?;
        self.stops.push(stop);
        self.stop_marks.insert(stop, mark);
        Some(mark)
    }

    fn entry(&mut self, key: Key, at_start: bool, class: ClassId) -> (u16, u16) {
        let tables = self.tables;
        if tables.class_count > 255 && fused::column(class) == fused::column(ClassId(u16::MAX)) {
            let context = (tables.context_count == 1).then_some(0);
            return (self.row(Key { state: Row::DEAD, context, ..key }), NO_MARK);
        }
        let context = Some(tables.contexts[class.index()]);
        let state = tables.next(key.state, class);
        if state != Row::DEAD || at_start {
            return (self.row(Key { state, context, ..key }), NO_MARK);
        }
        let (mark, mode) = self.end_match(key, class);
        let state = key.context.map_or(Row::DEAD, |before| {
            tables.next(tables.start(tables.start_in(mode, before)), class)
        });
        (self.row(Key { state, mode, context }), mark)
    }

    /// The mark for a match that cannot go on past `key`, and the mode to go on in.
    fn end_match(&mut self, key: Key, ahead: ClassId) -> (u16, ModeId) {
        let decided = match self.tables.accept(key.state) {
            Accept::Never => None,
            Accept::Always(action) => Some(action),
            Accept::Choice(first) => self.tables.choose(first, ahead).ok().flatten(),
        };
        if let Some(id) = decided {
            let action = self.tables.action(id);
            if id.index() < self.tables.kinds.len() {
                return (FIRST_KIND_MARK + id.0, key.mode);
            } else if action.is_silent() {
                return (SKIP_MARK, key.mode);
            }
            let mode = match action.then {
                Then::Stay => key.mode,
                Then::Push(mode) | Then::Switch(mode) => ModeId(mode),
                Then::Pop => self.parents[key.mode.index()],
            };
            if let Some(mark) =
                self.stop_mark(Stop { action: Some(id), mode_before: key.mode, mode_after: mode })
            {
                return (mark, mode);
            }
        }
        (self.stop_marks[&rescan(key.mode)], key.mode)
    }
}

fn rescan(mode: ModeId) -> Stop {
    Stop { action: None, mode_before: mode, mode_after: mode }
}

/// For each mode, a guess at where `Pop` leads: back to the first mode found to enter it.
fn likely_parents(tables: &Tables) -> Vec<ModeId> {
    if tables.modes.len() == 1 {
        return vec![ModeId::MAIN];
    }
    let mut parents = vec![None; tables.modes.len()];
    let mut visited_in = vec![None; tables.state_count()];
    let mut modes = vec![ModeId::MAIN];
    let mut done = 0;
    while let Some(&mode) = modes.get(done) {
        done += 1;
        let start = |context: usize| tables.start(tables.start_in(mode, context as u8));
        let mut states: Vec<Row> = (0..tables.context_count).map(start).collect();
        while let Some(state) = states.pop() {
            if visited_in[tables.state_index(state)].replace(mode) == Some(mode) {
                continue;
            }
            states.extend(tables.classes().map(|class| tables.next(state, class)));
            for action in tables.actions_at(state) {
                let (target, parent) = match action.then {
                    Then::Push(target) => (ModeId(target), mode),
                    Then::Switch(target) => {
                        (ModeId(target), parents[mode.index()].unwrap_or(ModeId::MAIN))
                    }
                    Then::Stay | Then::Pop => continue,
                };
                if !modes.contains(&target) {
                    parents[target.index()] = Some(parent);
                    modes.push(target);
                }
            }
        }
    }
    parents.into_iter().map(|parent| parent.unwrap_or(ModeId::MAIN)).collect()
}
