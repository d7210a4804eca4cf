//! Paths by which a generated module can name the user's items, wherever in the crate it stands.

use std::path::Path;

use proc_macro2::TokenTree;

use super::source::Enum;
use super::tokens::words;
use crate::import::names::is_identifier;

/// Names that mean the same in every module.
const EVERYWHERE: &str = "crate std core alloc dyn mut bool char str u8 u16 u32 u64 u128 usize i8 i16 i32 \
    i64 i128 isize f32 f64 Box Option Result String Vec";

/// The module that the enum is in.
pub struct Scope(Vec<String>);

impl Scope {
    /// It goes by the file's place under `src`. A file elsewhere is taken for a crate's root.
    pub fn new(file: &Path, source: &Enum) -> Self {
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
        Self([&["crate".into()], modules, &source.head.modules].concat())
    }

    pub fn item(&self, name: &str) -> String {
        format!("{}::{name}", self.0.join("::"))
    }

    pub fn token(&self, source: &Enum) -> String {
        let argument = |parameter: &String| {
            let concrete = source.concrete_types.iter().find(|(name, _)| name == parameter);
            concrete.map_or("'s".into(), |(_, code)| self.qualified(&code.tokens))
        };
        let arguments: Vec<String> = source.head.parameters.iter().map(argument).collect();
        let generics = if arguments.is_empty() {
            String::new()
        } else {
            format!("<{}>", arguments.join(", "))
        };
        self.item(&source.head.name) + &generics
    }

    /// A type, with each of its paths made whole, and `'s` for the input's lifetime.
    pub fn qualified(&self, tokens: &[TokenTree]) -> String {
        let words = words(tokens);
        let mut out = String::new();
        for (index, word) in words.iter().enumerate() {
            let before = index.checked_sub(1).map_or("", |last| &words[last]);
            let after = words.get(index + 1).map_or("", String::as_str);
            out += &match word.as_str() {
                "static" if before == "'" => "static ".into(),
                _ if before == "'" => "s ".into(),
                "&" if after != "'" => "&'s ".into(),
                "," | ";" | "dyn" | "mut" => format!("{word} "),
                _ if before == ":"
                    || !is_identifier(word)
                    || EVERYWHERE.split(' ').any(|it| it == word) =>
                {
                    word.clone()
                }
                "self" => self.0.join("::"),
                "super" => self.0[..self.0.len().max(2) - 1].join("::"),
                // A crate, most likely.
                _ if after == ":" => word.clone(),
                _ => self.item(word),
            };
        }
        out.replace(" >", ">").replace(" ,", ",")
    }
}
