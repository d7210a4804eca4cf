//! Probes: small automata that read on past a token's end to decide its lookahead and final
//! assertions. They are kept apart from the states that read tokens, so no offset is ever stored
//! in a term.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::automaton::description::{Alphabet, StateId};
use crate::compiler::limits::Limit;
use crate::compiler::syntax::Side;
use crate::compiler::term::{Classes, Term, Terms};

pub(crate) struct Probes {
    /// Each state's condition and the character before it, with the probe that first led to it.
    /// `StateId::DEAD` and `StateId::HOLDS` come first.
    states: IndexMap<(Term, Side), StateId, FxBuildHasher>,
    /// For each state, its successor on each class.
    pub next: Vec<StateId>,
    /// How many states came from [`Self::add`], and so have no condition.
    added: usize,
}

impl Probes {
    pub fn new() -> Self {
        let sinks = [
            ((Term::NOTHING, Side::Edge), StateId::DEAD),
            ((Term::ANYTHING, Side::Edge), StateId::HOLDS),
        ];
        Self { states: sinks.into_iter().collect(), next: Vec::new(), added: 0 }
    }

    /// How many states there are beyond the two verdicts.
    pub fn count(&self) -> usize {
        self.states.len() + self.added - 2
    }

    /// The probe that checks `condition`.
    pub fn intern(&mut self, terms: &Terms, condition: Term, before: Side) -> StateId {
        self.intern_under(terms, (condition, before), StateId(self.states.len() as u32))
    }

    fn intern_under(
        &mut self,
        terms: &Terms,
        (condition, before): (Term, Side),
        first: StateId,
    ) -> StateId {
        let entry = self
            .states
            .entry((condition, if terms.has_assertion(condition) { before } else { Side::Edge }));
        let state = StateId(entry.index() as u32);
        entry.or_insert(first);
        state
    }

    /// Adds a state with these successors, once all the others have been explored.
    pub fn add(&mut self, row: Vec<StateId>) -> StateId {
        let state = StateId((self.states.len() + self.added) as u32);
        self.added += 1;
        self.next.extend(row);
        state
    }

    /// Works out all transitions. Past a limit, returns the probe that was being worked on.
    pub fn explore(
        &mut self,
        terms: &mut Terms,
        classes: &mut Classes,
        most: usize,
    ) -> Result<(), (Limit, StateId)> {
        while let Some((&(condition, before), &first)) =
            self.states.get_index(self.next.len() / classes.count())
        {
            let leaders = classes.leaders(terms, [condition]);
            let mut row = vec![StateId::DEAD; leaders.len()];
            for class in classes.alphabet.classes().filter(|&class| leaders[class.index()] == class)
            {
                let symbol = classes.symbol(before, class);
                // No pattern reads past the end of valid text, so the verdict falls there.
                let rest = match class.index() {
                    Alphabet::FIRST_CLASS.. => terms.derive(condition, symbol),
                    _ if terms.nullable(condition).contains(before, symbol.side) => Term::ANYTHING,
                    _ => Term::NOTHING,
                };
                row[class.index()] =
                    self.intern_under(terms, (rest, classes.behind(symbol.side)), first);
            }
            self.next.extend(leaders.iter().map(|leader| row[leader.index()]));
            terms.charge(row.len() / 8, 32 + size_of_val(&row[..]));
            terms
                .check()
                .and(if self.count() > most { Err(Limit::States) } else { Ok(()) })
                .map_err(|limit| (limit, first))?;
        }
        Ok(())
    }
}
