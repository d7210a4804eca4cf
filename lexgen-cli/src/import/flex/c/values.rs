//! The numbers that a file's constants stand for. A scanner that returns 0 has ended.

use std::collections::{BTreeMap, BTreeSet};

use super::expand::readings;
use super::macros::Macros;
use super::statements::closers;
use super::tokens::{Code, Piece, character, texts};
use crate::import::budget::Budget;
use crate::import::names::is_identifier;
use crate::note::Note;

/// From the one that binds least.
const OPERATORS: [&[&str]; 6] =
    [&["|"], &["^"], &["&"], &["<<", ">>"], &["+", "-"], &["*", "/", "%"]];
/// In words. It bounds the depth of recursion.
const LONGEST_EXPRESSION: usize = 200;

/// Every constant, with its value if that can be worked out.
#[derive(Default)]
pub struct Values {
    known: BTreeMap<String, Option<i64>>,
    /// Those that are 0 by some definition.
    zeros: BTreeSet<String>,
}

impl Values {
    /// It goes through `code` in order, since a macro may list an enum's members.
    pub fn new(code: &Code, budget: &mut Budget) -> Result<Self, Note> {
        let mut values = Self::default();
        let mut macros = Macros::default();
        // The words since the last `;` or `}`, and where an enum's members start among them.
        let mut words: Vec<String> = Vec::new();
        let mut members: Option<usize> = None;
        for run in code.pieces.chunk_by(|a, b| is_in_run(a) && is_in_run(b)) {
            let word = match &run[0] {
                Piece::Word(word) => word,
                Piece::Directive(directive) => {
                    macros.absorb_one(directive)?;
                    continue;
                }
            };
            match (&*word.text, members) {
                _ if !macros.is_live() => {}
                ("{", None) if is_enum_head(&words) => members = Some(words.len()),
                (";" | "}", _) => {
                    let all = texts(&words);
                    match members.take() {
                        Some(start) => values.add_members(&all[start..], &macros),
                        None => values.add_declared(&all, &macros),
                    }
                    words.clear();
                }
                (_, Some(_)) => {
                    let code = Code { pieces: run.into(), ..Code::default() };
                    words.extend(readings(&code, &macros, budget, &word.span)?.all.swap_remove(0));
                }
                (_, None) => words.extend(run.iter().filter_map(Piece::text).map(String::from)),
            }
        }
        for (name, defined) in macros.all.iter().filter(|(_, it)| it.is_constant()) {
            values.add(name, values.of(&texts(&defined.body), &macros));
        }
        Ok(values)
    }

    pub fn has(&self, name: &str) -> bool {
        self.known.contains_key(name)
    }

    pub fn is_zero(&self, name: &str) -> bool {
        self.zeros.contains(name)
    }

    pub fn add(&mut self, name: &str, value: Option<i64>) {
        self.known.insert(name.into(), value);
        self.zeros.extend((value == Some(0)).then(|| name.into()));
    }

    fn add_members(&mut self, body: &[&str], macros: &Macros) {
        let mut next = Some(0);
        for member in body.split(|&word| word == ",") {
            let [name, rest @ ..] = member else { continue };
            let value = match rest.iter().position(|&word| word == "=") {
                Some(at) => self.of(&rest[at + 1..], macros),
                None => next,
            };
            self.add(name, value);
            next = value.and_then(|value| value.checked_add(1));
        }
    }

    /// For a statement such as `const int A = 1, B = A - 1`.
    fn add_declared(&mut self, statement: &[&str], macros: &Macros) {
        let mut head = statement.iter().take_while(|&&word| word != "=");
        if !head.any(|word| matches!(*word, "const" | "constexpr")) {
            return;
        }
        for declarator in statement.split(|&word| word == ",") {
            let mut sides = declarator.splitn(2, |&word| word == "=");
            let name = sides.next().and_then(<[_]>::last);
            let value = sides.next().and_then(|value| self.of(value, macros));
            if let Some((name, value)) = name.zip(value) {
                self.add(name, Some(value));
            }
        }
    }

    fn of(&self, expression: &[&str], macros: &Macros) -> Option<i64> {
        Expression { values: self, macros, words_left: LONGEST_EXPRESSION }.whole(expression)
    }
}

/// Whether it is a word that neither opens nor ends anything.
fn is_in_run(piece: &Piece) -> bool {
    piece.text().is_some_and(|text| !matches!(text, "{" | "}" | ";"))
}

/// Whether a `{` after these words starts an enum's members.
fn is_enum_head(words: &[String]) -> bool {
    let mut head = words.iter().rev().take_while(|it| is_identifier(it) || it.starts_with(':'));
    head.any(|word| word == "enum")
}

struct Expression<'e> {
    values: &'e Values,
    macros: &'e Macros,
    words_left: usize,
}

impl Expression<'_> {
    fn whole(&mut self, words: &[&str]) -> Option<i64> {
        self.words_left = self.words_left.checked_sub(words.len())?;
        let mut rest = words;
        self.binary(&mut rest, 0).filter(|_| rest.is_empty())
    }

    fn binary(&mut self, rest: &mut &[&str], level: usize) -> Option<i64> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand(rest) };
        let mut left = self.binary(rest, level + 1)?;
        while let Some((&operator, after)) =
            rest.split_first().filter(|it| operators.contains(it.0))
        {
            *rest = after;
            let right = self.binary(rest, level + 1)?;
            left = match operator {
                "|" => left | right,
                "^" => left ^ right,
                "&" => left & right,
                "<<" => left.checked_shl(right.try_into().ok()?)?,
                ">>" => left.checked_shr(right.try_into().ok()?)?,
                "+" => left.checked_add(right)?,
                "-" => left.checked_sub(right)?,
                "*" => left.checked_mul(right)?,
                "/" => left.checked_div(right)?,
                _ => left.checked_rem(right)?,
            };
        }
        Some(left)
    }

    fn operand(&mut self, rest: &mut &[&str]) -> Option<i64> {
        let words = *rest;
        let (&first, after) = words.split_first()?;
        *rest = after;
        match first {
            "+" => self.operand(rest),
            "-" => self.operand(rest)?.checked_neg(),
            "~" => self.operand(rest).map(|value| !value),
            "!" => self.operand(rest).map(|value| (value == 0).into()),
            "(" => {
                let (group, after) = words.split_at_checked(closers(words)[0] + 1)?;
                *rest = after;
                let inside = &group[1..group.len() - 1];
                let is_cast = inside.iter().all(|it| is_identifier(it))
                    && after.first().is_some_and(|it| !OPERATORS.concat().contains(it));
                if is_cast { self.operand(rest) } else { self.whole(inside) }
            }
            _ if after.first() == Some(&"::") => {
                *rest = &after[1..];
                self.operand(rest)
            }
            _ if first.starts_with('\'') => character(first).map(i64::from),
            _ if is_identifier(first) => match self.macros.meanings(first) {
                [Some(defined)] if defined.body != [first] => self.whole(&texts(&defined.body)),
                _ => *self.values.known.get(first)?,
            },
            _ => number(first),
        }
    }
}

fn number(word: &str) -> Option<i64> {
    let word = word.to_ascii_lowercase();
    let digits = word.trim_end_matches(['u', 'l']);
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x', ..] => (&digits[2..], 16),
        [b'0', b'b', ..] => (&digits[2..], 2),
        [b'0', ..] => (digits, 8),
        _ => (digits, 10),
    };
    i64::from_str_radix(digits, radix).ok()
}
