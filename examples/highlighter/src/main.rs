//! `highlighter SPEC FILE`: prints a file in colour, by a spec that is loaded at run time.

use std::error::Error;
use std::io::Write;
use std::{env, fs, io};

use lexgen_core::runtime::Piece;

const ERROR: &str = "4;31";

/// An ANSI style, guessed from the kind's name and text so that any spec will do.
fn style(kind: &str, text: &str) -> Option<&'static str> {
    let is = |words: &[&str]| words.iter().any(|word| kind.ends_with(word));
    match () {
        () if is(&["Comment"]) => Some("2"),
        () if text.contains(['"', '\'']) => Some("32"),
        () if text.starts_with(|c: char| c.is_ascii_digit()) => Some("36"),
        () if text.starts_with(char::is_alphabetic) && !is(&["Ident", "Name", "Text"]) => {
            Some("1;35")
        }
        () => None,
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let [spec, file] = <[String; 2]>::try_from(env::args().skip(1).collect::<Vec<_>>())
        .map_err(|_| "usage: highlighter SPEC FILE")?;
    let tables = lexgen_core::compile(fs::read(spec)?)?.into_tables();
    let (input, mut out) = (fs::read(file)?, io::stdout().lock());
    for item in tables.lex_bytes(&input).with_skipped() {
        let span = item.as_ref().map_or_else(|error| error.span(), |token| token.span());
        // The file's own control characters must not reach the terminal.
        let text = String::from_utf8_lossy(&input[span])
            .replace(|c: char| c.is_control() && !c.is_ascii_whitespace(), "\u{FFFD}");
        let style = match item.map(|token| token.kind) {
            Ok(Piece::Token(kind) | Piece::Skipped(Some(kind))) => {
                style(tables.kind_name(kind), &text)
            }
            Ok(Piece::Skipped(None)) => None,
            Err(_) => Some(ERROR),
        };
        match style {
            Some(style) => write!(out, "\x1b[{style}m{text}\x1b[0m")?,
            None => write!(out, "{text}")?,
        }
    }
    Ok(())
}
