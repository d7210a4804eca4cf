//! The byte loop, which fills the cache where vectors are of no use: on a processor without them,
//! and in a debug build. There each instruction and each small helper is a call, so the fastest
//! loop is the one with the least in it.

use super::cache::{CAPACITY, Cache, Sequel};
use super::filler::{Filler, SPAN, Scanned};
use super::simd::portable::Portable;
use crate::runtime::tables::{Accept, Row, Symbol};

/// Fills the cache with plain tokens that end where the automaton stops, and has the plain loop
/// find every other match.
pub(super) fn fill(filler: &mut Filler<'_>, cache: &mut Cache) {
    let order = filler.order;
    let tables = order.tables;
    let text = filler.text;
    let rows: &[u32] = &tables.rows;
    let classes = &tables.byte_classes;
    let kind_count = tables.kinds.len();
    let wanted = order.wanted.min(CAPACITY);
    let limit = text.len().min(SPAN);

    let read_wide = |offset: usize| tables.read_harmless(order.input, order.pos + offset);

    let mut first_state = filler.start_state(0);
    let mut start = 0;
    while cache.len < wanted && start < limit {
        if tables.context_count > 1 {
            first_state = filler.start_state(start);
        }
        let mut state = first_state.0 as usize;
        let mut end = start;
        while end < limit {
            let next = rows[state + classes[text[end] as usize] as usize];
            if next != Row::DEAD.0 {
                state = next as usize;
                end += 1;
            } else if text[end] >= 0x80
                && let Some(Symbol { class, len }) = read_wide(end)
                && rows[state + class.index()] != Row::DEAD.0
            {
                state = rows[state + class.index()] as usize;
                end += len;
            } else {
                break;
            }
        }
        filler.effort.read += end - start;

        // A character that could not be read may yet go on with the match.
        let has_stopped =
            start < end && end < limit && (text[end] < 0x80 || read_wide(end).is_some());
        if has_stopped
            && let Accept::Always(action) = Accept::from_word(rows[state + tables.class_count])
        {
            let is_token = (action.0 as usize) < kind_count;
            if is_token || tables.action(action).is_silent() {
                if is_token || order.keeps_skipped {
                    cache.push(start..end, action.0);
                }
                start = end;
                continue;
            }
        }
        start = match filler.scan(Portable, start) {
            Scanned::Entry { action, end } => {
                cache.push(start..end, action);
                end
            }
            Scanned::Dropped { end } => end,
            Scanned::Stop(sequel) => return cache.conclude(start, sequel),
        };
    }
    cache.conclude(start, Sequel::Open);
}
