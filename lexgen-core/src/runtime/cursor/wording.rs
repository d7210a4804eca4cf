//! What an error is about, in the spec's everyday words: "this string is never closed".

use core::fmt;

use crate::automaton::explain::everyday::NameId;
use crate::automaton::input::Input;
use crate::automaton::store::Message;
use crate::automaton::tables::{Point, Tables};

/// What is wrong with something that has been begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    NeverClosed,
    Malformed,
}

impl Flaw {
    /// Of a scan that could not go on from `end`.
    pub fn of_scan(tables: &Tables, input: Input<'_>, end: Point) -> Self {
        let ran_out = matches!(input.bytes.get(end.pos), None | Some(b'\n' | b'\r'));
        if ran_out && tables.is_inside_text(end.state) {
            Self::NeverClosed
        } else {
            Self::Malformed
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NeverClosed => "is never closed",
            Self::Malformed => "is malformed",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Wording {
    pub name: NameId,
    pub flaw: Flaw,
}

/// A [`Wording`] with its text, which an error can show with no tables at hand.
#[derive(Clone, Debug)]
pub(crate) struct Worded {
    pub wording: Wording,
    pub text: Message,
}

impl fmt::Display for Worded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "this {} {}", self.text, self.wording.flaw)
    }
}
