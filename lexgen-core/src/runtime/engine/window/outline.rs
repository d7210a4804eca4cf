//! Reading a string or a number by its [`Outline`], with no step for each byte.

use super::view::{Slice, View};
use crate::automaton::plan::effect::Column;
use crate::automaton::plan::outline::Outline;
use crate::automaton::plan::{Meaning, WindowPlan};
use crate::runtime::engine::simd::masks::{Masks, WINDOW};

/// A token that starts before this and does not end in its window is likely too long for one of its own.
const LEAST_GAIN: usize = 40;

impl View<'_> {
    /// The column, which is plain, and the end of the token that the slice just taken starts, if it has this
    /// outline. It moves past that. Otherwise the caller must seek.
    #[inline(always)]
    pub(super) fn take_outline(
        &mut self,
        plan: &WindowPlan,
        outline: &Outline,
        slice: Slice,
    ) -> Option<(Column, usize)> {
        let (text, window) = (self.text(), &mut *self.window);
        if !plan.allows(outline.unless_second, window.masks.byte_after(slice.offset, 0)) {
            return None;
        }
        let (mut meaning, mut past) = measure(&window.masks, outline, slice.offset.index());
        if past >= WINDOW {
            if slice.offset.index() < LEAST_GAIN || slice.start + WINDOW >= text.len() {
                return None;
            }
            window.masks.leave_for(slice.start);
            window.simd.classify(&mut window.masks, &plan.run_bytes, text);
            (meaning, past) = measure(&window.masks, outline, 0);
        }
        let end = window.masks.base + past;
        if past >= WINDOW
            || end >= text.len()
            || !plan.holds_before(meaning, window.masks.byte(past))
        {
            return None;
        }
        self.starts = window.masks.seek(end);
        Some((meaning.column, end))
    }
}

/// What the text at `offset` is by this outline, and the place past it. Past the window, it is unknown.
#[inline(always)]
fn measure(masks: &Masks, outline: &Outline, offset: usize) -> (Meaning, usize) {
    let filling = masks.fillings[usize::from(outline.filling) % 2];
    let run_after =
        |at: usize, wanted: u64| ((filling & wanted) >> 1 >> at).trailing_ones() as usize;
    let link = offset + 1 + run_after(offset, outline.head);
    if link >= WINDOW || masks.byte(link) != outline.link {
        return (outline.unlinked, link);
    }
    let tail = run_after(link, outline.tail);
    let lacks_tail = tail == 0 && outline.tail != 0;
    (if lacks_tail { Meaning::UNKNOWN } else { outline.linked }, link + 1 + tail)
}
