//! What generated modules call. Not for use by hand.
//!
//! The runtime reads one module format. If old modules would not compile after a change here, or
//! would lex wrongly, raise the format in `module!` and in the generator.

mod layout;
mod macros;
mod spec_print;

#[cfg(feature = "alloc")]
pub use alloc::string::String as OwnedText;

#[cfg(feature = "serde")]
pub use serde;

pub use self::layout::{GroupsLayout, Layout, PlanLayout, keyword_kinds, keyword_slots};
pub use self::spec_print::spec_print;
pub use crate::automaton::capture::Capture;
pub use crate::automaton::case::Case;
pub use crate::automaton::closer::Closer;
pub use crate::automaton::echoes::{Echo, EchoId, Memo, TextName};
pub use crate::automaton::extras::{OnRules, Script};
pub use crate::automaton::groups::{Groups, Part};
use crate::automaton::ids::ModeId;
pub use crate::automaton::ids::{Action, ActionId, Outcome, Then};
pub use crate::automaton::plan::effect::{Change, Effect, Fate, Step};
pub use crate::automaton::plan::{Keyword, Spoilers, WindowPlan};
pub use crate::automaton::runs::{ByteSet, Run};
pub use crate::automaton::store::Joined;
use crate::automaton::tables::Tables;
pub use crate::automaton::unpack::unpack;
pub use crate::runtime::engine::found::{Found, Label};
pub use crate::runtime::engine::simd::runs::{skip_far, skip_to_pair, skip_until, skip_while};
pub use crate::runtime::engine::window::view::{Slice, View};
pub use crate::runtime::typed::make::Make;
#[cfg(feature = "alloc")]
pub use crate::runtime::typed::make::MakeKept;
pub use crate::runtime::typed::parse;
pub use crate::runtime::typed::plain::take_one;
pub use crate::runtime::typed::source::{Given, Typed, Way};
pub use crate::runtime::typed::start::{LacksDefault, Start};

/// How many bytes `skip_far` reads at a time, in text that runs to the end of its line and in other text.
pub const LINE_STRIDE: usize = 64;
pub const TEXT_STRIDE: usize = 32;

pub const fn mode_id(index: u8) -> ModeId {
    ModeId(index)
}

/// Which start state applies in `mode` after the text `before`.
#[inline]
pub fn entry(tables: &Tables, mode: ModeId, before: &[u8]) -> usize {
    tables.start_after(mode, before).index()
}

/// The length of the character that starts with `lead`, in valid UTF-8.
#[inline(always)]
pub const fn char_len(lead: u8) -> usize {
    if lead.is_ascii() { 1 } else { lead.leading_ones() as usize }
}

/// A table that says for each byte whether it lies in one of the inclusive `ranges`.
pub const fn byte_set(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut set = [false; 256];
    while let &[(low, high), ref rest @ ..] = ranges {
        let mut byte = low as usize;
        while byte <= high as usize {
            set[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    set
}
