//! A whole lexer as one automaton that never backs up.
//!
//! It guesses where each match ends, and carries obligations that the guess was right: that no
//! longer match follows, and that lookahead goes the way it was assumed to. On any input exactly
//! one run of guesses meets all its obligations, and that run yields the lexer's items. Apart from
//! the mode stack there are finitely many configurations, which makes equivalence decidable.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::obligations::{Obligations, goes_on};
use crate::automaton::description::{Automaton, Choice, StateId};
use crate::automaton::ids::{ActionId, ClassId, ModeId, Outcome, Then};
use crate::runtime::MAX_MODE_DEPTH;

/// Enough for real grammars, and spent within a few seconds.
pub(super) const MOST_WORK: usize = 60_000_000;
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
    InvalidUtf8,
    UnmatchedPop,
    UnexpectedEnd,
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

/// What sets a character apart from others of its class.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SpecialInput {
    /// It is a byte-order mark.
    Mark,
    /// It is a byte of invalid UTF-8.
    Invalid,
}

/// All that is yielded from one character up to the next.
#[derive(Clone)]
pub(super) struct Yield<'a> {
    /// What becomes of the text up to and with the character.
    pub closing: Event<'a>,
    /// The empty items after it.
    pub empty: Vec<Event<'a>>,
}

/// The guesses about one character.
#[derive(Default)]
pub(super) struct Moves<'a> {
    /// If more input follows.
    pub going_on: Vec<(ConfigId, Yield<'a>)>,
    /// If none does, and that meets the obligations.
    pub ending: Option<Yield<'a>>,
    /// The action of a rule with `until` whose pattern may end here. That guess is not followed.
    pub opens: Option<ActionId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reading {
    /// Between matches, after a character with this context.
    Between(u8),
    Within(StateId),
    /// In a run of `Other` text that the next character belongs to.
    Other,
    /// In an error that the next character belongs to, under `error_span: Prefix`.
    Failing(Failure),
}

/// A scan that will find no match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Failure {
    state: StateId,
    starts_invalid: bool,
}

/// What a byte-order mark would be as the next character.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mark {
    Ordinary,
    Skipped,
    SkippedIfUnmatched,
    /// A `NoMatch` rule has been followed at the start, where a mark would have been skipped first.
    RuledOut,
}

impl Mark {
    pub fn at_start(automaton: &Automaton) -> Self {
        if !automaton.alphabet.utf8 || automaton.extras.keeps_mark {
            Self::Ordinary
        } else if automaton.spells_out_mark(ModeId::MAIN) {
            Self::SkippedIfUnmatched
        } else {
            Self::Skipped
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Config {
    reading: Reading,
    mode: ModeId,
    outer_modes: Vec<ModeId>,
    held: bool,
    /// Whether the item under way holds invalid UTF-8.
    is_spoilt: bool,
    mark: Mark,
    obligations: Obligations,
}

/// An interned configuration.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ConfigId(u32);

/// A way for a match to end, after so many characters of trailing context.
type Ending = (usize, Choice);

pub(super) struct Guesser<'a> {
    automaton: &'a Automaton,
    configs: IndexSet<Config, FxBuildHasher>,
    steps: FxHashMap<(ConfigId, ClassId, Option<SpecialInput>), Moves<'a>>,
    endings: FxHashMap<StateId, BTreeSet<Ending>>,
    longest_context: usize,
    /// For the [`Moves`] under way.
    opens: Option<ActionId>,
    /// Whether a run was dropped for going past [`DEEPEST`].
    pub cut_short: bool,
    pub work: usize,
}

impl Config {
    /// The configuration after these steps, unless one pops what was never pushed.
    fn after(&self, steps: &[Then]) -> Option<Self> {
        let mut next = self.clone();
        for &step in steps {
            match step {
                Then::Push(mode) => {
                    next.outer_modes.push(std::mem::replace(&mut next.mode, ModeId(mode)))
                }
                Then::Pop => next.mode = next.outer_modes.pop()?,
                Then::Switch(mode) => next.mode = ModeId(mode),
                Then::Stay | Then::Script(_) => {}
            }
        }
        Some(next)
    }

    /// An empty match has this result.
    fn add_empty<'a>(&mut self, event: Event<'a>, so_far: &mut Yield<'a>) {
        match event {
            Event::Nothing => {}
            _ if std::mem::take(&mut self.held) => so_far.closing = self.checked(event),
            Event::Skip => {}
            _ => so_far.empty.push(event),
        }
    }

    /// What `event` comes to, given the text of the item that it may end.
    fn checked<'a>(&mut self, event: Event<'a>) -> Event<'a> {
        let ends_spoilt = event != Event::Nothing && std::mem::take(&mut self.is_spoilt);
        match event {
            Event::Token(_) | Event::Skip if ends_spoilt => Event::InvalidUtf8,
            _ => event,
        }
    }
}

impl<'a> Guesser<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let lengths = automaton.extras.scripts.iter().map(|script| script.gives_back as usize);
        Self {
            automaton,
            configs: IndexSet::default(),
            steps: FxHashMap::default(),
            endings: FxHashMap::default(),
            longest_context: lengths.max().unwrap_or(0),
            opens: None,
            cut_short: false,
            work: 0,
        }
    }

    /// Every guess about what comes before the first character.
    pub fn start(&mut self) -> Moves<'a> {
        let contexts = &self.automaton.contexts;
        let config = Config {
            reading: Reading::Between(contexts[ClassId::END.index()]),
            mode: ModeId::MAIN,
            outer_modes: Vec::new(),
            held: false,
            is_spoilt: false,
            mark: Mark::at_start(self.automaton),
            obligations: Obligations::default(),
        };
        self.moves(vec![(config, Event::Nothing)])
    }

    /// Every guess about the next character.
    pub fn step(
        &mut self,
        id: ConfigId,
        class: ClassId,
        special: Option<SpecialInput>,
    ) -> &Moves<'a> {
        let config = &self.configs[id.0 as usize];
        let special =
            special.filter(|&it| it != SpecialInput::Mark || config.mark != Mark::Ordinary);
        if !self.steps.contains_key(&(id, class, special)) {
            let guesses = self.guesses(config.clone(), class, special).unwrap_or_default();
            let moves = Moves { opens: self.opens.take(), ..self.moves(guesses) };
            self.steps.insert((id, class, special), moves);
        }
        &self.steps[&(id, class, special)]
    }

    /// Adds to each guess the empty matches that may follow it. They go with the character before
    /// them, since one that closes held text makes an item that ends there.
    fn moves(&mut self, guesses: Vec<(Config, Event<'a>)>) -> Moves<'a> {
        let mut moves = Moves::default();
        self.work += 8;
        for (mut config, closing) in guesses {
            let mut so_far = Yield { closing: config.checked(closing), empty: Vec::new() };
            if matches!(config.reading, Reading::Between(_))
                && config.obligations.are_met_by_end(self.automaton)
            {
                moves.ending = Some(self.meet_end(config.clone(), so_far.clone()));
            }
            loop {
                self.work += 16 + 2 * config.obligations.count() + so_far.empty.len();
                let followed = self.no_match(&config);
                let id = ConfigId(self.configs.insert_full(config).0 as u32);
                moves.going_on.push((id, so_far.clone()));
                let Some((next, event)) = followed else { break };
                config = next;
                config.add_empty(event, &mut so_far);
            }
        }
        moves
    }

    /// Guesses that no pattern matches next, if a `NoMatch` rule then applies.
    fn no_match(&self, config: &Config) -> Option<(Config, Event<'a>)> {
        let automaton = self.automaton;
        let Reading::Between(context) = config.reading else { return None };
        let (mut next, event) = self.follow(config, automaton.extras.on_no_match(config.mode)?)?;
        next.obligations.forbid_later(automaton, automaton.start(config.mode, context));
        if next.mark != Mark::Ordinary {
            next.mark = Mark::RuledOut;
        }
        Some((next, event))
    }

    fn meet_end(&self, mut config: Config, mut so_far: Yield<'a>) -> Yield<'a> {
        while let Some(action) = self.automaton.extras.at_end(config.mode) {
            let Some((next, event)) = self.follow(&config, action) else { break };
            config = next;
            config.add_empty(event, &mut so_far);
            if self.automaton.actions[action.index()].then == Then::Stay {
                return so_far;
            }
        }
        if config.held || !config.outer_modes.is_empty() {
            config.add_empty(Event::UnexpectedEnd, &mut so_far);
        }
        so_far
    }

    fn guesses(
        &mut self,
        mut config: Config,
        class: ClassId,
        special: Option<SpecialInput>,
    ) -> Option<Vec<(Config, Event<'a>)>> {
        let automaton = self.automaton;
        if special == Some(SpecialInput::Mark) && config.mark == Mark::RuledOut {
            return None;
        }
        if special == Some(SpecialInput::Mark) && config.mark == Mark::Skipped {
            return Some(vec![(Config { mark: Mark::Ordinary, ..config }, Event::Skip)]);
        }
        config.obligations = config.obligations.after(automaton, class)?;
        config.mark = Mark::Ordinary;
        config.held = false;
        config.is_spoilt |= special == Some(SpecialInput::Invalid);
        let mut guesses = Vec::new();
        let state = match config.reading {
            Reading::Other => return Some(self.other_text(&config, class)),
            Reading::Failing(failure) => {
                let state = automaton.row(failure.state)[class.index()];
                let failure = Failure { state, ..failure };
                return (state != StateId::DEAD).then(|| self.error_text(config, class, failure));
            }
            Reading::Within(state) => automaton.row(state)[class.index()],
            Reading::Between(context) => {
                let state = automaton.row(automaton.start(config.mode, context))[class.index()];
                let mut unmatched = config.clone();
                if unmatched.obligations.forbid(automaton, state).is_some() {
                    guesses = self.unmatched(unmatched, state, class, special);
                }
                state
            }
        };
        if goes_on(automaton, state) {
            guesses.push((
                Config { reading: Reading::Within(state), ..config.clone() },
                Event::Nothing,
            ));
        }
        config.reading = Reading::Between(automaton.contexts[class.index()]);
        for (left, choice) in self.endings_from(state).clone() {
            let mut chosen = config.clone();
            if chosen.obligations.promise(automaton, state, left, choice).is_some() {
                guesses.extend(self.act(chosen, choice.action));
            }
        }
        Some(guesses)
    }

    /// No pattern matches at this character, which leads to `state`.
    fn unmatched(
        &mut self,
        config: Config,
        state: StateId,
        class: ClassId,
        special: Option<SpecialInput>,
    ) -> Vec<(Config, Event<'a>)> {
        if special == Some(SpecialInput::Mark) {
            vec![(config, Event::Skip)]
        } else if self.no_match(&config).is_some() {
            // That was guessed before the character.
            Vec::new()
        } else if self.automaton.extras.on_other(config.mode).is_some() {
            self.other_text(&config, class)
        } else {
            let state =
                if self.automaton.extras.errors_span_prefix { state } else { StateId::DEAD };
            self.error_text(config, class, Failure { state, starts_invalid: special.is_some() })
        }
    }

    /// The character is in an error, which ends after it or goes on.
    fn error_text(
        &self,
        mut config: Config,
        class: ClassId,
        failure: Failure,
    ) -> Vec<(Config, Event<'a>)> {
        let mut guesses = Vec::new();
        if goes_on(self.automaton, failure.state) {
            let longer = Config { reading: Reading::Failing(failure), ..config.clone() };
            guesses.push((longer, Event::Nothing));
        }
        config.reading = Reading::Between(self.automaton.contexts[class.index()]);
        config.obligations.stop_after(self.automaton, failure.state);
        let event = if failure.starts_invalid { Event::InvalidUtf8 } else { Event::Unexpected };
        guesses.push((config, event));
        guesses
    }

    /// The character is `Other` text, and the run ends after it or goes on.
    fn other_text(&mut self, config: &Config, class: ClassId) -> Vec<(Config, Event<'a>)> {
        let context = self.automaton.contexts[class.index()];
        let stop = self.automaton.other_stop(config.mode, context);
        let mut guesses = Vec::new();
        let mut longer = Config { reading: Reading::Other, ..config.clone() };
        if longer.obligations.require(stop, false).is_some() {
            guesses.push((longer, Event::Nothing));
        }
        let mut ended = Config { reading: Reading::Between(context), ..config.clone() };
        let action = self.automaton.extras.on_other(config.mode);
        if let Some(action) = action.filter(|_| ended.obligations.require(stop, true).is_some()) {
            guesses.extend(self.act(ended, action));
        }
        guesses
    }

    /// The ways for the text that led to `state` to be all that a match keeps.
    fn endings_from(&mut self, state: StateId) -> &BTreeSet<Ending> {
        let automaton = self.automaton;
        self.endings.entry(state).or_insert_with(|| {
            let mut endings = BTreeSet::new();
            let mut states = BTreeSet::from([state]);
            for left in 0.. {
                let choices = states.iter().flat_map(|state| &automaton.accepts[state.index()]);
                let fits = |it: &&Choice| {
                    automaton.extras.gives_back(automaton.actions[it.action.index()].then) == left
                };
                endings.extend(choices.filter(fits).map(|&choice| (left, choice)));
                if left == self.longest_context || self.work > MOST_WORK {
                    break;
                }
                self.work += states.len() * automaton.alphabet.class_count;
                states = states.iter().flat_map(|&state| automaton.row(state)).copied().collect();
            }
            endings
        })
    }

    /// The modes after an action and its result, unless it pops what was never pushed.
    fn follow(&self, config: &Config, action: ActionId) -> Option<(Config, Event<'a>)> {
        let action = self.automaton.actions[action.index()];
        let next = config.after(self.automaton.extras.steps(&action.then))?;
        Some((next, Event::of(self.automaton, action.outcome)))
    }

    /// A match of some text ends here.
    fn act(&mut self, config: Config, action: ActionId) -> Option<(Config, Event<'a>)> {
        let then = &self.automaton.actions[action.index()].then;
        if self.automaton.extras.closer(*then).is_some() {
            self.opens = Some(action);
            return None;
        }
        let steps = self.automaton.extras.steps(then);
        self.work += steps.len();
        let (mut next, event) =
            self.follow(&config, action).unwrap_or((config, Event::UnmatchedPop));
        // So many steps might pass the lexer's own limit on the way.
        if next.outer_modes.len() > DEEPEST || DEEPEST + steps.len() > MAX_MODE_DEPTH {
            self.cut_short = true;
            return None;
        }
        next.held = event == Event::Nothing;
        Some((next, event))
    }
}
