//! Makes a spec's rules of a flex rule.

use std::collections::BTreeSet;
use std::ops::Range;

use super::action::{Action, Doubt, Returned};
use super::byte_set::ByteSet;
use super::modes::{Matches, Modes, share_runs};
use super::pattern::Pattern;
use super::piece::Piece;
use super::program::Commented;
use super::rules::WrittenRule;
use super::stack;
use crate::import::draft::{Case, Draft, Matcher, Outcome, Rule, RuleId, Step};
use crate::import::names::{self, ANY_BYTE, ECHO};
use crate::note::Note;

/// A class that is returned by `yytext[0]` gets a kind for each member, if it has no more than this.
const MOST_NAMED_BYTES: usize = 40;

pub struct Converter {
    draft: Draft,
    modes: Modes,
    folds: bool,
    /// The rules whose actions may pop in a way that did not carry over.
    unclear_pops: BTreeSet<RuleId>,
}

impl Converter {
    pub fn new(draft: Draft, modes: Modes, folds: bool) -> Self {
        Self { draft, modes, folds, unclear_pops: BTreeSet::new() }
    }

    pub fn add(&mut self, written: &WrittenRule, commented: Commented) {
        let Commented { mut action, mut comments } = commented;
        if action.returned == Some(Returned::FirstByte)
            && self.modes.may_hold_text(&written.conditions)
        {
            action.returned = Some(Returned::Unknown);
            action.doubt.get_or_insert(Doubt::ReturnsHeldByte);
        }
        let mut rule = Rule::new(Matcher::End, written.span.clone());
        rule.comments = written.comments.clone();
        let doubt = self.follow(&mut rule, written.pattern.as_ref().map(|it| &it.head), &action);
        match doubt {
            None => rule.comments.append(&mut comments),
            Some(doubt) => self.leave_action(&mut rule, written, doubt.message()),
        }
        let first = self.draft.rules.len();
        match &written.pattern {
            None => self.modes.add_end(&mut self.draft, rule, &written.conditions),
            Some(pattern) => self.add_pattern(rule, written, pattern, &action),
        }
        if action.may_pop && doubt.is_some() {
            self.unclear_pops.extend((first..self.draft.rules.len()).map(RuleId));
        }
    }

    /// For the modes that have no rule for the end of the input. `origin` is the macro behind it.
    pub fn add_default_end(&mut self, action: &Action, origin: Range<usize>) {
        let mut rule = Rule { origin: origin.clone(), ..Rule::implied(Matcher::End) };
        if self.follow(&mut rule, None, action).is_some() || !action.ends {
            let message = "this runs at the end of the input, and does more than the spec's rule";
            self.draft.warn(&mut rule, Note::new(origin, message));
        }
        self.modes.add_end(&mut self.draft, rule, &BTreeSet::new());
    }

    /// The rule for a byte that no other matches. `origin` is the macro that changes it, if any does.
    pub fn default_rule(&mut self, action: &Action, origin: Range<usize>) -> Rule {
        let mut rule = Rule::implied(Matcher::Other);
        let doubt =
            self.follow(&mut rule, Some(&Piece::one_of(ByteSet::ALL, String::new())), action);
        let role = if rule.name.as_deref() == Some(ECHO) {
            ", which copies the text to the output"
        } else {
            ""
        };
        rule.comments.push(format!("flex's default rule{role}."));
        if doubt.is_some() || action.gives_all_back || action.holds_text {
            let message = "with this, flex's default rule does more than the spec's";
            self.draft.warn(&mut rule, Note::new(origin, message));
        }
        rule
    }

    /// `is_steered` says that code outside the rules may change the start condition.
    pub fn finish(mut self, default: Option<Rule>, is_steered: bool) -> Draft {
        self.modes.finish(&mut self.draft, default.as_ref());
        stack::bound(&mut self.draft, &self.unclear_pops, is_steered);
        self.draft.end_quietly();
        self.draft.include_main();
        share_runs(&mut self.draft);
        self.draft
    }

    /// Gives the rule the action's outcome and steps, and returns why that is not all of it. With
    /// no `head`, the rule is for the end of the input.
    fn follow(&self, rule: &mut Rule, head: Option<&Piece>, action: &Action) -> Option<Doubt> {
        let steps = self.modes.resolve(&action.steps);
        let knows_modes = steps.is_some();
        rule.steps = steps.unwrap_or_default();
        let is_whole = match head {
            Some(head) => self.set_outcome(rule, head, action),
            None => set_end_outcome(rule, action),
        };
        action.doubt.or((!is_whole || !knows_modes).then_some(Doubt::DoesMore))
    }

    fn leave_action(&mut self, rule: &mut Rule, written: &WrittenRule, message: &str) {
        if !rule.needs_person {
            rule.quote("action", &written.action.text);
        }
        self.draft.warnings.push(Note::new(written.action.span.clone(), message));
    }

    /// Returns whether that is all of the action.
    fn set_outcome(&self, rule: &mut Rule, head: &Piece, action: &Action) -> bool {
        rule.name = match &action.returned {
            Some(Returned::Name(name)) => Some(name.clone()),
            Some(Returned::Byte(byte)) => Some(names::of_byte(*byte)),
            Some(Returned::FirstByte) => {
                let first = head.literal.as_ref().and_then(|text| text.first());
                Some(
                    first
                        .filter(|_| !self.folds || !head.has_letters)
                        .map_or(ANY_BYTE.into(), |&it| names::of_byte(it)),
                )
            }
            Some(Returned::End) => Some("Stop".into()),
            Some(Returned::Unknown) => Some(self.name_for(head)),
            None => action.echoes.then(|| ECHO.into()),
        };
        rule.outcome = match rule.name {
            Some(_) => Outcome::Token,
            None if action.holds_text => Outcome::More,
            None => Outcome::Skip,
        };
        let does_two =
            action.returned.is_some() && action.echoes || rule.name.is_some() && action.holds_text;
        !does_two && action.returned != Some(Returned::End)
    }

    /// For a token whose kind the action works out.
    fn name_for(&self, head: &Piece) -> String {
        let text = head.literal.as_deref().filter(|text| !text.is_empty()).map(names::of_text);
        let name =
            head.definition.as_ref().or(text.as_ref()).and_then(|name| names::camel_case(name));
        name.unwrap_or_else(|| format!("Rule{}", self.draft.rules.len() + 1))
    }

    fn add_pattern(
        &mut self,
        mut rule: Rule,
        written: &WrittenRule,
        pattern: &Pattern,
        action: &Action,
    ) {
        let Pattern { starts_line, head, context } = pattern;
        let is_one_byte = head.is_one_byte() && !starts_line && context.is_none();
        if action.gives_all_back {
            if is_one_byte
                && self.modes.add_no_match(
                    &mut self.draft,
                    &rule,
                    head.singles,
                    &written.conditions,
                )
            {
                return;
            }
            self.leave_action(
                &mut rule,
                written,
                "a spec cannot give all of this match back; `Lexer::shrink` can",
            );
        }
        let has_letters = head.has_letters || context.as_ref().is_some_and(|it| it.has_letters);
        rule.case = if self.folds && has_letters { Case::AnyAscii } else { Case::Exact };
        let anchor = if *starts_line { "(?m:^)" } else { "" };
        let anchored = format!("{anchor}{}", head.in_sequence());
        rule.matcher = match &head.literal {
            _ if *starts_line => Matcher::Regex(anchored.clone()),
            Some(text) if !text.is_empty() => Matcher::Literal(text.clone()),
            _ => Matcher::Regex(head.text.clone()),
        };

        let names_bytes = action.returned == Some(Returned::FirstByte) && is_one_byte;
        let rules = match context {
            Some(context) => self.with_context(rule, &anchored, head, context),
            None if names_bytes && head.singles.members().count() <= MOST_NAMED_BYTES => {
                let own = |byte: u8| Rule {
                    matcher: Matcher::Literal(vec![byte]),
                    case: Case::Exact,
                    ..rule.clone().yielding(names::of_byte(byte))
                };
                head.singles.members().map(own).collect()
            }
            None => vec![rule],
        };
        for (index, mut rule) in rules.into_iter().enumerate() {
            if index > 0 {
                rule.is_implied = true;
                rule.comments.clear();
            }
            let singles = match &rule.matcher {
                _ if rule.trailing.is_some()
                    || context.as_ref().is_some_and(|it| it.lengths.is_none()) =>
                {
                    ByteSet::EMPTY
                }
                Matcher::Literal(text) if rule.case == Case::Exact => {
                    ByteSet::of(|byte| *text == [byte])
                }
                _ => head.singles,
            };
            let has_longer = head.lengths.as_ref().is_none_or(|lengths| lengths.last() > Some(&1));
            self.modes.add(
                &mut self.draft,
                rule,
                Matches { singles, has_longer },
                &written.conditions,
            );
        }
    }

    /// A rule for each length of the context; or if those are endless, one with lookahead.
    fn with_context(
        &mut self,
        mut rule: Rule,
        anchored: &str,
        head: &Piece,
        context: &Piece,
    ) -> Vec<Rule> {
        let origin = rule.origin.clone();
        let mut warn = |rule: &mut Rule, message: &str| {
            self.draft.warn(rule, Note::new(origin.clone(), message))
        };
        if head.is_nullable {
            warn(
                &mut rule,
                "flex also matches this with no text before its context, and a spec does not",
            );
        }
        let Some(lengths) = context.lengths.as_ref().filter(|lengths| !lengths.is_empty()) else {
            warn(
                &mut rule,
                "this context has many lengths, so it is lookahead, which does not count in the match's length",
            );
            return vec![Rule {
                matcher: Matcher::Regex(format!("{anchored}(?={})", context.text)),
                ..rule
            }];
        };
        if lengths.len() > 1 && head.lengths.as_ref().is_none_or(|own| own.len() > 1) {
            warn(
                &mut rule,
                "both the match and its context vary in length, and flex may cut between them elsewhere",
            );
        }
        let of_length = |&len: &usize| match lengths.len() {
            _ if len == 0 => rule.clone(),
            1 => Rule { trailing: Some(context.text.clone()), ..rule.clone() },
            _ => Rule {
                trailing: Some(format!("{}{{&}}(?s:.{{{len}}})", context.in_sequence())),
                ..rule.clone()
            },
        };
        lengths.iter().map(of_length).collect()
    }
}

/// Returns whether that is all of the action.
fn set_end_outcome(rule: &mut Rule, action: &Action) -> bool {
    rule.name = match &action.returned {
        Some(Returned::Name(name)) => Some(name.clone()),
        Some(Returned::Byte(byte)) => Some(names::of_byte(*byte)),
        Some(Returned::FirstByte | Returned::Unknown) => Some("Eof".into()),
        Some(Returned::End) | None => None,
    };
    rule.outcome = if rule.name.is_some() { Outcome::Token } else { Outcome::Skip };
    let pushes = rule.steps.iter().any(|step| matches!(step, Step::Push(_)));
    if pushes || action.returned == Some(Returned::End) {
        rule.steps.clear();
    }
    !pushes && action.returned != Some(Returned::FirstByte)
}
