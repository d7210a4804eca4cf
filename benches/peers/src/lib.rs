//! The peers' lexers behind one signature, which lexgen's share.

mod callbacks;
pub mod consumers;

use logos::Logos;
use ra_ap_rustc_lexer::{FrontmatterAllowed, TokenKind};

/// A text with two NULs after it, for the C lexers.
pub struct Text(String);

impl Text {
    pub fn new(text: &str) -> Self {
        Self([text, "\0\0"].concat())
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len() - 2
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0[..self.len()]
    }

    /// flex writes to its input as it goes, and puts it back.
    #[inline]
    pub fn as_mut_ptr(&mut self) -> *mut u8 {
        self.0.as_mut_ptr()
    }
}

pub type Run = fn(&mut Text) -> u64;

#[derive(Clone, Copy)]
pub struct Engine {
    /// Engines with one name are builds of one tool, of which the best counts.
    pub name: &'static str,
    pub hashing: Run,
    pub branching: Run,
}

/// Makes an engine of a loop over `$tokens`, each of which `$parts` turns into (kind, start, end).
/// A function `arm` must be in scope.
#[macro_export]
macro_rules! engine {
    ($name:expr, |$text:ident| $tokens:expr, |$item:pat_param| $parts:expr) => {{
        #[inline(never)]
        fn run<C: $crate::consumers::Consumer>(text: &mut $crate::Text) -> u64 {
            let ($text, mut consumer) = (text.as_str(), C::default());
            for $item in $tokens {
                let Some((kind, start, end)) = $parts else { return 0 };
                consumer.take($text.as_bytes(), arm(kind), kind, start, end);
            }
            consumer.result()
        }
        $crate::Engine {
            name: $name,
            hashing: run::<$crate::consumers::Hashing>,
            branching: run::<$crate::consumers::Branching>,
        }
    }};
}

macro_rules! logos {
    ($kind:ty, $source:ident) => {
        engine!("logos", |text| <$kind>::lexer(text.$source()).spanned(), |(kind, span)| kind
            .ok()
            .map(|kind| (kind as usize, span.start, span.end)))
    };
}

macro_rules! c_lexer {
    ($name:expr, $language:ident, $build:literal) => {{
        unsafe extern "C" {
            #[link_name = concat!(stringify!($language), "_", $build, "_hashing")]
            fn hashing(text: *mut u8, len: usize) -> u64;
            #[link_name = concat!(stringify!($language), "_", $build, "_branching")]
            fn branching(text: *mut u8, len: usize) -> u64;
        }
        // SAFETY: a `Text` has the two NULs after it that these lexers stop at.
        unsafe {
            Engine {
                name: $name,
                hashing: |text| hashing(text.as_mut_ptr(), text.len()),
                branching: |text| branching(text.as_mut_ptr(), text.len()),
            }
        }
    }};
}

/// Declares modules that a build script has written.
#[macro_export]
macro_rules! generated {
    ($language:ident: $($module:ident),*) => {
        $(#[allow(dead_code, clippy::all)]
        mod $module {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($language), "_", stringify!($module), ".rs"));
        })*
    };
}

macro_rules! language {
    ($language:ident) => {
        pub mod $language {
            use super::*;

            generated!($language: logos_str, logos_bytes);
            include!(concat!(env!("OUT_DIR"), "/", stringify!($language), "_arms.rs"));

            pub const LOGOS_SOURCE: &str = include_str!(concat!(env!("OUT_DIR"), "/", stringify!($language), "_logos_str.rs"));

            pub fn engines() -> Vec<Engine> {
                vec![
                    logos!(logos_str::Kind, as_ref),
                    logos!(logos_bytes::Kind, as_bytes),
                    c_lexer!("re2c", $language, "re2c"),
                    c_lexer!("re2c", $language, "re2c_b"),
                    c_lexer!("re2c", $language, "re2c_bg"),
                    c_lexer!("flex", $language, "flex"),
                ]
            }
        }
    };
}

language!(c);
language!(json);
language!(python);
language!(rust);

/// Its tokens are its own: single punctuation, and no keywords. `reference rust` compares them.
pub fn rustc_lexer() -> Engine {
    #[inline(always)]
    fn arm(kind: usize) -> u8 {
        kind as u8
    }
    fn tokens(text: &str) -> impl Iterator<Item = (usize, usize, usize)> {
        let mut end = 0;
        ra_ap_rustc_lexer::tokenize(text, FrontmatterAllowed::No).filter_map(move |token| {
            end += token.len as usize;
            let kind = match token.kind {
                TokenKind::Whitespace => return None,
                TokenKind::Ident => 0,
                TokenKind::Literal { .. } | TokenKind::LineComment { .. } => 1,
                TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::OpenBrace => 2,
                TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace => 3,
                TokenKind::Comma | TokenKind::Semi | TokenKind::Colon => 4,
                _ => 6,
            };
            Some((kind, end - token.len as usize, end))
        })
    }
    engine!("rustc_lexer", |text| tokens(text), |token| Some(token))
}
