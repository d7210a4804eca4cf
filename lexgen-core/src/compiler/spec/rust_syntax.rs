//! Checks the Rust types and paths that a spec names. What passes is written out again from its
//! pieces, so no other code can enter a module.

use std::ops::Range;

use crate::compiler::syntax::is_rust_keyword;

/// Deeper types are refused.
const MOST_NESTING: usize = 32;

/// A type or path, fit to be written into a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RustCode(String);

/// A path, such as `crate::Token<'s>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RustPath {
    pub whole: RustCode,
    /// Without generic arguments: `crate::Token`.
    pub bare: RustCode,
}

impl RustCode {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl RustPath {
    pub fn last_segment(&self) -> &str {
        self.bare.0.rsplit(':').next().unwrap_or_default()
    }
}

/// What was expected at `span` of the text.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Mistake {
    pub expected: &'static str,
    pub span: Range<usize>,
}

/// Where a path stands, which decides what generic arguments it may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Type,
    Function,
    Derive,
}

pub(super) fn check_type(text: &str) -> Result<RustCode, Mistake> {
    let mut checker = Checker::new(text);
    checker.any_type()?;
    checker.finish()
}

pub(super) fn check_path(text: &str, place: Place) -> Result<RustPath, Mistake> {
    let mut checker = Checker::new(text);
    let bare = checker.path(place)?;
    Ok(RustPath { whole: checker.finish()?, bare })
}

struct Checker<'t> {
    text: &'t str,
    /// What has not been read. It starts with no white space.
    rest: &'t str,
    out: String,
    depth: usize,
}

fn is_word_char(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

fn is_name(piece: &str) -> bool {
    let word = piece.strip_prefix("r#").unwrap_or(piece);
    let is_word = word.starts_with(|c: char| c == '_' || c.is_alphabetic());
    is_word && !matches!(word, "_" | "Self") && !is_rust_keyword(piece)
}

fn is_number(piece: &str) -> bool {
    !piece.is_empty() && piece.bytes().all(|byte| byte.is_ascii_digit())
}

impl<'t> Checker<'t> {
    fn new(text: &'t str) -> Self {
        Self { text, rest: text.trim_start(), out: String::new(), depth: 0 }
    }

    fn finish(self) -> Result<RustCode, Mistake> {
        if self.rest.is_empty() { Ok(RustCode(self.out)) } else { Err(self.mistake("the end")) }
    }

    /// A word, a lifetime, `::` or one other character.
    fn peek(&self) -> &'t str {
        let first_len = self.rest.chars().next().map_or(0, char::len_utf8);
        let word_end = |from: usize| {
            self.rest[from..].find(|c| !is_word_char(c)).map_or(self.rest.len(), |len| from + len)
        };
        let len = match self.rest.as_bytes() {
            [b':', b':', ..] => 2,
            [b'r', b'#', ..] => word_end(2),
            [b'\'', ..] => word_end(1),
            _ => word_end(0).max(first_len),
        };
        &self.rest[..len]
    }

    fn take(&mut self) -> &'t str {
        let piece = self.peek();
        self.rest = self.rest[piece.len()..].trim_start();
        if piece.starts_with(is_word_char) && self.out.ends_with(is_word_char) {
            self.out.push(' ');
        }
        self.out.push_str(piece);
        if matches!(piece, "," | ";") {
            self.out.push(' ');
        }
        piece
    }

    fn takes(&mut self, piece: &str) -> bool {
        let is_next = self.peek() == piece;
        if is_next {
            self.take();
        }
        is_next
    }

    fn expect(&mut self, piece: &str, expected: &'static str) -> Result<(), Mistake> {
        if self.takes(piece) { Ok(()) } else { Err(self.mistake(expected)) }
    }

    fn mistake(&self, expected: &'static str) -> Mistake {
        let start = self.text.len() - self.rest.len();
        Mistake { expected, span: start..start + self.peek().len() }
    }

    fn any_type(&mut self) -> Result<(), Mistake> {
        if self.depth == MOST_NESTING {
            return Err(self.mistake("a less deeply nested type"));
        }
        self.depth += 1;
        if self.takes("&") {
            self.lifetime()?;
            self.takes("mut");
            self.any_type()?;
        } else if self.takes("(") {
            self.list(")", "`,` or `)`", Self::any_type)?;
        } else if self.takes("[") {
            self.any_type()?;
            if self.takes(";") {
                self.argument()?;
            }
            self.expect("]", "`]`")?;
        } else if self.takes("dyn") {
            self.path(Place::Type)?;
            while self.takes("+") {
                self.argument()?;
            }
        } else {
            self.path(Place::Type)?;
        }
        self.depth -= 1;
        Ok(())
    }

    /// Returns it without its generic arguments.
    fn path(&mut self, place: Place) -> Result<RustCode, Mistake> {
        let mut bare = String::from(if self.takes("::") { "::" } else { "" });
        loop {
            if !is_name(self.peek()) {
                return Err(self.mistake("a name"));
            }
            bare += self.take();
            let mut goes_on = self.takes("::");
            let may_have_arguments = place == Place::Type || place == Place::Function && goes_on;
            if may_have_arguments && self.takes("<") {
                self.list(">", "`,` or `>`", Self::argument)?;
                goes_on = self.takes("::");
            }
            if !goes_on {
                return Ok(RustCode(bare));
            }
            bare += "::";
        }
    }

    fn argument(&mut self) -> Result<(), Mistake> {
        match self.peek() {
            piece if piece.starts_with('\'') => self.lifetime(),
            piece if is_number(piece) || matches!(piece, "true" | "false") => {
                self.take();
                Ok(())
            }
            _ => self.any_type(),
        }
    }

    fn lifetime(&mut self) -> Result<(), Mistake> {
        if self.takes("'s") { Ok(()) } else { self.expect("'static", "`'s` or `'static`") }
    }

    fn list(
        &mut self,
        closer: &str,
        expected: &'static str,
        item: fn(&mut Self) -> Result<(), Mistake>,
    ) -> Result<(), Mistake> {
        while !self.takes(closer) {
            item(self)?;
            if !self.takes(",") {
                return self.expect(closer, expected);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_are_written_out_again() {
        for (text, expected) in [
            (" crate :: Token < 's >\n", "crate::Token<'s>"),
            ("(u8,Vec<&'s mut [u8;4]>)", "(u8, Vec<&'s mut[u8; 4]>)"),
            ("Box<dyn ::std::error::Error + Send>", "Box<dyn::std::error::Error+Send>"),
            ("super::r#type::Größe<3>", "super::r#type::Größe<3>"),
            ("()", "()"),
        ] {
            assert_eq!(check_type(text).unwrap().as_str(), expected);
        }
        let path = check_path("a::B::<'s>::f", Place::Function).unwrap();
        assert_eq!((path.whole.as_str(), path.bare.as_str()), ("a::B::<'s>::f", "a::B::f"));
    }

    #[test]
    fn nothing_else_passes() {
        let deep = "(".repeat(100_000);
        for text in [
            "",
            "T; fn f() {}",
            "T // c",
            "T /* c */",
            "m!()",
            "T<{ f() }>",
            "[u8; f()]",
            "T<'a>",
            "&str",
            "T U",
            "fn",
            "a::",
            "T<U",
            "r#",
            "\u{202E}T",
            "9",
            "T\"",
            &deep,
        ] {
            assert!(check_type(text).is_err(), "{text}");
        }
        assert!(check_path("f<T>", Place::Function).is_err());
        assert!(check_path("D::<T>", Place::Derive).is_err());
        assert_eq!(check_type("a::b c"), Err(Mistake { expected: "the end", span: 5..6 }));
    }
}
