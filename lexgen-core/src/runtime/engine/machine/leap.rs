//! Lets lanes move the cursor, between the turns of the ordinary lexer.

use super::Machine;
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;
use crate::runtime::engine::lanes::{Lanes, Turn};

impl Machine {
    /// Lanes for the rest of `input`, unless the ordinary lexer had better read all of it.
    #[inline]
    pub fn lanes<'t>(&self, tables: &'t Tables, input: Input<'_>) -> Option<Lanes<'t>> {
        Lanes::new(tables, self.simd()?, input.bytes.len() - self.cursor.pos())
    }

    /// Moves past about `most` items and skips, or says how far [`Self::next`] is to read. Nobody may ask how
    /// the last of them came about.
    #[inline(always)]
    pub fn leap<'l>(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        lanes: &'l mut Option<Lanes<'_>>,
        most: usize,
    ) -> Turn<'l> {
        match lanes {
            Some(lanes) => self.leap_in(tables, input, lanes, most),
            None => Turn::Lexer { until: usize::MAX },
        }
    }

    /// Lets a caller ask how one of the items that lanes have just passed came about.
    pub fn take_as_found_in(&mut self, mode: ModeId) {
        self.cursor.take_as_found_in(mode);
    }

    #[inline(never)]
    fn leap_in<'l>(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        lanes: &'l mut Lanes<'_>,
        most: usize,
    ) -> Turn<'l> {
        let from = self.cursor.pos();
        let is_inside_item = self.cursor.holds_text() || self.sentry.is_suspended();
        if is_inside_item || self.cursor.is_before_mark(tables, input) {
            return Turn::Lexer { until: from };
        }
        let turn = lanes.take_turn(input.bytes, &mut self.cursor, &mut self.trusted, most);
        if let Turn::Lanes(_) = turn {
            self.redirect(tables, input, from);
        }
        turn
    }
}
