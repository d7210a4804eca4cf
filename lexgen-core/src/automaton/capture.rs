//! The one group of a rule that the lexer itself needs: for the rule's `until`, or to remember.

use core::ops::Range;

use super::groups::Groups;
#[cfg(feature = "alloc")]
use super::groups::MOST_STATES;
use super::input::utf8;

/// In bytes. A longer group makes its match an error.
pub(crate) const LONGEST_GROUP: usize = 255;

/// How to find a group in a match of its rule's pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "there may be no allocator")]
pub enum Capture {
    /// So many bytes always come before it, and after it.
    Margins(u32, u32),
    /// Its place varies.
    Divided(Divided),
}

/// The parts of a pattern, with one group among them.
#[derive(Clone, Debug)]
pub struct Divided {
    pub(crate) groups: Groups,
    /// Since this is a pointer, a program that has only margins links none of the code.
    find: fn(&Groups, &[u8]) -> Range<usize>,
}

impl PartialEq for Divided {
    fn eq(&self, other: &Self) -> bool {
        self.groups == other.groups
    }
}

impl Eq for Divided {}

impl Capture {
    /// For `groups` with at most `STATES` states.
    pub const fn divided<const STATES: usize>(groups: Groups) -> Self {
        Self::Divided(Divided { groups, find: Groups::find_only::<STATES> })
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn of(groups: Groups) -> Self {
        // Room for each state is cleared for each part.
        const USUAL_STATES: usize = 32;
        match groups.accepts.len() {
            ..=USUAL_STATES => Self::divided::<USUAL_STATES>(groups),
            _ => Self::divided::<MOST_STATES>(groups),
        }
    }

    /// Where the group lies in the `text` of a match, unless it is too long.
    pub(crate) fn find(&self, text: &[u8], utf8: bool) -> Option<Range<usize>> {
        let span = match *self {
            Self::Margins(before, after) => {
                // Whatever a table file says, a match must not end inside a character.
                let boundary = |at: usize| if utf8 { utf8::char_start(text, at) } else { at };
                let end = text.len().saturating_sub(after as usize);
                boundary(end.min(before as usize))..boundary(end)
            }
            Self::Divided(Divided { ref groups, find }) => find(groups, text),
        };
        (span.len() <= LONGEST_GROUP).then_some(span)
    }
}
