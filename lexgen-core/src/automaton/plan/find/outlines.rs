//! Finds the [`Outline`] of the tokens that start with each byte.

use alloc::vec::Vec;

use super::verdict::{FollowerBits, Followers, Verdict};
use crate::automaton::description::StateId;
use crate::automaton::plan::Meaning;
use crate::automaton::plan::effect::Column;
use crate::automaton::plan::outline::{Filling, Fillings, Outline};
use crate::automaton::runs::ByteSet;
use crate::automaton::walker::{Walker, has, members};

/// A loop on fewer bytes than this is mostly short, and not worth a mask.
const LEAST_FILLING: u32 = 8;

struct Finder<'f> {
    walker: &'f Walker<'f>,
    bits: &'f mut FollowerBits,
    fillings: Vec<Followers>,
}

/// For the mode with this start state: its outlines by first byte, unless it has none.
pub(super) fn find_outlines(
    walker: &Walker<'_>,
    start: StateId,
    bits: &mut FollowerBits,
) -> Option<(Vec<Option<Outline>>, Fillings)> {
    let mut finder = Finder { walker, bits, fillings: Vec::new() };
    let outlines: Vec<_> =
        (0..0x80).map(|first| finder.outline(walker.step(start, first))).collect();
    let filling = |index: usize| {
        let Followers { ascii, wide } = finder.fillings.get(index).copied().unwrap_or_default();
        Filling { ascii: ByteSet::of(|byte| has(ascii, byte)), wide }
    };
    outlines.iter().any(Option::is_some).then(|| (outlines, core::array::from_fn(filling)))
}

impl Finder<'_> {
    /// For a first byte that leads to `first`.
    fn outline(&mut self, first: StateId) -> Option<Outline> {
        let walker = self.walker;
        let nexts = |state: StateId| (1..0x80).map(move |byte| (byte, walker.step(state, byte)));
        // The state at the end of the first run. A sign leads there only by some bytes.
        let looping = nexts(first).map(|it| it.1).find(|&next| self.loops_of(next).is_some());
        let has_lead = self.loops_of(first).is_none() && walker.never_accepts(first);
        let head = if has_lead { looping? } else { first };
        let own = self.loops_of(head);

        let (link, tail, filling) = match own {
            Some(filling) if walker.never_accepts(head) => {
                let (link, end) = nexts(head).find(|it| self.token(it.1).is_some())?;
                (Some((link, end)), false, filling)
            }
            _ => match nexts(head)
                .find_map(|(link, next)| Some((link, self.tail_after(head, next, own)?)))
            {
                Some((link, (end, filling))) => (Some((link, end)), true, filling),
                None => (None, false, own?),
            },
        };
        let (unlinked, linked) = (self.token(head), link.and_then(|it| self.token(it.1)));
        unlinked.or(linked)?;
        let filling_place = self.place_of(filling)?;
        let leading = walker.between(first, head) & filling.ascii;
        let others = Followers { ascii: !leading, wide: true };
        let all_if = |condition: bool| if condition { u64::MAX } else { 0 };
        Some(Outline {
            filling: filling_place,
            unless_second: if has_lead { self.bits.bit_for(others) } else { 0 },
            head: all_if(own.is_some()),
            unlinked: self.meaning(unlinked),
            // With no link, NUL leads to a meaning that never holds.
            link: link.map_or(0, |it| it.0),
            tail: all_if(tail),
            linked: self.meaning(linked),
        })
    }

    /// If a link leads from `head` to `next`, and a run from there to a token: its state and its bytes.
    /// They must be those of the first run, if there is one.
    fn tail_after(
        &self,
        head: StateId,
        next: StateId,
        own: Option<Followers>,
    ) -> Option<(StateId, Followers)> {
        let walker = self.walker;
        let with_loops =
            |byte: u8| Some((walker.step(next, byte), self.loops_of(walker.step(next, byte))?));
        let leads_there = |&(end, filling): &(StateId, Followers)| {
            members(filling.ascii).all(|byte| walker.step(next, byte) == end)
                && (!filling.wide || walker.wide_between(next, end))
                && own.is_none_or(|own| own == filling)
                && self.token(end).is_some()
        };
        (1..0x80).filter(|_| next != head).filter_map(with_loops).next().filter(leads_there)
    }

    /// NUL pads a window, so it is in no run.
    fn loops_of(&self, state: StateId) -> Option<Followers> {
        let ascii = if state == StateId::DEAD { 0 } else { self.walker.between(state, state) & !1 };
        (ascii.count_ones() >= LEAST_FILLING)
            .then(|| Followers { ascii, wide: self.walker.wide_between(state, state) })
    }

    /// Of a match that ends in `state`, if that is a plain token.
    fn token(&self, state: StateId) -> Option<Verdict> {
        let verdict = Verdict::of(self.walker, state, Followers::default())?;
        (verdict.action.index() < self.walker.automaton.kinds.len()).then_some(verdict)
    }

    fn meaning(&mut self, token: Option<Verdict>) -> Meaning {
        let meaning = |it: Verdict| Meaning {
            column: Column(it.action.0),
            unless: self.bits.bit_for(it.unless),
        };
        token.map_or(Meaning::UNKNOWN, meaning)
    }

    /// `None` if there is no room for another.
    fn place_of(&mut self, filling: Followers) -> Option<u8> {
        if !self.fillings.contains(&filling) && self.fillings.len() < Fillings::default().len() {
            self.fillings.push(filling);
        }
        self.fillings.iter().position(|&it| it == filling).map(|place| place as u8)
    }
}
