//! A DFA that is derived as the text calls for it, in a cache of bounded size.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::automaton::ids::ClassId;
use crate::automaton::input::utf8::{self, Decoded};
use crate::compiler::syntax::{Expr, Side};
use crate::compiler::term::{Classes, Direction, Term, Terms};

/// How much the cache may grow, beyond the pattern itself, before it is emptied.
pub(super) const CACHE_BYTES: usize = 16 << 20;

/// The work that each new transition may take without counting toward a budget, so that a long
/// text alone never spends one.
pub(super) const FREE_WORK: usize = 256;

/// Valid until the cache is next emptied, which only [`Lazy::next`] and [`Lazy::load`] do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State(u32);

impl State {
    pub const DEAD: Self = Self(0);
    const UNKNOWN: Self = Self(u32::MAX);
}

pub(super) struct Lazy {
    pub terms: Terms,
    pub classes: Classes,
    byte_classes: [ClassId; 256],
    /// What a byte of invalid UTF-8 is read as.
    invalid_class: ClassId,
    states: IndexSet<(Term, Side), FxBuildHasher>,
    next: Vec<State>,
    /// For each state, a bit for each side that may follow a match that ends there.
    accepts: Vec<u8>,
    /// Holds each pattern too, so that its identity is not reused.
    lowered: FxHashMap<(usize, Direction), (Expr, Term)>,
    /// The term that [`Self::start`] starts from.
    root: Term,
    starts: [State; Side::ALL.len()],
    most_bytes: usize,
    /// How often the cache has been emptied.
    pub generation: usize,
    /// The work that is left, if there is a limit. Once it is spent, results mean nothing.
    pub budget: Option<usize>,
    /// [`FREE_WORK`], or none while the same text is read over and over.
    pub free_work: usize,
}

impl Lazy {
    /// A DFA for `expr` and any pattern made of its parts.
    pub fn new(expr: &Expr, utf8: bool) -> Self {
        let mut terms = Terms::new(utf8);
        for direction in [Direction::Forward, Direction::Backward] {
            terms.lower(expr, direction);
        }
        let classes = Classes::new(&mut terms);
        let mut lazy = Self {
            byte_classes: std::array::from_fn(|byte| classes.alphabet.class_of(byte as u32)),
            invalid_class: ClassId::INVALID,
            most_bytes: terms.bytes() + CACHE_BYTES,
            terms,
            classes,
            states: IndexSet::default(),
            next: Vec::new(),
            accepts: Vec::new(),
            lowered: FxHashMap::default(),
            root: Term::NOTHING,
            starts: [State::UNKNOWN; Side::ALL.len()],
            generation: 0,
            budget: None,
            free_work: FREE_WORK,
        };
        lazy.intern(Term::NOTHING, Side::Edge);
        lazy
    }

    /// Has a byte of invalid UTF-8 read as U+FFFD, where otherwise nothing matches it.
    pub fn replace_invalid(&mut self) {
        self.invalid_class = self.classes.alphabet.class_of(char::REPLACEMENT_CHARACTER.into());
    }

    /// Makes `expr` the pattern that runs start from.
    pub fn load(&mut self, expr: &Expr, direction: Direction) {
        self.make_room(State::DEAD);
        let lowered = self.lowered.entry((expr.identity(), direction)).or_insert_with(|| {
            self.terms.charge(0, 256);
            (expr.clone(), self.terms.lower(expr, direction))
        });
        self.root = lowered.1;
        self.starts = [State::UNKNOWN; Side::ALL.len()];
    }

    /// The state at a position where the run has a character of class `behind` at its back.
    #[inline]
    pub fn start(&mut self, behind: ClassId) -> State {
        let before = self.classes.behind(self.classes.side(behind));
        if self.starts[before as usize] == State::UNKNOWN {
            self.starts[before as usize] = self.intern(self.root, before);
        }
        self.starts[before as usize]
    }

    #[inline]
    pub fn next(&mut self, state: State, class: ClassId) -> State {
        match self.next[state.0 as usize * self.classes.count() + class.index()] {
            State::UNKNOWN => self.derive(state, class),
            next => next,
        }
    }

    /// Whether a match ends in `state` before a character of class `ahead`.
    #[inline]
    pub fn accepts(&self, state: State, ahead: ClassId) -> bool {
        self.accepts[state.0 as usize] >> self.classes.side(ahead) as u8 & 1 == 1
    }

    /// Whether a match ends in `state` whatever follows.
    pub fn always_accepts(&self, state: State) -> bool {
        self.accepts[state.0 as usize].count_ones() as usize == Side::ALL.len()
    }

    pub fn term(&self, state: State) -> (Term, Side) {
        self.states[state.0 as usize]
    }

    /// The class and length of the next character in `direction` from `at`.
    #[inline]
    pub fn read(&self, text: &[u8], at: usize, direction: Direction) -> (ClassId, usize) {
        let byte = if direction == Direction::Forward {
            text.get(at)
        } else {
            text.get(at.wrapping_sub(1))
        };
        match byte {
            None => (ClassId::END, 0),
            Some(&byte) if byte.is_ascii() || !self.classes.alphabet.utf8 => {
                (self.byte_classes[usize::from(byte)], 1)
            }
            Some(_) => self.read_wide(text, at, direction),
        }
    }

    fn read_wide(&self, text: &[u8], at: usize, direction: Direction) -> (ClassId, usize) {
        let value = match (direction, utf8::decode(&text[at..])) {
            (Direction::Backward, _) => utf8::decode_last(&text[..at]),
            (_, Decoded::Char(value, _)) => Some(value),
            _ => None,
        };
        value.and_then(char::from_u32).map_or((self.invalid_class, 1), |c| {
            (self.classes.alphabet.class_of(c.into()), c.len_utf8())
        })
    }

    #[cold]
    fn derive(&mut self, state: State, class: ClassId) -> State {
        if self.is_spent() {
            return State::DEAD;
        }
        let state = self.make_room(state);
        let work_before = self.terms.work();
        let (term, before) = self.term(state);
        let symbol = self.classes.symbol(before, class);
        let derivative = if class == ClassId::INVALID {
            Term::NOTHING
        } else {
            self.terms.derive_afresh(term, symbol)
        };
        let next = self.intern(derivative, self.classes.behind(symbol.side));
        self.next[state.0 as usize * self.classes.count() + class.index()] = next;
        self.spend((self.terms.work() - work_before).saturating_sub(self.free_work));
        next
    }

    pub fn spend(&mut self, work: usize) {
        self.budget = self.budget.map(|left| left.saturating_sub(work));
    }

    pub fn is_spent(&self) -> bool {
        self.budget == Some(0)
    }

    fn intern(&mut self, term: Term, before: Side) -> State {
        let before = if self.terms.has_assertion(term) { before } else { Side::Edge };
        let (index, is_new) = self.states.insert_full((term, before));
        if is_new {
            let nullable = self.terms.nullable(term);
            self.accepts.push(
                Side::ALL
                    .iter()
                    .map(|&after| u8::from(nullable.contains(before, after)) << after as u8)
                    .sum(),
            );
            self.next.resize(self.next.len() + self.classes.count(), State::UNKNOWN);
            self.terms.charge(0, 32 + self.classes.count() * size_of::<State>());
        }
        State(index as u32)
    }

    /// Empties the cache if it is full. Returns what `kept` has become.
    fn make_room(&mut self, kept: State) -> State {
        if self.terms.bytes() <= self.most_bytes {
            return kept;
        }
        let (term, before) = self.term(kept);
        let old = std::mem::replace(&mut self.terms, Terms::new(self.classes.alphabet.utf8));
        let done = &mut FxHashMap::default();
        let term = self.terms.import(&old, term, done);
        self.root = self.terms.import(&old, self.root, done);
        self.most_bytes = self.terms.bytes() + CACHE_BYTES;
        self.states.clear();
        self.next.clear();
        self.accepts.clear();
        self.lowered.clear();
        self.starts = [State::UNKNOWN; Side::ALL.len()];
        self.generation += 1;
        self.intern(Term::NOTHING, Side::Edge);
        self.intern(term, before)
    }
}
