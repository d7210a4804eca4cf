//! The names that a module or a block brings into scope, by its items and its `use`s.

use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::{Delimiter, TokenTree};

use crate::rust_source::tokens::{arguments, inside, is_sign, is_word};

/// So that a ring of imports ends.
const MOST_STEPS: usize = 16;
const LONGEST_PATH: usize = 32;

type Path = Vec<String>;

enum Binding {
    Item,
    /// A `type`.
    Alias,
    Import(Path),
}

#[derive(Default)]
pub struct Bindings {
    names: BTreeMap<String, Binding>,
    globs: Vec<Path>,
    /// The module or block around it.
    outer: Option<Rc<Bindings>>,
    /// The inline modules that it is in, outermost first.
    modules: Vec<String>,
    /// Whether it sees the names of `outer`, as a function's body does.
    is_block: bool,
}

/// What a path stands for.
#[derive(PartialEq, Eq)]
pub enum Resolved {
    /// An item of this file, with the inline modules before it.
    Own { path: Path, is_alias: bool },
    /// A path that leaves the file. It starts with `crate`, with `super`s that count from the file, or
    /// with another crate.
    Outside(Path),
    /// A single name that nothing here gives, unless one of these globs does.
    Unknown { globs: Vec<Path> },
}

impl Bindings {
    pub fn new(
        tokens: &[TokenTree],
        outer: Option<Rc<Self>>,
        modules: Vec<String>,
        is_block: bool,
    ) -> Self {
        let mut found = Self { outer, modules, is_block, ..Self::default() };
        for (index, pair) in tokens.windows(2).enumerate() {
            let [TokenTree::Ident(keyword), next] = pair else { continue };
            let is_lifetime = index > 0 && is_sign(&tokens[index - 1], '\'');
            let binding = match &*keyword.to_string() {
                "use" => {
                    let rest =
                        tokens[index + 1..].split(|it| is_sign(it, ';') || is_word(it, "use"));
                    found.add_use(rest.into_iter().next().unwrap_or_default());
                    continue;
                }
                "type" => Binding::Alias,
                "fn" | "struct" | "enum" | "union" | "trait" | "mod" | "const" => Binding::Item,
                "static" if !is_lifetime => Binding::Item,
                _ => continue,
            };
            found.names.insert(next.to_string(), binding);
        }
        found
    }

    fn add_use(&mut self, tree: &[TokenTree]) {
        let mut pending: Vec<(Path, Vec<TokenTree>)> = vec![(Path::new(), tree.into())];
        while let Some((mut path, tokens)) = pending.pop() {
            let mut parts = tokens.split(|token| is_word(token, "as"));
            let head = parts.next().unwrap_or_default();
            let idents = head.iter().filter(|token| matches!(token, TokenTree::Ident(_)));
            path.extend(idents.map(TokenTree::to_string));
            match head.last() {
                _ if path.len() > LONGEST_PATH => {}
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                    pending.extend(arguments(&inside(group)).map(|it| (path.clone(), it.into())));
                }
                Some(last) if is_sign(last, '*') => self.globs.push(path),
                _ => {
                    if path.last().is_some_and(|last| last == "self") {
                        path.pop();
                    }
                    let alias = parts.next().and_then(<[_]>::first).map(TokenTree::to_string);
                    if let Some(name) = alias.or_else(|| path.last().cloned()) {
                        self.names.insert(name, Binding::Import(path));
                    }
                }
            }
        }
    }

    pub fn resolve(&self, path: &[String]) -> Resolved {
        self.follow(path, MOST_STEPS)
    }

    /// Whether `path` surely names this item of logos.
    pub fn is_of_logos(&self, path: &[String], item: &str) -> bool {
        match self.resolve(path) {
            Resolved::Outside(path) => path == ["logos", item],
            // Had another glob the same name, rustc would refuse it.
            Resolved::Unknown { globs } => {
                path == [item] && globs.iter().any(|it| *it == ["logos"])
            }
            Resolved::Own { .. } => false,
        }
    }

    fn follow(&self, path: &[String], steps: usize) -> Resolved {
        let (Some((first, rest)), Some(steps)) = (path.split_first(), steps.checked_sub(1)) else {
            return Resolved::Unknown { globs: Vec::new() };
        };
        let own = |is_alias: bool| Resolved::Own { path: [&self.modules, path].concat(), is_alias };
        match (&**first, self.names.get(first), &self.outer) {
            ("crate", ..) | ("super", _, None) => Resolved::Outside(path.into()),
            ("self" | "super", _, Some(outer)) if self.is_block => outer.follow(path, steps),
            ("self", ..) => self.follow(rest, steps),
            ("super", _, Some(outer)) => outer.follow(rest, steps),
            (_, Some(Binding::Item), _) => own(false),
            (_, Some(Binding::Alias), _) => own(true),
            (_, Some(Binding::Import(target)), _) if target.first() == Some(first) => {
                Resolved::Outside([target, rest].concat())
            }
            (_, Some(Binding::Import(target)), _) => self.follow(&[target, rest].concat(), steps),
            (_, None, outer) => {
                let sees_outer = self.is_block || self.globs.iter().any(|glob| *glob == ["super"]);
                match outer.as_ref().filter(|_| sees_outer).map(|it| it.follow(path, steps)) {
                    None if !rest.is_empty() => Resolved::Outside(path.into()),
                    None => Resolved::Unknown { globs: self.globs.clone() },
                    // A block's glob hides what is outside it, so there it is no longer sure.
                    Some(_) if self.is_block && !self.globs.is_empty() && rest.is_empty() => {
                        Resolved::Unknown { globs: self.globs.clone() }
                    }
                    Some(Resolved::Unknown { globs }) => {
                        Resolved::Unknown { globs: [globs, self.globs.clone()].concat() }
                    }
                    Some(known) => known,
                }
            }
        }
    }
}
