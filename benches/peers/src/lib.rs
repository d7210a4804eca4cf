//! The peers' lexers behind one signature, which lexgen's share.

mod callbacks;
pub mod consumers;
pub mod parser;

use logos::Logos;

use crate::consumers::{Consumer, ERROR_KIND, LIST_ROOM, Language, Token};
use crate::parser::Parsing;

/// One input.
pub struct Text {
    /// With two NULs after it, for the C lexers.
    padded: String,
    /// Lexed beforehand, to time a consumer alone: each kind, start and end.
    pub tokens: Vec<[u32; 3]>,
}

impl Text {
    pub fn new(text: &str) -> Self {
        assert!(text.len() < LIST_ROOM);
        Self { padded: [text, "\0\0"].concat(), tokens: Vec::new() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.padded.len() - 2
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.padded[..self.len()]
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.as_str().as_bytes()
    }

    /// flex writes to its input as it goes, and puts it back.
    #[inline]
    pub fn as_mut_ptr(&mut self) -> *mut u8 {
        self.padded.as_mut_ptr()
    }
}

pub type Run = fn(&mut Text) -> u64;

#[derive(Clone, Copy)]
pub struct Engine {
    /// Engines with one name are builds of one tool, of which the best counts.
    pub name: &'static str,
    pub hashing: Run,
    pub branching: Run,
    pub listing: Run,
    /// `None` for flex.
    pub parsing: Option<Run>,
}

/// As `std::iter::from_fn`, whose `next` rustc leaves out of line if several consumers share it.
pub struct Inlined<F>(pub F);

impl<F: FnMut() -> Option<Token>> Iterator for Inlined<F> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        (self.0)()
    }
}

/// Makes an engine of an iterator `$items`, each of which `$token` turns into a [`Token`]. A
/// [`Language`] called `Arms` must be in scope.
#[macro_export]
macro_rules! engine {
    ($name:expr, |$text:ident| $items:expr, |$item:pat_param| $token:expr) => {{
        #[inline(never)]
        fn run<C: $crate::consumers::Consumer>($text: &mut $crate::Text) -> u64 {
            let $text = &*$text;
            let mut items = $items;
            let tokens = $crate::Inlined(
                #[inline(always)]
                || match items.next() {
                    Some($item) => Some($token),
                    None => None,
                },
            );
            C::consume::<Arms>($text.as_bytes(), tokens)
        }
        $crate::Engine {
            name: $name,
            hashing: run::<$crate::consumers::Hashing>,
            branching: run::<$crate::consumers::Branching>,
            listing: run::<$crate::consumers::Listing>,
            parsing: Some(run::<$crate::parser::Parsing>),
        }
    }};
}

macro_rules! logos {
    ($kind:ty, $source:ident) => {
        engine!("logos", |text| <$kind>::lexer(text.$source()).spanned(), |(kind, span)| Token {
            kind: kind.map_or(ERROR_KIND, |kind| kind as usize),
            start: span.start,
            end: span.end
        })
    };
}

macro_rules! c_lexer {
    ($name:expr, $language:ident, $build:literal) => {{
        unsafe extern "C" {
            #[link_name = concat!(stringify!($language), "_", $build, "_hashing")]
            fn hashing(text: *mut u8, len: usize) -> u64;
            #[link_name = concat!(stringify!($language), "_", $build, "_branching")]
            fn branching(text: *mut u8, len: usize) -> u64;
            #[link_name = concat!(stringify!($language), "_", $build, "_listing")]
            fn listing(text: *mut u8, len: usize) -> u64;
        }
        // SAFETY: a `Text` has the two NULs after it that these lexers stop at.
        unsafe {
            Engine {
                name: $name,
                hashing: |text| hashing(text.as_mut_ptr(), text.len()),
                branching: |text| branching(text.as_mut_ptr(), text.len()),
                listing: |text| listing(text.as_mut_ptr(), text.len()),
                parsing: None,
            }
        }
    }};
}

/// A build of re2c. Under the parser, it is called for each token.
macro_rules! re2c {
    ($language:ident, $build:literal) => {{
        unsafe extern "C" {
            #[link_name = concat!(stringify!($language), "_", $build, "_next")]
            fn next(span: &mut [*const u8; 2]) -> usize;
        }
        fn parsing(text: &mut Text) -> u64 {
            let first = text.as_mut_ptr().cast_const();
            let mut span = [first; 2];
            let tokens = Inlined(
                #[inline(always)]
                move || {
                    // SAFETY: as in `c_lexer`. At the NUL, `span` stays as it is.
                    let kind = unsafe { next(&mut span) };
                    let [start, end] = span.map(|place| place.addr() - first.addr());
                    (kind != usize::MAX).then_some(Token { kind, start, end })
                },
            );
            Parsing::consume::<Arms>(text.as_bytes(), tokens)
        }
        Engine { parsing: Some(parsing), ..c_lexer!("re2c", $language, $build) }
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
            pub const RE2C_SOURCE: &str = include_str!(concat!(env!("OUT_DIR"), "/", stringify!($language), ".re"));
            pub const FLEX_SOURCE: &str = include_str!(concat!(env!("OUT_DIR"), "/", stringify!($language), ".l"));

            pub fn engines() -> Vec<Engine> {
                vec![
                    logos!(logos_str::Kind, as_str),
                    logos!(logos_bytes::Kind, as_bytes),
                    engine!("limit", |text| text.tokens.iter(), |&[kind, start, end]| Token {
                        kind: kind as usize,
                        start: start as usize,
                        end: end as usize
                    }),
                    re2c!($language, "re2c"),
                    re2c!($language, "re2c_b"),
                    re2c!($language, "re2c_bg"),
                    c_lexer!("flex", $language, "flex"),
                ]
            }
        }
    };
}

language!(c);
language!(csv);
language!(json);
language!(lossless);
language!(prose);
language!(python);
language!(rust);
language!(small_c);
language!(sql);
language!(toml);

/// The builds of re2c for each shape of `small_c` that it can write with start conditions.
pub mod conditions {
    use super::small_c::Arms;
    use super::*;

    macro_rules! shapes {
        ($($shape:ident),*) => {$(
            pub fn $shape() -> Vec<Engine> {
                let builds = [re2c!($shape, "re2c"), re2c!($shape, "re2c_b"), re2c!($shape, "re2c_bg")];
                builds.map(|build| Engine { name: "conditions", ..build }).into()
            }
        )*};
    }

    shapes!(switching, handing, pushing, holding);
}
