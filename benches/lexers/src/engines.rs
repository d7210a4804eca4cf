//! lexgen's engines, followed by the peers'.

use std::sync::LazyLock;

use lexgen_core::runtime::{Simd, Tables};
use peers::{Engine, engine, generated};

macro_rules! lexgen {
    ($name:expr, |$text:ident| $lexer:expr) => {
        engine!($name, |$text| $lexer, |item| item.ok().map(|it| (
            it.kind.index(),
            it.start,
            it.end
        )))
    };
    ($name:expr, $force:expr) => {
        lexgen!($name, |text| {
            let mut lexer = TABLES.lex(text);
            $force(&mut lexer);
            lexer
        })
    };
}

macro_rules! language {
    ($language:ident) => {
        pub mod $language {
            use super::*;

            generated!($language: auto, code, tables);
            use peers::$language::arm;

            pub static TABLES: LazyLock<Tables> = LazyLock::new(|| {
                let file = include_bytes!(concat!(env!("OUT_DIR"), "/", stringify!($language), ".lxt"));
                Tables::from_bytes(file).expect("the tables load")
            });

            pub fn engines() -> Vec<Engine> {
                type Lexer<'s> = lexgen_core::runtime::Lexer<'s, &'static Tables>;
                fn narrow<const LEVEL: usize>(lexer: &mut Lexer<'_>) {
                    lexer.force_block(Simd::available().take(LEVEL + 1).last().expect("there is a portable path"));
                }
                [
                    lexgen!("auto", |text| auto::lex(text)),
                    lexgen!("code", |text| code::lex(text)),
                    lexgen!("tables", |text| tables::lex(text)),
                    lexgen!("loaded", |text| TABLES.lex_bytes(text.as_bytes())),
                    lexgen!("AVX2", narrow::<2>),
                    lexgen!("SSE2", narrow::<1>),
                    lexgen!("portable", narrow::<0>),
                    lexgen!("plain", Lexer::force_plain),
                ].into_iter().chain(peers::$language::engines()).collect()
            }
        }
    };
}

language!(c);
language!(json);
language!(python);
language!(rust);
