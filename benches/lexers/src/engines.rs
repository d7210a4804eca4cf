//! lexgen's engines, followed by the peers'.

use std::sync::{LazyLock, Mutex};

use lexgen_core::runtime::{KindId, Lexer, Piece, Simd, Tables, TokenList};
use peers::consumers::{ERROR_KIND, Token};
use peers::{Engine, Text, engine, generated};

macro_rules! lexgen {
    ($name:expr, |$text:ident| $lexer:expr) => {
        engine!($name, |$text| $lexer, |item| match item {
            Ok(token) => Token { kind: token.kind.index(), start: token.start, end: token.end },
            Err(error) => Token { kind: ERROR_KIND, start: error.start, end: error.end },
        })
    };
}

macro_rules! pieces {
    ($name:expr, |$text:ident| $lexer:expr) => {
        engine!($name, |$text| $lexer.with_skipped(), |item| match item {
            Ok(piece) => {
                let kind =
                    if let Piece::Token(kind) = piece.kind { kind.index() } else { SKIPPED_KIND };
                Token { kind, start: piece.start, end: piece.end }
            }
            Err(error) => Token { kind: ERROR_KIND, start: error.start, end: error.end },
        })
    };
}

const SKIPPED_KIND: usize = ERROR_KIND + 1;

/// An engine that makes a new `Vec`, whichever consumer is asked for.
fn making_a_vec(name: &'static str, run: fn(&mut Text) -> u64) -> Engine {
    Engine { name, hashing: run, branching: run, listing: run, parsing: None }
}

#[inline(always)]
fn count_of<T>(items: Vec<T>) -> u64 {
    std::hint::black_box(items).len() as u64
}

/// Holds a lexer to the code for processors with no vectors.
#[inline(always)]
fn portable<G: lexgen_core::runtime::Grammar>(mut lexer: Lexer<'_, G>) -> Lexer<'_, G> {
    lexer.force_simd(Simd::available().next().expect("there is always the portable code"));
    lexer
}

/// An engine that fills a `TokenList`, whichever consumer is asked for.
macro_rules! collecting {
    ($name:expr, $kind:ty, |$text:ident| $lexer:expr) => {{
        fn run($text: &mut Text) -> u64 {
            static LIST: Mutex<TokenList<$kind>> = Mutex::new(TokenList::new());
            let mut list = LIST.lock().expect("no run panics");
            $lexer.collect_into(&mut list).expect("the input fits");
            list.len() as u64
        }
        Engine { name: $name, hashing: run, branching: run, listing: run, parsing: None }
    }};
}

pub struct Grammar {
    pub tables: &'static Tables,
    pub engines: Vec<Engine>,
}

macro_rules! loaded {
    ($name:ident) => {
        LazyLock::new(|| {
            let file = include_bytes!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".lxt"));
            Tables::from_bytes(file).expect("the tables load")
        })
    };
}

macro_rules! language {
    ($($language:ident),*) => {$(
        pub mod $language {
            use super::*;

            generated!($language: auto, code);
            use peers::$language::Arms;

            static TABLES: LazyLock<Tables> = loaded!($language);

            pub fn grammar() -> Grammar {
                let own = [
                    lexgen!("auto", |text| auto::lex(text.as_str())),
                    lexgen!("code", |text| code::lex(text.as_str())),
                    lexgen!("loaded", |text| TABLES.lex(text.as_str())),
                    lexgen!("auto, no vectors", |text| portable(auto::lex(text.as_str()))),
                    lexgen!("loaded, no vectors", |text| portable(TABLES.lex(text.as_str()))),
                    collecting!("auto list", auto::Kind, |text| auto::lex(text.as_str())),
                    collecting!("loaded list", KindId, |text| TABLES.lex(text.as_str())),
                ];
                let mut engines = Vec::from(own);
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
        pieces!("pieces", |input| plain::lex(input.as_str())),
        pieces!("own pieces", |input| plain::tokens(input.as_str())),
        pieces!("pieces with text", |input| text::tokens(input.as_str())),
        making_a_vec("collect", |input| count_of(text::tokens(input.as_str()).collect())),
        making_a_vec("collect by `next`", |input| {
            count_of(Vec::from_iter(text::tokens(input.as_str())))
        }),
        making_a_vec("push", |input| {
            let mut items = Vec::new();
            for item in text::tokens(input.as_str()) {
                items.push(item);
            }
            count_of(items)
        }),
    ]);
    grammar
}

language!(c, csv, json, lossless, prose, python, rust, small_c, sql, toml);

/// Declares each grammar with modes, to be raced against a `plain` one with none.
macro_rules! with_modes {
    ($($name:ident like $plain:ident),*) => {$(
        pub mod $name {
            use super::*;

            generated!($name: auto);
            use peers::$plain::Arms;

            static TABLES: LazyLock<Tables> = loaded!($name);

            pub fn grammar() -> Grammar {
                let mut engines = vec![
                    lexgen!("auto", |text| auto::lex(text.as_str())),
                    lexgen!("loaded", |text| TABLES.lex(text.as_str())),
                    collecting!("auto list", auto::Kind, |text| auto::lex(text.as_str())),
                ];
                engines.extend($plain::grammar().engines.into_iter().map(as_plain));
                Grammar { tables: &TABLES, engines }
            }
        }
    )*};
}

fn as_plain(engine: Engine) -> Engine {
    let name = match engine.name {
        "auto" => "plain",
        "loaded" => "plain loaded",
        "auto list" => "plain list",
        other => other,
    };
    Engine { name, ..engine }
}

with_modes!(
    switching like small_c, handing like small_c, pushing like small_c, holding like small_c,
    until like small_c, moded_toml like toml, python312 like python
);

/// No peer lexes Go. Hashing, which alone is measured, needs no arms of its own.
pub fn go() -> Grammar {
    use peers::c::Arms;
    mod twin {
        peers::generated!(modeless_go: auto);
        pub use auto::lex;
    }
    generated!(go: auto);

    static TABLES: LazyLock<Tables> = loaded!(go);
    static TWIN: LazyLock<Tables> = loaded!(modeless_go);
    let engines = vec![
        lexgen!("auto", |text| auto::lex(text.as_str())),
        lexgen!("plain", |text| twin::lex(text.as_str())),
        lexgen!("loaded", |text| TABLES.lex(text.as_str())),
        lexgen!("plain loaded", |text| TWIN.lex(text.as_str())),
    ];
    Grammar { tables: &TABLES, engines }
}
