//! Paths by which a generated module can name the user's items, wherever in the crate it stands.

use proc_macro2::TokenTree;

use super::bindings::Resolved;
use super::source::Enum;
use crate::import::names::is_identifier;
use crate::rust_source::tokens::words;

/// Names that mean the same in every module.
const EVERYWHERE: &str = "bool char str u8 u16 u32 u64 u128 usize i8 i16 i32 \
    i64 i128 isize f32 f64 Box Option Result String Vec";

pub struct Scope<'s> {
    /// The module that the file is, from `crate` on.
    file: Vec<String>,
    source: &'s Enum,
}

impl<'s> Scope<'s> {
    /// It goes by the file's place under `src`. A file elsewhere is taken for a crate's root.
    pub fn new(file: &std::path::Path, source: &'s Enum) -> Self {
        let file = std::path::absolute(file).unwrap_or_else(|_| file.into()).with_extension("");
        let parts: Vec<String> = file.iter().map(|part| part.to_string_lossy().into()).collect();
        let mut modules =
            parts.iter().rposition(|it| it == "src").map_or(&[][..], |at| &parts[at + 1..]);
        modules = match modules {
            [first, ..] if first == "bin" => &[],
            [only] if only == "lib" || only == "main" => &[],
            [outer @ .., last] if last == "mod" => outer,
            _ => modules,
        };
        let modules = if modules.iter().all(|name| is_identifier(name)) { modules } else { &[] };
        Self { file: [&["crate".into()], modules].concat(), source }
    }

    /// An item beside the enum.
    pub fn item(&self, name: &str) -> String {
        [&self.file[..], &self.source.head.modules, &[name.into()]].concat().join("::")
    }

    pub fn token(&self) -> String {
        let argument = |parameter: &String| {
            let concrete = self.source.concrete_types.iter().find(|(name, _)| name == parameter);
            match concrete.map(|(_, code)| self.qualified(&code.tokens)) {
                None => self.lifetime(parameter).into(),
                // Unless it is told which is the input's, logos takes every lifetime here for that.
                Some(path) if self.source.lifetime.is_none() => path.replace("'static", "'s"),
                Some(path) => path,
            }
        };
        let arguments: Vec<String> = self.source.head.parameters.iter().map(argument).collect();
        let name = self.item(&self.source.head.name);
        if arguments.is_empty() { name } else { format!("{name}<{}>", arguments.join(", ")) }
    }

    /// `'s` for the input's lifetime. A spec has no other but `'static`.
    fn lifetime(&self, name: &str) -> &'static str {
        let is_of_input =
            self.source.lifetime.as_ref().map_or(name != "'static", |own| own == name);
        if is_of_input { "'s" } else { "'static" }
    }

    /// Whether the user's crate defines this type, and so may implement any trait for it.
    pub fn is_own_type(&self, tokens: &[TokenTree]) -> bool {
        let words = words(tokens);
        let path = Path::leading(&words);
        let resolved = self.source.head.bindings.resolve(&path.names);
        !path.names.is_empty()
            && !matches!(resolved, Resolved::Own { is_alias: true, .. })
            && self.whole(&path).starts_with("crate::")
    }

    /// Whether a name in this type comes from a glob, so that its whole path is not known.
    pub fn is_in_doubt(&self, tokens: &[TokenTree]) -> bool {
        let words = words(tokens);
        let is_alone = |index: usize| {
            let before = index.checked_sub(1).map_or("", |last| &words[last]);
            !matches!(before, ":" | "'") && words.get(index + 1).is_none_or(|next| next != ":")
        };
        let is_from_glob = |name: &String| {
            let resolved = self.source.head.bindings.resolve(std::slice::from_ref(name));
            matches!(resolved, Resolved::Unknown { globs } if globs.iter().any(|it| *it != ["logos"]))
        };
        words.iter().enumerate().any(|(index, word)| {
            let is_name = is_identifier(word) && !matches!(&**word, "dyn" | "mut");
            is_name && is_alone(index) && !is_everywhere(word) && is_from_glob(word)
        })
    }

    /// A type, with each of its paths made whole.
    pub fn qualified(&self, tokens: &[TokenTree]) -> String {
        let words = words(tokens);
        let mut rest = &words[..];
        let mut out = String::new();
        while let [word, after @ ..] = rest {
            let path = Path::leading(rest);
            let (text, len) = match (word.as_str(), after.first()) {
                ("'", Some(name)) => (format!("{} ", self.lifetime(&format!("'{name}"))), 2),
                ("&", next) if next.is_none_or(|it| it != "'") => ("&'s ".into(), 1),
                ("," | ";" | "dyn" | "mut", _) => (format!("{word} "), 1),
                _ if path.names.is_empty() => (word.clone(), 1),
                _ => (self.whole(&path), path.len),
            };
            out += &text;
            rest = &rest[len..];
        }
        out.replace(" >", ">").replace(" ,", ",")
    }

    fn whole(&self, path: &Path) -> String {
        let written = path.names.join("::");
        match self.source.head.bindings.resolve(&path.names) {
            _ if path.is_global => format!("::{written}"),
            Resolved::Own { path, .. } => [self.file.clone(), path].concat().join("::"),
            Resolved::Outside(path) => {
                let ups = path.iter().take_while(|name| *name == "super").count();
                let kept = if ups == 0 { 0 } else { self.file.len().saturating_sub(ups).max(1) };
                [&self.file[..kept], &path[ups..]].concat().join("::")
            }
            Resolved::Unknown { .. } if is_everywhere(&written) => written,
            Resolved::Unknown { .. } => self.item(&written),
        }
    }
}

fn is_everywhere(name: &str) -> bool {
    EVERYWHERE.split(' ').any(|known| known == name)
}

/// A path as the source has it.
struct Path {
    names: Vec<String>,
    /// Whether it starts with `::`.
    is_global: bool,
    /// In words.
    len: usize,
}

impl Path {
    /// The one that `words` start with. It has no names if there is none.
    fn leading(words: &[String]) -> Self {
        let is_part = |word: &&String| *word == ":" || is_identifier(word);
        let parts: Vec<&String> = words.iter().take_while(is_part).collect();
        let next_name = parts.windows(2).position(|pair| pair[0] != ":" && pair[1] != ":");
        let len = next_name.map_or(parts.len(), |last| last + 1);
        let names = parts[..len].iter().filter(|word| **word != ":").map(|&word| word.clone());
        Self { names: names.collect(), is_global: words.first().is_some_and(|it| it == ":"), len }
    }
}
