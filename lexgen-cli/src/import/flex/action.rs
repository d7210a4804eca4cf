//! What can be told of an action from its preprocessed code.

use std::collections::BTreeSet;

use super::c::expand::Readings;
use super::c::known::statements_that_run;
use super::c::names::Names;
use super::c::statements::bare;
use super::c::tokens::{character, texts};
use super::counting::only_counts;
use crate::import::draft::Step;
use crate::import::names::is_identifier;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Returned {
    Name(String),
    Byte(u8),
    /// `yytext[0]`.
    FirstByte,
    /// 0, or `yyterminate()`.
    End,
    /// Some token, or on some paths.
    Unknown,
}

/// Why an action does not carry over whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    DoesMore,
    ReturnsVariable,
    DependsOnIf,
    FallsThrough,
    HidesBreak,
    ReturnsHeldByte,
}

/// Whose code it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Rule,
    /// It runs for every rule, and may count lines and columns: a lexer's spans stand in for those.
    Hook,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Action {
    pub returned: Option<Returned>,
    /// With the conditions' names as the source has them.
    pub steps: Vec<Step>,
    pub holds_text: bool,
    /// `yyless(0)`.
    pub gives_all_back: bool,
    pub echoes: bool,
    /// Whether it is sure to return or to `break`.
    pub ends: bool,
    /// Whether it has a `yy_pop_state` anywhere.
    pub may_pop: bool,
    pub doubt: Option<Doubt>,
}

impl Doubt {
    pub fn message(self) -> &'static str {
        match self {
            Self::DoesMore => "this action does more than the spec's rule",
            Self::ReturnsVariable => "this action returns what may be a variable, which is no kind",
            Self::DependsOnIf => "what this action does depends on an `#if`",
            Self::FallsThrough => "with this file's `YY_BREAK`, this action runs on into the next",
            Self::HidesBreak => {
                "its comment ends in a backslash, so this action runs on into the next"
            }
            Self::ReturnsHeldByte => "after a `yymore`, `yytext[0]` is the held text's first byte",
        }
    }
}

impl Action {
    /// If the readings disagree, it is as the first has it.
    pub fn new(readings: &Readings, names: &Names, owner: Owner) -> Self {
        let read = |words: &Vec<String>| Self::of_words(&texts(words), names, owner);
        let mut actions = readings.all.iter().map(read);
        let mut action = actions.next().unwrap_or_default();
        let first = action.clone();
        for other in actions.filter(|other| *other != first) {
            action.may_pop |= other.may_pop;
            action.doubt = Some(Doubt::DependsOnIf);
            action.returned = either(action.returned.into_iter().chain(other.returned).collect());
        }
        if !readings.is_complete {
            action.doubt.get_or_insert(Doubt::DependsOnIf);
        }
        action
    }

    fn of_words(words: &[&str], names: &Names, owner: Owner) -> Self {
        let mut action = Self { may_pop: words.contains(&"yy_pop_state"), ..Self::default() };
        let mut maybe_returned = BTreeSet::new();
        for statement in statements_that_run(words) {
            if action.ends {
                break;
            }
            let is_known = action.understands(statement, names)
                || owner == Owner::Hook && only_counts(statement, names);
            if !is_known {
                action.doubt.get_or_insert(Doubt::DoesMore);
                maybe_returned.extend(returns_in(statement, names));
            }
        }
        if action.gives_all_back && (action.echoes || action.holds_text) {
            action.doubt.get_or_insert(Doubt::DoesMore);
        }
        maybe_returned.extend(action.returned.take());
        action.returned = either(maybe_returned);
        action
    }

    fn understands(&mut self, statement: &[&str], names: &Names) -> bool {
        match *statement {
            ["return", ref value @ ..] => {
                let returned = returned(value, names);
                if returned == Returned::Unknown {
                    let is_name = matches!(bare(value), [name] if is_identifier(name));
                    let doubt = if is_name { Doubt::ReturnsVariable } else { Doubt::DoesMore };
                    self.doubt.get_or_insert(doubt);
                }
                self.returned = Some(returned);
                self.ends = true;
            }
            ["yyterminate", "(", ")"] => {
                self.returned = Some(Returned::End);
                self.ends = true;
            }
            ["break" | "continue"] => self.ends = true,
            ["BEGIN", ref condition @ ..] => match *bare(condition) {
                [name] => self.steps.push(Step::Switch(name.into())),
                _ => return false,
            },
            // A reentrant scanner passes itself last.
            ["yy_push_state", "(", ref arguments @ .., ")"] => {
                match arguments.split(|&word| word == ",").next().map(bare) {
                    Some(&[name]) => self.steps.push(Step::Push(name.into())),
                    _ => return false,
                }
            }
            ["yy_pop_state", "(", ")"] | ["yy_pop_state", "(", _, ")"] => {
                self.steps.push(Step::Pop)
            }
            ["yymore", "(", ")"] => self.holds_text = true,
            ["yyless", ref len @ ..] if bare(len) == ["0"] => self.gives_all_back = true,
            ["ECHO"] => self.echoes = true,
            ["(", "void", ")", _] | ["(", "(", "void", ")", _, ")"] => {}
            _ => return false,
        }
        true
    }
}

fn either(mut returned: BTreeSet<Returned>) -> Option<Returned> {
    match returned.len() {
        0 | 1 => returned.pop_first(),
        _ => Some(Returned::Unknown),
    }
}

/// What a statement that is not understood may return.
fn returns_in(statement: &[&str], names: &Names) -> Vec<Returned> {
    let value =
        |rest: &[&str]| rest.split(|&word| word == ";").next().map(|it| returned(it, names));
    statement.split(|&word| word == "return").skip(1).filter_map(value).collect()
}

fn returned(value: &[&str], names: &Names) -> Returned {
    match *bare(value) {
        [word] if names.is_zero(word) => Returned::End,
        ["(", "unsigned", "char", ")", "yytext", "[", "0", "]"]
        | ["(", "unsigned", "char", ")", "*", "yytext"]
        | ["yytext", "[", "0", "]"]
        | ["*", "yytext"] => Returned::FirstByte,
        [literal] if literal.starts_with('\'') => match character(literal) {
            Some(0) => Returned::End,
            byte => byte.map_or(Returned::Unknown, Returned::Byte),
        },
        ref path @ [.., name]
            if is_identifier(name)
                && path.iter().skip(1).step_by(2).all(|&it| it == "::")
                && path.len() % 2 == 1 =>
        {
            match name {
                _ if names.is_zero(name) => Returned::End,
                _ if path.len() > 1 && !names.is_variable(name) => Returned::Name(name.into()),
                _ if names.is_constant(name) => Returned::Name(name.into()),
                _ => Returned::Unknown,
            }
        }
        _ => Returned::Unknown,
    }
}
