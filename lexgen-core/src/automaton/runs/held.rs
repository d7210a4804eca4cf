//! Finds the bytes that a mode can only add to held text, as inside a comment.

use super::{ByteSet, Run};
use crate::automaton::description::StateId;
use crate::automaton::ids::{Action, ClassId};
use crate::automaton::store::Store;
use crate::automaton::walker::{Walker, bytes_where, has, members};

/// For each mode, a run after which a new match gives the same items. A mode whose rules look at the text
/// before a match has none.
pub(super) fn held_runs(walker: &Walker<'_>) -> Store<Option<Run>> {
    let automaton = walker.automaton;
    if !automaton.actions.contains(&Action::HOLD) {
        return Store::Static(&[]);
    }
    let run = |starts: &[StateId]| {
        held_run(walker, starts[0]).filter(|_| starts.iter().all(|&it| it == starts[0]))
    };
    automaton.starts.chunks(automaton.context_count()).map(run).collect()
}

fn held_run(walker: &Walker<'_>, start: StateId) -> Option<Run> {
    let automaton = walker.automaton;
    let holds = |state: StateId| {
        walker.sure_action(state).is_some_and(|it| automaton.actions[it.index()] == Action::HOLD)
    };
    // Such a match goes on only as a new one would begin, so it may be cut anywhere.
    let is_plain = |class: ClassId| {
        let state = automaton.row(start)[class.index()];
        let mut ways = automaton.row(state).iter().zip(automaton.row(start));
        holds(state)
            && ways.all(|(&next, &anew)| next == StateId::DEAD || next == state && anew == state)
    };
    let loops = bytes_where(|byte| is_plain(walker.classes[usize::from(byte)]));
    let bridges = bytes_where(|byte| holds(walker.step(start, byte))) & !loops;
    let ends_each = |byte: u8| {
        members(bridges)
            .all(|bridge| walker.step(walker.step(start, bridge), byte) == StateId::DEAD)
    };
    (loops != 0).then(|| Run {
        loops: ByteSet::of(|byte| has(loops, byte)),
        bridges: ByteSet::of(|byte| has(bridges, byte)),
        harmless: ByteSet::of(|byte| bridges != 0 && ends_each(byte)),
        is_bridged: bridges != 0,
        wide: walker.wide.iter().copied().all(is_plain),
    })
}
