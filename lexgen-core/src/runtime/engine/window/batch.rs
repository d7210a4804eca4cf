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
use crate::automaton::plan::effect::Change;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::engine::found::Found;
use crate::runtime::engine::simd::kernel::{Job, Kernel};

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

    /// Writes the token at `index`, if there is one. Returns how many it wrote.
    #[inline(always)]
    fn put(&mut self, index: usize, kind: Option<u16>, span: Range<usize>) -> usize {
        let Some(kind) = kind else { return 0 };
        self.kinds[index] = kind;
        self.starts[index] = span.start as u32;
        self.ends[index] = span.end as u32;
        1
    }
}

/// Fills a batch, and moves the cursor and the window past it. It stops at the first match that needs
/// the slow path, or where the plan no longer serves.
pub(crate) struct Fill<'f, const HAS_STEPS: bool> {
    pub window: &'f mut Window,
    pub cursor: &'f mut Cursor,
    pub tables: &'f Tables,
    pub plan: &'f WindowPlan,
    pub input: &'f [u8],
    pub batch: &'f mut Batch,
}

impl<const HAS_STEPS: bool> Job for Fill<'_, HAS_STEPS> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let Self { window, cursor, tables, plan, input, batch } = self;
        let (kind_count, plan_id) = (tables.kind_count, window.plan);
        let kind_at = |index: usize| (index < kind_count).then_some(index as u16);
        let (mut starts, mut pos) = (window.starts, cursor.pos());
        let mut len = 0;
        while len < CAPACITY {
            let mut view = View::new(window, &input, cursor);
            view.starts = starts;
            let Some(slice) = view.take_slice(plan) else { break };
            let later = select(slice.is_named, view.later_bytes(slice), 0);
            let mut planned = view.token(plan, slice, later, kind_at);
            if planned.is_none() && !slice.is_named {
                planned = view.pair(plan, slice.start, kind_at);
            }
            let found = if let Some(found) = planned {
                found
            } else {
                rarely();
                let mut walk = view.walk(tables, slice.start);
                let action = (&mut walk).run(kernel);
                view.after_walk(action, slice.start, walk.end, kind_at).eased(
                    tables,
                    view.mode(),
                    kind_at,
                )
            };
            starts = view.starts;
            let (kind, end) = match found {
                Found::Token(kind, _, end) => (Some(kind), end),
                Found::Step(kind, _, _, end) if !HAS_STEPS => (kind, end),
                Found::Step(kind, step, start, end) => {
                    if !window.follow(tables, cursor, step, start..end) {
                        break;
                    } else if !matches!(step.change, Change::Within(_)) && window.plan != plan_id {
                        pos = end;
                        len += batch.put(len, kind, start..end);
                        break;
                    }
                    (kind, end)
                }
                Found::Action(..) | Found::Defer(..) => break,
            };
            len += batch.put(len, kind, slice.start..end);
            pos = end;
        }
        batch.len = len;
        window.seek(pos);
        cursor.pass_token(pos);
    }
}
