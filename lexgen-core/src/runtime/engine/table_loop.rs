//! The table loop: finds a match that ends just where the automaton stops, as nearly all do.
//!
//! Unlike the plain loop it keeps no record for backing up, and takes its text to be valid.

use super::found::Found;
use super::simd::kernel::Kernel;
use crate::automaton::cells::Cells;
use crate::automaton::ids::{ActionId, ClassId, ModeId, Row};
use crate::automaton::input::Input;
use crate::automaton::tables::{Accept, Tables};

/// The match at `start`, as a `Token` whatever its action.
#[inline(always)]
pub(super) fn scan(
    kernel: impl Kernel,
    tables: &Tables,
    input: Input<'_>,
    start: usize,
    mode: ModeId,
) -> Found<ActionId> {
    let text = input.bytes;
    let (low, high) = (&*tables.rows.low, &*tables.rows.high);
    let mut state = tables.start(tables.start_after(mode, &text[..start]));
    let mut pos = start;
    let ahead = loop {
        if pos >= text.len() {
            if !input.complete {
                return Found::Defer(start, pos);
            }
            break ClassId::END;
        }
        let mut class = tables.byte_class(text[pos]);
        let mut next = Row(Cells::of_halves(low, high, state.cell(class.index())));
        let mut len = 1;
        if next == Row::DEAD {
            if class != ClassId::INVALID {
                break class;
            }
            let Some(wide) = tables.read(input, pos) else {
                return Found::Defer(start, pos);
            };
            (class, len) = (wide.class, wide.len);
            next = Row(Cells::of_halves(low, high, state.cell(class.index())));
            if next == Row::DEAD {
                break class;
            }
        }
        state = next;
        pos += len;
        if let Some(run) = tables.runs.of(state) {
            pos = kernel.skip_run(text, pos, run, run.wide);
        }
    };
    let action = match tables.accept(state) {
        _ if pos == start => None,
        Accept::Always(action) => Some(action),
        Accept::Never => None,
        Accept::Choice(first) => tables.choose(first, ahead).ok().flatten(),
    };
    action.map_or(Found::Defer(start, pos), |action| Found::Token(action, start, pos))
}
