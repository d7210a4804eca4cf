//! Inputs that are made from the automaton itself, as re2c's skeleton does: a path to every state,
//! and then each byte.

use lexgen_core::internals::{Path, paths};
use lexgen_core::runtime::{ModeId, Tables};

/// The window scanner looks at this many bytes at a time.
const WINDOW: usize = 64;
/// A larger automaton is mostly keywords, whose states are much alike.
const MOST_STATES: usize = 150;
const TAILS: [&[u8]; 2] = [b"", b"a, and more"];

/// Calls `check` with inputs in which each byte follows the path to each state: at the end of the
/// input and before more text, and with a window's edge at every place in the path and the byte.
///
/// Bytes that lead to the same state take turns at those places. Only one state in `every` is visited,
/// and no more than [`MOST_STATES`].
pub fn for_each_input(tables: &Tables, every: usize, mut check: impl FnMut(ModeId, &[u8])) {
    let paths = paths(tables);
    let every = every.max(paths.len().div_ceil(MOST_STATES));
    for (index, Path { mode, text, exits }) in paths.iter().enumerate().step_by(every) {
        let ends = (0..=255).map(|byte| vec![byte]).chain(["é", "\u{2028}", "語"].map(Vec::from));
        for (turn, end) in (index..).zip(ends) {
            let text = [&text[..], &end].concat();
            let last_edge = text.len().min(WINDOW - 1);
            let is_exit = exits.contains(&end[0]);
            if is_exit {
                check(*mode, &text);
            }
            let places = (0..=last_edge).flat_map(|edge| TAILS.map(|tail| (edge, tail)));
            let count = (last_edge + 1) * TAILS.len();
            let (first, taken) = if is_exit { (0, count) } else { (turn % count, 1) };
            for (edge, tail) in places.skip(first).take(taken) {
                check(*mode, &[&front(WINDOW - edge, turn + edge)[..], &text, tail].concat());
            }
        }
    }
}

/// Text of this length that ends in blanks. A window that has nothing else is a case of its own.
fn front(len: usize, turn: usize) -> Vec<u8> {
    let start: &[u8] = [&b""[..], b"zq", b"zq ,zq"][turn % 3];
    let mut front = start[..start.len().min(len.saturating_sub(1))].to_vec();
    front.resize(len, b' ');
    front
}
