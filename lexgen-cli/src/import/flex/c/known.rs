//! Decides an `if` on numbers that are plain to see, as a macro's arguments often are.

use std::collections::BTreeMap;

use super::statements::{bare, closers, statements};
use crate::import::names::is_identifier;

/// The variables that have just been given a number.
#[derive(Default)]
struct Known<'w>(BTreeMap<&'w str, u64>);

/// As [`statements`], with the body of each `if` that is sure to run in its place, and without those
/// that are sure not to.
pub fn statements_that_run<'w>(words: &'w [&'w str]) -> Vec<&'w [&'w str]> {
    let mut known = Known::default();
    let mut all = Vec::new();
    for statement in statements(words) {
        match known.decide(statement) {
            Some(body) => all.extend(statements(body)),
            None => all.push(statement),
        }
        known.pass(statement);
    }
    all
}

impl<'w> Known<'w> {
    /// What runs of an `if` with no `else`.
    fn decide(&self, statement: &'w [&'w str]) -> Option<&'w [&'w str]> {
        if !statement.starts_with(&["if", "("]) || statement.contains(&"else") {
            return None;
        }
        let (head, body) = statement.split_at_checked(closers(statement)[1] + 1)?;
        let condition = bare(&head[1..]);
        let holds = match condition.iter().position(|word| word.starts_with(['<', '>', '=', '!'])) {
            None => self.value(condition)? != 0,
            Some(at) => {
                let (left, right) =
                    (self.value(&condition[..at])?, self.value(&condition[at + 1..])?);
                match condition[at] {
                    "==" => left == right,
                    "!=" => left != right,
                    "<" => left < right,
                    "<=" => left <= right,
                    ">" => left > right,
                    ">=" => left >= right,
                    _ => return None,
                }
            }
        };
        Some(if holds { body } else { &[] })
    }

    /// Any statement but the assignment of a number may change any variable.
    fn pass(&mut self, statement: &'w [&'w str]) {
        match *statement {
            [name, "=", ref value @ ..] if is_identifier(name) => match self.value(value) {
                Some(number) => _ = self.0.insert(name, number),
                None => self.0.clear(),
            },
            _ => self.0.clear(),
        }
    }

    /// A number that is small enough for any type, and not octal.
    fn value(&self, words: &[&str]) -> Option<u64> {
        let [word] = bare(words) else { return None };
        let number = word.parse::<i8>().ok().filter(|_| *word == "0" || !word.starts_with('0'));
        number.map(|it| it.unsigned_abs().into()).or_else(|| self.0.get(word).copied())
    }
}
