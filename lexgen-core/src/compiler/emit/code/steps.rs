//! The states that become code, and what each does with each byte.

use indexmap::{IndexMap, IndexSet};

use super::exits::{Exit, Exits};
use super::literals::byte_name;
use crate::automaton::description::StateId;
use crate::automaton::ids::ActionId;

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

/// Two bytes that end a run, as `*/` does a comment's.
pub(super) struct Closer {
    pub first: u8,
    pub seconds: Vec<u8>,
}

pub(super) struct Step {
    /// The bytes on which the state stays as it is.
    pub run: Vec<u8>,
    pub closer: Option<Closer>,
    /// What the other bytes do.
    pub arms: IndexMap<Move, Vec<u8>>,
    /// Set if the match ends here whatever follows.
    pub ending: Option<ActionId>,
    /// The action if the input ends here.
    pub at_end: Option<ActionId>,
    /// A shortest text that leads here, for a comment.
    pub example: Vec<u8>,
}

/// Where code can be entered.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    /// At the start of a match. If its first byte is not among `bytes`, it is deferred. If that starts
    /// no match, `no_match` is the action.
    Start { state: StateId, bytes: Vec<u8>, no_match: Option<ActionId> },
    /// After a text such as `example`.
    Inside { state: StateId, example: Vec<u8> },
}

impl Entry {
    /// The constant for this entry, which has that place among them all.
    pub fn constant(&self, place: usize) -> String {
        match self {
            Self::Start { .. } => format!("START_{place}"),
            Self::Inside { example, .. } => {
                let words: Vec<String> = example.iter().map(|&byte| byte_name(byte)).collect();
                format!("AFTER_{}_{place}", words.join("_"))
            }
        }
    }
}

pub(super) struct Program {
    pub steps: Vec<Step>,
    /// What to do first for each entry: `Pass` or `Defer`.
    pub entries: Vec<Move>,
    pub entry_names: Vec<String>,
}

/// The states that become steps, in the order in which they are met.
struct Places {
    /// Each with a shortest text that leads there.
    all: IndexMap<Place, Vec<u8>>,
    most: usize,
}

/// A start state that is entered again is a second place, since only that may accept.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    /// At the start of a match, the bytes that it may start with.
    firsts: Option<Vec<u8>>,
    no_match: Option<ActionId>,
}

impl Places {
    /// `None` if there is no more room.
    fn step(&mut self, place: Place, example: impl FnOnce() -> Vec<u8>) -> Option<StepId> {
        if !self.all.contains_key(&place) && self.all.len() < self.most {
            self.all.insert(place.clone(), example());
        }
        self.all.get_index_of(&place).map(StepId)
    }
}

impl Program {
    pub fn new(exits: &Exits<'_>, entries: &[Entry], most: usize) -> Self {
        let mut places = Places { all: IndexMap::new(), most };
        let enter = |entry: &Entry| {
            let step = match entry.clone() {
                Entry::Start { state: StateId::DEAD, no_match: None, .. } => None,
                Entry::Start { state, bytes, no_match } => {
                    places.step(Place { state, firsts: Some(bytes), no_match }, Vec::new)
                }
                Entry::Inside { state, example } => {
                    places.step(Place { state, firsts: None, no_match: None }, || example)
                }
            };
            step.map_or(Move::Defer, Move::Pass)
        };
        let entry_names = entries.iter().enumerate().map(|(at, it)| it.constant(at)).collect();
        let entries = entries.iter().map(enter).collect();

        let mut moves: Vec<[Move; 256]> = Vec::new();
        while let Some((place, example)) = places.all.get_index(moves.len()) {
            let (Place { state, firsts, no_match }, example) = (place.clone(), example.clone());
            moves.push(std::array::from_fn(|byte| {
                let byte = byte as u8;
                let exit = match &firsts {
                    None => exits.inside(state, byte),
                    Some(firsts) if !firsts.contains(&byte) => Exit::Defer,
                    Some(_) if exits.is_dead(state, byte) => {
                        no_match.map_or(Exit::Defer, Exit::End)
                    }
                    Some(_) => exits.at_start(state, byte),
                };
                match exit {
                    Exit::Take(state) => {
                        let example = || [&example[..], &[byte]].concat();
                        let step =
                            places.step(Place { state, firsts: None, no_match: None }, example);
                        step.map_or(Move::Defer, Move::Take)
                    }
                    Exit::End(action) => Move::End(action),
                    Exit::Defer => Move::Defer,
                }
            }));
        }

        let begun = |place: &Place| place.firsts.is_none().then_some(place.state);
        let at_ends: Vec<Option<ActionId>> =
            places.all.keys().map(|place| exits.at_end(begun(place)?)).collect();
        let step = |(index, (place, example)): (usize, (Place, Vec<u8>))| {
            let (run, arms) = arms(&moves, &at_ends, StepId(index));
            Step {
                closer: closer(&moves, StepId(index)),
                run,
                arms,
                ending: begun(&place).and_then(|state| exits.ending(state)),
                at_end: at_ends[index],
                example,
            }
        };
        Self { steps: places.all.into_iter().enumerate().map(step).collect(), entries, entry_names }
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

/// If one byte alone leaves a step's run, the few bytes after it that keep it from coming back.
fn closer(moves: &[[Move; 256]], id: StepId) -> Option<Closer> {
    const MOST_SECONDS: usize = 3;
    let own = &moves[id.0];
    let mut exits = (0..=u8::MAX).zip(own).filter(|&(_, &to)| to != Move::Take(id));
    let (Some((first @ ..0x80, &Move::Take(aside))), None) = (exits.next(), exits.next()) else {
        return None;
    };
    let differs = |&byte: &u8| moves[aside.0][usize::from(byte)] != own[usize::from(byte)];
    let seconds: Vec<u8> = (0..=u8::MAX).filter(differs).collect();
    (1..=MOST_SECONDS).contains(&seconds.len()).then_some(Closer { first, seconds })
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
