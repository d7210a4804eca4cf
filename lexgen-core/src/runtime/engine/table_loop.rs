//! The table loop: finds a match that ends just where the automaton stops, as nearly all do.
//!
//! Unlike the plain loop it keeps no record for backing up, and takes its text to be valid.

use super::found::Found;
use super::simd::Simd;
use super::simd::kernel::Kernel;
use crate::automaton::ids::{ActionId, ClassId, ModeId, Row};
use crate::automaton::input::Input;
use crate::automaton::runs::Run;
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
    let state = tables.start(tables.start_after(mode, &input.bytes[..start]));
    if !tables.rows.high.is_empty() {
        // The answer is made anew, or all of this function's would go through memory as a call's does.
        return match walk_large(tables, input, start, state) {
            Found::Token(action, _, end) => Found::Token(action, start, end),
            Found::Action(_, _, end) | Found::Defer(_, end) => Found::Defer(start, end),
        };
    }
    let cells: &[u16] = &tables.rows.low;
    walk(
        tables,
        input,
        start,
        state,
        #[inline(always)]
        |cell| cells[cell].into(),
        #[inline(always)]
        |pos, run| kernel.skip_run(input.bytes, pos, run, run.wide),
    )
}

/// For rows that need both their halves. It is kept apart, so that others pay nothing for them.
#[cold]
#[inline(never)]
fn walk_large(tables: &Tables, input: Input<'_>, start: usize, state: Row) -> Found<ActionId> {
    let skip_run = |pos, run: &Run| Simd::best().skip_run(input.bytes, pos, run, run.wide);
    walk(tables, input, start, state, |cell| tables.rows.get(cell), skip_run)
}

#[inline(always)]
fn walk(
    tables: &Tables,
    input: Input<'_>,
    start: usize,
    mut state: Row,
    read_cell: impl Fn(usize) -> u32,
    skip_run: impl Fn(usize, &Run) -> usize,
) -> Found<ActionId> {
    let text = input.bytes;
    let mut pos = start;
    let ahead = loop {
        if pos >= text.len() {
            if !input.complete {
                return Found::Defer(start, pos);
            }
            break ClassId::END;
        }
        let mut class = tables.byte_class(text[pos]);
        let mut next = Row(read_cell(state.cell(class.index())));
        let mut len = 1;
        if next == Row::DEAD {
            if class != ClassId::INVALID {
                break class;
            }
            // Only a byte outside ASCII has that class, and only if the spec reads UTF-8.
            let Some(wide) = tables.read_wide(&text[pos..], input.complete) else {
                return Found::Defer(start, pos);
            };
            (class, len) = (wide.class, wide.len);
            next = Row(read_cell(state.cell(class.index())));
            if next == Row::DEAD {
                break class;
            }
        }
        state = next;
        pos += len;
        if let Some(run) = tables.runs.of(state) {
            pos = skip_run(pos, run);
        }
    };
    let action = match Accept::from_word(read_cell(state.cell(tables.class_count))) {
        _ if pos == start => None,
        Accept::Always(action) => Some(action),
        Accept::Never => None,
        Accept::Choice(first) => tables.choose(first, ahead).ok().flatten(),
    };
    action.map_or(Found::Defer(start, pos), |action| Found::Token(action, start, pos))
}
