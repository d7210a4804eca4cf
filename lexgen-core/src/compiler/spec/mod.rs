//! Specs: [`outline`], [`fields`], [`rule_fields`] and [`rust`] read the RON of each of the [`files`],
//! [`link`] joins them, and [`resolve`] makes a [`Spec`] of that.

mod builder;
mod called;
mod captures;
mod echoes;
mod fields;
mod files;
mod lazy;
mod link;
mod literals;
mod mode_list;
mod on_rules;
mod outline;
mod patterns;
mod reader;
mod resolve;
mod ron_errors;
mod rule_fields;
mod rust;
mod rust_syntax;
mod trailing;
mod until;

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashSet;

pub use self::builder::{RuleBuilder, SpecBuilder};
pub(crate) use self::echoes::EchoPattern;
use self::files::Loader;
pub(crate) use self::files::read_bounded;
pub(crate) use self::reader::Text;
pub(crate) use self::rule_fields::On;
pub(crate) use self::rust::{Api, Make, RustSection};
use self::trailing::Trailing;
use crate::automaton::closer::Closer;
use crate::automaton::description::GivenNames;
use crate::automaton::echoes::EchoId;
use crate::automaton::extras::Extras;
use crate::automaton::ids::{Action, ActionId, Then};
use crate::compiler::diagnostic::Sources;
use crate::compiler::syntax::{Expr, FileId, Folding, Form};
use crate::runtime::{KindId, ModeId};
use crate::{Code, Diagnostic, Limits};

/// A rule's place among all the spec's rules, in file order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub u32);

impl RuleId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct Rule {
    pub file: FileId,
    pub name: Option<String>,
    /// The kind with that name.
    pub kind: Option<KindId>,
    /// What messages call it: its name, or else its pattern.
    pub label: String,
    /// The pattern's string in the source, or the value of `on`.
    pub span: Range<usize>,
    /// The mode that it is written in, unless that is only included and has no id.
    pub mode: Option<ModeId>,
    /// `None` for an `on` rule, or if the rule has an error, which has been reported. Its `\k<name>` stands
    /// for any text that it could match.
    pub pattern: Option<Expr>,
    /// If it has a `\k<name>`.
    pub echo: Option<(EchoId, EchoPattern)>,
    pub trailing: Option<Trailing>,
    /// As written.
    pub until: Option<Text>,
    pub on: Option<On>,
    /// Its text, if it was given as a `literal`.
    pub literal: Option<String>,
    /// Its text, if it was given as a `regex`.
    pub regex: Option<String>,
    /// A `\<` or `\>` in its patterns.
    pub angle_escape: Option<Range<usize>>,
    pub doc: Option<String>,
    pub examples: Vec<Text>,
    pub folding: Folding,
    pub shortest: bool,
    pub action: ActionId,
    pub then_span: Range<usize>,
    pub allowed: Vec<Code>,
}

#[derive(Clone)]
pub(crate) struct Mode {
    pub name: String,
    pub span: Range<usize>,
    /// Those with a pattern, in order of priority, with includes written out.
    pub rules: Vec<RuleId>,
    pub on_rules: Vec<RuleId>,
    /// False if it is of another file.
    pub is_own: bool,
    pub is_included: bool,
    /// Whether it is included, and neither a rule nor the caller enters it.
    pub is_only_included: bool,
}

impl Mode {
    pub fn all_rules(&self) -> impl Iterator<Item = RuleId> {
        self.rules.iter().chain(&self.on_rules).copied()
    }
}

impl Rule {
    pub fn is_lazy(&self) -> bool {
        self.pattern.as_ref().is_some_and(|it| matches!(it.form(), Form::InOrder(_)))
    }

    pub fn has_named_groups(&self) -> bool {
        self.pattern.as_ref().is_some_and(|it| it.group_names().iter().any(Option::is_some))
    }

    /// How many characters of its match are trailing context.
    pub fn gives_back(&self) -> u32 {
        self.trailing.as_ref().map_or(0, |trailing| trailing.len)
    }
}

/// A spec with every name resolved and every pattern parsed.
pub(crate) struct Spec {
    pub name: String,
    pub utf8: bool,
    pub kinds: Vec<String>,
    /// The kinds that some rule gives a token of.
    pub yielded: FxHashSet<KindId>,
    pub messages: Vec<String>,
    /// For each message, the name of its rule.
    pub error_kinds: Vec<Option<KindId>>,
    pub actions: Vec<Action>,
    pub extras: Extras,
    pub everyday: GivenNames,
    pub rules: Vec<Rule>,
    pub modes: Vec<Mode>,
    pub rust: Option<RustSection>,
    /// Warnings allowed everywhere.
    pub allowed: Vec<Code>,
}

impl Spec {
    /// Reports every problem that it can. Returns `None` if too little could be read to go on.
    /// The text of each file goes into `sources`.
    pub fn read(
        bytes: &[u8],
        path: Option<&Path>,
        limits: &Limits,
        sources: &mut Sources,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut files = Loader::new(limits, sources, diagnostics).load(bytes, path)?;
        link::link(&mut files, diagnostics);
        resolve::resolve(&files, limits, diagnostics)
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }

    pub fn action(&self, id: RuleId) -> Action {
        self.actions[self.rule(id).action.index()]
    }

    /// The rule's changes of mode, in order.
    pub fn steps(&self, id: RuleId) -> &[Then] {
        self.extras.steps(&self.actions[self.rule(id).action.index()].then)
    }

    pub fn closer(&self, id: RuleId) -> Option<&Closer> {
        self.extras.closer(self.action(id).then)
    }

    /// The rules with `\k<name>`, by their ids as echoes.
    pub fn echoes(&self) -> impl Iterator<Item = (RuleId, EchoId, &EchoPattern)> {
        let rules = self.rule_ids().zip(&self.rules);
        rules.filter_map(|(rule, it)| it.echo.as_ref().map(|(id, pattern)| (rule, *id, pattern)))
    }

    pub fn echo_id(&self, id: RuleId) -> Option<EchoId> {
        self.rule(id).echo.as_ref().map(|&(id, _)| id)
    }

    pub fn on_rule(&self, mode: &Mode, on: On) -> Option<RuleId> {
        mode.on_rules.iter().copied().find(|&id| self.rule(id).on == Some(on))
    }

    /// For each kind, the rules that have its name, in file order.
    pub fn rules_by_kind(&self) -> Vec<Vec<RuleId>> {
        let mut rules = vec![Vec::new(); self.kinds.len()];
        for id in self.rule_ids() {
            if let Some(kind) = self.rule(id).kind {
                rules[kind.index()].push(id);
            }
        }
        rules
    }

    pub fn allows(&self, code: Code, rule: RuleId) -> bool {
        self.allowed.contains(&code) || self.rule(rule).allowed.contains(&code)
    }
}
