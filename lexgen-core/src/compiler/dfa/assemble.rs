//! Minimises a [`Dfa`] and its probes, and numbers what is left as one [`Automaton`].

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Dfa;
use super::explore::{Ending, State};
use super::gates::{Copies, Gates};
use super::minimize::representatives;
use crate::automaton::description::{Alphabet, Automaton, Choice, StateId};
use crate::automaton::ids::{ActionId, ClassId, MAX_ACTIONS};
use crate::compiler::spec::Spec;

pub(crate) struct Minimal {
    pub automaton: Automaton,
    /// For each state that reads tokens, a state of the `Dfa` that it stands for.
    pub origins: Vec<Option<StateId>>,
}

/// A state before the final numbering.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Old {
    Reading(StateId),
    Probe(StateId),
}

/// `None` if echoes need more actions than tables hold.
pub(crate) fn assemble(spec: &Spec, dfa: &Dfa) -> Option<Minimal> {
    let class_count = dfa.classes.count();
    let probes = minimal_probes(dfa);
    let mut lists: IndexSet<Vec<Choice>, FxBuildHasher> = [Vec::new()].into_iter().collect();
    let mut copies = Copies::default();
    let label = |(state, endings): (&State, &Vec<Ending>)| {
        let as_it_is = |it: &Ending| (spec.rule(it.rule).action.index(), it.probe);
        let endings = match state.is_half {
            true => endings.iter().map(as_it_is).collect(),
            false => copies.without_echoes(spec, endings),
        };
        lists.insert_full(choices(&endings, &probes)).0
    };
    let mut labels: Vec<usize> = dfa.states.iter().zip(&dfa.endings).map(label).collect();
    if spec.actions.len() + copies.0.len() > MAX_ACTIONS {
        return None;
    }
    // These rows of start states go by context, and so travel together.
    let (mut old_next, mut old_starts) = (Cow::from(&dfa.next), dfa.starts.clone());
    if let Some(action) = spec.extras.echoes.gate {
        let gates = Gates::new(dfa);
        old_next.to_mut().extend(gates.next);
        labels.push(lists.insert_full(vec![Choice { action, probe: StateId::HOLDS }]).0);
        labels.resize(old_next.len() / class_count, 0);
        old_starts = [&gates.starts[..], &dfa.starts, &dfa.half_starts].concat();
    }
    let old_row = |state: StateId| &old_next[state.index() * class_count..][..class_count];
    let readers = representatives(&old_next, class_count, &labels);

    // Breadth first, so that the states in most use lie together.
    let mut order = vec![Old::Probe(StateId::DEAD), Old::Probe(StateId::HOLDS)];
    let (mut reader_ids, mut probe_ids) = (vec![None; readers.len()], vec![None; probes.len()]);
    (reader_ids[0], probe_ids[0], probe_ids[1]) =
        (Some(StateId::DEAD), Some(StateId::DEAD), Some(StateId::HOLDS));
    let mut number = |order: &mut Vec<Old>, old: Old| {
        let (slot, old) = match old {
            Old::Reading(it) => {
                (&mut reader_ids[readers[it.index()].index()], Old::Reading(readers[it.index()]))
            }
            Old::Probe(it) => {
                (&mut probe_ids[probes[it.index()].index()], Old::Probe(probes[it.index()]))
            }
        };
        *slot.get_or_insert_with(|| {
            order.push(old);
            StateId(order.len() as u32 - 1)
        })
    };
    let mut starts: Vec<StateId> =
        old_starts.iter().map(|&it| number(&mut order, Old::Reading(it))).collect();
    starts.extend(dfa.other_stops.iter().map(|&it| number(&mut order, Old::Probe(it))));
    let (mut next, mut accepts) = (Vec::new(), Vec::new());
    while let Some(&old) = order.get(accepts.len()) {
        let (row, wrap, list): (_, fn(StateId) -> Old, &[Choice]) = match old {
            Old::Reading(it) => (old_row(it), Old::Reading, &lists[labels[it.index()]]),
            Old::Probe(it) => (dfa.probe_row(it), Old::Probe, &[]),
        };
        next.extend(row.iter().map(|&to| number(&mut order, wrap(to))));
        accepts.push(
            list.iter()
                .map(|it| Choice { probe: number(&mut order, Old::Probe(it.probe)), ..*it })
                .collect(),
        );
    }

    let (contexts, mut starts) = merge_contexts(dfa, &starts);
    let context_count = contexts.iter().max().map_or(1, |&last| usize::from(last) + 1);
    let other_stops = starts.split_off(old_starts.len() / dfa.contexts.len() * context_count);
    let echo_starts = starts.split_off(spec.modes.len() * context_count);
    let mut automaton = Automaton {
        name: spec.name.clone(),
        kinds: spec.kinds.clone(),
        modes: spec.modes.iter().map(|mode| mode.name.clone()).collect(),
        messages: spec.messages.clone(),
        actions: spec.actions.clone(),
        alphabet: dfa.classes.alphabet.clone(),
        contexts,
        starts,
        next,
        accepts,
        extras: spec.extras.clone(),
        everyday: spec.everyday.clone(),
        other_stops,
        echo_starts,
    };
    add_copies(&mut automaton, &copies);
    merge_classes(&mut automaton);
    let origin = |old: Old| match old {
        Old::Reading(it) if it.index() < dfa.states.len() => Some(it),
        _ => None,
    };
    Some(Minimal { automaton, origins: order.into_iter().map(origin).collect() })
}

fn add_copies(automaton: &mut Automaton, Copies(copies): &Copies) {
    let Automaton { actions, everyday, extras, .. } = automaton;
    for &(action, _) in copies {
        actions.push(actions[action.index()]);
        let name = everyday.by_action.get(action.index()).copied();
        everyday.by_action.extend(name);
    }
    extras.echoes.outranked = copies.iter().map(|&(_, echo)| echo).collect();
}

/// A probe is labelled by its verdicts where the valid text ends, so one that always holds
/// merges with `HOLDS`, and one that never does with `DEAD`.
fn minimal_probes(dfa: &Dfa) -> Vec<StateId> {
    let holds = |row: &[StateId], class: ClassId| usize::from(row[class.index()] == StateId::HOLDS);
    let rows = dfa.probes.next.chunks(dfa.classes.count());
    let labels: Vec<usize> =
        rows.map(|row| 2 * holds(row, ClassId::END) + holds(row, ClassId::INVALID)).collect();
    representatives(&dfa.probes.next, dfa.classes.count(), &labels)
}

/// The endings that can make a difference. Each is the index of an action, and a probe.
fn choices(endings: &[(usize, StateId)], probes: &[StateId]) -> Vec<Choice> {
    let mut choices: Vec<Choice> = Vec::new();
    for &(action, probe) in endings {
        let (action, probe) = (ActionId(action as u16), probes[probe.index()]);
        if probe == StateId::HOLDS {
            while choices.last().is_some_and(|last| last.action == action) {
                choices.pop();
            }
            choices.push(Choice { action, probe });
            break;
        } else if probe != StateId::DEAD && choices.iter().all(|it| it.probe != probe) {
            choices.push(Choice { action, probe });
        }
    }
    choices
}

/// Merges the contexts that lead to the same start state in every mode. Returns each class's
/// context, and the start states that remain.
fn merge_contexts(dfa: &Dfa, starts: &[StateId]) -> (Vec<u8>, Vec<StateId>) {
    let mut columns: IndexSet<Vec<StateId>> = IndexSet::new();
    let column =
        |context: usize| starts.iter().copied().skip(context).step_by(dfa.contexts.len()).collect();
    let merged: Vec<u8> =
        (0..dfa.contexts.len()).map(|it| columns.insert_full(column(it)).0 as u8).collect();
    let context_of = |class: ClassId| {
        let side = dfa.classes.behind(dfa.classes.side(class));
        merged[dfa.contexts.iter().position(|&it| it == side).unwrap_or(0)]
    };
    let starts = (0..starts.len() / dfa.contexts.len())
        .flat_map(|mode| columns.iter().map(move |it| it[mode]));
    (dfa.classes.alphabet.classes().map(context_of).collect(), starts.collect())
}

/// Merges the classes that the minimal automaton no longer tells apart.
fn merge_classes(automaton: &mut Automaton) {
    let old_count = automaton.alphabet.class_count;
    let mut hashes = vec![0u64; old_count];
    for row in automaton.next.chunks(old_count) {
        for (hash, state) in hashes.iter_mut().zip(row) {
            *hash = (hash.rotate_left(5) ^ u64::from(state.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
    }
    let same = |a: usize, b: usize| automaton.next.chunks(old_count).all(|row| row[a] == row[b]);
    let mut kept: Vec<usize> = (0..Alphabet::FIRST_CLASS).collect();
    let (mut new_class, mut by_hash) = (kept.clone(), FxHashMap::default());
    for (class, hash) in hashes.into_iter().enumerate().skip(Alphabet::FIRST_CLASS) {
        let candidate = *by_hash.entry((hash, automaton.contexts[class])).or_insert(kept.len());
        let merges = kept.get(candidate).is_some_and(|&other| same(class, other));
        new_class.push(if merges { candidate } else { kept.len() });
        kept.extend((!merges).then_some(class));
    }
    automaton.next = automaton
        .next
        .chunks(old_count)
        .flat_map(|row| kept.iter().map(|&class| row[class]))
        .collect();
    automaton.contexts = kept.iter().map(|&class| automaton.contexts[class]).collect();
    let alphabet = &mut automaton.alphabet;
    alphabet.class_count = kept.len();
    alphabet
        .runs
        .iter_mut()
        .for_each(|(_, class)| *class = ClassId(new_class[class.index()] as u16));
    alphabet.runs.dedup_by_key(|&mut (_, class)| class);
}
