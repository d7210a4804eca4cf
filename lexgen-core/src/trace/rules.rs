//! Where each rule is written.

use std::path::PathBuf;

use crate::Diagnostics;
use crate::spec::{RuleId, Spec};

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
    sources: &'b Diagnostics,
    newlines: Vec<usize>,
}

impl<'b> RuleBook<'b> {
    pub fn new(spec: &'b Spec, sources: &'b Diagnostics) -> Self {
        let newlines = sources.source_text().match_indices('\n').map(|(at, _)| at).collect();
        Self { spec, sources, newlines }
    }

    pub fn source(&self, id: RuleId) -> RuleSource {
        let rule = self.spec.rule(id);
        let file = self.sources.files().iter().rfind(|file| file.span.start <= rule.span.start);
        let lines_before = |offset: usize| self.newlines.partition_point(|&at| at < offset);
        let file_start = file.map_or(0, |file| file.span.start);
        let mut characters = self.sources.source_text()[rule.span.clone()].chars();
        let mut written: String = characters.by_ref().take(LONGEST_WRITTEN).collect();
        written.extend(characters.next().map(|_| '…'));
        RuleSource {
            label: rule.label.clone(),
            file: file.map(|file| file.path.clone()),
            line: lines_before(rule.span.start) - lines_before(file_start) + 1,
            written: rule.on.map_or(written, |on| on.to_string()),
        }
    }
}
