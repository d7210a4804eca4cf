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

/// Holds a lexer to the widest instructions among the first `count` sets.
#[inline(always)]
fn narrowed<'s>(mut lexer: Lexer<'s, &'s Tables>, count: usize) -> Lexer<'s, &'s Tables> {
    lexer.force_cut(Simd::available().take(count).last().expect("there is a portable path"));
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
                    lexgen!("AVX-512", |text| narrowed(TABLES.lex(text.as_str()), 3)),
                    lexgen!("AVX2", |text| narrowed(TABLES.lex(text.as_str()), 2)),
                    lexgen!("no vectors", |text| bytewise(TABLES.lex(text.as_str()))),
                ];
                let engines = own.into_iter().chain(peers::$language::engines()).collect();
                Grammar { tables: &TABLES, engines }
            }
        }
    )*};
}

language!(c, csv, json, lossless, prose, python, rust, sql, toml);
