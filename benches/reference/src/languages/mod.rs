//! A check for each grammar.

mod c;
mod go;
mod indentation;
mod javascript;
mod lua;
mod php;
mod postgres;
mod python;
mod rust;
mod sql;
mod toml;

use std::path::{Path, PathBuf};

use fastrand::Rng;
use lexgen_core::runtime::{Item, KindId, Piece, Tables, Token};

use crate::compare::Tally;
use crate::input::Input;

pub trait Language {
    /// Where its real files are.
    fn folders(&self) -> Vec<PathBuf>;

    fn extensions(&self) -> &'static [&'static str];

    /// Pieces of its hard tokens, for making mutants.
    fn snippets(&self) -> &'static [&'static str];

    fn reads_bytes(&self) -> bool {
        false
    }

    /// What a mutant must start with to be read as code.
    fn preamble(&self) -> &'static str {
        ""
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally);

    /// Runs any further check on `count` inputs of its own, and returns whether all is well.
    fn check_more(&self, _count: usize, _rng: &mut Rng) -> bool {
        true
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum LanguageName {
    C,
    Go,
    Javascript,
    Lua,
    Php,
    Postgres,
    Python,
    Python312,
    Rust,
    Sql,
    Toml,
}

impl LanguageName {
    pub fn load(self) -> Box<dyn Language> {
        match self {
            Self::C => Box::new(c::C::new()),
            Self::Go => Box::new(go::Go::new()),
            Self::Javascript => Box::new(javascript::JavaScript::new()),
            Self::Lua => Box::new(lua::Lua::new()),
            Self::Php => Box::new(php::Php::new()),
            Self::Postgres => Box::new(postgres::Postgres::new()),
            Self::Python => Box::new(python::Python::new("python", "python3.11")),
            Self::Python312 => Box::new(python::Python::new("python312", "python3.13")),
            Self::Rust => Box::new(rust::Rust::new()),
            Self::Sql => Box::new(sql::Sql::new()),
            Self::Toml => Box::new(toml::Toml::new()),
        }
    }
}

fn grammar(name: &str) -> Tables {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../grammars/{name}.ron"));
    lexgen_core::compile_file(path).expect("the grammar compiles").into_tables()
}

/// The items, with skipped comments among them.
fn with_comments(tables: &Tables, text: &[u8]) -> impl Iterator<Item = Item<KindId>> {
    tables.lex_bytes(text).with_skipped().filter_map(|item| match item {
        Ok(Token { kind: Piece::Token(kind) | Piece::Skipped(Some(kind)), start, end }) => {
            Some(Ok(Token { kind, start, end }))
        }
        Ok(_) => None,
        Err(error) => Some(Err(error)),
    })
}

/// Whether a token is a sign, and no word or literal.
fn is_punctuation(text: &[u8]) -> bool {
    text[0] != b'_' && text[0].is_ascii_punctuation()
}
