//! lexgen's engines, followed by the peers'.

use std::sync::LazyLock;

use lexgen_core::runtime::{Lexer, Simd, Tables};
use peers::consumers::{ERROR_KIND, Token};
use peers::{Engine, engine, generated};

macro_rules! lexgen {
    ($name:expr, |$text:ident| $lexer:expr) => {
        engine!($name, |$text| $lexer, |item| match item {
            Ok(token) => Token { kind: token.kind.index(), start: token.start, end: token.end },
            Err(error) => Token { kind: ERROR_KIND, start: error.start, end: error.end },
        })
    };
}

/// Places in `Simd::available()`, on x86-64.
const AVX2: usize = 1;
const AVX512: usize = 2;

/// Holds a lexer to one set of instructions.
#[inline(always)]
fn narrowed<'s>(mut lexer: Lexer<'s, &'s Tables>, place: usize) -> Lexer<'s, &'s Tables> {
    lexer.force_cut(Simd::available().nth(place).expect("the processor has these instructions"));
    lexer
}

#[inline(always)]
fn bytewise<'s>(mut lexer: Lexer<'s, &'s Tables>) -> Lexer<'s, &'s Tables> {
    lexer.force_bytewise();
    lexer
}

pub struct Grammar {
    pub tables: &'static Tables,
    pub engines: Vec<Engine>,
}

macro_rules! language {
    ($($language:ident),*) => {$(
        pub mod $language {
            use super::*;

            generated!($language: auto, code);
            use peers::$language::Arms;

            static TABLES: LazyLock<Tables> = LazyLock::new(|| {
                let file = include_bytes!(concat!(env!("OUT_DIR"), "/", stringify!($language), ".lxt"));
                Tables::from_bytes(file).expect("the tables load")
            });

            pub fn grammar() -> Grammar {
                let own = [
                    lexgen!("auto", |text| auto::lex(text.as_str())),
                    lexgen!("code", |text| code::lex(text.as_str())),
                    lexgen!("loaded", |text| TABLES.lex(text.as_str())),
                    lexgen!("no vectors", |text| bytewise(TABLES.lex(text.as_str()))),
                ];
                let mut engines = Vec::from(own);
                if Simd::available().count() > AVX512 {
                    engines.push(lexgen!("AVX-512", |text| narrowed(TABLES.lex(text.as_str()), AVX512)));
                }
                if cfg!(target_arch = "x86_64") && Simd::available().count() > AVX2 {
                    engines.push(lexgen!("AVX2", |text| narrowed(TABLES.lex(text.as_str()), AVX2)));
                }
                engines.extend(peers::$language::engines());
                Grammar { tables: &TABLES, engines }
            }
        }
    )*};
}

/// The Rust lexer, yielding a user's enum: where only lifetimes carry their text, and where names do.
pub fn rust_with_own_tokens() -> Grammar {
    generated!(rust: plain, text);
    use peers::rust::Arms;

    let mut grammar = rust::grammar();
    grammar.engines.extend([
        lexgen!("own enum", |input| plain::tokens(input.as_str())),
        lexgen!("names as text", |input| text::tokens(input.as_str())),
    ]);
    grammar
}

language!(c, csv, json, lossless, prose, python, rust, sql, toml);
