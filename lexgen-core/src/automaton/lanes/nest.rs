//! What a lane knows of the stack of modes: its top, and what the item in hand has done to it.

use super::MOST_INNER_PUSHES;
use super::returns::Returns;
use crate::automaton::ids::{ModeId, Then};
use crate::automaton::plan::effect::{Change, Step};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Nest {
    pub mode: ModeId,
    /// That of the item's first match.
    pub began_in: ModeId,
    /// The modes that the item has pushed over, outermost first.
    outer: [Option<ModeId>; MOST_INNER_PUSHES],
    /// Whether it has popped a mode that it did not push. Then `mode` is a guess.
    has_popped: bool,
    pub holds_text: bool,
}

impl Nest {
    /// At the start of an item.
    pub const fn new(mode: ModeId) -> Self {
        Self {
            mode,
            began_in: mode,
            outer: [None; MOST_INNER_PUSHES],
            has_popped: false,
            holds_text: false,
        }
    }

    /// After these steps, unless a lane cannot follow them.
    pub fn follow(mut self, steps: &[Then], returns: &Returns) -> Option<Self> {
        for step in steps {
            if self.has_popped {
                return None;
            }
            let depth = self.outer.iter().flatten().count();
            match *step {
                Then::Switch(mode) => self.mode = ModeId(mode),
                Then::Push(mode) => {
                    *self.outer.get_mut(depth)? = Some(self.mode);
                    self.mode = ModeId(mode);
                }
                Then::Pop if depth > 0 => self.mode = self.outer[depth - 1].take()?,
                Then::Pop => (self.mode, self.has_popped) = (returns.likely(self.mode), true),
                Then::Stay | Then::Script(_) => {}
            }
        }
        Some(self)
    }

    /// With the text so far held for the next match, unless the mode of that is only a guess.
    pub fn holding(self) -> Option<Self> {
        (!self.has_popped).then_some(Self { holds_text: true, ..self })
    }

    /// All that an item which ends so has done, if that is one step.
    pub fn as_step(self) -> Option<Step> {
        match self.outer {
            [None, _] if self.has_popped => Some(Step::new(self.mode, Change::Pop, self.mode)),
            [None, _] => Some(Step::stay(self.mode)),
            // An opener is one match, and a mark tells only where the whole item began.
            [Some(outer), None] if !self.holds_text => {
                Some(Step::new(outer, Change::Push, self.mode))
            }
            [Some(_), _] => None,
        }
    }
}
