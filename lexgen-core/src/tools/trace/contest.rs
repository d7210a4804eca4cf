//! How each rule fares at one position of the input.

use std::ops::Range;

use indexmap::IndexMap;

use super::{Defeat, Tracer};
use crate::automaton::description::StateId;
use crate::automaton::ids::ClassId;
use crate::automaton::input::Input;
use crate::automaton::input::utf8::{self, Decoded};
use crate::automaton::tables::Point;
use crate::compiler::dfa::Dfa;
use crate::compiler::spec::{RuleId, Spec};
use crate::compiler::term::Term;
use crate::runtime::cursor::Cursor;
use crate::runtime::engine::echo::{EchoAttempt, Reading};

/// How many endings and characters of lookahead one trace may look at. The lexer only needs the
/// winner, and remembers what has failed. Ranking every rule can take quadratic time.
const MOST_WORK: usize = 20_000_000;

/// Ranking the rules would take too long.
#[derive(Clone, Copy, Debug)]
pub struct TooMuchWork;

#[derive(Clone, Copy)]
pub(super) struct Finisher {
    pub rule: RuleId,
    pub end: usize,
}

pub(super) struct Ranking {
    pub winner: Option<Finisher>,
    pub losers: Vec<(Finisher, Defeat)>,
    pub looked_end: usize,
}

/// The rules after some characters.
pub(super) struct Standing {
    pub character: Range<usize>,
    pub live: Vec<(RuleId, Term)>,
    pub matching: Vec<RuleId>,
    pub dropped: Vec<RuleId>,
}

#[derive(Clone, Copy)]
struct Visit {
    pos: usize,
    state: StateId,
}

struct Verdict {
    holds: bool,
    looked_end: usize,
}

pub(super) struct Contest<'c> {
    spec: &'c Spec,
    dfa: &'c Dfa,
    input: &'c [u8],
    /// From the start state on. The last is the dead state, unless the input ends first.
    path: Vec<Visit>,
    read_end: usize,
    /// Where each of the mode's echoes ends, if it matches.
    echo_ends: IndexMap<RuleId, Option<usize>>,
    work: usize,
}

impl<'c> Contest<'c> {
    pub fn new(tracer: Tracer<'c>, input: &'c [u8], cursor: &Cursor) -> Self {
        let Tracer { spec, dfa, tables, .. } = tracer;
        let whole = Input::whole(input);
        // A term may be left that matches nothing, so the real tables say where reading ends.
        let start =
            Point { pos: cursor.pos(), state: tables.ungated_start(cursor.start(tables, whole)) };
        let mut reading = Reading { tables, input: whole, reach: 0, steps: 0 };
        let echo_end = |&rule: &RuleId| {
            let mut attempt = EchoAttempt::new(&reading, cursor, spec.echo_id(rule)?, start.pos);
            let len = attempt.finish(&mut reading, cursor).ok().flatten();
            Some((rule, len.map(|len| start.pos + len)))
        };
        let rules = spec.modes[cursor.mode().index()].rules.iter().filter(|_| !input.is_empty());
        let echo_ends: IndexMap<RuleId, Option<usize>> = rules.filter_map(echo_end).collect();
        let read_end = echo_ends
            .values()
            .flatten()
            .fold(tables.end_of_path(whole, start).pos, |a, &b| a.max(b));
        let mut contest = Self { spec, dfa, input, path: Vec::new(), read_end, echo_ends, work: 0 };
        let mut at = Visit { pos: cursor.pos(), state: contest.start_state(cursor) };
        contest.path.push(at);
        while at.pos <= read_end && at.pos < input.len() {
            let (class, len) = contest.read(at.pos);
            let is_live = at.pos < read_end;
            let state = if is_live { dfa.row(at.state)[class.index()] } else { StateId::DEAD };
            at = Visit { pos: at.pos + len, state };
            contest.path.push(at);
        }
        contest
    }

    pub fn read_end(&self) -> usize {
        self.read_end
    }

    pub fn last_step(&self) -> usize {
        self.path.len() - 1
    }

    /// Goes back along the path, so each rule is first met at its longest match.
    pub fn rank(&mut self) -> Result<Ranking, TooMuchWork> {
        let mut matched: IndexMap<RuleId, usize> = IndexMap::new();
        let mut has_matched = vec![false; self.spec.rules.len()];
        let mut refused: IndexMap<RuleId, usize> = IndexMap::new();
        let mut looked_end = self.read_end;
        for step in (1..self.path.len()).rev() {
            let Visit { pos, state } = self.path[step];
            for ending in &self.dfa.endings[state.index()] {
                self.charge()?;
                if has_matched[ending.rule.index()] || !self.fits_text(ending.rule, pos) {
                    continue;
                }
                let verdict = self.probe(ending.probe, pos)?;
                if matched.is_empty() {
                    looked_end = looked_end.max(verdict.looked_end);
                }
                has_matched[ending.rule.index()] = verdict.holds;
                let list = if verdict.holds { &mut matched } else { &mut refused };
                list.entry(ending.rule).or_insert(pos);
            }
        }
        refused.retain(|rule, _| !has_matched[rule.index()]);

        let finisher = |(rule, end): (RuleId, usize)| Finisher { rule, end };
        let mut matched = matched.into_iter().map(finisher);
        let winner = matched.next();
        let beaten = matched.map(|loser| {
            let is_as_long = winner.is_some_and(|winner| winner.end == loser.end);
            (loser, if is_as_long { Defeat::Later } else { Defeat::Shorter })
        });
        let refused = refused.into_iter().map(|it| (finisher(it), Defeat::WhatFollows));
        let misled = self.misled_echoes()?.into_iter().map(|it| (it, Defeat::OtherText));
        Ok(Ranking { winner, losers: beaten.chain(refused).chain(misled).collect(), looked_end })
    }

    pub fn standing(&mut self, step: usize) -> Result<Standing, TooMuchWork> {
        let dfa = self.dfa;
        let Visit { pos, state } = self.path[step];
        let before = self.path[step.saturating_sub(1)];
        // A rule that a mode includes twice is listed once.
        let live_in = |state: StateId| -> IndexMap<RuleId, Term> {
            dfa.states[state.index()].live.iter().map(|it| (it.rule, it.term)).collect()
        };
        let live = live_in(state);
        let dropped = live_in(before.state).into_keys().filter(|rule| !live.contains_key(rule));
        let dropped = dropped.collect();
        let mut matching = Vec::new();
        // The empty text is no match.
        if step > 0 {
            for ending in &dfa.endings[state.index()] {
                if self.fits_text(ending.rule, pos) && self.probe(ending.probe, pos)?.holds {
                    matching.push(ending.rule);
                }
            }
        }
        Ok(Standing { character: before.pos..pos, live: Vec::from_iter(live), matching, dropped })
    }

    /// False for an echo whose match does not end at `pos`.
    fn fits_text(&self, rule: RuleId, pos: usize) -> bool {
        self.echo_ends.get(&rule).is_none_or(|&end| end == Some(pos))
    }

    /// The echoes that do not match, but would if another text were remembered.
    fn misled_echoes(&mut self) -> Result<Vec<Finisher>, TooMuchWork> {
        let dfa = self.dfa;
        let mut ends: IndexMap<RuleId, usize> = IndexMap::new();
        let Visit { mut pos, mut state } = self.path[0];
        let has_failed = self.echo_ends.values().any(Option::is_none);
        while has_failed && state != StateId::DEAD {
            let (class, len) = self.read(pos);
            (pos, state) = (pos + len, dfa.row(state)[class.index()]);
            for ending in &dfa.endings[state.index()] {
                if self.echo_ends.get(&ending.rule) == Some(&None)
                    && self.probe(ending.probe, pos)?.holds
                {
                    ends.insert(ending.rule, pos);
                }
            }
        }
        Ok(ends.into_iter().map(|(rule, end)| Finisher { rule, end }).collect())
    }

    fn probe(&mut self, mut state: StateId, mut pos: usize) -> Result<Verdict, TooMuchWork> {
        while state != StateId::DEAD && state != StateId::HOLDS {
            self.charge()?;
            let (class, len) = self.read(pos);
            state = self.dfa.probe_row(state)[class.index()];
            pos += len;
        }
        Ok(Verdict { holds: state == StateId::HOLDS, looked_end: pos })
    }

    fn charge(&mut self) -> Result<(), TooMuchWork> {
        self.work += 1;
        if self.work > MOST_WORK { Err(TooMuchWork) } else { Ok(()) }
    }

    fn start_state(&self, cursor: &Cursor) -> StateId {
        let before = &self.input[cursor.origin()..cursor.pos()];
        let class = match before.last() {
            None => ClassId::END,
            Some(&byte) if !self.spec.utf8 => self.class_of(Some(byte.into())),
            Some(_) => self.class_of(utf8::decode_last(before)),
        };
        self.dfa.starts[self.dfa.entry(cursor.mode().index(), self.dfa.classes.side(class))]
    }

    /// The class of the character at `pos`, and its length.
    fn read(&self, pos: usize) -> (ClassId, usize) {
        match &self.input[pos..] {
            [] => (ClassId::END, 0),
            &[byte, ..] if !self.spec.utf8 => (self.class_of(Some(byte.into())), 1),
            rest => match utf8::decode(rest) {
                Decoded::Char(value, len) => (self.class_of(Some(value)), len),
                Decoded::Invalid | Decoded::Short => (self.class_of(None), 1),
            },
        }
    }

    /// `None` stands for a byte of invalid UTF-8.
    fn class_of(&self, value: Option<u32>) -> ClassId {
        self.dfa.classes.alphabet.class_of(value.unwrap_or(char::REPLACEMENT_CHARACTER.into()))
    }
}
