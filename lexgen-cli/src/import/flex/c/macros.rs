//! The macros that a file defines. Under an `#if`, one may have several meanings.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

use super::tokens::{Code, Directive, Word, is_number, is_zero, texts};
use crate::import::names::is_identifier;
use crate::note::Note;

const DEEPEST_IF: usize = 64;
/// More meanings than this could not all be tried anyway.
pub const MOST_MEANINGS: usize = 64;

pub struct Macro {
    /// `None` if it is used with no parentheses. `...` comes as `__VA_ARGS__`.
    pub parameters: Option<Vec<String>>,
    pub is_variadic: bool,
    pub body: Vec<String>,
    pub span: Range<usize>,
}

/// `None` stands for its not being defined by this file.
pub type Meaning = Option<Rc<Macro>>;

type Table = BTreeMap<String, Vec<Meaning>>;

/// An `#if` that has not met its `#endif`.
struct OpenIf {
    span: Range<usize>,
    /// What each branch that may be taken has changed, but for the one in hand.
    branches: Vec<Table>,
    /// The same for the branch in hand, if that may be taken.
    current: Option<Table>,
    /// Whether one of the branches so far is sure to be taken.
    is_settled: bool,
}

#[derive(Default)]
pub struct Macros {
    table: Table,
    open: Vec<OpenIf>,
    /// Every definition that may be in force at some place.
    pub all: Vec<(String, Rc<Macro>)>,
    /// Where each `#include` starts that may be compiled.
    pub includes: BTreeSet<usize>,
}

impl Macro {
    /// `rest` follows the name.
    fn new(name: &Word, rest: &[Word], span: Range<usize>) -> Self {
        let words = texts(rest);
        let has_parameters = words.first() == Some(&"(") && rest[0].span.start == name.span.end;
        let close = words.iter().position(|&word| word == ")").filter(|_| has_parameters);
        let listed = &words[..close.unwrap_or(0)];
        let mut parameters: Vec<String> =
            listed.iter().filter(|word| is_identifier(word)).map(|&word| word.into()).collect();
        if let [.., "(" | ",", "..."] = listed {
            parameters.push("__VA_ARGS__".into());
        }
        let body = &words[close.map_or(0, |close| close + 1)..];
        Self {
            parameters: close.map(|_| parameters),
            is_variadic: listed.last() == Some(&"..."),
            body: body.iter().map(|&word| word.into()).collect(),
            span,
        }
    }

    /// Whether it names a number other than 0, as a token's kind does. Such a name is not expanded.
    pub fn is_constant(&self) -> bool {
        let is_part = |word: &String| {
            is_number(word)
                || matches!(&**word, "(" | ")" | "+" | "-" | "|" | "<<")
                || is_identifier(word) && !word.contains(char::is_lowercase) && word != "BEGIN"
        };
        let calls = self.body.windows(2).any(|pair| is_identifier(&pair[0]) && pair[1] == "(");
        self.parameters.is_none()
            && self.body.iter().any(|word| is_number(word) && !is_zero(word))
            && self.body.iter().all(is_part)
            && !calls
    }
}

impl Macros {
    /// Takes in the directives of `code`.
    pub fn absorb(&mut self, code: &Code) -> Result<(), Note> {
        code.directives().try_for_each(|directive| self.absorb_one(directive))
    }

    pub fn absorb_one(&mut self, directive: &Directive) -> Result<(), Note> {
        match (directive.name(), directive.operands()) {
            ("define", [name, rest @ ..]) => {
                let defined = Rc::new(Macro::new(name, rest, directive.span.clone()));
                if self.set(&name.text, vec![Some(defined.clone())]) {
                    self.all.push((name.text.clone(), defined));
                }
            }
            ("undef", [name, ..]) => _ = self.set(&name.text, vec![None]),
            ("if" | "ifdef" | "ifndef", _) => {
                if self.open.len() == DEEPEST_IF {
                    let message = format!("`#if` can nest at most {DEEPEST_IF} deep");
                    return Err(Note::new(directive.span.clone(), message));
                }
                let span = directive.span.clone();
                let branches = Vec::new();
                self.open.push(OpenIf { span, branches, current: None, is_settled: false });
                self.start_branch(directive);
            }
            ("elif" | "else", _) => self.start_branch(directive),
            ("endif", _) => self.end_if(),
            ("include", _) if self.is_live() => _ = self.includes.insert(directive.span.start),
            _ => {}
        }
        Ok(())
    }

    /// Whether the code in hand may be compiled.
    pub fn is_live(&self) -> bool {
        self.open.iter().all(|open| open.current.is_some())
    }

    /// The outermost `#if` that is still open.
    pub fn open_if(&self) -> Option<Range<usize>> {
        self.open.first().map(|open| open.span.clone())
    }

    /// Never empty.
    pub fn meanings(&self, name: &str) -> &[Meaning] {
        let tables = self.open.iter().rev().flat_map(|open| &open.current).chain([&self.table]);
        tables.filter_map(|table| table.get(name)).next().map_or(&[None], Vec::as_slice)
    }

    /// Whether the branch that `directive` starts is taken once it is reached, if that can be told.
    pub fn is_taken(&self, directive: &Directive) -> Option<bool> {
        // A system header or the command line may define what this file does not.
        let is_defined =
            |name: &str| self.meanings(name).iter().all(Option::is_some).then_some(true);
        match (directive.name(), &texts(directive.operands())[..]) {
            ("else", _) => Some(true),
            ("ifdef", [name]) | (_, ["defined", name] | ["defined", "(", name, ")"]) => {
                is_defined(name)
            }
            ("ifndef", [name]) => is_defined(name).map(|_| false),
            (_, [number]) if is_number(number) => Some(!is_zero(number)),
            _ => None,
        }
    }

    /// Those names whose expansion may hold one of `words`.
    pub fn leading_to(&self, words: &[&str]) -> BTreeSet<String> {
        let mut users: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (name, defined) in &self.all {
            defined.body.iter().for_each(|word| users.entry(word).or_default().push(name));
        }
        let mut found = BTreeSet::new();
        let mut pending = words.to_vec();
        while let Some(word) = pending.pop() {
            let new = users.remove(word).unwrap_or_default();
            found.extend(new.iter().map(|&name| name.to_owned()));
            pending.extend(new);
        }
        found
    }

    /// Returns whether the code in hand may be compiled.
    fn set(&mut self, name: &str, meanings: Vec<Meaning>) -> bool {
        let is_live = self.is_live();
        let innermost = self.open.last_mut().and_then(|open| open.current.as_mut());
        if is_live {
            innermost.unwrap_or(&mut self.table).insert(name.into(), meanings);
        }
        is_live
    }

    fn start_branch(&mut self, directive: &Directive) {
        let Some(mut open) = self.open.pop() else { return };
        open.branches.extend(open.current.take());
        let is_taken = self.is_taken(directive);
        if !open.is_settled && is_taken != Some(false) {
            open.current = Some(Table::new());
            open.is_settled = is_taken == Some(true);
        }
        self.open.push(open);
    }

    fn end_if(&mut self) {
        let Some(mut open) = self.open.pop() else { return };
        open.branches.extend(open.current);
        let count = open.branches.len() + usize::from(!open.is_settled);
        let mut changes: BTreeMap<String, Vec<Vec<Meaning>>> = BTreeMap::new();
        for (name, meanings) in open.branches.into_iter().flatten() {
            changes.entry(name).or_default().push(meanings);
        }
        for (name, by_branch) in changes {
            let mut meanings = by_branch.concat();
            if by_branch.len() < count {
                meanings.extend_from_slice(self.meanings(&name));
            }
            meanings.truncate(MOST_MEANINGS + 1);
            self.set(&name, meanings);
        }
    }
}
