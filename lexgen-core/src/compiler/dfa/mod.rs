//! From terms to a minimal automaton: [`explore`] derives the states, [`probes`] does the same
//! for lookahead, [`minimize`] merges states, and [`assemble`] puts it all together.

mod assemble;
mod explore;
mod gates;
mod minimize;
mod probes;

pub(crate) use self::assemble::{Minimal, assemble};
#[cfg(feature = "compiler")]
pub(crate) use self::explore::Ending;
pub(crate) use self::explore::{Dfa, Overflow};
