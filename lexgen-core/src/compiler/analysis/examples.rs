//! Shortest inputs that reach each state, and what the lexer makes of an input.

use crate::automaton::description::StateId;
use crate::automaton::ids::ClassId;
use crate::compiler::dfa::Dfa;
use crate::compiler::limits::Limit;
use crate::compiler::spec::{RuleId, Spec};
use crate::compiler::syntax::Side;
use crate::compiler::term::Term;
use crate::runtime::explain::quoted;

/// An input, read from one start state.
#[derive(Clone)]
pub(crate) struct Example {
    /// An index into [`Dfa::starts`].
    pub entry: usize,
    pub token: Vec<ClassId>,
    /// What follows the token, up to the end of the input.
    pub rest: Vec<ClassId>,
}

#[derive(Clone, Copy)]
enum Source {
    Entry(usize),
    State(StateId),
}

/// The states that some non-empty text reaches.
pub(crate) struct Reached {
    /// Nearest first.
    pub states: Vec<StateId>,
    came_by: Vec<Option<(Source, ClassId)>>,
}

impl Reached {
    pub fn new(spec: &Spec, dfa: &Dfa) -> Self {
        let mut reached = Self { states: Vec::new(), came_by: vec![None; dfa.states.len()] };
        for entry in entries(spec, dfa) {
            reached.visit(dfa, Source::Entry(entry), dfa.starts[entry]);
        }
        let mut done = 0;
        while let Some(&state) = reached.states.get(done) {
            reached.visit(dfa, Source::State(state), state);
            done += 1;
        }
        reached
    }

    fn visit(&mut self, dfa: &Dfa, source: Source, state: StateId) {
        for &class in &dfa.classes.preferred {
            let next = dfa.row(state)[class.index()];
            if next != StateId::DEAD && self.came_by[next.index()].is_none() {
                self.came_by[next.index()] = Some((source, class));
                self.states.push(next);
            }
        }
    }

    /// A shortest token that reaches `state`, followed by `rest`.
    pub fn example(&self, mut state: StateId, rest: Vec<ClassId>) -> Option<Example> {
        let mut token = Vec::new();
        loop {
            let (source, class) = self.came_by[state.index()]?;
            token.push(class);
            match source {
                Source::State(before) => state = before,
                Source::Entry(entry) => {
                    return Some(Example { entry, token: token.into_iter().rev().collect(), rest });
                }
            }
        }
    }
}

/// The start states that a lexer can be in, as indices into [`Dfa::starts`].
pub(crate) fn entries(spec: &Spec, dfa: &Dfa) -> Vec<usize> {
    let count = dfa.contexts.len();
    let modes = (0..spec.modes.len()).filter(|&mode| !spec.modes[mode].is_only_included);
    modes.flat_map(|mode| mode * count..(mode + 1) * count).collect()
}

/// A shortest rest of the input that meets `condition` after a token that ends in `state`.
pub(crate) fn satisfy(
    dfa: &mut Dfa,
    state: StateId,
    condition: Term,
) -> Result<Option<Vec<ClassId>>, Limit> {
    match condition {
        Term::ANYTHING => Ok(Some(Vec::new())),
        _ => {
            dfa.terms.shortest_match(&mut dfa.classes, condition, dfa.states[state.index()].before)
        }
    }
}

/// A shortest rest of the input that meets `condition`, and starts with a character that leaves
/// no match to be had from `state`, but perhaps for an echo's.
pub(crate) fn dead_end(
    dfa: &mut Dfa,
    state: StateId,
    condition: Term,
) -> Result<Option<Vec<ClassId>>, Limit> {
    let mut best: Option<Vec<ClassId>> = None;
    for class in dfa.classes.preferred.clone() {
        let symbol = dfa.classes.symbol(dfa.states[state.index()].before, class);
        let mut parts = vec![dfa.terms.derive(condition, symbol)];
        for live in &dfa.states[dfa.row(state)[class.index()].index()].live {
            if dfa.is_echo(live.rule) {
                continue;
            }
            let matched = dfa.terms.followed_by(live.term, Term::ANYTHING);
            let matched = dfa.terms.and(vec![live.provided, matched]);
            parts.push(dfa.terms.not(matched));
        }
        let (wanted, before) = (dfa.terms.and(parts), dfa.classes.behind(symbol.side));
        let rest = dfa.terms.shortest_match(&mut dfa.classes, wanted, before)?;
        if let Some(rest) =
            rest.filter(|rest| best.as_ref().is_none_or(|best| rest.len() + 1 < best.len()))
        {
            best = Some([vec![class], rest].concat());
        }
    }
    Ok(best)
}

impl Example {
    pub fn witness(&self, dfa: &Dfa) -> String {
        dfa.classes.spell(&self.token) + &dfa.classes.spell(&self.rest)
    }

    pub fn mode(&self, dfa: &Dfa) -> usize {
        self.entry / dfa.contexts.len()
    }

    /// The token in backticks, with whatever else it takes.
    pub fn describe(&self, spec: &Spec, dfa: &Dfa) -> String {
        let mode = self.mode(dfa);
        let context = dfa.contexts[self.entry % dfa.contexts.len()];
        let mut text = quoted(&dfa.classes.spell(&self.token));
        if !self.rest.is_empty() {
            text += &format!(" before {}", quoted(&dfa.classes.spell(&self.rest)));
        }
        let gives_context =
            |class: &&ClassId| dfa.classes.behind(dfa.classes.side(**class)) == context;
        if let Some(&class) =
            dfa.classes.preferred.iter().find(gives_context).filter(|_| context != Side::Edge)
        {
            text += &format!(" after {}", quoted(&dfa.classes.spell(&[class])));
        }
        if mode > 0 {
            text += &format!(" in mode `{}`", spec.modes[mode].name);
        }
        text
    }

    /// The rule that wins at the start of the input.
    pub fn winner(&self, dfa: &Dfa) -> Option<RuleId> {
        let input = [&self.token[..], &self.rest].concat();
        longest_match(dfa, self.entry, &input, None).map(|found| found.rule)
    }
}

pub(crate) struct Match {
    pub rule: RuleId,
    /// In characters, with its trailing context.
    pub len: usize,
}

/// The match at the start of `input`, from one of [`Dfa::starts`]. Of the echoes, only `echo` is tried.
pub(crate) fn longest_match(
    dfa: &Dfa,
    entry: usize,
    input: &[ClassId],
    echo: Option<RuleId>,
) -> Option<Match> {
    let step = |state: &mut StateId, class: &ClassId| {
        *state = dfa.row(*state)[class.index()];
        (*state != StateId::DEAD).then_some(*state)
    };
    let states: Vec<StateId> = input.iter().scan(dfa.starts[entry], step).collect();
    (1..=states.len()).rev().find_map(|len| {
        let endings = dfa.endings[states[len - 1].index()].iter();
        let mut tried = endings.filter(|it| !dfa.is_echo(it.rule) || echo == Some(it.rule));
        let ending = tried.find(|it| holds(dfa, it.probe, &input[len..]))?;
        Some(Match { rule: ending.rule, len })
    })
}

/// The probe's verdict on the whole rest of an input.
pub(crate) fn holds(dfa: &Dfa, mut probe: StateId, rest: &[ClassId]) -> bool {
    for class in rest.iter().chain([&ClassId::END]) {
        if probe <= StateId::HOLDS {
            break;
        }
        probe = dfa.probe_row(probe)[class.index()];
    }
    probe == StateId::HOLDS
}
