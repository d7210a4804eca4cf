//! Why the lexer made the item that it did. This is for `lexgen-cli play`, and is no promise.
//!
//! `replay` runs the real lexer up to the match in question. `contest` then reads that match again
//! on the automaton as it was before minimising, whose states still know each rule.

mod contest;
mod replay;
mod rules;

use std::ops::Range;

pub use self::contest::TooMuchWork;
use self::contest::{Contest, Finisher};
use self::replay::Replayed;
use self::rules::RuleBook;
pub use self::rules::RuleSource;
use crate::compiler::dfa::Dfa;
use crate::compiler::diagnostic::Sources;
use crate::compiler::spec::{On, RuleId, Spec};
use crate::runtime::{ModeId, Tables, WithSkipped};
use crate::tools::regex::groups_of_match;

/// The most rules in one list of a [`Trace`].
const MOST_LISTED: usize = 100;
/// The most bytes of a [`Remainder`]'s pattern.
const LONGEST_PATTERN: usize = 400;

/// What to explain of an item.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    /// Which of the matches that `more` joined into the item. By default the last, which decided.
    pub part: Option<usize>,
    /// How many characters to read for [`Trace::step`]. Too many means all.
    pub step: usize,
}

/// The story of one match. Offsets count bytes of the input.
#[derive(Clone, Debug)]
pub struct Trace {
    pub part: usize,
    pub part_count: usize,
    /// What the lexer moved past.
    pub span: Range<usize>,
    /// Outermost first, with the current mode last.
    pub modes_before: Vec<ModeId>,
    pub modes_after: Vec<ModeId>,
    pub winner: Winner,
    /// The longest first, and then by priority.
    pub rivals: Listed<Rival>,
    /// The end of the last character after which some rule could still match.
    pub read_end: usize,
    /// The end of what lookahead read until the winner was known. At least `read_end`.
    pub looked_end: usize,
    pub groups: Vec<Group>,
    pub step: Step,
}

/// The first entries of a list that may be long.
#[derive(Clone, Debug)]
pub struct Listed<T> {
    pub first: Vec<T>,
    pub count: usize,
}

impl<T> Listed<T> {
    fn new<S>(all: Vec<S>, describe: impl FnMut(S) -> T) -> Self {
        Self { count: all.len(), first: all.into_iter().take(MOST_LISTED).map(describe).collect() }
    }
}

#[derive(Clone, Debug)]
pub enum Winner {
    /// `end` is where its pattern ends: past the span with `trailing`, and inside it with `until`.
    Pattern {
        rule: RuleSource,
        end: usize,
    },
    On(RuleSource),
    /// The lexer skips the mark itself.
    ByteOrderMark,
    /// No rule matches, so this is an error.
    Nobody,
}

#[derive(Clone, Debug)]
pub struct Rival {
    pub rule: RuleSource,
    /// Where its longest match ends.
    pub end: usize,
    pub defeat: Defeat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defeat {
    Shorter,
    /// It is as long as the winner, which comes first in the mode.
    Later,
    /// It could have ended there, but for its lookahead or an assertion.
    WhatFollows,
    /// It would have, if its `\k<name>` stood for another text.
    OtherText,
}

/// A named group of the winner.
#[derive(Clone, Debug)]
pub struct Group {
    pub name: String,
    /// `None` if it took no part in the match.
    pub span: Option<Range<usize>>,
}

/// The rules after some characters have been read.
#[derive(Clone, Debug)]
pub struct Step {
    /// How many have been read.
    pub index: usize,
    /// How many can be, with the one that no rule takes.
    pub last: usize,
    /// The one just read. Empty before the first.
    pub character: Range<usize>,
    pub live: Listed<Remainder>,
    /// The rules that this character put out.
    pub dropped: Listed<RuleSource>,
}

#[derive(Clone, Debug)]
pub struct Remainder {
    pub rule: RuleSource,
    /// The rule's derivative. Empty if it can take nothing more.
    pub pattern: String,
    pub matches_here: bool,
}

/// What a compiled spec lends to a trace.
#[derive(Clone, Copy)]
pub(crate) struct Tracer<'t> {
    pub spec: &'t Spec,
    pub dfa: &'t Dfa,
    pub tables: &'t Tables,
    pub sources: &'t Sources,
}

impl Tracer<'_> {
    pub fn trace(
        self,
        lexer: WithSkipped<'_, &Tables>,
        question: Question,
    ) -> Result<Option<Trace>, TooMuchWork> {
        let (input, machine) = lexer.into_parts();
        let Some(replayed) = replay::replay(self.tables, input, machine, question.part) else {
            return Ok(None);
        };
        let book = RuleBook::new(self.spec, self.sources);
        let skips_mark = replayed.after.origin() > replayed.before.origin();
        // No rule gets to read a mark that is skipped.
        let readable = if skips_mark { &[] } else { input };
        let mut contest = Contest::new(self, readable, &replayed.before);
        let ranking = contest.rank()?;
        let winner = match ranking.winner {
            Some(Finisher { rule, end }) => Winner::Pattern { rule: book.source(rule), end },
            None if skips_mark => Winner::ByteOrderMark,
            None => self
                .on_rule(input, &replayed)
                .map_or(Winner::Nobody, |rule| Winner::On(book.source(rule))),
        };
        let rivals = Listed::new(ranking.losers, |(Finisher { rule, end }, defeat)| Rival {
            rule: book.source(rule),
            end,
            defeat,
        });
        let groups = ranking.winner.map(|winner| self.groups(input, &replayed, winner));
        let Replayed { part, part_count, before, after, .. } = replayed;
        let [modes_before, modes_after] =
            [before.modes(), after.modes()].map(|modes| [modes.outer(), &[modes.current]].concat());
        Ok(Some(Trace {
            part,
            part_count,
            span: before.pos()..after.pos(),
            modes_before,
            modes_after,
            winner,
            rivals,
            read_end: contest.read_end(),
            looked_end: ranking.looked_end,
            groups: groups.unwrap_or_default(),
            step: self.step(&mut contest, &book, question.step)?,
        }))
    }

    /// The rule that the lexer followed where no pattern matches.
    fn on_rule(self, input: &[u8], replayed: &Replayed) -> Option<RuleId> {
        let mode = &self.spec.modes[replayed.before.mode().index()];
        let rule = |on: On| self.spec.on_rule(mode, on);
        let pos = replayed.before.pos();
        if replayed.is_final_error {
            None
        } else if pos == input.len() {
            rule(On::End).or_else(|| rule(On::NoMatch))
        } else if pos == replayed.after.pos() {
            rule(On::NoMatch)
        } else {
            rule(On::Other)
        }
    }

    fn groups(self, input: &[u8], replayed: &Replayed, winner: Finisher) -> Vec<Group> {
        let has_closer = self.spec.closer(winner.rule).is_some();
        let end = if has_closer { winner.end } else { replayed.after.pos() };
        let span = replayed.before.pos()..end;
        let captures =
            groups_of_match(self.spec, winner.rule, input, replayed.before.origin(), span);
        let named = captures.iter().flat_map(|captures| captures.named());
        named.map(|(name, span)| Group { name: name.into(), span }).collect()
    }

    fn step(
        self,
        contest: &mut Contest<'_>,
        book: &RuleBook<'_>,
        wanted: usize,
    ) -> Result<Step, TooMuchWork> {
        let last = contest.last_step();
        let index = wanted.min(last);
        let standing = contest.standing(index)?;
        let live = Listed::new(standing.live, |(rule, term)| Remainder {
            rule: book.source(rule),
            pattern: self.dfa.terms.raise(term).abridged(LONGEST_PATTERN),
            matches_here: standing.matching.contains(&rule),
        });
        let dropped = Listed::new(standing.dropped, |rule| book.source(rule));
        Ok(Step { index, last, character: standing.character, live, dropped })
    }
}
