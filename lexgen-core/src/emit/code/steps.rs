//! What each state does with each byte, in the terms that direct code has.

use indexmap::{IndexMap, IndexSet};

use crate::runtime::tables::automaton::{Automaton, Choice, StateId};
use crate::runtime::tables::ids::{ActionId, ClassId};

/// An index into [`Program::steps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StepId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Move {
    /// Takes the character and goes on.
    Take(StepId),
    /// Goes on without taking it, to a step that treats it as this one would.
    Pass(StepId),
    /// The match ends before it.
    End(ActionId),
    /// The tables must decide.
    Defer,
}

impl Move {
    pub fn target(self) -> Option<StepId> {
        match self {
            Self::Take(step) | Self::Pass(step) => Some(step),
            Self::End(_) | Self::Defer => None,
        }
    }
}

pub(super) struct Step {
    /// The bytes on which the state stays as it is.
    pub run: Vec<u8>,
    /// What the other bytes do.
    pub arms: IndexMap<Move, Vec<u8>>,
    /// Set if the match ends here whatever follows.
    pub ending: Option<ActionId>,
    /// The action if the input ends here.
    pub at_end: Option<ActionId>,
    /// A shortest text that leads here, for a comment.
    pub example: Vec<u8>,
}

pub(super) struct Program {
    pub steps: Vec<Step>,
    /// What to do first for each mode and context: `Pass` or `Defer`.
    pub starts: Vec<Move>,
}

impl Program {
    pub fn new(automaton: &Automaton, most: usize) -> Self {
        let classes = byte_classes(automaton);
        let mut states: IndexSet<StateId> =
            automaton.starts.iter().copied().filter(|&it| it != StateId::DEAD).collect();
        states.truncate(most);
        let start = |state| {
            states.get_index_of(state).map_or(Move::Defer, |index| Move::Pass(StepId(index)))
        };
        let starts = automaton.starts.iter().map(start).collect();
        let start_count = states.len();
        // A start state that is entered again gets a second step, since only that may accept.
        let mut later: IndexSet<StateId> = IndexSet::new();
        let (mut moves, mut examples): (Vec<[Move; 256]>, _) =
            (Vec::new(), vec![Vec::new(); start_count]);
        let (mut endings, mut at_ends) = (Vec::new(), Vec::new());
        while let Some(&state) =
            states.get_index(moves.len()).or_else(|| later.get_index(moves.len() - start_count))
        {
            let (own, begun) = (moves.len(), moves.len() >= start_count);
            moves.push(std::array::from_fn(|byte| {
                let outcome = |&class: &ClassId| match automaton.row(state)[class.index()] {
                    StateId::DEAD => Err(automaton.action_before(state, class).filter(|_| begun)),
                    next if begun && is_continuation(automaton, state, byte as u8, next) => {
                        Err(None)
                    }
                    next => Ok(next),
                };
                let mut outcomes = classes[byte].iter().map(outcome);
                match outcomes.next().filter(|first| outcomes.all(|other| other == *first)) {
                    Some(Ok(next)) if later.contains(&next) || examples.len() < most => {
                        let (index, is_new) = later.insert_full(next);
                        if is_new {
                            examples.push([&examples[own][..], &[byte as u8]].concat());
                        }
                        Move::Take(StepId(start_count + index))
                    }
                    Some(Err(Some(action))) => Move::End(action),
                    _ => Move::Defer,
                }
            }));
            at_ends.push(automaton.action_before(state, ClassId::END).filter(|_| begun));
            endings.push(match automaton.accepts[state.index()][..] {
                [Choice { action, probe: StateId::HOLDS }]
                    if begun && automaton.row(state).iter().all(|&it| it == StateId::DEAD) =>
                {
                    Some(action)
                }
                _ => None,
            });
        }
        let step = |(index, (example, ending))| {
            let (run, arms) = arms(&moves, &at_ends, StepId(index));
            Step { run, arms, ending, at_end: at_ends[index], example }
        };
        Self { steps: examples.into_iter().zip(endings).enumerate().map(step).collect(), starts }
    }

    /// The action of a shortest match that goes through this step.
    pub fn nearest_action(&self, from: StepId) -> Option<ActionId> {
        let mut reached = IndexSet::from([from]);
        let mut done = 0;
        while let Some(id) = reached.get_index(done) {
            let step = &self.steps[id.0];
            if let Some(action) = step.ending.or(step.at_end) {
                return Some(action);
            }
            reached.extend(step.arms.keys().filter_map(|to| to.target()));
            done += 1;
        }
        None
    }
}

/// Whether a match that could end in `state` may go on only past a backslash and a line end. That
/// is rare, and where it may split any token it takes several states for each of the others.
fn is_continuation(automaton: &Automaton, state: StateId, byte: u8, next: StateId) -> bool {
    let accepts = |state: StateId| !automaton.accepts[state.index()].is_empty();
    let after_newline = || automaton.row(next)[automaton.alphabet.class_of(b'\n'.into()).index()];
    byte == b'\\' && accepts(state) && !accepts(next) && after_newline() != StateId::DEAD
}

/// The classes that each byte may stand for. Direct code sees only valid UTF-8, and treats all
/// characters outside ASCII alike or not at all.
fn byte_classes(automaton: &Automaton) -> Vec<Vec<ClassId>> {
    let alphabet = &automaton.alphabet;
    let wide: IndexSet<ClassId> =
        alphabet.ranges().filter(|(range, _)| *range.end() >= 0x80).map(|it| it.1).collect();
    let classes = |byte: u32| match byte {
        0x80.. if alphabet.utf8 => wide.iter().copied().collect(),
        _ => vec![alphabet.class_of(byte)],
    };
    (0..256).map(classes).collect()
}

/// A step's run and arms. A step that mostly behaves as a looping one does, such as a keyword's
/// prefix beside identifiers, passes those bytes to it.
fn arms(
    moves: &[[Move; 256]],
    at_ends: &[Option<ActionId>],
    id: StepId,
) -> (Vec<u8>, IndexMap<Move, Vec<u8>>) {
    let loops = |step: StepId| moves[step.0].contains(&Move::Take(step));
    let agreement =
        |other: StepId| moves[id.0].iter().zip(&moves[other.0]).filter(|(a, b)| a == b).count();
    let targets: IndexSet<StepId> = moves[id.0].iter().filter_map(|it| it.target()).collect();
    let model =
        targets.into_iter().filter(|&it| loops(it) && !loops(id)).max_by_key(|&it| agreement(it));
    let model = model.filter(|&it| agreement(it) >= 256 - 32);
    let model = model.filter(|model| at_ends[model.0] == at_ends[id.0]);

    let mut arms: IndexMap<Move, Vec<u8>> = IndexMap::new();
    for (byte, &own) in (0..=u8::MAX).zip(&moves[id.0]) {
        let passed = model.filter(|model| moves[model.0][usize::from(byte)] == own);
        arms.entry(passed.map_or(own, Move::Pass)).or_default().push(byte);
    }
    (arms.shift_remove(&Move::Take(id)).unwrap_or_default(), arms)
}
