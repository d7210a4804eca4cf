//! Finds a mode's blanks, and whether they may be passed over unread.

use alloc::vec::Vec;

use super::verdict::{Followers, Verdict};
use crate::automaton::description::StateId;
use crate::automaton::ids::{ClassId, ModeId};
use crate::automaton::walker::{Bytes, States, Walker, bytes_where, has};

#[derive(Clone, Copy)]
pub(super) struct Blanks {
    pub bytes: Bytes,
    pub dropping: Dropping,
}

/// When a run of blanks may be passed over unread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dropping {
    Always,
    /// Unless one of these follows it, as a line break does with a rule for `[ \t]*\n`.
    Unless(Followers),
    Never,
}

impl Dropping {
    /// When both allow it.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Always, only) | (only, Self::Always) => only,
            (Self::Unless(some), Self::Unless(more)) => Self::Unless(some.union(more)),
            _ => Self::Never,
        }
    }
}

/// The blanks of the mode with these start states, among the `unclaimed` bytes.
pub(super) fn find_blanks(walker: &Walker<'_>, starts: &States, unclaimed: Bytes) -> Blanks {
    let is_skipped = |byte: u8| {
        has(unclaimed, byte)
            && walker.after(starts, byte).iter().all(|&state| is_surely_silent(walker, state))
    };
    let after_space = walker.after(starts, b' ');
    let like_space = bytes_where(|byte| walker.after(starts, byte) == after_space) & unclaimed;
    for bytes in [bytes_where(|it| it <= b' ' && is_skipped(it)), like_space] {
        if bytes != 0 && may_drop(walker, starts, bytes) {
            return Blanks { bytes, dropping: Dropping::Always };
        }
    }
    let loops = |&state: &StateId| match state {
        StateId::DEAD => 0,
        _ => walker.between(state, state),
    };
    let bytes = after_space.iter().map(loops).fold(like_space, |all, own| all & own);
    let dropping = spoilers(walker, starts, bytes).map_or(Dropping::Never, Dropping::Unless);
    Blanks { bytes, dropping }
}

/// The bytes that are skipped if they stand alone, or are left to the mode's heir.
pub(super) fn possible_blanks(walker: &Walker<'_>, starts: &States, hands_over: bool) -> Bytes {
    let is_quiet = |&state: &StateId| {
        is_surely_silent(walker, state) || hands_over && walker.never_accepts(state)
    };
    bytes_where(|byte| walker.after(starts, byte).iter().all(is_quiet))
}

/// When `mode` may drop these bytes. If it `hands_over`, its heir must allow that too.
pub(super) fn dropping(
    walker: &Walker<'_>,
    mode: ModeId,
    starts: &States,
    bytes: Bytes,
    hands_over: bool,
) -> Dropping {
    if may_drop(walker, starts, bytes) {
        return Dropping::Always;
    } else if let Some(spoilers) = spoilers(walker, starts, bytes) {
        return Dropping::Unless(spoilers);
    } else if !hands_over || walker.automaton.extras.on_end(mode).is_some() {
        return Dropping::Never;
    }
    // It may or may not have handed over among the blanks. That makes no difference before a byte
    // with which no match of its own starts or goes on.
    match walker.closure(starts.clone(), &walker.classes_of(bytes)) {
        Some(states) if states.iter().all(|&state| is_never_heard(walker, state)) => {
            let spoilers = Followers::prolonging(walker, &states).without(bytes);
            if spoilers == Followers::default() {
                Dropping::Always
            } else {
                Dropping::Unless(spoilers)
            }
        }
        _ => Dropping::Never,
    }
}

/// If a run of these bytes is one skip, the bytes after which it may be something else.
fn spoilers(walker: &Walker<'_>, starts: &States, bytes: Bytes) -> Option<Followers> {
    let classes = walker.classes_of(bytes);
    let states = walker.closure(walker.successors(starts, &classes), &classes)?;
    let Verdict { action, unless } = Verdict::of_all(walker, &states, Followers::default())?;
    // NUL stands for the end of the input too, which is in no window.
    let is_skipped = walker.automaton.actions[action.index()].is_silent() && !has(unless.ascii, 0);
    is_skipped.then_some(unless.without(bytes))
}

/// Whether a match that ends in `state`, if any does, is silent.
fn is_never_heard(walker: &Walker<'_>, state: StateId) -> bool {
    let automaton = walker.automaton;
    automaton.accepts[state.index()]
        .iter()
        .all(|it| automaton.actions[it.action.index()].is_silent())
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
        is_never_heard(walker, state)
            && automaton.row(state)[automaton.invalid_class().index()] == StateId::DEAD
    };
    walker.closure(inside, &classes).is_some_and(|later| later.into_iter().all(is_harmless))
}
