//! Finds where a named group lies in a rule's matches, and what it can hold.

use std::ops::Range;

use crate::automaton::capture::Capture;
use crate::automaton::case::Case;
use crate::compiler::division::conditions::without_conditions;
use crate::compiler::division::{TooLarge, divide};
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{CharSet, Count, Expr, Folding, Form, folds_for};
use crate::compiler::term::Terms;
use crate::{Code, Diagnostic, Limits};

/// How many bytes of each match come before the group, and after it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Margins {
    before: u32,
    after: u32,
}

/// How a text of these `characters` is compared.
pub(super) fn case_for(characters: &CharSet, folding: Folding, utf8: bool) -> Case {
    let folds = if folding == Folding::All && utf8 { folds_for(characters) } else { Vec::new() };
    let has_ascii_letter = ('A'..='Z').chain('a'..='z').any(|c| characters.contains(c.into()));
    let is_ignored = folding != Folding::None && (has_ascii_letter || !folds.is_empty());
    Case { is_ignored, folds: folds.into_iter().collect() }
}

/// At least the characters that a match of `expr` can have.
pub(super) fn characters(expr: &Expr, utf8: bool) -> CharSet {
    match expr.form() {
        Form::Set(set) => set.clone(),
        Form::Not(_) => CharSet::any(utf8),
        Form::Lookahead { .. } => CharSet::new([]),
        Form::Both(parts) => parts.iter().fold(CharSet::any(utf8), |so_far, part| {
            so_far.intersection(&deeper(|| characters(part, utf8)))
        }),
        form => {
            let sets: Vec<CharSet> =
                form.parts().iter().map(|it| deeper(|| characters(it, utf8))).collect();
            CharSet::new(sets.iter().flat_map(|set| set.ranges().iter().copied()))
        }
    }
}

/// The group of one name. Through fragments, a pattern may have several.
pub(super) struct NamedGroup<'g> {
    pub name: &'g str,
    pub utf8: bool,
}

impl NamedGroup<'_> {
    /// Any text that the group can hold in a match of `pattern`, but for the empty one if it takes no part.
    pub fn body(&self, pattern: &Expr) -> Expr {
        let (mut bodies, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(expr) = pending.pop() {
            match expr.form() {
                Form::Group(body, Some(name)) if **name == *self.name => bodies.push(body.clone()),
                _ => {}
            }
            pending.extend(expr.form().parts().iter().filter(|part| part.groups() > 0));
        }
        Expr::either(bodies)
    }

    /// How to find it in a match of the `pattern` that is written at `span`. Work on terms is taken from `budget`.
    pub fn capture(
        &self,
        pattern: &Expr,
        span: &Range<usize>,
        budget: &mut Limits,
    ) -> Result<Capture, Box<Diagnostic>> {
        if let Some(Margins { before, after }) = self.margins(pattern) {
            return Ok(Capture::Margins(before, after));
        }
        let refuse = |code: Code, reason: &str, help: &str| {
            let message = format!("the place of group `{}` cannot be found: {reason}", self.name);
            Box::new(Diagnostic::new(code, message, span.clone()).with_help(help))
        };
        let pattern = without_conditions(pattern).map_err(|_| {
            let reason = "an assertion or lookahead is at an end of only some matches";
            let help = "move it to that end, or write a rule for each case";
            refuse(Code::UnsupportedSyntax, reason, help)
        })?;
        let mut terms = Terms::limited(self.utf8, budget);
        let groups = divide(&mut terms, &[self.name.into()].into(), &[pattern]);
        budget.work = budget.work.saturating_sub(terms.work());
        groups.map(Capture::of).map_err(|TooLarge| {
            let help =
                "make it simpler, or give the text before and after the group one length each";
            refuse(Code::LimitExceeded, "the pattern is too large", help)
        })
    }

    fn has_group(&self, expr: &Expr) -> bool {
        matches!(expr.form(), Form::Group(_, Some(name)) if **name == *self.name)
            || expr.groups() > 0
                && expr.form().parts().iter().any(|it| deeper(|| self.has_group(it)))
    }

    /// `None` unless every match has the group once, at the same place.
    fn margins(&self, expr: &Expr) -> Option<Margins> {
        deeper(|| match expr.form() {
            Form::Group(body, Some(name)) if **name == *self.name && !self.has_group(body) => {
                Some(Margins::default())
            }
            Form::Group(_, Some(name)) if **name == *self.name => None,
            Form::Group(body, _) | Form::Repeat(body, Count::ONCE) => self.margins(body),
            Form::Both(parts) => self.margins(&parts[self.only_holder(parts)?]),
            Form::Either(parts) => {
                let first = self.margins(parts.first()?)?;
                parts[1..].iter().all(|part| self.margins(part) == Some(first)).then_some(first)
            }
            Form::Sequence(parts) => {
                let index = self.only_holder(parts)?;
                let inner = self.margins(&parts[index])?;
                let before = self.length(&parts[..index])?;
                let after = self.length(&parts[index + 1..])?;
                Some(Margins {
                    before: inner.before.saturating_add(before),
                    after: inner.after.saturating_add(after),
                })
            }
            _ => None,
        })
    }

    /// The index of the one part that has the group.
    fn only_holder(&self, parts: &[Expr]) -> Option<usize> {
        let mut holders = (0..parts.len()).filter(|&index| self.has_group(&parts[index]));
        holders.next().filter(|_| holders.next().is_none())
    }

    fn length(&self, parts: &[Expr]) -> Option<u32> {
        let Count { min, max } = Expr::sequence(parts.to_vec()).lengths(&|set| self.widths(set));
        (min == max).then_some(min)
    }

    fn widths(&self, set: &CharSet) -> Count {
        if !self.utf8 {
            return Count::ONCE;
        }
        let width = |c: char| c.len_utf8() as u32;
        let min = set.char_ranges().next().map_or(1, |(low, _)| width(low));
        let max = set.char_ranges().last().map_or(1, |(_, high)| width(high));
        Count { min, max }
    }
}
