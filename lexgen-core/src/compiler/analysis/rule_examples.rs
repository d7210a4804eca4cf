//! Checks that each of a rule's `examples` lexes as one match of it.

use std::collections::BTreeSet;

use super::examples::{Match, holds, longest_match};
use crate::automaton::ids::ClassId;
use crate::compiler::dfa::Dfa;
use crate::compiler::spec::{On, RuleId, Spec, Text};
use crate::compiler::syntax::Side;
use crate::runtime::engine::closer_search::closed_len;
use crate::runtime::explain::quoted;
use crate::{Code, Diagnostic};

/// Lookahead can make lexing here quadratic, so longer examples are only judged, and not shown.
const LONGEST_SHOWN: usize = 200;
const MOST_PIECES_SHOWN: usize = 4;

/// An example, to be lexed as a whole input in one mode.
struct Trial<'t> {
    spec: &'t Spec,
    dfa: &'t Dfa,
    mode: usize,
    /// Whose example it is. If that is an echo, it is taken to remember whichever text suits.
    rule: RuleId,
    /// Under `Bytes`, U+0000 to U+00FF stand for bytes.
    chars: Vec<char>,
    classes: Vec<ClassId>,
}

/// Part of an example, and the rule that takes it if one does.
struct Piece {
    rule: Option<RuleId>,
    end: usize,
    /// False if the rule's `until` was not met.
    is_closed: bool,
}

pub(super) fn check(spec: &Spec, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    for (id, rule) in spec.rule_ids().zip(&spec.rules) {
        if rule.examples.is_empty() || (rule.pattern.is_none() && rule.on.is_none()) {
            continue;
        }
        let includer = || spec.modes.iter().position(|mode| mode.rules.contains(&id));
        let Some(mode) = rule.mode.map(|mode| mode.index()).or_else(includer) else { continue };
        for example in &rule.examples {
            let trial = Trial::new(spec, dfa, mode, id, &example.bytes);
            if !trial.is_one_match() {
                diagnostics.push(trial.failure(example));
            }
        }
    }
}

impl<'t> Trial<'t> {
    fn new(spec: &'t Spec, dfa: &'t Dfa, mode: usize, rule: RuleId, bytes: &[u8]) -> Self {
        let chars: Vec<char> = match spec.utf8 {
            true => String::from_utf8_lossy(bytes).chars().collect(),
            false => bytes.iter().map(|&byte| char::from(byte)).collect(),
        };
        let classes = chars.iter().map(|&c| dfa.classes.alphabet.class_of(c.into())).collect();
        Self { spec, dfa, mode, rule, chars, classes }
    }

    /// The index into [`Dfa::starts`] for a match at this character.
    fn entry(&self, at: usize) -> usize {
        let before = self.classes[..at].last().map(|&class| self.dfa.classes.side(class));
        self.dfa.entry(self.mode, before.unwrap_or(Side::Edge))
    }

    fn is_one_match(&self) -> bool {
        let rule = self.rule;
        if self.classes.is_empty() {
            return false;
        } else if self.spec.rule(rule).on == Some(On::Other) {
            return self.is_all_other();
        } else if self.spec.closer(rule).is_some() {
            let piece = self.piece_at(0);
            return piece.rule == Some(rule) && piece.is_closed && piece.end == self.chars.len();
        }
        let dfa = self.dfa;
        let last = self
            .classes
            .iter()
            .fold(dfa.starts[self.entry(0)], |state, class| dfa.row(state)[class.index()]);
        let mut tried =
            dfa.endings[last.index()].iter().filter(|it| it.rule == rule || !dfa.is_echo(it.rule));
        tried.find(|it| holds(dfa, it.probe, &[])).is_some_and(|it| it.rule == rule)
    }

    /// Runs the rules from all the characters side by side, which keeps this linear.
    fn is_all_other(&self) -> bool {
        let dfa = self.dfa;
        let (mut states, mut probes) = (BTreeSet::new(), BTreeSet::new());
        for (at, class) in self.classes.iter().enumerate() {
            states.insert(dfa.starts[self.entry(at)]);
            states = states.into_iter().map(|state| dfa.row(state)[class.index()]).collect();
            probes = probes.into_iter().map(|probe| dfa.probe_row(probe)[class.index()]).collect();
            let endings = states.iter().flat_map(|state| &dfa.endings[state.index()]);
            probes.extend(endings.filter(|it| !dfa.is_echo(it.rule)).map(|it| it.probe));
        }
        !probes.into_iter().any(|probe| holds(dfa, probe, &[]))
    }

    fn piece_at(&self, at: usize) -> Piece {
        let match_at = |at: usize| {
            longest_match(self.dfa, self.entry(at), &self.classes[at..], Some(self.rule))
        };
        if let Some(Match { rule, len }) = match_at(at) {
            let end =
                self.closed_end(rule, at, at + len - self.spec.rule(rule).gives_back() as usize);
            let is_closed = end.is_some();
            return Piece { rule: Some(rule), end: end.unwrap_or(self.chars.len()), is_closed };
        }
        let mode = &self.spec.modes[self.mode];
        if let Some(rule) = self.spec.on_rule(mode, On::Other) {
            let end = (at + 1..self.classes.len()).find(|&next| match_at(next).is_some());
            return Piece {
                rule: Some(rule),
                end: end.unwrap_or(self.classes.len()),
                is_closed: true,
            };
        }
        Piece { rule: None, end: at + 1, is_closed: true }
    }

    /// Where the rule's match ends, if its pattern takes the characters from `start` to `end`.
    fn closed_end(&self, rule: RuleId, start: usize, end: usize) -> Option<usize> {
        let Some(closer) = self.spec.closer(rule) else { return Some(end) };
        let bytes = |chars: &[char]| match self.spec.utf8 {
            true => String::from_iter(chars).into_bytes(),
            false => chars.iter().map(|&c| c as u8).collect(),
        };
        let text = bytes(&self.chars[start..]);
        let len = closed_len(closer, &text, bytes(&self.chars[start..end]).len(), self.spec.utf8)?;
        let count = if self.spec.utf8 {
            String::from_utf8_lossy(&text[..len]).chars().count()
        } else {
            len
        };
        Some(start + count)
    }

    /// The first pieces in words, as far as the mode stays the same.
    fn outcome(&self) -> String {
        let mut shown = Vec::new();
        let mut at = 0;
        while at < self.chars.len() && shown.len() < MOST_PIECES_SHOWN {
            let Piece { rule, end, is_closed } = self.piece_at(at);
            let text = quoted(&String::from_iter(&self.chars[at..end]));
            shown.push(match rule {
                Some(_) if !is_closed => format!("{text} is never closed"),
                Some(rule) => format!("{text} goes to `{}`", self.spec.rule(rule).label),
                None => format!("{text} matches no rule"),
            });
            at = end;
            if rule.is_some_and(|rule| !self.spec.steps(rule).is_empty()) {
                break;
            }
        }
        shown.extend((at < self.chars.len()).then(|| "and more follows".into()));
        shown.join(", ")
    }

    fn failure(&self, example: &Text) -> Diagnostic {
        let rule = self.rule;
        let mut message =
            format!("this example is not one match of rule `{}`", self.spec.rule(rule).label);
        let mut rival = None;
        if self.chars.is_empty() {
            message += ": the empty text gives nothing";
        } else if self.chars.len() <= LONGEST_SHOWN {
            message += &format!(": {}", self.outcome());
            rival = self.piece_at(0).rule.filter(|&first| first != rule);
        }
        let help = "an example is lexed as a whole input, in its rule's mode; it must hold the \
                    `trailing` or `until` text too, and lookahead sees nothing after it";
        let mut error =
            Diagnostic::new(Code::FailedExample, message, example.span.clone()).with_help(help);
        if let Some(rival) = rival {
            error.add_label(self.spec.rule(rival).span.clone(), "this wins instead");
        }
        error.with_witness(String::from_iter(&self.chars), &self.spec.modes[self.mode].name)
    }
}
