//! The rules of matching and lexing, followed to the letter, with no derivatives and no automaton.

use std::collections::BTreeSet;

use crate::engines::{Fault, Items};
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
    let (mut items, mut at, mut held) = (Vec::new(), 0, None);
    let (mut modes, mut openers) = (vec![0], Vec::new());
    while at < text.chars.len() {
        let mode = modes[modes.len() - 1];
        let fault = |kind: &str, message: &str| {
            Err(Fault { kind: kind.into(), message: message.into(), mode, opener: None })
        };
        let start = held.take().unwrap_or(text.offsets[at]);
        let Some((rule, end)) = text.winner(&spec.0[mode], at) else {
            let what = match text.chars[at] {
                Some('\u{FEFF}') if at == 0 => {
                    text.origin = 1;
                    None
                }
                Some(c) => {
                    Some(fault("UnexpectedChar", &format!("unexpected `{}`", c.escape_debug())))
                }
                None => {
                    let byte = input[text.offsets[at]];
                    let advice = "the text may be in another encoding";
                    Some(fault(
                        "InvalidUtf8",
                        &format!("byte 0x{byte:02X} is not valid UTF-8; {advice}"),
                    ))
                }
            };
            at += 1;
            items.extend(what.map(|what| (what, start, text.offsets[at])));
            continue;
        };
        let Rule { outcome, then, .. } = spec.0[mode][rule];
        let refusal = match then {
            Then::Push(_) if openers.len() == 255 => {
                Some(fault("TooDeep", "modes are nested more than 255 deep"))
            }
            Then::Pop if openers.is_empty() => {
                Some(fault("UnmatchedPop", "this closes something that was never opened"))
            }
            _ => None,
        };
        match then {
            _ if refusal.is_some() => {}
            Then::Stay => {}
            Then::Push(mode) => {
                modes.push(mode);
                openers.push(text.offsets[at]..text.offsets[end]);
            }
            Then::Pop => {
                modes.pop();
                openers.pop();
            }
            Then::Switch(mode) => *modes.last_mut().unwrap() = mode,
        }
        let what = refusal.or_else(|| match outcome {
            Outcome::Token(kind) => Some(Ok(format!("K{kind}"))),
            Outcome::Error => Some(fault("Rule", "no")),
            Outcome::More => {
                held = Some(start);
                None
            }
            Outcome::Skip => None,
        });
        items.extend(what.map(|what| (what, start, text.offsets[end])));
        at = end;
    }
    if held.is_some() || !openers.is_empty() {
        let fault = Fault {
            kind: "UnexpectedEnd".into(),
            message: "unexpected end of input".into(),
            mode: modes[modes.len() - 1],
            opener: openers.pop(),
        };
        items.push((Err(fault), held.unwrap_or(input.len()), input.len()));
    }
    items
}
