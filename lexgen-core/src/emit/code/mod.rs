//! Direct code: the automaton's states as Rust.
//!
//! [`steps`] says what each state does with each byte, [`structure`] arranges the states into
//! blocks and loops, and [`write`] prints them. The code keeps no record for backing up: whatever
//! needs that, or long lookahead, or a Unicode class, or a line continuation, it defers to the tables.

mod steps;
mod structure;
mod write;

use std::fmt::{self, Write};

use super::actions::ActionNames;
use crate::runtime::tables::automaton::Automaton;

/// The most states that become code. The nearest to the start are taken, and the rest deferred.
const MOST_STATES: usize = 1024;
/// Deeper nesting than this is slow to compile and could overflow rustc's stack.
const MOST_NESTING: usize = 200;
/// Up to this many states that read a byte, the scanner is inlined into every caller's loop. Past
/// that, rustc inlines it only if there is one caller.
const INLINED_STATES: usize = 64;

/// Whether no state would be left out for want of room.
pub(super) fn covers_all(automaton: &Automaton) -> bool {
    automaton.state_count() <= MOST_STATES
        || steps::Program::new(automaton, MOST_STATES + 1).steps.len() <= MOST_STATES
}

pub(super) fn write_scan(
    out: &mut String,
    automaton: &Automaton,
    variants: &[String],
    actions: &ActionNames<'_>,
) -> fmt::Result {
    let mut most = MOST_STATES;
    loop {
        let program = steps::Program::new(automaton, most);
        let code = write::scan_function(
            automaton,
            variants,
            actions,
            &program,
            &structure::Structure::new(&program),
        );
        if code.nesting <= MOST_NESTING || most == 0 {
            let is_small =
                program.steps.iter().filter(|step| step.ending.is_none()).count() <= INLINED_STATES;
            let inline = if is_small { "inline(always)" } else { "inline" };
            return writeln!(out, "    #[{inline}]\n{}", code.text);
        }
        most = most.min(program.steps.len()) * 3 / 4;
    }
}
