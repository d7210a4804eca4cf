//! Input on which a lexer must back up in a way that one with a single, early mark cannot.
//!
//! Such a lexer, as logos was before 0.16, marks its first match, and each later one only in a loop.
//! Entering any other loop, or a place where several rules part, moves the mark but keeps its kind.

use indexmap::IndexMap;

use crate::automaton::description::StateId;
use crate::automaton::ids::ClassId;
use crate::compiler::analysis::backup::on_cycles;
use crate::compiler::components::Graph;
use crate::compiler::dfa::Dfa;

/// A text that no rule matches, and the longest match at its start.
pub struct Detour {
    pub text: String,
    pub matched: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    Unset,
    /// It is at the longest match so far.
    Right,
    Wrong,
}

/// A shortest one.
pub(crate) fn detour(dfa: &Dfa) -> Option<Detour> {
    let accepts = |state: StateId| !dfa.endings[state.index()].is_empty();
    let in_futile_loop = futile_loops(dfa);
    // Each place, with the index of the one before and the class that led from there.
    let mut places: IndexMap<(StateId, Mark), Option<(usize, ClassId)>> = IndexMap::new();
    places.insert((dfa.starts[0], Mark::Unset), None);
    let mut done = 0;
    while let Some((&(state, mark), _)) = places.get_index(done) {
        if mark == Mark::Wrong && !accepts(state) {
            let before = |&(index, _): &(usize, ClassId)| places[index];
            let mut path: Vec<(usize, ClassId)> =
                std::iter::successors(places[done], before).collect();
            path.reverse();
            let is_match = |&(index, _): &(usize, ClassId)| {
                places.get_index(index).is_some_and(|(&(state, _), _)| accepts(state))
            };
            let classes: Vec<ClassId> = path.iter().map(|&(_, class)| class).collect();
            let matched = dfa.classes.spell(&classes[..path.iter().rposition(is_match)?]);
            return Some(Detour { text: dfa.classes.spell(&classes), matched });
        }
        for &class in &dfa.classes.preferred {
            let next = dfa.row(state)[class.index()];
            let mark = match mark {
                _ if next == StateId::DEAD => continue,
                Mark::Unset if accepts(next) => Mark::Right,
                Mark::Unset => Mark::Unset,
                _ if accepts(next) && dfa.row(next).contains(&next) => Mark::Right,
                _ if accepts(next) || in_futile_loop[next.index()] => Mark::Wrong,
                _ if dfa.states[next.index()].live.len() > 1 => Mark::Wrong,
                mark => mark,
            };
            places.entry((next, mark)).or_insert(Some((done, class)));
        }
        done += 1;
    }
    None
}

/// For each state, whether it is on a loop in which no match ends.
fn futile_loops(dfa: &Dfa) -> Vec<bool> {
    let is_unsure = |state: &usize| dfa.endings[*state].is_empty();
    let targets = |state: usize| {
        let row = if is_unsure(&state) { dfa.row(StateId(state as u32)) } else { &[] };
        row.iter().map(|next| next.index()).filter(is_unsure).collect()
    };
    let graph = Graph { successors: (0..dfa.states.len()).map(targets).collect() };
    let mut found = vec![false; dfa.states.len()];
    on_cycles(&graph).into_iter().for_each(|state| found[state] = true);
    found
}
