//! Runs the lexer up to one match, and keeps its cursor on both sides.

use crate::automaton::input::Input;
use crate::runtime::Tables;
use crate::runtime::cursor::{Cursor, Event};
use crate::runtime::engine::machine::Machine;

pub(super) struct Replayed {
    pub part: usize,
    pub part_count: usize,
    pub before: Cursor,
    pub after: Cursor,
    /// Whether this is no match, but the error for an input that ends too soon.
    pub is_final_error: bool,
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
        match self.machine.next_match(&self.tables, self.input) {
            Some(Event::Held) => Some(Progress::Held),
            Some(_) => Some(Progress::Item),
            None => self.machine.finish(&self.tables, self.input).map(|_| Progress::FinalError),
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

/// One of the matches of the machine's next item, by default the last. `None` if no item is left.
pub(super) fn replay(
    tables: &Tables,
    bytes: &[u8],
    machine: Machine,
    part: Option<usize>,
) -> Option<Replayed> {
    let input = Input::whole(bytes);
    let mut player = Player { tables, input, machine };
    let part_count = player.clone().take_item()?;
    let part = part.unwrap_or(usize::MAX).min(part_count - 1);
    for _ in 0..part {
        player.take_match()?;
    }
    let before = player.machine.cursor().clone();
    let progress = player.take_match()?;
    Some(Replayed {
        part,
        part_count,
        is_final_error: progress == Progress::FinalError,
        before,
        after: player.machine.cursor().clone(),
    })
}
