//! What can be told of an action from its C code.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use lexgen_core::runtime::Tables;

use super::class::escape;
use super::declarations::comment_lines;
use super::input::Input;
use crate::import::draft::Step;
use crate::import::names::is_identifier;

/// Enough of C's tokens to tell statements apart.
static C: LazyLock<Tables> = LazyLock::new(|| {
    let spec = r##"(name: "C", rules: [
        (regex: r"\s+|\\\n", skip: true),
        (name: "Comment", regex: r"/\*(?~\*/)\*/|//.*"),
        (name: "Token", regex: r#"\w+|::|"([^"\\\n]|\\(?s:.))*"|'([^'\\\n]|\\.)*'|."#),
    ])"##;
    lexgen_core::compile(spec).expect("the spec is valid").into_tables()
});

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

#[derive(Default)]
pub struct Action {
    pub returned: Option<Returned>,
    /// With the conditions' names as the source has them.
    pub steps: Vec<Step>,
    pub holds_text: bool,
    /// `yyless(0)`.
    pub gives_all_back: bool,
    pub echoes: bool,
    /// Whether it does more than the fields above say.
    pub has_more: bool,
    pub comments: Vec<String>,
}

impl Action {
    /// `returning_macros` are those that may return.
    pub fn new(code: &str, returning_macros: &BTreeSet<String>) -> Self {
        let mut action = Self::default();
        let mut words = Vec::new();
        for token in C.lex(code).flatten() {
            let text = token.text(code);
            match C.kind_name(token.kind) {
                "Comment" => {
                    action.comments.extend(comment_lines(text[2..].trim_end_matches("*/")))
                }
                _ => words.push(text),
            }
        }
        let mut maybe_returned = BTreeSet::new();
        for statement in statements(&words) {
            if action.returned.is_some() || statement == ["break"] {
                break;
            } else if !action.understands(statement) {
                action.has_more = true;
                maybe_returned.extend(returns_in(statement, returning_macros));
            }
        }
        maybe_returned.extend(action.returned.take());
        action.returned = match maybe_returned.len() {
            0 | 1 => maybe_returned.pop_first(),
            _ => Some(Returned::Unknown),
        };
        action
    }

    fn understands(&mut self, statement: &[&str]) -> bool {
        match *statement {
            ["return", ref value @ ..] => {
                let value = returned(value);
                let is_known = value != Returned::Unknown;
                self.returned = is_known.then_some(value);
                return is_known;
            }
            ["yyterminate", "(", ")"] => self.returned = Some(Returned::End),
            ["BEGIN", ref condition @ ..] => match *bare(condition) {
                [name] => self.steps.push(Step::Switch(name.into())),
                _ => return false,
            },
            ["yy_push_state", "(", name, ")"] | ["yy_push_state", "(", name, ",", _, ")"] => {
                self.steps.push(Step::Push(name.into()));
            }
            ["yy_pop_state", "(", ")"] | ["yy_pop_state", "(", _, ")"] => {
                self.steps.push(Step::Pop)
            }
            ["yymore", "(", ")"] => self.holds_text = true,
            ["yyless", "(", "0", ")"] => self.gives_all_back = true,
            ["ECHO"] => self.echoes = true,
            _ => return false,
        }
        true
    }
}

/// The macros that `code` defines with a `return` in them.
pub fn returning_macros(code: &str) -> BTreeSet<String> {
    let joined = code.replace("\\\n", " ");
    let definitions = joined.lines().filter_map(|line| {
        line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("define")
    });
    let name = |rest: &str| {
        rest.split(|c: char| c != '_' && !c.is_alphanumeric())
            .find(|it| !it.is_empty())
            .map(String::from)
    };
    definitions.filter(|rest| rest.contains("return")).filter_map(name).collect()
}

/// The statements that always run, one after another, without their `;`. One with branches or a
/// loop comes whole.
fn statements<'w>(words: &'w [&'w str]) -> Vec<&'w [&'w str]> {
    let mut statements = Vec::new();
    let mut start = 0;
    let mut depth: usize = 0;
    for (index, &word) in words.iter().enumerate() {
        match word {
            "{" | "}" | ";" if index == start => start += 1,
            "(" | "{" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            ";" | "}" => {
                depth = depth.saturating_sub(usize::from(word == "}"));
                if depth == 0 && words.get(index + 1) != Some(&"else") {
                    statements.push(&words[start..index]);
                    start = index + 1;
                }
            }
            _ => {}
        }
    }
    statements.extend(words.get(start..).filter(|rest| !rest.is_empty()));
    statements
}

/// What a statement that is not understood may return.
fn returns_in(statement: &[&str], returning_macros: &BTreeSet<String>) -> Vec<Returned> {
    let at_word = |(index, &word): (usize, &&str)| match word {
        "return" => {
            statement[index + 1..].split(|&it| it == ";" || it == "return").next().map(returned)
        }
        _ => returning_macros.contains(word).then_some(Returned::Unknown),
    };
    statement.iter().enumerate().filter_map(at_word).collect()
}

fn returned(value: &[&str]) -> Returned {
    match *bare(value) {
        ["0" | "YY_NULL"] => Returned::End,
        ["(", "unsigned", "char", ")", "yytext", "[", "0", "]"]
        | ["(", "unsigned", "char", ")", "*", "yytext"]
        | ["yytext", "[", "0", "]"]
        | ["*", "yytext"] => Returned::FirstByte,
        [literal] if literal.starts_with('\'') => {
            character(literal).map_or(Returned::Unknown, Returned::Byte)
        }
        ref path @ [.., name]
            if is_identifier(name)
                && path.iter().skip(1).step_by(2).all(|&it| it == "::")
                && path.len() % 2 == 1 =>
        {
            Returned::Name(name.into())
        }
        _ => Returned::Unknown,
    }
}

/// C's escapes in a character constant are flex's.
fn character(literal: &str) -> Option<u8> {
    let mut input = Input::new(literal.as_bytes(), 1..literal.len());
    let byte = if input.eat("\\") { escape(&mut input).ok()? } else { input.take()? };
    input.sees("'").then_some(byte)
}

/// Without the parentheses around it.
fn bare<'w>(mut words: &'w [&'w str]) -> &'w [&'w str] {
    while let ["(", inside @ .., ")"] = words {
        words = inside;
    }
    words
}
