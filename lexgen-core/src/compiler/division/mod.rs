//! Cuts patterns into the [`Part`]s that [`crate::automaton::groups`] follows, and builds the
//! automaton for them. The parts mirror `regex::submatch`, and the tests compare the two.

pub(crate) mod conditions;

use indexmap::IndexSet;

use crate::automaton::description::Alphabet;
use crate::automaton::groups::{Groups, MOST_PARTS, MOST_STATES, Part};
use crate::compiler::limits::Limit;
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Count, Expr, Form, Side};
use crate::compiler::term::{Classes, Direction, Term, Terms};

const MOST_CELLS: usize = 100_000;

/// The index of [`Part::Plain`].
const PLAIN: u16 = 0;

/// The parts or their automaton would be past a limit.
pub(crate) struct TooLarge;

impl From<Limit> for TooLarge {
    fn from(_: Limit) -> Self {
        Self
    }
}

/// Finds these `groups` by the first of the `patterns` that matches. They must be
/// [`without_conditions`](conditions::without_conditions).
pub(crate) fn divide(
    terms: &mut Terms,
    groups: &IndexSet<String>,
    patterns: &[Expr],
) -> Result<Groups, TooLarge> {
    let mut divider = Divider { terms, groups, parts: vec![Part::Plain], pieces: IndexSet::new() };
    let mismatch = divider.add(Part::Mismatch)?;
    divider.first_of(patterns, mismatch)?;
    divider.explore()
}

/// Whether every match of `expr` gives this group a span.
pub(crate) fn is_certain(expr: &Expr, group: &str) -> bool {
    let in_part = |part: &Expr| deeper(|| is_certain(part, group));
    match expr.form() {
        _ if expr.groups() == 0 => false,
        Form::Group(body, name) => name.as_deref() == Some(group) || in_part(body),
        Form::Sequence(parts) | Form::Both(parts) => parts.iter().any(in_part),
        Form::Either(parts) => parts.iter().all(in_part),
        _ => false,
    }
}

/// Whether a match of `expr` may give one of these groups a span.
pub(crate) fn has_one_of(expr: &Expr, groups: &IndexSet<String>) -> bool {
    match expr.form() {
        Form::Group(_, Some(name)) if groups.contains(&**name) => true,
        // What a negated pattern matches is no part of the text.
        Form::Not(_) => false,
        form => {
            expr.groups() > 0 && form.parts().iter().any(|it| deeper(|| has_one_of(it, groups)))
        }
    }
}

struct Divider<'d> {
    terms: &'d mut Terms,
    groups: &'d IndexSet<String>,
    parts: Vec<Part>,
    pieces: IndexSet<Term>,
}

impl Divider<'_> {
    fn add(&mut self, part: Part) -> Result<u16, TooLarge> {
        self.terms.check()?;
        if self.parts.len() == MOST_PARTS {
            return Err(TooLarge);
        }
        self.parts.push(part);
        Ok(self.parts.len() as u16 - 1)
    }

    fn piece(&mut self, expr: &Expr) -> u16 {
        self.pieces.insert_full(self.terms.lower(expr, Direction::Forward)).0 as u16
    }

    fn part(&mut self, expr: &Expr) -> Result<u16, TooLarge> {
        if !has_one_of(expr, self.groups) {
            return Ok(PLAIN);
        }
        deeper(|| match expr.form() {
            Form::Group(body, name) => {
                let body = self.part(body)?;
                match name.as_deref().and_then(|name| self.groups.get_index_of(name)) {
                    Some(number) => self.add(Part::Group { number: number as u16, body }),
                    None => Ok(body),
                }
            }
            Form::Either(parts) => {
                let last = parts.iter().rposition(|part| has_one_of(part, self.groups));
                self.first_of(&parts[..last.map_or(0, |last| last + 1)], PLAIN)
            }
            Form::Both(parts) => parts.iter().try_fold(PLAIN, |first, part| {
                let second = self.part(part)?;
                self.add(Part::Both { first, second })
            }),
            Form::Sequence(parts) => self.sequence(parts),
            Form::Repeat(body, count) if count.max > 0 => {
                let round = self.first_of(std::slice::from_ref(body), PLAIN)?;
                self.last_round(body, round, *count)
            }
            _ => Ok(PLAIN),
        })
    }

    fn first_of(&mut self, alternatives: &[Expr], if_none: u16) -> Result<u16, TooLarge> {
        alternatives.iter().rev().try_fold(if_none, |otherwise, alternative| {
            let (test, then) = (self.piece(alternative), self.part(alternative)?);
            self.add(Part::Either { test, then, otherwise })
        })
    }

    fn sequence(&mut self, parts: &[Expr]) -> Result<u16, TooLarge> {
        // Single characters in a row leave no choice, so they go as one.
        let is_single = |part: &Expr| matches!(part.form(), Form::Set(_));
        let runs = parts.chunk_by(|a, b| is_single(a) && is_single(b));
        let pieces: Vec<Expr> = runs.map(|run| Expr::sequence(run.to_vec())).collect();
        let mut tail = PLAIN;
        for (index, piece) in pieces.iter().enumerate().rev() {
            let head = self.part(piece)?;
            tail = match &pieces[index + 1..] {
                [] => head,
                _ if head == PLAIN && tail == PLAIN => PLAIN,
                rest => {
                    let head_piece = self.piece(piece);
                    let tail_piece = self.piece(&Expr::sequence(rest.to_vec()));
                    self.add(Part::Sequence { head, head_piece, tail, tail_piece })?
                }
            };
        }
        Ok(tail)
    }

    /// Gives the last round of a repetition to the part `round`. Where the count matters, it takes the first
    /// rounds off one by one.
    fn last_round(&mut self, body: &Expr, round: u16, count: Count) -> Result<u16, TooLarge> {
        let piece = self.piece(body);
        match count {
            Count { max: 1, .. } => return Ok(round),
            Count { min: ..=1, max: Count::UNBOUNDED } => {
                return self.add(Part::Rounds { piece, last: round });
            }
            Count { min, max } if min.max(max % Count::UNBOUNDED) as usize > MOST_PARTS => {
                return Err(TooLarge);
            }
            _ => {}
        }
        let left = count.less_one();
        let tail_piece = self.piece(&Expr::new(Form::Repeat(body.clone(), left)));
        let tail = deeper(|| self.last_round(body, round, left))?;
        let several =
            self.add(Part::Sequence { head: PLAIN, head_piece: piece, tail, tail_piece })?;
        if count.min > 1 {
            return Ok(several);
        }
        let empty = Expr::sequence(Vec::new());
        let test = self.piece(&Expr::either(vec![body.clone(), empty]));
        self.add(Part::Either { test, then: round, otherwise: several })
    }

    /// Finds all the states of the pieces.
    fn explore(self) -> Result<Groups, TooLarge> {
        let Self { terms, parts, pieces, .. } = self;
        let mut classes = Classes::new(terms);
        if classes.count() * pieces.len() > MOST_CELLS {
            return Err(TooLarge);
        }
        let mut sides: IndexSet<Side> = IndexSet::new();
        let context = |class| sides.insert_full(classes.side(class)).0 as u8;
        let contexts = classes.alphabet.classes().map(context).collect();
        // The first is dead.
        let mut states: IndexSet<(Term, Side)> = [(Term::NOTHING, Side::Edge)].into();
        let number = |states: &mut IndexSet<_>, terms: &Terms, term: Term, before: Side| {
            let before = if terms.has_assertion(term) { before } else { Side::Edge };
            states.insert_full((term, before)).0 as u16
        };
        let mut starts = Vec::new();
        for &piece in &pieces {
            starts.extend(sides.iter().map(|&before| number(&mut states, terms, piece, before)));
        }
        let (mut next, mut accepts) = (Vec::new(), Vec::new());
        while let Some(&(term, before)) = states.get_index(accepts.len()) {
            let ends_before =
                |&after: &Side| u8::from(terms.nullable(term).contains(before, after));
            accepts.push(sides.iter().rev().fold(0, |bits, after| bits << 1 | ends_before(after)));
            next.extend([0; Alphabet::FIRST_CLASS]);
            for &leader in &classes.leaders(terms, [term])[Alphabet::FIRST_CLASS..] {
                let symbol = classes.symbol(before, leader);
                let derivative = terms.derive(term, symbol);
                next.push(number(&mut states, terms, derivative, symbol.side));
            }
            terms.check()?;
            if states.len() > MOST_STATES || next.len() > MOST_CELLS {
                return Err(TooLarge);
            }
        }
        let Alphabet { utf8, runs, .. } = classes.alphabet;
        Ok(Groups {
            utf8,
            run_starts: runs.iter().map(|&(first, _)| first).collect(),
            run_classes: runs.iter().map(|&(_, class)| class.0).collect(),
            contexts,
            context_count: sides.len(),
            starts: starts.into_iter().collect(),
            next: next.into_iter().collect(),
            accepts: accepts.into_iter().collect(),
            parts: parts.into_iter().collect(),
        })
    }
}
