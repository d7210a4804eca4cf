//! The table loop: finds a match that ends just where the automaton stops, as nearly all do.
//!
//! Unlike the plain loop it keeps no record for backing up, and takes its text to be valid.

use super::simd::Simd;
use super::simd::kernel::{Job, Kernel, skip_bytewise};
use crate::automaton::hint::rarely;
use crate::automaton::ids::{Action, ActionId, ClassId, ModeId, Row};
use crate::automaton::input::Input;
use crate::automaton::runs::Run;
use crate::automaton::tables::{Accept, Tables};

/// Finds the match at `start`, and gives its action unless it is deferred. It leaves in `end` how far
/// it came.
pub(crate) struct Walk<'w> {
    pub tables: &'w Tables,
    pub input: Input<'w>,
    pub mode: ModeId,
    /// Whether to move `start` past the matches that only add to held text.
    pub passes_held: bool,
    pub start: usize,
    pub end: usize,
}

impl Job for &mut Walk<'_> {
    type Output = Option<ActionId>;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> Option<ActionId> {
        loop {
            if let (true, Some(Some(run))) =
                (self.passes_held, self.tables.runs.held.get(self.mode.index()))
            {
                self.start = kernel.skip_run(self.input.bytes, self.start, run, run.wide);
            }
            let action;
            (action, self.end) = scan(kernel, self);
            if !self.passes_held || action.is_none_or(|it| self.tables.action(it) != Action::HOLD) {
                return action;
            }
            self.start = self.end;
        }
    }
}

/// The action unless the match is deferred, and how far the scan came.
type Walked = (Option<ActionId>, usize);

#[inline(always)]
fn scan<K: Kernel>(kernel: K, job: &Walk<'_>) -> Walked {
    let Walk { tables, input, .. } = *job;
    if !K::HAS_VECTORS || !tables.rows.high.is_empty() {
        rarely();
        return walk_apart(job, K::HAS_VECTORS);
    }
    let cells: &[u16] = &tables.rows.low;
    walk(
        job,
        #[inline(always)]
        |cell| cells[cell].into(),
        #[inline(always)]
        |pos, run| kernel.skip_run(input.bytes, pos, run, run.wide),
    )
}

/// One copy for both rare cases: rows that need both their halves, and a processor with no vectors.
#[inline(never)]
fn walk_apart(job: &Walk<'_>, has_vectors: bool) -> Walked {
    let skip_run = |pos: usize, run: &Run| match has_vectors {
        true => Simd::best().skip_run(job.input.bytes, pos, run, run.wide),
        false => skip_bytewise(job.input.bytes, pos, run, run.wide),
    };
    walk(job, |cell| job.tables.rows.get(cell), skip_run)
}

#[inline(always)]
fn walk(
    &Walk { tables, input, mode, start, .. }: &Walk<'_>,
    read_cell: impl Fn(usize) -> u32,
    skip_run: impl Fn(usize, &Run) -> usize,
) -> Walked {
    let text = input.bytes;
    let mut state = tables.start(tables.start_after(mode, &text[..start]));
    let mut pos = start;
    let ahead = loop {
        if pos >= text.len() {
            if !input.complete {
                return (None, pos);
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
                return (None, pos);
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
        _ if pos == start && ahead == ClassId::END => None,
        _ if pos == start => tables.extras.quick_no_match(&tables.actions, mode),
        Accept::Always(action) => Some(action),
        Accept::Never => None,
        Accept::Choice(first) => tables.choose(first, ahead).ok().flatten(),
    };
    (action, pos)
}
