//! Finds a mode's blanks, and whether they may be passed over unread.

use alloc::vec::Vec;

use super::verdict::{Followers, Verdict};
use crate::automaton::description::StateId;
use crate::automaton::ids::ClassId;
use crate::automaton::plan::Spoilers;
use crate::automaton::runs::ByteSet;
use crate::automaton::walker::{Bytes, States, Walker, bytes_where, has};

#[derive(Clone, Copy, Default)]
pub(super) struct Blanks {
    pub bytes: Bytes,
    pub are_dropped: bool,
}

/// The blanks of the mode with these start states, among the `unclaimed` bytes.
pub(super) fn find_blanks(walker: &Walker<'_>, starts: &States, unclaimed: Bytes) -> Blanks {
    let after = |byte: u8| walker.successors(starts, &[walker.classes[usize::from(byte)]]);
    let is_skipped = |byte: u8| {
        has(unclaimed, byte) && after(byte).iter().all(|&state| is_surely_silent(walker, state))
    };
    let after_space = after(b' ');
    let like_space = bytes_where(|byte| after(byte) == after_space) & unclaimed;
    for bytes in [bytes_where(|it| it <= b' ' && is_skipped(it)), like_space] {
        if bytes != 0 && may_drop(walker, starts, bytes) {
            return Blanks { bytes, are_dropped: true };
        }
    }
    let loops = |&state: &StateId| match state {
        StateId::DEAD => 0,
        _ => walker.between(state, state),
    };
    let bytes = after_space.iter().map(loops).fold(like_space, |all, own| all & own);
    Blanks { bytes, are_dropped: false }
}

/// For blanks that are skipped, but cannot always be dropped: the bytes that may make a run of them
/// something else, as a line break does with a rule for `[ \t]*\n`.
pub(super) fn spoilers(walker: &Walker<'_>, starts: &States, blanks: Blanks) -> Option<Spoilers> {
    if blanks.are_dropped {
        return None;
    }
    let classes = walker.classes_of(blanks.bytes);
    let states = walker.closure(walker.successors(starts, &classes), &classes)?;
    let Verdict { action, unless } = Verdict::of_all(walker, &states, Followers::default())?;
    // NUL stands for the end of the input too, which is in no window.
    let is_skipped = walker.automaton.actions[action.index()].is_silent() && !has(unless.ascii, 0);
    let ascii = ByteSet::of(|byte| has(unless.ascii & !blanks.bytes, byte));
    is_skipped.then_some(Spoilers { ascii, wide: unless.wide })
}

fn is_surely_silent(walker: &Walker<'_>, state: StateId) -> bool {
    walker.sure_action(state).is_some_and(|it| walker.automaton.actions[it.index()].is_silent())
}

/// Whether the items are the same if a new match starts after any number of these bytes.
fn may_drop(walker: &Walker<'_>, starts: &States, bytes: Bytes) -> bool {
    let automaton = walker.automaton;
    let blanks = walker.classes_of(bytes);
    let firsts = walker.successors(starts, &blanks);
    let Some(mut inside) = walker.closure(firsts.clone(), &blanks) else { return false };
    inside.remove(&StateId::DEAD);
    if !firsts.iter().chain(&inside).all(|&state| is_surely_silent(walker, state)) {
        return false;
    }

    // Something else may prolong the blanks, as a wide space does `\s+`. That goes unnoticed if a
    // new match would read on just so, and could only be skipped too.
    let classes: Vec<ClassId> = automaton.alphabet.classes().collect();
    for state in &inside {
        for class in &classes {
            let next = automaton.row(*state)[class.index()];
            let differs = |&start: &StateId| automaton.row(start)[class.index()] != next;
            if next != StateId::DEAD && starts.iter().any(differs) {
                return false;
            }
        }
    }
    let is_harmless = |state: StateId| {
        let mut choices = automaton.accepts[state.index()].iter();
        choices.all(|it| automaton.actions[it.action.index()].is_silent())
            && automaton.row(state)[automaton.invalid_class().index()] == StateId::DEAD
    };
    walker.closure(inside, &classes).is_some_and(|later| later.into_iter().all(is_harmless))
}
