//! The short way through held text and `until`, for matches that the fast path has found and that go as
//! they should. It makes no error, and keeps the window.

use super::Machine;
use crate::automaton::ids::{Action, ActionId, Outcome, Then};
use crate::automaton::input::Input;
use crate::automaton::plan::effect::Effect;
use crate::automaton::tables::Tables;
use crate::runtime::engine::closer_search::first_try;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::table_loop::Walk;
use crate::runtime::engine::window::view::View;

/// An event that is no error, and so fits in registers.
pub(super) enum Part {
    Token { kind: u16, start: usize },
    Skipped { kind: Option<u16>, start: usize },
    Held,
}

impl Machine {
    /// Moves past the match at the cursor, whose pattern ends at `end` in the window's text. `None`, with
    /// nothing changed, if it needs the general way.
    #[inline(always)]
    pub(super) fn take_part<G: Grammar>(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        action: ActionId,
        mut end: usize,
    ) -> Option<Part> {
        if !G::HAS_MORE && !G::HAS_UNTIL {
            return None;
        }
        let Action { outcome, mut then } = tables.action(action);
        if G::HAS_UNTIL && matches!(then, Then::Script(_)) {
            (then, end) = self.read_to_closer(tables, input, then, end)?;
        }
        let holds = G::HAS_MORE && outcome == Outcome::More;
        let stepping = Action { outcome: if holds { Outcome::Skip(None) } else { outcome }, then };
        let start =
            self.cursor.pass_part(Effect::of(stepping, self.cursor.mode())?.step, end, holds)?;
        if holds {
            return Some(Part::Held);
        }
        self.window.seek(end);
        self.window.enter(tables, self.cursor.mode(), end);
        Some(match outcome {
            Outcome::Token(kind) => Part::Token { kind, start },
            Outcome::Skip(kind) => Part::Skipped { kind, start },
            Outcome::More | Outcome::Error(_) => Part::Held,
        })
    }

    /// The one step of a rule with `until`, and where its match ends, if the closer is at the first likely
    /// place. Its pattern ends at `end`.
    #[inline(always)]
    fn read_to_closer(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        script: Then,
        end: usize,
    ) -> Option<(Then, usize)> {
        let closer =
            tables.extras.closer(script).filter(|_| tables.extras.memo(script).is_none())?;
        let then = match *tables.extras.steps(&script) {
            [] => Then::Stay,
            [only] => only,
            _ => return None,
        };
        // A closer that never came must not be searched for again.
        if self.sentry.guard.as_ref().is_some_and(|guard| !guard.unclosed.is_empty()) {
            return None;
        }
        let wanted = closer.after(&input.bytes[self.cursor.pos()..end], tables.utf8)?;
        let closed = first_try(wanted, &input.bytes[..self.window.visible], end);
        self.sentry.count_steps(closed.unwrap_or_else(|reached| reached) - end);
        Some((then, closed.ok()?))
    }

    /// Passes over the matches that only add to the held text, as far as the table loop can. Returns
    /// the action of the next if it is known, and how far that was read.
    #[inline(always)]
    pub(super) fn pass_held(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
    ) -> (Option<ActionId>, usize) {
        let (simd, pos) = (self.window.simd, self.cursor.pos());
        let view = View::new(&mut self.window, &input.bytes, &mut self.cursor);
        let mut walk = Walk { passes_held: true, ..view.walk(tables, pos) };
        let action = simd.run(&mut walk);
        let Walk { start, end, .. } = walk;
        self.cursor.pass_held(start);
        // A `NoMatch` rule has its own way with held text.
        (action.filter(|_| end > start), end)
    }
}
