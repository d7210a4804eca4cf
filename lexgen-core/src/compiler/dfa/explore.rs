//! The construction of Owens, Reppy and Turon: one DFA for all rules, whose states are vectors of
//! terms, found by deriving once for each derivative class.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::probes::Probes;
use crate::Limits;
use crate::automaton::description::{Alphabet, StateId};
use crate::automaton::format::{MAX_CELLS, MAX_CLASSES};
use crate::automaton::ids::ClassId;
use crate::compiler::limits::Limit;
use crate::compiler::spec::{On, Rule, RuleId, Spec};
use crate::compiler::syntax::{Contexts, Expr, Side};
use crate::compiler::term::{Classes, Direction, Term, Terms};

/// What is left of one rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Live {
    pub rule: RuleId,
    pub term: Term,
    /// What the rest of the input must match for the rule to be still running. It is `ANYTHING`
    /// except for a `shortest` rule that has passed an end whose lookahead is not yet known to fail.
    pub provided: Term,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// The rules that can still match, in order of priority.
    pub live: Box<[Live]>,
    /// The character before, if an assertion may care; else `Side::Edge`.
    pub before: Side,
    /// Set on a start state whose `shortest` rules would otherwise end at once, with no text.
    fresh: bool,
    /// Whether it reads a half of an echo. In other states, an echo stands for all that it could match.
    pub is_half: bool,
}

/// A rule that matches if the token ends in some state and the rest of the input meets a condition.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    pub rule: RuleId,
    pub condition: Term,
    /// The condition as a state of [`Dfa::probes`].
    pub probe: StateId,
}

/// A limit was passed, and this rule is the most to blame.
pub(crate) struct Overflow {
    pub limit: Limit,
    pub rule: Option<RuleId>,
}

pub(crate) struct Dfa {
    pub terms: Terms,
    pub classes: Classes,
    /// The first is the dead state.
    pub states: IndexSet<State, FxBuildHasher>,
    /// For each state, its successor on each class.
    pub next: Vec<StateId>,
    /// For each state, every rule that may end there, in order of priority.
    pub endings: Vec<Vec<Ending>>,
    /// What assertions can know about the character before a token.
    pub contexts: Vec<Side>,
    /// The start state for each mode and context.
    pub starts: Vec<StateId>,
    pub probes: Probes,
    /// Beside `starts`: the probe that holds where a run of `Other` text ends. Empty if no mode has
    /// such a rule.
    pub other_stops: Vec<StateId>,
    /// For each half of each echo, a start state for each context.
    pub half_starts: Vec<StateId>,
    /// Each rule's whole term.
    pub rules: Vec<Term>,
    /// For each rule, whether it has `\k<name>`.
    is_echo: Vec<bool>,
}

/// What the rule's match is, trailing context included.
fn whole_term(terms: &mut Terms, rule: &Rule) -> Term {
    let Some(pattern) = &rule.pattern else { return Term::NOTHING };
    let mut head = terms.lower(pattern, Direction::Forward);
    let Some(trailing) = &rule.trailing else { return head };
    // Something must be left once the context is given back.
    if terms.nullable(head) != Contexts::NONE {
        let not_empty = terms.not(Term::EPSILON);
        head = terms.and(vec![head, not_empty]);
    }
    let context = terms.lower(&trailing.pattern, Direction::Forward);
    terms.concat(head, context)
}

/// Each half of each echo, with the trailing context in the tail.
fn halves(terms: &mut Terms, spec: &Spec) -> Vec<Live> {
    let mut halves = Vec::new();
    for (rule, _, echo) in spec.echoes() {
        let context = spec.rule(rule).trailing.iter().map(|it| it.pattern.clone());
        let tail = Expr::sequence([echo.tail.clone()].into_iter().chain(context).collect());
        let whole = |half: &Expr| Live {
            rule,
            term: terms.lower(half, Direction::Forward),
            provided: Term::ANYTHING,
        };
        halves.extend([&echo.head, &tail].map(whole));
    }
    halves
}

impl Dfa {
    pub fn build(spec: &Spec, limits: &Limits) -> Result<Self, Overflow> {
        let mut terms = Terms::limited(spec.utf8, limits);
        let mut rules = Vec::new();
        for id in spec.rule_ids() {
            rules.push(whole_term(&mut terms, spec.rule(id)));
            terms.check().map_err(|limit| Overflow { limit, rule: Some(id) })?;
        }
        let halves = halves(&mut terms, spec);
        let classes = Classes::new(&mut terms);
        if classes.count() > MAX_CLASSES {
            return Err(Overflow { limit: Limit::Memory, rule: None });
        }
        let contexts: IndexSet<Side> =
            classes.alphabet.classes().map(|it| classes.behind(classes.side(it))).collect();
        let (next, endings, starts) = (Vec::new(), Vec::new(), Vec::new());
        let (states, probes) = (IndexSet::default(), Probes::new());
        let contexts = contexts.into_iter().collect();
        let mut dfa = Self {
            terms,
            classes,
            states,
            next,
            endings,
            contexts,
            starts,
            probes,
            other_stops: Vec::new(),
            half_starts: Vec::new(),
            rules,
            is_echo: spec.rules.iter().map(|rule| rule.echo.is_some()).collect(),
        };
        dfa.explore(spec, &halves, limits)
            .map_err(|limit| Overflow { limit, rule: dfa.busiest_rule() })?;
        let stop_rows = dfa.stop_rows(spec);
        dfa.probes
            .explore(
                &mut dfa.terms,
                &mut dfa.classes,
                limits.states - dfa.states.len().min(limits.states),
            )
            .map_err(|(limit, first)| {
                let rule = dfa.endings.iter().flatten().find(|ending| ending.probe == first);
                Overflow { limit, rule: rule.map(|ending| ending.rule) }
            })?;
        let add = |row: Option<Vec<StateId>>| row.map_or(StateId::HOLDS, |row| dfa.probes.add(row));
        dfa.other_stops = stop_rows.into_iter().map(add).collect();
        Ok(dfa)
    }

    /// For each start state of a mode with an `Other` rule, the first step of its stop probe.
    fn stop_rows(&mut self, spec: &Spec) -> Vec<Option<Vec<StateId>>> {
        let has_other = |mode: usize| spec.on_rule(&spec.modes[mode], On::Other).is_some();
        if !(0..spec.modes.len()).any(has_other) {
            return Vec::new();
        }
        let entries = 0..self.starts.len();
        let row = |entry: usize| {
            has_other(entry / self.contexts.len()).then(|| self.stop_row(self.starts[entry]))
        };
        entries.map(row).collect()
    }

    /// The first character is read apart, since only a match of some text stops the run.
    fn stop_row(&mut self, start: StateId) -> Vec<StateId> {
        let mut row = vec![StateId::HOLDS; Alphabet::FIRST_CLASS];
        for class in self.classes.alphabet.classes().skip(Alphabet::FIRST_CLASS) {
            let next = self.row(start)[class.index()];
            let state = &self.states[next.index()];
            let matches = |it: &Live| self.terms.followed_by(it.term, Term::ANYTHING);
            let matches = state.live.iter().map(matches).collect();
            let condition = self.terms.or(matches);
            let before = self.classes.behind(self.classes.side(class));
            row.push(self.probes.intern(&self.terms, condition, before));
        }
        row
    }

    /// The index into [`Self::starts`] for a match in this mode, after a character of this sort.
    pub fn entry(&self, mode: usize, before: Side) -> usize {
        let context = self.contexts.iter().position(|&it| it == self.classes.behind(before));
        mode * self.contexts.len() + context.unwrap_or(0)
    }

    pub fn is_echo(&self, rule: RuleId) -> bool {
        self.is_echo[rule.index()]
    }

    pub fn probe_row(&self, probe: StateId) -> &[StateId] {
        &self.probes.next[probe.index() * self.classes.count()..][..self.classes.count()]
    }

    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.classes.count()..][..self.classes.count()]
    }

    fn explore(&mut self, spec: &Spec, halves: &[Live], limits: &Limits) -> Result<(), Limit> {
        self.intern(Vec::new(), Side::Edge, false, false);
        for mode in &spec.modes {
            let whole = |&rule: &RuleId| Live {
                rule,
                term: self.rules[rule.index()],
                provided: Term::ANYTHING,
            };
            let live: Vec<Live> =
                mode.rules.iter().map(whole).filter(|it| it.term != Term::NOTHING).collect();
            let fresh = live.iter().any(|it| {
                self.ends_early(spec, it.rule) && self.terms.end_condition(it.term) != Term::NOTHING
            });
            for before in self.contexts.clone() {
                let start = self.intern(live.clone(), before, fresh, false);
                self.starts.push(start);
            }
        }
        for &half in halves {
            for before in self.contexts.clone() {
                let start = self.intern(vec![half], before, false, true);
                self.half_starts.push(start);
            }
        }
        while self.endings.len() < self.states.len() {
            self.expand(spec);
            self.terms.check()?;
            if self.states.len() - 1 > limits.states {
                return Err(Limit::States);
            } else if self.next.len() > MAX_CELLS / 4 {
                return Err(Limit::Memory);
            }
        }
        Ok(())
    }

    /// Where an echo first ends depends on its text, so the runtime sees to that.
    fn ends_early(&self, spec: &Spec, rule: RuleId) -> bool {
        spec.rule(rule).shortest && !self.is_echo(rule)
    }

    /// Works out the endings and transitions of the first state that has none yet.
    fn expand(&mut self, spec: &Spec) {
        let State { ref live, before, fresh, is_half } = self.states[self.endings.len()];
        let (mut live, mut endings) = (live.to_vec(), Vec::new());
        for it in &mut live {
            let ends_here = self.terms.end_condition(it.term);
            if ends_here == Term::NOTHING {
                continue;
            }
            let condition = self.terms.and(vec![it.provided, ends_here]);
            endings.push(Ending {
                rule: it.rule,
                condition,
                probe: self.probes.intern(&self.terms, condition, before),
            });
            if self.ends_early(spec, it.rule) && !fresh {
                let not_ended = self.terms.not(ends_here);
                it.provided = self.terms.and(vec![it.provided, not_ended]);
            }
        }
        self.terms.charge(
            self.classes.count() / 8,
            self.classes.count() * size_of::<StateId>() + size_of_val(&endings[..]),
        );
        self.endings.push(endings);

        let roots = live
            .iter()
            .flat_map(|it| [it.term, it.provided])
            .filter(|&term| term != Term::ANYTHING);
        let leaders = self.classes.leaders(&mut self.terms, roots);
        let mut row = vec![StateId::DEAD; leaders.len()];
        for (class, &leader) in leaders.iter().enumerate().skip(Alphabet::FIRST_CLASS) {
            if leader.index() == class && self.terms.check().is_ok() {
                row[class] = self.derive(&live, before, leader, is_half);
            }
        }
        self.next.extend(leaders.iter().map(|leader| row[leader.index()]));
    }

    fn derive(&mut self, live: &[Live], before: Side, class: ClassId, is_half: bool) -> StateId {
        let symbol = self.classes.symbol(before, class);
        let mut derive = |term: Term| match term {
            Term::ANYTHING => Some(term),
            _ => Some(self.terms.derive(term, symbol)).filter(|&it| it != Term::NOTHING),
        };
        let step = |it: &Live| {
            Some(Live { rule: it.rule, term: derive(it.term)?, provided: derive(it.provided)? })
        };
        let live = live.iter().filter_map(step).collect();
        self.intern(live, self.classes.behind(symbol.side), false, is_half)
    }

    fn intern(&mut self, live: Vec<Live>, before: Side, fresh: bool, is_half: bool) -> StateId {
        let is_half = is_half && !live.is_empty();
        let cares = live
            .iter()
            .any(|it| self.terms.has_assertion(it.term) || self.terms.has_assertion(it.provided));
        let (before, bytes) =
            (if cares { before } else { Side::Edge }, 96 + size_of_val(&live[..]));
        let (index, is_new) =
            self.states.insert_full(State { live: live.into(), before, fresh, is_half });
        self.terms.charge(1, if is_new { bytes } else { 0 });
        StateId(index as u32)
    }

    /// The rule that has the most different terms in the states so far.
    fn busiest_rule(&self) -> Option<RuleId> {
        let (mut seen, mut counts) = (FxHashSet::default(), vec![0; self.rules.len()]);
        for live in self.states.iter().flat_map(|state| &state.live) {
            counts[live.rule.index()] += usize::from(seen.insert(live));
        }
        (0..counts.len()).rev().max_by_key(|&rule| counts[rule]).map(|rule| RuleId(rule as u32))
    }
}
