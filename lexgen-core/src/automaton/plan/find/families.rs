//! Chooses which modes share a plan, and how each family cuts text into slices.
//!
//! Sharing spares a new window at each step between them. But a slice that differs between them takes
//! one more look-up, so modes with little in common share only if one switches to the other.

use alloc::{vec, vec::Vec};

use super::blanks::{Blanks, Dropping, dropping, find_blanks, possible_blanks};
use super::words::Words;
use crate::automaton::ids::{ClassId, ModeId, Then};
use crate::automaton::walker::{States, Walker, has};

/// Only the first families get a plan, since each takes some kilobytes.
const MOST_FAMILIES: usize = 32;
const MOST_MEMBERS: usize = 16;

/// A mode, and how it would cut text if it were alone.
#[derive(Clone)]
pub(super) struct Member {
    pub id: ModeId,
    /// One for each sort of text before a match.
    pub starts: States,
    /// The mode that it silently hands over to, where no rule of its own matches.
    pub heir: Option<ModeId>,
    pub blanks: Blanks,
    words: Words,
    /// The modes that its matches of one or two characters switch to.
    switches: Vec<ModeId>,
}

pub(super) struct Family {
    /// Each comes after its heir, if that is among them.
    pub members: Vec<Member>,
    /// Their ids, in the same order.
    pub modes: Vec<ModeId>,
    pub words: Words,
    pub blanks: Blanks,
}

pub(super) fn find_families(walker: &Walker<'_>, left_out: &[ModeId]) -> Vec<Family> {
    let automaton = walker.automaton;
    let modes = (0..automaton.modes.len()).map(|index| ModeId(index as u8));
    let mut waiting: Vec<Member> = modes
        .filter(|it| !left_out.contains(it))
        .filter_map(|it| Member::new(walker, it))
        .collect();
    // Heirs come first, and then modes with names, since those lead their families.
    let turn = |member: &Member| {
        let heirs = core::iter::successors(member.heir, |&mode| automaton.heir(mode));
        (heirs.count(), !member.words.are_names)
    };
    let mut families: Vec<Family> = Vec::new();
    while let Some(place) = (0..waiting.len()).min_by_key(|&place| turn(&waiting[place])) {
        let member = waiting.remove(place);
        if !families.iter_mut().any(|family| family.admit(walker, &member))
            && families.len() < MOST_FAMILIES
            && member.deserves_plan(walker, &families)
        {
            let Member { id, words, blanks, .. } = member;
            families.push(Family { members: vec![member], modes: vec![id], words, blanks });
        }
    }
    families
}

impl Member {
    /// `None` if every match pops the mode, so that no window would serve for a second.
    fn new(walker: &Walker<'_>, id: ModeId) -> Option<Self> {
        let automaton = walker.automaton;
        let starts: States = automaton.starts_of(id).iter().copied().collect();
        let classes: Vec<ClassId> = automaton.alphabet.classes().collect();
        let steps_at = |states: &States| -> Vec<Then> {
            let choices = states.iter().flat_map(|state| &automaton.accepts[state.index()]);
            choices.map(|choice| automaton.actions[choice.action.index()].then).collect()
        };
        let heir = automaton.heir(id);
        let always_pops = |states: States| steps_at(&states).iter().all(|&it| it == Then::Pop);
        if heir.is_none() && walker.closure(starts.clone(), &classes).is_some_and(always_pops) {
            return None;
        }

        let firsts = walker.successors(&starts, &classes);
        let steps = [steps_at(&firsts), steps_at(&walker.successors(&firsts, &classes))].concat();
        let target = |then: Then| if let Then::Switch(to) = then { Some(ModeId(to)) } else { None };
        let switches = steps.into_iter().filter_map(target).collect();
        let words = Words::of(walker, &starts);
        // NUL pads a window, so it is in no run.
        let blanks = find_blanks(walker, &starts, !(words.bytes.ascii | 1));
        Some(Self { id, starts, heir, blanks, words, switches })
    }

    /// A mode with no plan leaves the window as it is, which is better for one that is soon left.
    fn deserves_plan(&self, walker: &Walker<'_>, others: &[Family]) -> bool {
        let may_last = walker.automaton.extras.on_no_match(self.id).is_none()
            && (self.blanks.dropping != Dropping::Never
                || !others.iter().any(|family| family.words.are_names));
        let has_runs = self.words.bytes.ascii | self.blanks.bytes != 0;
        has_runs && (self.words.are_names || self.id == ModeId::MAIN || may_last)
    }

    fn is_like(&self, other: &Self) -> bool {
        self.words.are_names == other.words.are_names
            && (!self.words.are_names || self.words.bytes == other.words.bytes)
    }

    fn is_tied_to(&self, other: &Self) -> bool {
        self.switches.contains(&other.id) || other.switches.contains(&self.id)
    }
}

impl Family {
    fn hands_over(&self, member: &Member) -> bool {
        member.heir.is_some_and(|heir| self.modes.contains(&heir))
    }

    /// Takes the mode in, if that suits both.
    fn admit(&mut self, walker: &Walker<'_>, new: &Member) -> bool {
        let is_code = new.words.are_names
            || new.blanks.dropping != Dropping::Never
                && walker.automaton.extras.on_no_match(new.id).is_none();
        let is_related = |member: &Member| member.is_like(new) || member.is_tied_to(new);
        let belongs = self.hands_over(new) || is_code && self.members.iter().any(is_related);
        if !belongs || self.members.len() == MOST_MEMBERS {
            return false;
        }
        let Some(words) = self.words.shared_with(new.words) else { return false };
        let Some(blanks) = self.blanks_with(walker, new) else { return false };
        self.members.push(new.clone());
        self.modes.push(new.id);
        (self.words, self.blanks) = (words, blanks);
        true
    }

    /// The blanks that they could all drop. `None` if spaces would no longer be among them.
    fn blanks_with(&self, walker: &Walker<'_>, new: &Member) -> Option<Blanks> {
        if self.blanks.dropping == Dropping::Never {
            return (new.blanks.dropping == Dropping::Never || self.hands_over(new))
                .then_some(self.blanks);
        }
        let bytes = self.blanks.bytes & possible_blanks(walker, &new.starts, self.hands_over(new));
        if bytes != self.blanks.bytes && !has(bytes, b' ') {
            return None;
        }
        let own = |it: &Member| dropping(walker, it.id, &it.starts, bytes, self.hands_over(it));
        let dropping = self.members.iter().map(own).fold(own(new), Dropping::and);
        (dropping != Dropping::Never).then_some(Blanks { bytes, dropping })
    }
}
