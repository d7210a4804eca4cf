//! Reading many tokens at a time, for a caller that does the same with each.
//!
//! No branch of such a caller's can fold into the scanner's. So this loop has none on whether a slice
//! is a name or a sign.

use super::state::Window;
use super::view::View;
use crate::automaton::backport::select;
use crate::automaton::hint::rarely;
use crate::automaton::plan::WindowPlan;
use crate::automaton::tables::Tables;
use crate::runtime::engine::found::{Found, any_action};
use crate::runtime::engine::simd::kernel::{Job, Kernel};

const CAPACITY: usize = 128;

/// Plain tokens, in order. Offsets wrap at 4 GiB.
pub(crate) struct Batch {
    pub kinds: [u16; CAPACITY],
    pub starts: [u32; CAPACITY],
    pub ends: [u32; CAPACITY],
    pub len: usize,
}

impl Batch {
    pub const EMPTY: Self =
        Self { kinds: [0; CAPACITY], starts: [0; CAPACITY], ends: [0; CAPACITY], len: 0 };
}

/// Fills a batch, up to the first match that is more than a plain token or a silent skip. Returns
/// where the last match that it passed ends, and leaves the window there.
pub(crate) struct Fill<'f> {
    pub window: &'f mut Window,
    pub tables: &'f Tables,
    pub plan: &'f WindowPlan,
    pub input: &'f [u8],
    pub pos: usize,
    pub batch: &'f mut Batch,
}

impl Job for Fill<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> usize {
        let Self { window, tables, plan, input, mut pos, batch } = self;
        let kind_count = tables.kind_count;
        let mut view = View::new(window, &input);
        let mut len = 0;
        while len < CAPACITY {
            let Some(slice) = view.take_slice(plan) else { break };
            let later = select(slice.is_named, view.later_bytes(slice), 0);
            let mut planned = view.token(plan, slice, later, any_action);
            if planned.is_none() && !slice.is_named {
                planned = view.pair(plan, slice.start, any_action);
            }
            let found = if let Some(found) = planned {
                found
            } else {
                rarely();
                view.by_loop(kernel, tables, slice.start)
            };
            let Found::Token(action, _, end) = found else { break };
            if action.index() < kind_count {
                batch.kinds[len] = action.0;
                batch.starts[len] = slice.start as u32;
                batch.ends[len] = end as u32;
                len += 1;
            } else if !tables.action(action).is_silent() {
                break;
            }
            pos = end;
        }
        batch.len = len;
        window.seek(pos);
        pos
    }
}
