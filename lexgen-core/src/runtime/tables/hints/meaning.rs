//! What a slice means if it leads to a given state, and after which bytes that cannot be trusted.

use alloc::vec::Vec;

use super::{EVERY_BYTE, Meaning, SKIPPED};
use crate::runtime::tables::automaton::StateId;
use crate::runtime::tables::ids::{ActionId, ClassId};
use crate::runtime::tables::walker::{Bytes, States, Walker, bytes_where, has};

/// What may follow a slice.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Followers {
    pub ascii: Bytes,
    /// Any other byte, or the end of the input.
    pub other: bool,
}

impl Followers {
    fn contains(self, byte: u8) -> bool {
        match byte {
            // It pads the input, so it stands for the end too.
            0 => has(self.ascii, 0) || self.other,
            1..0x80 => has(self.ascii, byte),
            _ => self.other,
        }
    }

    fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, other: self.other || other.other }
    }
}

/// A slice is a whole match with this action, unless one of `exits` follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Verdict {
    /// A plain token, or silent.
    pub action: ActionId,
    pub exits: Followers,
}

impl Verdict {
    /// For slices that lead to `state`, and are never followed by one of `joining`.
    pub fn of(walker: &Walker<'_>, state: StateId, joining: Bytes) -> Option<Self> {
        let automaton = walker.automaton;
        let action = automaton.accepts[state.index()].last()?.action;
        if action.index() >= automaton.kinds.len() && !automaton.actions[action.index()].is_silent()
        {
            return None;
        }
        let row = automaton.row(state);
        let is_sure = walker.sure_action(state) == Some(action);
        let is_exit = |class: ClassId| {
            row[class.index()] != StateId::DEAD
                || !is_sure && automaton.action_before(state, class) != Some(action)
        };
        let mut others = walker.wide.iter().copied().chain([ClassId::END, ClassId::INVALID]);
        let exits = Followers {
            ascii: bytes_where(|byte| is_exit(walker.classes[usize::from(byte)])) & !joining,
            other: others.any(is_exit),
        };
        Some(Self { action, exits })
    }

    /// One verdict for slices that lead to any of `states`, if there is one.
    pub fn of_all(walker: &Walker<'_>, states: &States, joining: Bytes) -> Option<Self> {
        let mut verdicts = states.iter().map(|&state| Self::of(walker, state, joining));
        let first = verdicts.next()??;
        verdicts.try_fold(first, |merged, verdict| merged.merge(verdict?))
    }

    /// A verdict that is right wherever either is.
    pub fn merge(self, other: Self) -> Option<Self> {
        (self.action == other.action).then(|| Self { exits: self.exits.union(other.exits), ..self })
    }

    /// Whether this is right wherever `other` is.
    pub fn covers(self, other: Self) -> bool {
        self.merge(other) == Some(self)
    }
}

/// Sorts following bytes into a few buckets, so that a set of exits fits in a few bits. Where buckets
/// run out, bytes share one, which only sends more slices to be scanned.
pub(super) struct Buckets {
    pub of_byte: [u16; 256],
    kind_count: usize,
}

impl Buckets {
    const FIRST_BIT: usize = 2;

    pub fn new(mut all_exits: Vec<Followers>, kind_count: usize, bits: u32) -> Self {
        all_exits.sort_unstable();
        all_exits.dedup();
        let mut signatures: Vec<Vec<bool>> = Vec::new();
        let mut of_byte = [EVERY_BYTE; 256];
        for byte in (0..=0x80).rev() {
            let signature: Vec<bool> = all_exits.iter().map(|exits| exits.contains(byte)).collect();
            if signature.contains(&true) {
                let index =
                    signatures.iter().position(|it| *it == signature).unwrap_or_else(|| {
                        signatures.push(signature);
                        signatures.len() - 1
                    });
                of_byte[usize::from(byte)] |=
                    1 << (Self::FIRST_BIT + index % (bits as usize - Self::FIRST_BIT));
            }
        }
        let other = of_byte[0x80];
        of_byte[0x80..].fill(other);
        Self { of_byte, kind_count }
    }

    pub fn of(&self, exits: Followers) -> u16 {
        let bytes = (0..=0x80).filter(|&byte| exits.contains(byte));
        bytes.fold(0, |buckets, byte| buckets | self.of_byte[usize::from(byte)]) & !EVERY_BYTE
    }

    /// With no verdict, the slice is scanned.
    pub fn encode(&self, verdict: Option<Verdict>) -> Meaning {
        verdict.map_or(EVERY_BYTE.into(), |Verdict { action, exits }| {
            let skipped = if action.index() < self.kind_count { 0 } else { SKIPPED };
            Meaning::from(action.0) << 16 | Meaning::from(self.of(exits) | skipped)
        })
    }
}
