//! Counts items, in lanes where there is an allocator for them.

use super::Machine;
use crate::automaton::input::Input;
use crate::runtime::cursor::item::LexError;
use crate::runtime::engine::found::Label;
use crate::runtime::engine::grammar::Grammar;
#[cfg(feature = "alloc")]
use crate::runtime::engine::lanes::Turn;

impl Machine {
    /// Moves past the items of the input seen so far, and counts them. With `stops_at_error` it goes only as far
    /// as the first error, which it returns and does not count.
    #[inline(always)]
    pub fn count<G: Grammar, L: Label<G::Kind>>(
        &mut self,
        grammar: &G,
        input: Input<'_>,
        stops_at_error: bool,
    ) -> (usize, Option<LexError>) {
        let mut count = 0;
        #[cfg(feature = "alloc")]
        let mut lanes = self.lanes(grammar.tables(), input);
        loop {
            #[cfg(feature = "alloc")]
            let until = match self.leap(grammar.tables(), input, &mut lanes, usize::MAX) {
                Turn::Lanes(stretch) => {
                    count += if L::KEEPS_SKIPPED { stretch.len() } else { stretch.token_count() };
                    continue;
                }
                Turn::Lexer { until } => until,
            };
            #[cfg(not(feature = "alloc"))]
            let until = usize::MAX;
            loop {
                match self.next::<G, L>(grammar, &input) {
                    None => return (count, None),
                    Some(Err(error)) if stops_at_error => {
                        #[cfg(feature = "alloc")]
                        if let Some(lanes) = lanes {
                            lanes.break_off(self.cursor.pos());
                        }
                        return (count, Some(error));
                    }
                    Some(_) => count += 1,
                }
                if cfg!(feature = "alloc") && self.cursor.pos() >= until {
                    break;
                }
            }
        }
    }
}
