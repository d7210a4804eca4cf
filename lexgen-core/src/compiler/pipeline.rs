//! The pipeline from spec text to tables, and all that can be made of the result.

use std::fmt;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::automaton::description::{Alphabet, StateId};
use crate::automaton::format;
use crate::compiler::dfa::{self, Dfa, Minimal, Overflow};
use crate::compiler::diagnostic::Sources;
use crate::compiler::limits::Limit;
use crate::compiler::recursion::with_room;
use crate::compiler::spec::{Spec, read_bounded};
use crate::compiler::{analysis, emit};
use crate::runtime::Tables;
use crate::{Backend, Code, Diagnostic, Diagnostics, Limits, Severity};

/// Compiles a spec, given as text or as the bytes of its file. It reads no file, so a spec that has
/// `files` needs [`compile_file`].
///
/// ```
/// let spec = r#"(name: "Sums", rules: [(name: "Int", regex: "[0-9]+"), (name: "Plus", literal: "+")])"#;
/// let tables = lexgen_core::compile(spec)?.into_tables();
/// assert_eq!(tables.lex("1+23").count(), 3);
/// # Ok::<(), lexgen_core::Diagnostics>(())
/// ```
///
/// # Errors
/// If the spec has errors: all that could be found, with its warnings.
pub fn compile(spec: impl AsRef<[u8]>) -> Result<Compiled, Diagnostics> {
    compile_with(spec, &Limits::default())
}

/// As [`compile`], within other limits.
///
/// # Errors
/// As [`compile`].
pub fn compile_with(spec: impl AsRef<[u8]>, limits: &Limits) -> Result<Compiled, Diagnostics> {
    let bytes = spec.as_ref();
    with_room(|| pipeline(bytes, None, limits))
}

/// Compiles the spec at this path. Unlike one given as text, it can name other `files`.
///
/// # Errors
/// As [`compile`], and if a file cannot be read.
pub fn compile_file(path: impl AsRef<Path>) -> Result<Compiled, Diagnostics> {
    compile_file_with(path, &Limits::default())
}

/// As [`compile_file`], within other limits.
///
/// # Errors
/// As [`compile_file`].
pub fn compile_file_with(path: impl AsRef<Path>, limits: &Limits) -> Result<Compiled, Diagnostics> {
    let path = path.as_ref();
    let bytes = read_bounded(path, limits.spec_bytes).map_err(|reason| {
        let message = format!("cannot read {}: {reason}", path.display());
        Diagnostics::new("", vec![Diagnostic::new(Code::UnknownFile, message, 0..0)])
    })?;
    with_room(|| pipeline(&bytes, Some(path), limits))
}

fn pipeline(bytes: &[u8], path: Option<&Path>, limits: &Limits) -> Result<Compiled, Diagnostics> {
    let mut sources = Sources::new("");
    let mut found = Vec::new();
    let built = Spec::read(bytes, path, limits, &mut sources, &mut found).and_then(|spec| {
        let mut refuse = |overflow: Overflow| found.push(blame(&spec, &overflow, limits));
        let mut dfa = Dfa::build(&spec, limits).map_err(&mut refuse).ok()?;
        let too_many_actions = Overflow { limit: Limit::Memory, rule: None };
        let minimal = dfa::assemble(&spec, &dfa).ok_or(too_many_actions).map_err(refuse).ok()?;
        analysis::check(&spec, &mut dfa, &minimal.automaton, &mut found);
        Some((spec, Mutex::new(dfa), minimal))
    });
    let warnings = Diagnostics::among(sources, found);
    match built.filter(|_| warnings.iter().all(|it| it.code.severity() != Severity::Error)) {
        Some((spec, dfa, minimal)) => Ok(Compiled {
            spec,
            dfa,
            minimal,
            warnings,
            limits: limits.clone(),
            tables: OnceLock::new(),
            crowded_state: OnceLock::new(),
        }),
        None => Err(warnings),
    }
}

fn blame(spec: &Spec, overflow: &Overflow, limits: &Limits) -> Diagnostic {
    let rule = overflow.rule.map(|rule| spec.rule(rule));
    let subject = rule.map_or("the spec".into(), |rule| format!("rule `{}`", rule.label));
    let excess = match overflow.limit {
        Limit::States => "needs too many states",
        Limit::Memory => "needs too much memory",
        _ => "takes too much work to compile",
    };
    let advice = format!(
        "{}. A count after a loop, as in `.*a.{{40}}`, doubles the states with each step",
        overflow.limit.advice(limits)
    );
    let span = rule.map_or(&spec.modes[0].span, |rule| &rule.span).clone();
    Diagnostic::new(Code::LimitExceeded, format!("{subject} {excess}"), span).with_help(advice)
}

/// A spec that has compiled.
pub struct Compiled {
    pub(crate) spec: Spec,
    /// Inquiries derive further terms in it.
    dfa: Mutex<Dfa>,
    pub(crate) minimal: Minimal,
    pub(crate) warnings: Diagnostics,
    pub(crate) limits: Limits,
    tables: OnceLock<Tables>,
    crowded_state: OnceLock<Option<StateId>>,
}

/// The size of a compiled spec. State counts include those for lookahead, and leave out the dead state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// States found by deriving.
    pub derivative_states: usize,
    /// States left after minimising.
    pub minimal_states: usize,
    /// Sets of characters (under `Bytes`, of bytes) that the automaton tells apart.
    pub byte_classes: usize,
    /// The size of the `.lxt` file.
    pub table_bytes: usize,
}

impl Compiled {
    /// The spec's warnings.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The tables, to lex with.
    pub fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| Tables::lay_out(&self.minimal.automaton))
    }

    /// The tables alone.
    pub fn into_tables(self) -> Tables {
        self.tables.into_inner().unwrap_or_else(|| Tables::lay_out(&self.minimal.automaton))
    }

    /// The contents of a `.lxt` file. The same spec always gives the same bytes.
    pub fn to_lxt(&self) -> Vec<u8> {
        format::encode(&self.minimal.automaton)
    }

    /// The source of a Rust module. The same spec always gives the same text.
    pub fn to_rust(&self, backend: Backend) -> String {
        self.to_rust_from(None, backend)
    }

    /// As [`Self::to_rust`], for a module that names its spec. For `lexgen-cli`, and no promise.
    #[doc(hidden)]
    pub fn to_rust_from(&self, origin: Option<&emit::Origin>, backend: Backend) -> String {
        let note = |state| analysis::needs_alloc(&self.spec, &self.dfa(), &self.minimal, state);
        let needs_alloc = self.crowded_state().and_then(note).is_some();
        emit::module(
            &self.spec,
            &self.minimal.automaton,
            self.tables(),
            backend,
            needs_alloc,
            origin,
        )
    }

    /// How large the automaton is.
    pub fn stats(&self) -> Stats {
        let (dfa, automaton) = (self.dfa(), &self.minimal.automaton);
        Stats {
            derivative_states: dfa.states.len() - 1 + dfa.probes.count(),
            minimal_states: automaton.state_count() - 2,
            byte_classes: automaton.alphabet.class_count - Alphabet::FIRST_CLASS,
            table_bytes: self.to_lxt().len(),
        }
    }

    /// A state that the linear-time guard may have no room for without an allocator.
    pub(crate) fn crowded_state(&self) -> Option<StateId> {
        let automaton = &self.minimal.automaton;
        *self.crowded_state.get_or_init(|| analysis::crowded_state(automaton))
    }

    pub(crate) fn dfa(&self) -> MutexGuard<'_, Dfa> {
        self.dfa.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiled").field("name", &self.spec.name).finish_non_exhaustive()
    }
}
