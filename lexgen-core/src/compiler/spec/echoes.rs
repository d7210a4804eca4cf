//! Ties each `\k<name>` to the groups that it may repeat.

use std::ops::Range;

use indexmap::IndexMap;

use super::captures::{NamedGroup, case_for, characters};
use super::patterns::Patterns;
use crate::automaton::case::Case;
use crate::automaton::echoes::TextName;
use crate::compiler::division::is_certain;
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{
    CharSet, Count, EchoMark, Expr, Form, MOST_CANDIDATES, did_you_mean,
};
use crate::{Code, Diagnostic};

/// The pattern of a rule with `\k<name>`, on each side of that.
pub(crate) struct EchoPattern {
    pub name: TextName,
    pub span: Range<usize>,
    pub head: Expr,
    pub tail: Expr,
    pub case: Case,
    /// At least those that the text can have, in each case that counts as the same.
    pub characters: CharSet,
    pub may_be_empty: bool,
}

/// What the groups of one name can hold.
struct Holding {
    characters: CharSet,
    may_be_empty: bool,
}

/// The names that a spec's echoes ask for. Those that no group has hold nothing.
pub(super) struct AskedNames {
    pub utf8: bool,
    holdings: IndexMap<String, Option<Holding>>,
    /// Some of the groups that the spec does have.
    others: Vec<String>,
}

impl AskedNames {
    pub fn new<'p>(all: impl Iterator<Item = &'p Patterns> + Clone, utf8: bool) -> Self {
        let asked = all.clone().filter_map(|it| Some((it.echo.as_ref()?.name.clone(), None)));
        let mut names = Self { utf8, holdings: asked.collect(), others: Vec::new() };
        if !names.holdings.is_empty() {
            all.for_each(|patterns| names.add_groups_of(patterns));
        }
        names
    }

    fn add_groups_of(&mut self, patterns: &Patterns) {
        let utf8 = self.utf8;
        let any_text = |echo: &EchoMark| with_text(&patterns.head, echo, &Expr::anything(utf8));
        let pattern = patterns.echo.as_ref().map_or_else(|| patterns.head.clone(), any_text);
        for name in pattern.group_names().into_iter().flatten() {
            let Some(known) = self.holdings.get_mut(&*name) else {
                self.others.extend((self.others.len() < MOST_CANDIDATES).then(|| name.to_string()));
                continue;
            };
            let body = NamedGroup { name: &name, utf8 }.body(&pattern);
            let known =
                known.get_or_insert(Holding { characters: CharSet::new([]), may_be_empty: false });
            known.characters = known.characters.union(&characters(&body, utf8));
            known.may_be_empty |= least_len(&body) == 0 || !is_certain(&pattern, &name);
        }
    }

    /// The groups of `pattern` that an echo asks for, each once.
    pub fn groups_in(&self, pattern: &Expr) -> IndexMap<&str, TextName> {
        if self.holdings.is_empty() {
            return IndexMap::new();
        }
        let names = pattern.group_names().into_iter().flatten();
        let asked = names.filter_map(|name| self.holdings.get_full(&*name));
        asked.map(|(index, name, _)| (name.as_str(), TextName(index as u8))).collect()
    }

    /// The halves of a pattern. With them comes the whole, in which any text that its groups could hold
    /// stands for the echo.
    pub fn resolve(
        &self,
        pattern: &Expr,
        mark: &EchoMark,
    ) -> Result<(EchoPattern, Expr), Box<Diagnostic>> {
        let refuse = |code: Code, message: &str, help: &str| {
            Box::new(Diagnostic::new(code, message, mark.span.clone()).with_help(help))
        };
        let Some((index, _, Some(holding))) = self.holdings.get_full(&mark.name) else {
            let name = &mark.name;
            let help =
                did_you_mean(name, self.others.iter().map(String::as_str)).unwrap_or_else(|| {
                    format!("write `(?<{name}>..)` in the rule that enters the mode")
                });
            return Err(refuse(
                Code::UnknownGroup,
                &format!("no pattern has a group `{name}`"),
                &help,
            ));
        };
        let [head, tail] = halves(pattern, mark).ok_or_else(|| {
            let message = r"`\k<name>` cannot be inside a repetition, an alternative, lookahead or a set operator";
            refuse(Code::UnsupportedSyntax, message, "write a rule for each case")
        })?;
        let case = case_for(&holding.characters, mark.folding, self.utf8);
        let echo = EchoPattern {
            name: TextName(index as u8),
            span: mark.span.clone(),
            head: Expr::sequence(head),
            tail: Expr::sequence(tail),
            characters: in_each_case(&holding.characters, &case),
            may_be_empty: holding.may_be_empty,
            case,
        };
        if !self.has_sure_groups(pattern, &echo) {
            let message = r"a named group cannot be told apart from the text of this `\k<name>`";
            let help = "give what stands beside it one length, or other characters than the text has; or write `(..)` with no name";
            return Err(refuse(Code::UnsupportedSyntax, message, help));
        }
        let count = if echo.may_be_empty { Count::STAR } else { Count::PLUS };
        let text = Expr::new(Form::Repeat(Expr::new(Form::Set(echo.characters.clone())), count));
        Ok((echo, with_text(pattern, mark, &text)))
    }

    /// Whether the groups of a match are the same whatever text the echo stood for.
    fn has_sure_groups(&self, pattern: &Expr, echo: &EchoPattern) -> bool {
        let named = |expr: &Expr| expr.group_names().iter().flatten().count();
        let is_around = named(pattern) > named(&echo.head) + named(&echo.tail);
        [&echo.head, &echo.tail].into_iter().filter(|half| is_around || named(half) > 0).all(
            |half| {
                let Count { min, max } = half.lengths(&|_| Count::ONCE);
                let shared = characters(half, self.utf8).intersection(&echo.characters);
                min == max || !echo.may_be_empty && shared.ranges().is_empty()
            },
        )
    }
}

fn least_len(expr: &Expr) -> u32 {
    expr.lengths(&|_| Count::ONCE).min
}

fn in_each_case(characters: &CharSet, case: &Case) -> CharSet {
    let single = |c: char| (u32::from(c), u32::from(c));
    let folded = case.folds.iter().flat_map(|&(from, to)| [single(from), single(to)]);
    let all = characters.union(&CharSet::new(folded));
    let ascii = ('A'..='Z').map(|upper| [upper, upper.to_ascii_lowercase()]);
    let ascii =
        ascii.filter(|pair| case.is_ignored && pair.iter().any(|&c| all.contains(c.into())));
    all.union(&CharSet::new(ascii.flatten().map(single)))
}

/// What comes before the echo and after it, if only sequences and groups are around it.
fn halves(expr: &Expr, mark: &EchoMark) -> Option<[Vec<Expr>; 2]> {
    match expr.form() {
        _ if expr.identity() == mark.placeholder.identity() => Some([Vec::new(), Vec::new()]),
        Form::Group(body, _) => deeper(|| halves(body, mark)),
        Form::Sequence(parts) => parts.iter().enumerate().find_map(|(index, part)| {
            let [head, tail] = deeper(|| halves(part, mark))?;
            Some([[&parts[..index], &head].concat(), [&tail, &parts[index + 1..]].concat()])
        }),
        _ => None,
    }
}

/// `expr` with `text` for its echo, if that is where [`halves`] would find it.
fn with_text(expr: &Expr, mark: &EchoMark, text: &Expr) -> Expr {
    let within = |part: &Expr| deeper(|| with_text(part, mark, text));
    match expr.form() {
        _ if expr.identity() == mark.placeholder.identity() => text.clone(),
        Form::Group(body, name) => Expr::new(Form::Group(within(body), name.clone())),
        Form::Sequence(parts) => Expr::sequence(parts.iter().map(within).collect()),
        _ => expr.clone(),
    }
}
