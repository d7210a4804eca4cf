//! The automaton's states as Rust: either direct code, or a [`window`] scanner with direct code for
//! what is no name or sign.
//!
//! [`arms`] says what the window scanner does with a sign in each mode, and [`signs`] prints that.
//!
//! [`steps`] says what each state does with each byte, [`structure`] arranges the states into
//! blocks and loops, and [`write`] prints them. The code keeps no record for backing up: whatever
//! needs that, or long lookahead, or a Unicode class, or a line continuation, it defers to the tables.

mod arms;
mod exits;
mod literals;
mod signs;
mod steps;
mod structure;
mod window;
mod write;

use std::fmt::{self, Write};

use self::exits::Exits;
use self::steps::{Entry, Program};
use self::structure::Structure;
use self::write::Function;
use super::actions::ActionNames;
use crate::automaton::description::{Automaton, StateId};
use crate::runtime::{ModeId, Tables};

/// The most states that become code. The nearest to the start are taken, and the rest deferred.
const MOST_STATES: usize = 1024;
/// Deeper nesting than this is slow to compile and could overflow rustc's stack.
const MOST_NESTING: usize = 200;
/// Up to this many states that read a byte, direct code is inlined into every caller's loop. Past
/// that, rustc inlines it only if there is one caller.
const INLINED_STATES: usize = 64;

/// Whether direct code would leave out no state for want of room.
pub(super) fn covers_all(automaton: &Automaton) -> bool {
    let program = |exits: Exits<'_>| Program::new(&exits, &starts(&exits), MOST_STATES + 1);
    automaton.state_count() <= MOST_STATES
        || program(Exits::new(automaton)).steps.len() <= MOST_STATES
}

/// Writes `scan`, as direct code.
pub(super) fn write_direct(
    out: &mut String,
    automaton: &Automaton,
    variants: &[String],
    actions: &ActionNames<'_>,
) -> fmt::Result {
    let exits = Exits::new(automaton);
    write_function(out, Function::Scan, &exits, &starts(&exits), variants, actions)
}

/// Writes `scan`, as a window scanner, and the `rest` that it calls. Each plan must have names. The `idle` modes, which must
/// have no plan, are left to the table loop.
pub(super) fn write_windowed(
    out: &mut String,
    automaton: &Automaton,
    tables: &Tables,
    idle: &[ModeId],
    variants: &[String],
    actions: &ActionNames<'_>,
) -> fmt::Result {
    let exits = Exits::new(automaton);
    let entries = window::write_scan(out, &exits, tables, idle, variants, actions)?;
    write_function(out, Function::Rest, &exits, &entries, variants, actions)
}

/// An entry for each mode and context.
fn starts(exits: &Exits<'_>) -> Vec<Entry> {
    let entry = |(place, &state): (usize, &StateId)| {
        let mode = ModeId((place / exits.automaton.context_count()) as u8);
        Entry::Start { state, bytes: (0..=u8::MAX).collect(), no_match: exits.no_match(mode) }
    };
    exits.automaton.starts.iter().enumerate().map(entry).collect()
}

fn write_function(
    out: &mut String,
    function: Function,
    exits: &Exits<'_>,
    entries: &[Entry],
    variants: &[String],
    actions: &ActionNames<'_>,
) -> fmt::Result {
    let mut most = MOST_STATES;
    loop {
        let program = Program::new(exits, entries, most);
        let structure = Structure::new(&program);
        let code =
            write::function(function, exits.automaton, variants, actions, &program, &structure);
        if code.nesting <= MOST_NESTING || most == 0 {
            let is_small =
                program.steps.iter().filter(|step| step.ending.is_none()).count() <= INLINED_STATES;
            let inline = if is_small { "inline(always)" } else { "inline" };
            for (place, name) in program.entry_names.iter().enumerate() {
                writeln!(out, "    const {name}: usize = {place};")?;
            }
            return writeln!(out, "\n    #[{inline}]\n{}", code.text);
        }
        most = most.min(program.steps.len()) * 3 / 4;
    }
}
