//! Compiles a draft, so that what is written is valid and `check` has nothing to say about it.

use lexgen_core::{Code, Compiled, Diagnostic, Limits, Severity, compile_with};

use super::draft::{Draft, Entry, Matcher, Rule, RuleId};
use super::written::{Part, Written};
use crate::note::Note;

/// The spec's text, and its lexer.
pub fn settle(draft: &mut Draft, limits: &Limits) -> Result<(String, Compiled), Note> {
    loop {
        let (written, compiled) = compile(draft, limits)?;
        let mut has_changed = false;
        for warning in compiled.warnings().iter() {
            has_changed |= match (warning.code, written.part_at(warning.labels[0].span.start)) {
                (Code::ShadowedRule, Some(Part::Rule(id))) => mark_shadowed(draft, id),
                (code, _) => allow(draft, code),
            };
        }
        if !has_changed {
            return Ok((written.text, compiled));
        }
    }
}

/// An error points to the place in the source that is at fault.
pub fn compile(draft: &mut Draft, limits: &Limits) -> Result<(Written, Compiled), Note> {
    loop {
        let written = Written::new(draft);
        let findings = match compile_with(&written.text, limits) {
            Ok(compiled) => return Ok((written, compiled)),
            Err(findings) => findings,
        };
        let mut has_changed = false;
        for error in findings.iter().filter(|it| it.code.severity() == Severity::Error) {
            match (error.code, written.part_at(error.labels[0].span.start)) {
                (Code::EmptyRule, Some(Part::Rule(id))) => leave_out(draft, id),
                _ => return Err(blame(draft, &written, error)),
            }
            has_changed = true;
        }
        if !has_changed {
            return Err(Note::new(draft.origin.clone(), "this cannot be made a spec"));
        }
    }
}

fn leave_out(draft: &mut Draft, id: RuleId) {
    if !std::mem::replace(&mut draft.rules[id.0].is_left_out, true) {
        draft.warn_of(id, "this rule can take no text, so the spec has it only as a comment");
    }
}

fn blame(draft: &Draft, written: &Written, error: &Diagnostic) -> Note {
    let span = match written.part_at(error.labels[0].span.start) {
        Some(Part::Rule(id)) => &draft.rules[id.0].origin,
        Some(Part::Fragment(index)) => &draft.fragments[index].origin,
        None => &draft.origin,
    };
    Note { span: span.clone(), message: error.message.clone(), help: error.help.clone() }
}

/// The other warnings are about habits that were harmless in the source, and still are.
fn allow(draft: &mut Draft, code: Code) -> bool {
    let is_new = !draft.allowed.contains(&code);
    draft.allowed.extend(is_new.then_some(code));
    is_new
}

/// A rule of the source stays, since it never won there either. One that was only implied goes.
fn mark_shadowed(draft: &mut Draft, id: RuleId) -> bool {
    let rule: &mut Rule = &mut draft.rules[id.0];
    if rule.is_shadowed {
        return false;
    }
    rule.is_shadowed = true;
    if rule.is_implied && (rule.matcher == Matcher::Other || rule.origin.is_empty()) {
        for mode in &mut draft.modes {
            mode.entries.retain(|entry| *entry != Entry::Rule(id));
        }
    } else {
        rule.comments.push("Other rules match all its text first, in some mode or in all.".into());
    }
    true
}
