//! Where each rule is written.

use std::path::PathBuf;

use crate::compiler::diagnostic::Sources;
use crate::compiler::spec::{RuleId, Spec};

/// The most characters of a pattern that are kept.
const LONGEST_WRITTEN: usize = 200;

/// A rule, as its author knows it.
#[derive(Clone, Debug)]
pub struct RuleSource {
    /// Its name, or else the start of its pattern.
    pub label: String,
    /// `None` in the spec itself.
    pub file: Option<PathBuf>,
    pub line: usize,
    /// Its `regex` or `literal` with the quotes, or its `on`.
    pub written: String,
}

pub(super) struct RuleBook<'b> {
    spec: &'b Spec,
    sources: &'b Sources,
    newlines: Vec<usize>,
}

impl<'b> RuleBook<'b> {
    pub fn new(spec: &'b Spec, sources: &'b Sources) -> Self {
        let newlines = sources.text.match_indices('\n').map(|(at, _)| at).collect();
        Self { spec, sources, newlines }
    }

    pub fn source(&self, id: RuleId) -> RuleSource {
        let rule = self.spec.rule(id);
        let file = self.sources.file_at(rule.span.start);
        let line_in_all = self.newlines.partition_point(|&at| at < rule.span.start) + 1;
        let mut characters = self.sources.text[rule.span.clone()].chars();
        let mut written: String = characters.by_ref().take(LONGEST_WRITTEN).collect();
        written.extend(characters.next().map(|_| '…'));
        RuleSource {
            label: rule.label.clone(),
            file: file.map(|file| file.path.clone()),
            line: line_in_all - file.map_or(0, |file| file.lines_before),
            written: rule.on.map_or(written, |on| on.to_string()),
        }
    }
}
