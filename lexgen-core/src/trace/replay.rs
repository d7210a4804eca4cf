//! Runs the lexer up to one match, and keeps its cursor on both sides.

use super::Question;
use crate::runtime::Tables;
use crate::runtime::cursor::control::Request;
use crate::runtime::cursor::{Cursor, Event};
use crate::runtime::engine::machine::Machine;
use crate::runtime::tables::ids::{ClassId, Then};
use crate::runtime::text::input::Input;

pub(super) struct Replayed {
    pub part: usize,
    pub part_count: usize,
    pub before: Cursor,
    pub after: Cursor,
    /// Whether this is no match, but the error for an input that ends too soon.
    pub is_final_error: bool,
    /// False at invalid UTF-8, which an `Other` rule does not take.
    pub could_be_other: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Held,
    Item,
    FinalError,
}

#[derive(Clone)]
struct Player<'p> {
    tables: &'p Tables,
    input: Input<'p>,
    machine: Machine,
}

impl Player<'_> {
    fn take_match(&mut self) -> Option<Progress> {
        match self.machine.next_match(self.tables, self.input).map(|taken| taken.event) {
            Some(Event::Held) => Some(Progress::Held),
            Some(_) => Some(Progress::Item),
            None => self.machine.finish(self.tables, self.input).map(|_| Progress::FinalError),
        }
    }

    /// Returns how many matches it took.
    fn take_item(&mut self) -> Option<usize> {
        let mut count = 1;
        while self.take_match()? == Progress::Held {
            count += 1;
        }
        Some(count)
    }
}

/// `None` if there is no such item or mode.
pub(super) fn replay(tables: &Tables, bytes: &[u8], question: Question) -> Option<Replayed> {
    let input = Input::whole(bytes);
    let mut cursor = Cursor::new();
    cursor.obey(tables, input, Request::ChangeMode(Then::Switch(question.start_mode.0))).ok()?;
    let mut player = Player { tables, input, machine: Machine::for_every_match(tables, cursor) };
    for _ in 0..question.item {
        player.take_item()?;
    }
    let part_count = player.clone().take_item()?;
    let part = question.part.unwrap_or(usize::MAX).min(part_count - 1);
    for _ in 0..part {
        player.take_match()?;
    }
    let before = player.machine.cursor().clone();
    let progress = player.take_match()?;
    Some(Replayed {
        part,
        part_count,
        is_final_error: progress == Progress::FinalError,
        could_be_other: tables.read(input, before.pos())?.class != ClassId::INVALID,
        before,
        after: player.machine.cursor().clone(),
    })
}
