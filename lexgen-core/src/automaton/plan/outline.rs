//! Strings and numbers that the window scanner reads from its masks, in a mode with no names.
//!
//! A module has direct code for those, so only loaded tables have outlines.

use super::meaning::Meaning;
use crate::automaton::runs::ByteSet;

/// The usual form of a token: a first byte, a run, and perhaps a link and a second run. `"ab"` is a run
/// and a link, and `-12.5` is two runs with a link between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    /// Which of the [`Fillings`] its runs are made of.
    pub filling: u8,
    /// The sets of followers that may not come after the first byte.
    pub unless_second: u16,
    /// All bits if it has a first run, and else none.
    pub head: u64,
    /// If it ends there.
    pub unlinked: Meaning,
    pub link: u8,
    /// All bits if the link needs a run after it, and else none.
    pub tail: u64,
    pub linked: Meaning,
}

/// What the runs of a plan's outlines are made of. Each set has a mask in every window.
pub(crate) type Fillings = [Filling; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Filling {
    pub ascii: ByteSet,
    /// Every byte outside ASCII.
    pub wide: bool,
}
