//! What else a compiled spec can be asked, beyond what a build script needs.

use super::{detours, diff, graph, notes, yields};
use crate::compiler::pipeline::Compiled;
use crate::runtime::{Tables, WithSkipped};
use crate::tools::trace::{Question, TooMuchWork, Trace, Tracer};
use crate::{Comparison, Diagnostics, GraphOptions, Inquiry, TokenGroups, UnknownName};

impl Compiled {
    /// Answers a question about the spec, with notes.
    pub fn inquire(&self, inquiry: Inquiry) -> Diagnostics {
        let notes = notes::notes(
            &self.spec,
            &mut self.dfa(),
            &self.minimal,
            inquiry,
            || self.crowded_state(),
            &self.limits,
        );
        self.warnings.with_list(notes)
    }

    /// Decides whether another spec gives the same items on every input: the same spans, names of kinds
    /// and errors. An `error` rule's error is never the same as a built-in one, whatever it says.
    ///
    /// Both lexers have been run on the input that shows a difference. It is a shortest one, unless a
    /// rule has `until`.
    ///
    /// If no difference is found, the answer is still undecided in four cases: the specs cut text
    /// differently and can push more than 6 modes; one reads `Utf8` and the other `Bytes`; they differ in
    /// structure and have `until`, past which only some inputs are tried; or the search would take more
    /// than a few seconds.
    pub fn compare(&self, other: &Self) -> Comparison {
        diff::compare(
            [self, other].map(|it| &it.minimal.automaton),
            [self, other].map(Self::tables),
        )
    }

    /// For `lexgen-cli import`, and no promise.
    #[doc(hidden)]
    pub fn detour(&self) -> Option<detours::Detour> {
        detours::detour(&self.dfa())
    }

    /// For `lexgen-cli build`, and no promise.
    #[doc(hidden)]
    pub fn yields(&self) -> Vec<yields::Yield> {
        yields::yields(&self.spec)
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
        let tracer = Tracer {
            spec: &self.spec,
            dfa,
            tables: self.tables(),
            sources: self.warnings.sources(),
        };
        tracer.trace(lexer, question)
    }

    /// Draws the minimal automaton. An `on` rule is an edge from its mode. The small automata that
    /// check lookahead are left out.
    ///
    /// # Errors
    /// If the options name a mode or rule that the spec does not have.
    pub fn graph(&self, options: &GraphOptions) -> Result<String, UnknownName> {
        graph::graph(&self.spec, &self.dfa(), &self.minimal, options)
    }

    /// A finder of the named groups inside tokens.
    pub fn token_groups(&self) -> TokenGroups {
        TokenGroups::new(&self.spec, self.tables())
    }
}
