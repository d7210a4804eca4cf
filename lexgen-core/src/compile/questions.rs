//! What else a compiled spec can be asked, beyond what a build script needs.

use super::Compiled;
use crate::runtime::{Tables, WithSkipped};
use crate::trace::{Question, TooMuchWork, Trace, Tracer};
use crate::{
    Comparison, Diagnostics, GraphOptions, Inquiry, TokenGroups, UnknownName, analysis, emit,
};

impl Compiled {
    /// Answers a question about the spec, with notes.
    pub fn inquire(&self, inquiry: Inquiry) -> Diagnostics {
        let notes = analysis::notes::notes(
            &self.spec,
            &mut self.dfa(),
            &self.minimal,
            inquiry,
            || self.crowded_state(),
            &self.limits,
        );
        self.warnings.with_list(notes)
    }

    /// Decides whether another spec gives the same items on every input.
    pub fn compare(&self, other: &Self) -> Comparison {
        analysis::diff::compare(
            [self, other].map(|it| &it.minimal.automaton),
            [self, other].map(Self::tables),
        )
    }

    /// For `lexgen-cli import`, and no promise.
    #[doc(hidden)]
    pub fn detour(&self) -> Option<analysis::detours::Detour> {
        analysis::detours::detour(&self.dfa())
    }

    /// Explains the next item of a lexer on these tables, if it has one. For `lexgen-cli play`, and
    /// no promise.
    #[doc(hidden)]
    pub fn trace(
        &self,
        lexer: WithSkipped<'_, &Tables>,
        question: Question,
    ) -> Result<Option<Trace>, TooMuchWork> {
        let dfa = &self.dfa();
        let tracer =
            Tracer { spec: &self.spec, dfa, tables: self.tables(), sources: &self.warnings };
        tracer.trace(lexer, question)
    }

    /// Draws the minimal automaton.
    ///
    /// # Errors
    /// If the options name a mode or rule that the spec does not have.
    pub fn graph(&self, options: &GraphOptions) -> Result<String, UnknownName> {
        emit::graph::graph(&self.spec, &self.dfa(), &self.minimal, options)
    }

    /// A finder of the named groups inside tokens.
    pub fn token_groups(&self) -> TokenGroups {
        TokenGroups::new(&self.spec, self.tables())
    }
}
