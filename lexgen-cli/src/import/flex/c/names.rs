//! What the names in a file's C code stand for.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::macros::Macros;
use super::statements::closers;
use super::tokens::{Code, Word, is_assignment, is_zero, texts};
use super::values::Values;
use crate::import::names::is_identifier;

/// A name after one of these is not being declared.
const NO_TYPES: [&str; 6] = ["return", "case", "else", "do", "goto", "BEGIN"];
/// Before a parenthesis, these call nothing.
pub const NO_FUNCTIONS: [&str; 7] = ["if", "for", "while", "switch", "sizeof", "return", "else"];

pub struct Function {
    /// Of its name.
    pub span: Range<usize>,
    /// Without its braces.
    pub body: Vec<Word>,
}

#[derive(Default)]
pub struct Names {
    values: Values,
    /// Those that are taken for constants by their spelling.
    families: BTreeSet<String>,
    variables: BTreeSet<String>,
    pub functions: BTreeMap<String, Function>,
}

impl Names {
    /// `code` is all that the file has. `macros` are those that have been read.
    pub fn new(code: &Code, macros: &Macros, values: Values) -> Self {
        let mut names = Self { values, ..Self::default() };
        let words: Vec<Word> = code.words().cloned().collect();
        names.find_functions(&words);
        names.find_variables(&texts(&words));
        names.find_families(&texts(&words));
        for (_, defined) in macros.all.iter().filter(|(name, _)| name == "YY_DECL") {
            names.find_variables(&texts(&defined.body));
        }
        names
    }

    /// Whether the name always has the same value. One that is not declared is taken to, unless it is
    /// spelt as variables are, or as flex's and bison's own.
    pub fn is_constant(&self, name: &str) -> bool {
        let is_of_flex = name.starts_with("yy") || matches!(name, "YY_START" | "YYSTATE");
        let looks_constant = name.contains(char::is_uppercase) && !is_of_flex;
        !self.is_variable(name)
            && (looks_constant || self.values.has(name) || self.families.contains(name))
    }

    /// Whether the file declares it as one, or changes it.
    pub fn is_variable(&self, name: &str) -> bool {
        self.variables.contains(name)
    }

    pub fn is_zero(&self, word: &str) -> bool {
        is_zero(word) || matches!(word, "YY_NULL" | "YYEOF" | "NULL") || self.values.is_zero(word)
    }

    fn find_functions(&mut self, words: &[Word]) {
        let texts = texts(words);
        let closers = closers(&texts);
        let mut index = 0;
        while index + 1 < texts.len() {
            let name = texts[index];
            let open = closers[index + 1] + 1;
            let is_named = is_identifier(name) && !NO_FUNCTIONS.contains(&name);
            if is_named && texts[index + 1] == "(" && texts.get(open) == Some(&"{") {
                let body = words[open + 1..closers[open]].into();
                self.functions
                    .insert(name.into(), Function { span: words[index].span.clone(), body });
                index = closers[open];
            }
            index += 1;
        }
    }

    /// Names such as `tok_if` and `tok_else` are a header's constants, if there are several.
    fn find_families(&mut self, words: &[&str]) {
        const LEAST_MEMBERS: usize = 3;
        let mut families: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for statement in words.windows(3) {
            let (["return", name, ";"] | ["(", name, ")"]) = *statement else { continue };
            if let Some((prefix, _)) = name.split_once('_').filter(|_| !name.starts_with("yy")) {
                families.entry(prefix).or_default().insert(name);
            }
        }
        let members = families.into_values().filter(|it| it.len() >= LEAST_MEMBERS).flatten();
        self.families.extend(members.map(String::from));
    }

    fn find_variables(&mut self, words: &[&str]) {
        let closers = closers(words);
        let mut index = 0;
        let mut depth: usize = 0;
        while let Some(&word) = words.get(index) {
            if let Some(open) = enum_body(words, index) {
                index = closers[open] + 1;
                continue;
            }
            match word {
                "(" | "{" => depth += 1,
                ")" | "}" => depth = depth.saturating_sub(1),
                _ if is_identifier(word) => {
                    self.add_use(&words[..index], word, &words[index + 1..], depth == 0)
                }
                _ => {}
            }
            index += 1;
        }
    }

    fn add_use(&mut self, before: &[&str], name: &str, after: &[&str], is_outermost: bool) {
        let is_variable = match (before, after) {
            // With `api.value.type union`, a value is a member that has its token's name.
            ([.., "." | "->"], _) => false,
            (_, ["=", ..]) if self.values.has(name) && is_declared_constant(before) => false,
            (_, [next, ..]) if is_assignment(next) => true,
            // The union declares that member too.
            (_, [";", ..]) if self.values.has(name) => false,
            ([.., ","], [";", ..]) => true,
            ([.., ","], [",", ..]) => is_outermost,
            ([.., "++" | "--" | "&"], _) => true,
            ([.., last], _) => is_identifier(last) && !NO_TYPES.contains(last),
            _ => false,
        };
        if is_variable {
            self.variables.insert(name.into());
        }
    }
}

/// Whether the statement that these words end in has a `const` or a `constexpr`.
fn is_declared_constant(before: &[&str]) -> bool {
    const LONGEST_STATEMENT: usize = 1000;
    let statement = before.iter().rev().take_while(|word| !matches!(**word, ";" | "{" | "}"));
    statement.take(LONGEST_STATEMENT).any(|&word| matches!(word, "const" | "constexpr"))
}

/// Where the `{` is, if an enum's definition starts at `start`.
fn enum_body(words: &[&str], start: usize) -> Option<usize> {
    const LONGEST_HEAD: usize = 8;
    let head = words[start..].strip_prefix(&["enum"])?.iter().take(LONGEST_HEAD);
    let len = head.take_while(|word| is_identifier(word) || matches!(**word, ":" | "::")).count();
    Some(start + 1 + len).filter(|&open| words.get(open) == Some(&"{"))
}
