//! A whole lexer as one automaton that never backs up.
//!
//! It guesses where each match ends, and carries obligations that the guess was right: that no
//! longer match follows, and that lookahead goes the way it was assumed to. On any input exactly
//! one run of guesses meets all its obligations, and that run yields the lexer's items. Apart from
//! the mode stack there are finitely many configurations, which makes equivalence decidable.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::runtime::tables::automaton::{Automaton, StateId};
use crate::runtime::tables::ids::{Action, ClassId, ModeId, Outcome, Then};

/// Runs that push more modes than this are not followed.
pub(super) const DEEPEST: usize = 6;

/// What ends with a character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Event<'a> {
    Nothing,
    Skip,
    Token(&'a str),
    RuleError(&'a str),
    Unexpected,
    UnmatchedPop,
}

impl<'a> Event<'a> {
    pub fn of(automaton: &'a Automaton, outcome: Outcome) -> Self {
        match outcome {
            Outcome::Token(kind) => Self::Token(&automaton.kinds[usize::from(kind)]),
            Outcome::Skip(_) => Self::Skip,
            Outcome::More => Self::Nothing,
            Outcome::Error(message) => Self::RuleError(&automaton.messages[usize::from(message)]),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reading {
    /// Between matches, after a character with this context.
    Between(u8),
    Within(StateId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Config {
    reading: Reading,
    /// The current mode is last.
    modes: Vec<u8>,
    held: bool,
    /// States from which no match may end later.
    must_fail: BTreeSet<StateId>,
    /// Probes, with the verdicts that they must come to.
    verdicts: BTreeSet<(StateId, bool)>,
}

/// An interned configuration.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ConfigId(u32);

impl ConfigId {
    pub const START: Self = Self(0);
}

pub(super) struct Guesser<'a> {
    automaton: &'a Automaton,
    configs: IndexSet<Config, FxBuildHasher>,
    steps: FxHashMap<(ConfigId, ClassId, bool), Vec<(ConfigId, Event<'a>)>>,
    /// Whether a run was dropped for going past [`DEEPEST`].
    pub cut_short: bool,
    pub work: usize,
}

impl Config {
    /// Returns `None` if the probe has come to the other verdict.
    fn require(&mut self, probe: StateId, holds: bool) -> Option<()> {
        if probe <= StateId::HOLDS {
            return ((probe == StateId::HOLDS) == holds).then_some(());
        }
        self.verdicts.insert((probe, holds));
        (!self.verdicts.contains(&(probe, !holds))).then_some(())
    }

    /// Requires that no match ends in `state`, or after it.
    fn forbid(&mut self, automaton: &Automaton, state: StateId) -> Option<()> {
        self.forbid_later(automaton, state);
        automaton.accepts[state.index()]
            .iter()
            .try_for_each(|choice| self.require(choice.probe, false))
    }

    fn forbid_later(&mut self, automaton: &Automaton, state: StateId) {
        self.must_fail.extend(goes_on(automaton, state).then_some(state));
    }
}

fn goes_on(automaton: &Automaton, state: StateId) -> bool {
    automaton.row(state).iter().any(|&next| next != StateId::DEAD)
}

impl<'a> Guesser<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let (reading, must_fail, verdicts) = (
            Reading::Between(automaton.contexts[ClassId::END.index()]),
            BTreeSet::new(),
            BTreeSet::new(),
        );
        let configs = [Config { reading, modes: vec![0], held: false, must_fail, verdicts }]
            .into_iter()
            .collect();
        Self { automaton, configs, steps: FxHashMap::default(), cut_short: false, work: 0 }
    }

    /// If the input may end here, whether it then yields a last error.
    pub fn at_end(&self, id: ConfigId) -> Option<bool> {
        let config = &self.configs[id.0 as usize];
        let met = |&(probe, holds): &(StateId, bool)| {
            (self.automaton.row(probe)[ClassId::END.index()] == StateId::HOLDS) == holds
        };
        let may_end =
            matches!(config.reading, Reading::Between(_)) && config.verdicts.iter().all(met);
        may_end.then_some(config.held || config.modes.len() > 1)
    }

    /// Every guess about the next character. `is_mark` says that it is a byte-order mark at offset 0.
    pub fn step(
        &mut self,
        id: ConfigId,
        class: ClassId,
        is_mark: bool,
    ) -> &[(ConfigId, Event<'a>)] {
        if !self.steps.contains_key(&(id, class, is_mark)) {
            let guesses = self
                .guesses(self.configs[id.0 as usize].clone(), class, is_mark)
                .unwrap_or_default();
            self.work += 8 + guesses
                .iter()
                .map(|(it, _)| 16 + 2 * (it.must_fail.len() + it.verdicts.len()))
                .sum::<usize>();
            let intern =
                |(config, event)| (ConfigId(self.configs.insert_full(config).0 as u32), event);
            let guesses = guesses.into_iter().map(intern).collect();
            self.steps.insert((id, class, is_mark), guesses);
        }
        &self.steps[&(id, class, is_mark)]
    }

    fn guesses(
        &mut self,
        mut config: Config,
        class: ClassId,
        is_mark: bool,
    ) -> Option<Vec<(Config, Event<'a>)>> {
        let automaton = self.automaton;
        let next = |state: StateId| automaton.row(state)[class.index()];
        for (probe, holds) in std::mem::take(&mut config.verdicts) {
            config.require(next(probe), holds)?;
        }
        for state in std::mem::take(&mut config.must_fail) {
            config.forbid(automaton, next(state))?;
        }
        let between = Reading::Between(automaton.contexts[class.index()]);
        let mut guesses = Vec::new();
        let state = match config.reading {
            Reading::Within(state) => next(state),
            Reading::Between(context) => {
                let mode = ModeId(*config.modes.last()?);
                let state = next(automaton.start(mode, context));
                let (reading, event) = if is_mark {
                    (config.reading, Event::Skip)
                } else {
                    (between, Event::Unexpected)
                };
                let mut unmatched = Config { reading, held: false, ..config.clone() };
                guesses.extend(unmatched.forbid(automaton, state).map(|()| (unmatched, event)));
                state
            }
        };
        if goes_on(automaton, state) {
            guesses.push((
                Config { reading: Reading::Within(state), held: false, ..config.clone() },
                Event::Nothing,
            ));
        }
        config.reading = between;
        config.forbid_later(automaton, state);
        for choice in &automaton.accepts[state.index()] {
            let mut chosen = config.clone();
            guesses.extend(
                chosen
                    .require(choice.probe, true)
                    .and_then(|()| self.act(chosen, automaton.actions[choice.action.index()])),
            );
            if config.require(choice.probe, false).is_none() {
                break;
            }
        }
        Some(guesses)
    }

    fn act(
        &mut self,
        mut config: Config,
        Action { outcome, then }: Action,
    ) -> Option<(Config, Event<'a>)> {
        let mut event = Event::of(self.automaton, outcome);
        match then {
            Then::Stay => {}
            Then::Push(_) if config.modes.len() > DEEPEST => {
                self.cut_short = true;
                return None;
            }
            Then::Push(mode) => config.modes.push(mode),
            Then::Pop if config.modes.len() == 1 => event = Event::UnmatchedPop,
            Then::Pop => config.modes.truncate(config.modes.len() - 1),
            Then::Switch(mode) => *config.modes.last_mut()? = mode,
        }
        config.held = event == Event::Nothing;
        Some((config, event))
    }
}
