//! The rules of matching and lexing, followed to the letter, with no derivatives and no automaton.

use std::collections::BTreeSet;

use crate::engines::Items;
use crate::model::{Outcome, Pattern, Rule, Spec, Then};

/// An input as characters; `None` is a byte that is not valid UTF-8.
pub struct Text {
    chars: Vec<Option<char>>,
    /// The byte offset of each character, and of the end.
    pub offsets: Vec<usize>,
    /// The index at which assertions see the start of the input.
    origin: usize,
}

type Positions = BTreeSet<usize>;

impl Text {
    pub fn new(bytes: &[u8]) -> Self {
        let chars: Vec<Option<char>> = bytes
            .utf8_chunks()
            .flat_map(|chunk| {
                chunk.valid().chars().map(Some).chain(chunk.invalid().iter().map(|_| None))
            })
            .collect();
        let mut offsets = vec![0];
        chars
            .iter()
            .for_each(|c| offsets.push(offsets[offsets.len() - 1] + c.map_or(1, char::len_utf8)));
        Self { chars, offsets, origin: 0 }
    }

    fn holds(&self, assertion: &str, at: usize) -> bool {
        let before = (at != self.origin).then(|| self.chars[at - 1].unwrap_or('?'));
        let after = self.chars.get(at).map(|c| c.unwrap_or('?'));
        let word = |c: Option<char>| {
            c.is_some_and(|c| c.is_alphanumeric() && (c.is_ascii() || !assertion.contains("-u")))
        };
        let inside_crlf = (before, after) == (Some('\r'), Some('\n'));
        match assertion {
            r"\b" | r"(?-u:\b)" => word(before) != word(after),
            r"\B" | r"(?-u:\B)" => word(before) == word(after),
            r"\b{start}" => !word(before) && word(after),
            r"\A" => before.is_none(),
            r"\z" => after.is_none(),
            "(?m:^)" => matches!(before, None | Some('\n')),
            "(?m:$)" => matches!(after, None | Some('\n')),
            "(?mR:^)" => matches!(before, None | Some('\n' | '\r')) && !inside_crlf,
            _ => matches!(after, None | Some('\n' | '\r')) && !inside_crlf,
        }
    }

    /// Where matches of `pattern` that start at index `at` can end.
    pub fn ends(&self, pattern: &Pattern, at: usize, fold: bool) -> Positions {
        let same = |a: char, b: char| a == b || (fold && a.to_lowercase().eq(b.to_lowercase()));
        let one = |test: &dyn Fn(char) -> bool| {
            self.chars
                .get(at)
                .copied()
                .flatten()
                .filter(|&c| test(c))
                .map(|_| at + 1)
                .into_iter()
                .collect()
        };
        let step = |from: &Positions, part: &Pattern| {
            from.iter().flat_map(|&at| self.ends(part, at, fold)).collect::<Positions>()
        };
        let valid = || at..=at + self.chars[at..].iter().take_while(|c| c.is_some()).count();
        let ends = |part: &Pattern| self.ends(part, at, fold);
        match pattern {
            Pattern::Char(own) => one(&|c| same(c, *own)),
            Pattern::Class("[ab]") => one(&|c| same(c, 'a') || same(c, 'b')),
            Pattern::Class("[^a]") => one(&|c| !same(c, 'a')),
            Pattern::Class(".") => one(&|c| c != '\n'),
            Pattern::Class(r"\w") => one(&|c| c.is_alphanumeric() || c == '_'),
            Pattern::Class(r"\s") => one(&char::is_whitespace),
            Pattern::Class(_) => one(&|_| true),
            Pattern::Assert(assertion) => {
                self.holds(assertion, at).then_some(at).into_iter().collect()
            }
            Pattern::Sequence(parts) => {
                parts.iter().fold([at].into(), |from, part| step(&from, part))
            }
            Pattern::Either(parts) => &ends(&parts[0]) | &ends(&parts[1]),
            Pattern::Both(parts) => &ends(&parts[0]) & &ends(&parts[1]),
            Pattern::Minus(parts) => &ends(&parts[0]) - &ends(&parts[1]),
            Pattern::Not(body) => &valid().collect::<Positions>() - &ends(body),
            Pattern::Absent(body) => {
                let first_inside = step(&valid().collect(), body).first().copied();
                valid().filter(|&end| first_inside.is_none_or(|first| end < first)).collect()
            }
            Pattern::Repeat(body, min, max) => {
                let mut latest = (0..*min).fold([at].into(), |from, _| step(&from, body));
                let mut all = latest.clone();
                for _ in *min..max.unwrap_or(min + self.chars.len()) {
                    latest = &step(&latest, body) - &all;
                    all.extend(&latest);
                }
                all
            }
            Pattern::Group(body) => ends(body),
        }
    }

    /// Where a token of `rule` that starts at index `at` can end.
    pub fn rule_ends(&self, rule: &Rule, at: usize) -> Vec<usize> {
        let allowed = |&end: &usize| {
            rule.lookahead.iter().all(|(body, negated)| {
                self.ends(body, end, rule.ignore_case).is_empty() == *negated
            })
        };
        let ends = self
            .ends(&rule.pattern, at, rule.ignore_case)
            .into_iter()
            .filter(|&end| end > at)
            .filter(allowed);
        ends.take(if rule.shortest { 1 } else { usize::MAX }).collect()
    }

    /// The index of the rule that wins at index `at`, and where its match ends.
    pub fn winner(&self, rules: &[Rule], at: usize) -> Option<(usize, usize)> {
        let longest = rules
            .iter()
            .enumerate()
            .filter_map(|(index, rule)| Some((index, *self.rule_ends(rule, at).last()?)));
        longest.rev().max_by_key(|&(_, end)| end)
    }
}

pub fn lex(spec: &Spec, input: &[u8]) -> Items {
    let mut text = Text::new(input);
    let (mut items, mut at, mut held, mut modes) = (Vec::new(), 0, None, vec![0]);
    while at < text.chars.len() {
        let (rules, start) =
            (&spec.0[modes[modes.len() - 1]], held.take().unwrap_or(text.offsets[at]));
        let Some((rule, end)) = text.winner(rules, at) else {
            at += 1;
            if text.chars[..at] == [Some('\u{FEFF}')] {
                text.origin = 1;
            } else {
                items.push((None, start, text.offsets[at]));
            }
            continue;
        };
        let mut outcome = rules[rule].outcome;
        match rules[rule].then {
            Then::Stay => {}
            Then::Push(mode) => modes.push(mode),
            Then::Pop if modes.len() == 1 => outcome = Outcome::Error,
            Then::Pop => modes.truncate(modes.len() - 1),
            Then::Switch(mode) => *modes.last_mut().unwrap() = mode,
        }
        match outcome {
            Outcome::Token(kind) => {
                items.push((Some(format!("K{kind}")), start, text.offsets[end]))
            }
            Outcome::Error => items.push((None, start, text.offsets[end])),
            Outcome::More => held = Some(start),
            Outcome::Skip => {}
        }
        at = end;
    }
    if held.is_some() || modes.len() > 1 {
        items.push((None, held.unwrap_or(input.len()), input.len()));
    }
    items
}
