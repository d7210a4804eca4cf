//! Numbers a spec's modes, and writes out their includes.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::fields::WrittenSpec;
use super::rule_fields::{Entry, Step, WrittenRule};
use crate::automaton::format::MAX_MODES;
use crate::compiler::syntax::{Located, MOST_CANDIDATES, did_you_mean};
use crate::runtime::ModeId;
use crate::{Code, Diagnostic};

/// After this many diagnostics, no more time goes into guessing names.
const MOST_GUESSES: usize = 1000;
const LONGEST_CYCLE_SHOWN: usize = 12;

/// A mode's place among all that are written, `main` first.
pub(super) type WrittenIndex = usize;

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub is_included: bool,
    /// By a rule, or perhaps by the caller.
    pub is_entered: bool,
}

impl Usage {
    pub fn is_only_included(self) -> bool {
        self.is_included && !self.is_entered
    }
}

pub(super) struct ModeList<'w> {
    written: &'w WrittenSpec,
    usages: IndexMap<&'w str, Usage, FxBuildHasher>,
    /// The modes that get an id, ascending. Those that are only included do while there is room.
    pub numbered: Vec<WrittenIndex>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unseen,
    /// It is at this depth of the path.
    Open(usize),
    Done,
}

/// `reported` is how many diagnostics there are so far.
pub(super) fn unknown_mode(
    name: &Located,
    known: impl FnOnce() -> Vec<String>,
    reported: usize,
) -> Diagnostic {
    let known = if reported < MOST_GUESSES { known() } else { Vec::new() };
    let help = did_you_mean(&name.text, known.iter().map(String::as_str));
    let message = format!("there is no mode `{}`", name.text);
    Diagnostic::new(Code::UnknownMode, message, name.span.clone())
        .with_help(help.unwrap_or_else(|| "define it under `modes`".into()))
}

impl<'w> ModeList<'w> {
    pub fn new(written: &'w WrittenSpec) -> Self {
        let names = written.modes.iter().map(|(name, _)| (name.text.as_str(), Usage::default()));
        let mut usages: IndexMap<&str, Usage, FxBuildHasher> = names.collect();
        usages[0].is_entered = true;
        for (index, (_, entries)) in written.modes.iter().enumerate() {
            for entry in entries {
                let rule = match entry {
                    Entry::Rule(rule) => rule,
                    Entry::Include(name) => {
                        usages
                            .get_mut(&*name.text)
                            .into_iter()
                            .for_each(|it| it.is_included = true);
                        continue;
                    }
                };
                usages[index].is_entered |= rule.allowed.contains(&Code::UnreachableMode);
                for step in &rule.steps {
                    if let Step::Push(name) | Step::Switch(name) = step {
                        usages.get_mut(&*name.text).into_iter().for_each(|it| it.is_entered = true);
                    }
                }
            }
        }
        let has_room = usages.len() <= MAX_MODES;
        let mut numbered: Vec<WrittenIndex> = (0..usages.len()).collect();
        numbered.retain(|&index| has_room || !usages[index].is_only_included());
        Self { written, usages, numbered }
    }

    pub fn usage(&self, index: WrittenIndex) -> Usage {
        self.usages[index]
    }

    pub fn id(&self, index: WrittenIndex) -> Option<ModeId> {
        self.numbered.binary_search(&index).ok().map(|id| ModeId(id as u8))
    }

    pub fn find(&self, name: &Located, diagnostics: &mut Vec<Diagnostic>) -> Option<WrittenIndex> {
        let index = self.usages.get_index_of(name.text.as_str());
        if index.is_none() {
            let names =
                || self.usages.keys().take(MOST_CANDIDATES).map(|&name| name.into()).collect();
            diagnostics.push(unknown_mode(name, names, diagnostics.len()));
        }
        index
    }

    /// The rules with a pattern that the mode tries, in order of priority.
    pub fn write_out(&self, mode: WrittenIndex) -> Vec<&'w WrittenRule> {
        let mut rules = Vec::new();
        let mut is_seen = vec![false; self.usages.len()];
        is_seen[mode] = true;
        let mut path = vec![self.written.modes[mode].1.iter()];
        while let Some(entries) = path.last_mut() {
            match entries.next() {
                Some(Entry::Rule(rule)) => rules.extend(rule.on.is_none().then_some(&**rule)),
                Some(Entry::Include(name)) => {
                    let Some(other) = self.usages.get_index_of(name.text.as_str()) else {
                        continue;
                    };
                    if !std::mem::replace(&mut is_seen[other], true) {
                        path.push(self.written.modes[other].1.iter());
                    }
                }
                None => drop(path.pop()),
            }
        }
        rules
    }

    /// Reports the includes that name no mode, or close a cycle.
    pub fn check_includes(&self, diagnostics: &mut Vec<Diagnostic>) {
        let mut progress = vec![Progress::Unseen; self.usages.len()];
        for root in 0..progress.len() {
            let mut path = Vec::new();
            let mut entered = Some(root).filter(|&root| progress[root] == Progress::Unseen);
            loop {
                if let Some(mode) = entered.take() {
                    progress[mode] = Progress::Open(path.len());
                    path.push((mode, self.written.modes[mode].1.iter()));
                }
                let Some((mode, entries)) = path.last_mut() else { break };
                match entries.next() {
                    Some(Entry::Rule(_)) => {}
                    Some(Entry::Include(name)) => {
                        let Some(other) = self.find(name, diagnostics) else { continue };
                        match progress[other] {
                            Progress::Unseen => entered = Some(other),
                            Progress::Open(depth) => {
                                let cycle = path[depth..].iter().map(|&(mode, _)| mode);
                                diagnostics.push(self.cycle_error(cycle, name));
                            }
                            Progress::Done => {}
                        }
                    }
                    None => {
                        progress[*mode] = Progress::Done;
                        path.pop();
                    }
                }
            }
        }
    }

    fn cycle_error(
        &self,
        mut cycle: impl Iterator<Item = WrittenIndex>,
        include: &Located,
    ) -> Diagnostic {
        let name = |mode: WrittenIndex| self.written.modes[mode].0.text.as_str();
        let mut names: Vec<&str> = cycle.by_ref().take(LONGEST_CYCLE_SHOWN).map(name).collect();
        names.extend(cycle.next().map(|_| ".."));
        let message =
            format!("mode `{0}` includes itself: {1} -> {0}", include.text, names.join(" -> "));
        Diagnostic::new(Code::IncludeCycle, message, include.span.clone())
            .with_help("move the shared rules to a mode of their own, and include that")
    }
}
