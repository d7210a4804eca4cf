//! What a slice is if it leads to a given state, and after which bytes that cannot be trusted.

use alloc::{vec, vec::Vec};

use crate::automaton::description::StateId;
use crate::automaton::ids::{ActionId, ClassId};
use crate::automaton::plan::Meaning;
use crate::automaton::walker::{Bytes, States, Walker, bytes_where, has};

/// A set of things that may follow a slice.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Followers {
    /// NUL stands for the end of the input too.
    pub ascii: Bytes,
    /// Every byte outside ASCII.
    pub wide: bool,
}

impl Followers {
    pub fn contains(self, byte: u8) -> bool {
        if byte.is_ascii() { has(self.ascii, byte) } else { self.wide }
    }

    /// Those on which a scan goes on from one of `states`.
    pub fn prolonging(walker: &Walker<'_>, states: &States) -> Self {
        let prolongs = |class: ClassId| {
            states.iter().any(|&it| walker.automaton.row(it)[class.index()] != StateId::DEAD)
        };
        Self {
            ascii: bytes_where(|byte| prolongs(walker.classes[usize::from(byte)])),
            wide: walker.wide.iter().copied().any(prolongs),
        }
    }

    pub fn without(self, bytes: Bytes) -> Self {
        Self { ascii: self.ascii & !bytes, ..self }
    }

    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, wide: self.wide || other.wide }
    }

    fn len(self) -> u32 {
        self.ascii.count_ones() + u32::from(self.wide)
    }
}

/// A slice is a whole match with this action, unless one of `unless` follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Verdict {
    pub action: ActionId,
    pub unless: Followers,
}

impl Verdict {
    /// For slices that lead to `state`. The `joining` bytes, which make up the slice, spoil it too:
    /// one can follow only where the edge of a window has cut the slice short.
    pub fn of(walker: &Walker<'_>, state: StateId, joining: Followers) -> Option<Self> {
        let automaton = walker.automaton;
        let action = automaton.accepts[state.index()].last()?.action;
        let row = automaton.row(state);
        let is_sure = walker.sure_action(state) == Some(action);
        let spoils = |class: ClassId| {
            row[class.index()] != StateId::DEAD
                || !is_sure && automaton.action_before(state, class) != Some(action)
        };
        let ascii = bytes_where(|byte| spoils(walker.classes[usize::from(byte)]));
        let unless = Followers {
            ascii: ascii | Bytes::from(spoils(ClassId::END)),
            wide: walker.wide.iter().copied().any(spoils),
        };
        Some(Self { action, unless: unless.union(joining) })
    }

    /// One verdict for slices that lead to any of `states`, if there is one.
    pub fn of_all(walker: &Walker<'_>, states: &States, joining: Followers) -> Option<Self> {
        let mut verdicts = states.iter().map(|&state| Self::of(walker, state, joining));
        let first = verdicts.next()??;
        verdicts.try_fold(first, |merged, verdict| merged.merge(verdict?))
    }

    /// A verdict that is right wherever either is.
    fn merge(self, other: Self) -> Option<Self> {
        let unless = self.unless.union(other.unless);
        (self.action == other.action).then_some(Self { unless, ..self })
    }

    /// Whether this is right wherever `other` is.
    pub fn covers(self, other: Self) -> bool {
        self.merge(other) == Some(self)
    }
}

/// Gives each set of followers one of a meaning's bits. When those run out, sets share one, which
/// only leaves more to the automaton.
pub(super) struct FollowerBits {
    /// By bit.
    sets: Vec<Followers>,
    /// The sets below this bit stay as they are.
    sealed: usize,
}

impl FollowerBits {
    const FIRST_FREE: usize = Meaning::RUN.ilog2() as usize + 1;

    pub fn new() -> Self {
        Self { sets: vec![Followers::default(); Self::FIRST_FREE], sealed: 0 }
    }

    /// Keeps the sets so far from taking in later ones, so that no odd sign can spoil every name.
    pub fn seal(&mut self) {
        self.sealed = self.sets.len();
    }

    pub fn bit_for(&mut self, wanted: Followers) -> u16 {
        if wanted == Followers::default() {
            return 0;
        }
        if !self.sets.contains(&wanted) && self.sets.len() < u16::BITS as usize {
            self.sets.push(wanted);
        }
        let strangers = |&bit: &usize| {
            let set = self.sets[bit];
            2 * set.union(wanted).len() - set.len() - wanted.len()
        };
        let may_share = |&bit: &usize| bit >= self.sealed || self.sets[bit] == wanted;
        let bits = (Self::FIRST_FREE..self.sets.len()).filter(may_share);
        let Some(bit) = bits.min_by_key(strangers) else { return Meaning::EVERY_BYTE };
        self.sets[bit] = self.sets[bit].union(wanted);
        1 << bit
    }

    /// For each byte, the bits of the sets that it is in.
    pub fn by_byte(&self) -> [u16; 256] {
        core::array::from_fn(|byte| {
            let sets = self.sets.iter().enumerate().filter(|(_, set)| set.contains(byte as u8));
            sets.fold(Meaning::EVERY_BYTE, |bits, (bit, _)| bits | 1 << bit)
        })
    }
}
