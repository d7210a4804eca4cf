//! Derives a [`LaneTable`] from the tables, by following every byte from every state that a lane can reach.
//!
//! Whatever a lane cannot decide from one byte is [`Mark::UNSURE`]: backing up, errors, long lookahead,
//! trailing context, `Other` text, remembered text, and a closer that depends on its opener.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::columns::{Column, agreed, find_columns, fixed_text};
use super::nest::Nest;
use super::returns::Returns;
use super::{Course, Entry, LaneState, LaneTable, Mark};
use crate::automaton::ids::{Action, ActionId, ClassId, ModeId, Outcome, Row, Then};
use crate::automaton::plan::effect::Change;
use crate::automaton::tables::{Accept, Tables};

/// 4 MiB of them. States past that are left to the ordinary lexer.
const MOST_ENTRIES: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reading {
    /// No match has begun.
    Nothing,
    /// The dead state stands for an error, which the next byte marks as unsure.
    Pattern(Row),
    /// The pattern of a rule with `until` has matched, and the text so far ends in this much of its closer.
    Closer { action: ActionId, matched: u8 },
}

/// Where a lane stands: what a [`LaneState`] is the number of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stand {
    nest: Nest,
    reading: Reading,
    /// What assertions know of the last character. `None` if that is in doubt, or cannot matter.
    context: Option<u8>,
}

/// What one character does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    /// It goes on with the item.
    On(Nest, Reading),
    /// The item ends before it.
    End(Outcome, Course),
}

struct Builder<'b> {
    tables: &'b Tables,
    columns: &'b [Column],
    returns: Returns,
    /// By their states' numbers.
    stands: Vec<Stand>,
    /// For each state of the automaton, the stands in it, in order.
    by_row: Vec<Vec<(Stand, LaneState)>>,
    most_states: usize,
    /// A row for each state that is done.
    rows: Vec<Entry>,
    courses: Vec<Option<Course>>,
    kind_bits: u32,
}

/// `None` if the spec has too many kinds or start states.
pub(crate) fn build(tables: &Tables) -> Option<LaneTable> {
    let (columns, column_numbers) = find_columns(tables);
    let mut builder = Builder::new(tables, &columns)?;
    let mut done = 0;
    while let Some(&stand) = builder.stands.get(done) {
        for column in 0..columns.len() {
            let entry = builder.entry(LaneState(done), stand, column);
            builder.rows.push(entry);
        }
        done += 1;
    }
    // By columns, the entries of the few states that most text is read in lie together.
    let mut entries = Vec::with_capacity(builder.rows.len());
    for column in 0..columns.len() {
        entries.extend(builder.rows[column..].iter().step_by(columns.len()));
    }
    Some(LaneTable {
        entries: entries.into(),
        columns: column_numbers.map(|number| u32::from(number) * done as u32),
        state_count: done,
        courses: builder.courses.into(),
        kind_bits: builder.kind_bits,
    })
}

impl<'b> Builder<'b> {
    fn new(tables: &'b Tables, columns: &'b [Column]) -> Option<Self> {
        let kind_bits = usize::BITS - tables.kind_count.leading_zeros();
        let most_states = (MOST_ENTRIES / columns.len()).min(u16::MAX.into());
        if Mark::NUMBERS >> kind_bits.min(15) == 0 || tables.starts.len() >= most_states {
            return None;
        }
        let between_items = |mode: ModeId| {
            let (nest, reading) = (Nest::new(mode), Reading::Nothing);
            (0..tables.context_count).map(move |it| Stand {
                nest,
                reading,
                context: Some(it as u8),
            })
        };
        Some(Self {
            tables,
            columns,
            returns: Returns::find(tables),
            stands: tables.modes().flat_map(between_items).collect(),
            by_row: vec![Vec::new(); tables.state_count()],
            most_states,
            rows: Vec::new(),
            courses: vec![None],
            kind_bits,
        })
    }

    fn entry(&mut self, state: LaneState, stand: Stand, column: usize) -> Entry {
        if self.columns[column].classes.is_empty() {
            return Entry::new(Mark::NONE, state);
        }
        self.sure_entry(stand, column).unwrap_or_else(|| {
            // Any state will do. This one most often falls in step with the text again.
            let between = self.between_items(stand.nest.mode, 0);
            let next = if state == between { state } else { self.done(between, column).next() };
            Entry::new(Mark::UNSURE, next)
        })
    }

    fn sure_entry(&mut self, stand: Stand, column: usize) -> Option<Entry> {
        let Column { ref classes, closing_byte, context } = self.columns[column];
        match agreed(classes.iter().map(|&class| self.take(stand, class, closing_byte)))?? {
            Move::On(nest, reading) => {
                let context = context.filter(|_| self.may_end(reading));
                Some(Entry::new(Mark::NONE, self.number(Stand { nest, reading, context })?))
            }
            Move::End(outcome, course) => {
                let starts = self.contexts(stand).map(|it| self.between_items(course.step.to, it));
                let first = agreed(starts.map(|start| self.done(start, column)))?;
                let mark = self.mark(outcome, course).filter(|_| first.mark() == Mark::NONE)?;
                Some(Entry::new(mark, first.next()))
            }
        }
    }

    /// What a character of `class` does, if a lane can tell.
    fn take(&self, stand: Stand, class: ClassId, closing_byte: Option<u8>) -> Option<Move> {
        let (tables, nest) = (self.tables, stand.nest);
        let action = match stand.reading {
            Reading::Nothing => return self.begin(stand, nest, class),
            Reading::Pattern(row) => match (tables.next(row, class), tables.accept(row)) {
                (Row::DEAD, Accept::Never) => return None,
                (Row::DEAD, Accept::Always(action)) => action,
                (Row::DEAD, Accept::Choice(first)) => tables.choose(first, class).ok()??,
                (next, _) => return Some(Move::On(nest, Reading::Pattern(next))),
            },
            Reading::Closer { action, .. } => action,
        };
        if let Some(closer) = tables.closer(action) {
            let text = fixed_text(closer)?;
            let seen = match stand.reading {
                Reading::Closer { matched, .. } => &text[..matched.into()],
                _ => &[],
            };
            if seen != text {
                let matched = closing_byte.map_or(0, |byte| overlap(text, seen, byte));
                return Some(Move::On(nest, Reading::Closer { action, matched }));
            }
        }
        self.finish(stand, tables.action(action), class)
    }

    /// The match ends before a character of `class`.
    fn finish(
        &self,
        stand: Stand,
        Action { outcome, then }: Action,
        class: ClassId,
    ) -> Option<Move> {
        let extras = &self.tables.extras;
        let is_gate = extras.echoes.gate.is_some_and(|gate| self.tables.action(gate).then == then);
        let needs_text = is_gate || extras.memo(then).is_some() || extras.gives_back(then) > 0;
        if needs_text || matches!(outcome, Outcome::Error(_)) {
            return None;
        }
        let mut nest = stand.nest.follow(extras.steps(&then), &self.returns)?;
        if outcome == Outcome::More {
            return self.begin(stand, nest.holding()?, class);
        }
        // Only a mark can pop, so that of the item before does it for a mode that hands back so.
        let mode = nest.mode;
        let is_stuck = |context: u8| self.first_row(mode, context, class) == Row::DEAD;
        if self.silent_no_match(mode) == Some(Then::Pop) && self.contexts(stand).all(is_stuck) {
            nest = nest.follow(&[Then::Pop], &self.returns)?;
        }
        Some(Move::End(outcome, Course { began_in: nest.began_in, step: nest.as_step()? }))
    }

    /// A match begins with a character of `class`, in the mode of `nest` or one that it hands over to.
    fn begin(&self, stand: Stand, nest: Nest, class: ClassId) -> Option<Move> {
        agreed(self.contexts(stand).map(|context| {
            let mut nest = nest;
            loop {
                match (self.first_row(nest.mode, context, class), self.silent_no_match(nest.mode)) {
                    (Row::DEAD, Some(Then::Switch(to))) if !nest.holds_text => {
                        nest = Nest::new(ModeId(to))
                    }
                    (row, _) => break Move::On(nest, Reading::Pattern(row)),
                }
            }
        }))
    }

    fn first_row(&self, mode: ModeId, context: u8, class: ClassId) -> Row {
        self.tables.next(self.tables.start(self.tables.start_in(mode, context)), class)
    }

    /// The one step that a mode takes, with no item, where none of its rules can start.
    fn silent_no_match(&self, mode: ModeId) -> Option<Then> {
        let id = self.tables.extras.quick_no_match(&self.tables.actions, mode)?;
        let Action { outcome, then } = self.tables.action(id);
        matches!(outcome, Outcome::Skip(_)).then_some(then)
    }

    /// Those that the last character may have left.
    fn contexts(&self, stand: Stand) -> impl Iterator<Item = u8> + use<> {
        let all: Range<usize> = 0..self.tables.context_count;
        stand.context.map_or(all, |it| it.into()..usize::from(it) + 1).map(|it| it as u8)
    }

    fn may_end(&self, reading: Reading) -> bool {
        match reading {
            Reading::Pattern(row) => self.tables.accept(row) != Accept::Never,
            Reading::Closer { matched, .. } => matched > 0,
            Reading::Nothing => false,
        }
    }

    fn between_items(&self, mode: ModeId, context: u8) -> LaneState {
        LaneState::at(self.tables.start_in(mode, context))
    }

    /// An entry that has been made. Those of the states between items come first.
    fn done(&self, state: LaneState, column: usize) -> Entry {
        self.rows[state.index() * self.columns.len() + column]
    }

    /// The state for `stand`, unless it is new and there is no room.
    fn number(&mut self, stand: Stand) -> Option<LaneState> {
        let row = if let Reading::Pattern(row) = stand.reading { row } else { Row::DEAD };
        let known = &mut self.by_row[self.tables.state_index(row)];
        match known.binary_search_by_key(&stand, |&(stand, _)| stand) {
            Ok(place) => Some(known[place].1),
            Err(_) if self.stands.len() == self.most_states => None,
            Err(place) => {
                let state = LaneState(self.stands.len());
                known.insert(place, (stand, state));
                self.stands.push(stand);
                Some(state)
            }
        }
    }

    /// The mark of an item, unless its course is new and there is no room.
    fn mark(&mut self, outcome: Outcome, course: Course) -> Option<Mark> {
        let known = self.courses.iter().position(|&known| known == Some(course));
        let number = known.unwrap_or(self.courses.len());
        if number > usize::from(Mark::NUMBERS >> self.kind_bits) {
            return None;
        } else if known.is_none() {
            self.courses.push(Some(course));
        }
        let label = match outcome {
            Outcome::Token(kind) => Mark::TOKEN | kind,
            Outcome::Skip(Some(kind)) => kind,
            _ => self.tables.kind_count as u16,
        };
        let checked = if course.step.change == Change::Within { 0 } else { Mark::CHECKED };
        Some(Mark(label | checked | (number as u16) << self.kind_bits))
    }
}

/// How long a start of `text` it is that `seen` and then `byte` end with.
fn overlap(text: &[u8], seen: &[u8], byte: u8) -> u8 {
    let fits = |&before: &usize| text[before] == byte && seen.ends_with(&text[..before]);
    (0..=seen.len()).rfind(fits).map_or(0, |before| before as u8 + 1)
}
