//! Reading many tokens at a time, for a caller that does the same with each.
//!
//! No branch of such a caller's can fold into the scanner's. So this loop has none on whether a slice
//! is a name or a sign.

use core::ops::Range;

use super::state::Window;
use super::view::View;
use crate::automaton::backport::select;
use crate::automaton::hint::rarely;
use crate::automaton::plan::WindowPlan;
use crate::automaton::plan::effect::{Change, Effect, Fate};
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::engine::table_loop::Walk;

const CAPACITY: usize = 128;

/// Tokens, in order. Offsets wrap at 4 GiB.
pub(crate) struct Batch {
    pub kinds: [u16; CAPACITY],
    pub starts: [u32; CAPACITY],
    pub ends: [u32; CAPACITY],
    pub len: usize,
}

impl Batch {
    pub const EMPTY: Self =
        Self { kinds: [0; CAPACITY], starts: [0; CAPACITY], ends: [0; CAPACITY], len: 0 };

    #[inline(always)]
    fn put(&mut self, index: usize, kind: u16, span: Range<usize>) {
        self.kinds[index] = kind;
        self.starts[index] = span.start as u32;
        self.ends[index] = span.end as u32;
    }
}

/// Fills a batch, and moves the cursor and the window past it. It stops at the first match that needs
/// the slow path, or where the plan no longer serves.
pub(crate) struct Fill<'f> {
    pub window: &'f mut Window,
    pub cursor: &'f mut Cursor,
    pub tables: &'f Tables,
    pub plan: &'f WindowPlan,
    pub input: &'f [u8],
    pub batch: &'f mut Batch,
}

impl Job for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let Self { window, cursor, tables, plan, input, batch } = self;
        let (kind_count, plan_id) = (tables.kind_count, window.plan);
        let (mut len, mut pos, mut mode, mut starts) =
            (0, cursor.pos(), cursor.mode(), window.starts);
        'fill: while len < CAPACITY {
            let mut view = View::new(window, &input, cursor);
            view.starts = starts;
            let Some(slice) = view.take_slice(plan) else { break };
            let start = slice.start;
            let later = select(slice.is_named, view.later_bytes(slice), 0);
            let mut end = start + later + 1;
            let (kind, fate, step) = 'effect: {
                let column = view.column(plan, slice, later).or_else(|| {
                    end = start + 2;
                    view.take_pair(plan, slice)
                });
                if let Some(column) = column {
                    if column.index() < kind_count {
                        batch.put(len, column.0, start..end);
                        (len, pos, starts) = (len + 1, end, view.starts);
                        continue 'fill;
                    }
                    match plan.effects.get(column, mode) {
                        Some(Effect { fate: Fate::Unknown, .. }) | None => {}
                        Some(&Effect { fate, kind, step }) if step.change == Change::Within => {
                            if fate == Fate::Token {
                                batch.put(len, kind, start..end);
                                len += 1;
                            }
                            (pos, starts, mode) = (end, view.starts, step.to);
                            continue 'fill;
                        }
                        Some(&Effect { fate, kind, step }) => break 'effect (kind, fate, step),
                    }
                }
                rarely();
                let mut walk = Walk { mode, ..view.walk(tables, start) };
                let action = (&mut walk).run(kernel).map(|it| tables.action(it));
                let Some(Effect { fate, kind, step }) = action.and_then(|it| Effect::of(it, mode))
                else {
                    break 'fill;
                };
                end = walk.end;
                view.seek(end);
                (kind, fate, step)
            };
            starts = view.starts;
            if !cursor.pass_step(step, start..end) {
                break;
            }
            batch.put(len, kind, start..end);
            (len, pos, mode) = (len + usize::from(fate == Fate::Token), end, cursor.mode());
            if tables.plans.id_of(mode) != plan_id {
                break;
            }
        }
        batch.len = len;
        cursor.pass_tokens(pos, mode);
        window.seek(pos);
        window.enter(tables, mode, pos);
    }
}
