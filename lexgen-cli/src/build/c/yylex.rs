//! Works out which token of bison's each kind is.
//!
//! C cannot ask whether a name is declared. So a kind goes by its name unless it is plainly a sign:
//! a name that the grammar lacks is an error at compile time, and a character that it lacks is not.

use lexgen_core::runtime::{KindId, Tables};
use lexgen_core::{Compiled, Yield};

use super::names::Names;
use crate::import::names::{ANY_BYTE, ECHO, of_byte};

const TEMPLATE: &str = include_str!("yylex.h.in");

pub fn text(compiled: &Compiled, names: &Names) -> String {
    let tables = compiled.tables();
    let arm = |yielded: &Yield| {
        let token = token(tables, yielded);
        format!("    case {}: return {token};\n", names.kinds[yielded.kind.index()])
    };
    TEMPLATE.replace("@arms@", &compiled.yields().iter().map(arm).collect::<String>())
}

/// A C expression.
fn token(tables: &Tables, yielded: &Yield) -> String {
    let name = tables.kind_name(yielded.kind);
    let named_byte = (0..=u8::MAX).find(|&byte| of_byte(byte) == name);
    // A grammar's own names are in capitals.
    let is_sign = yielded.is_sign && name.contains(char::is_lowercase);
    let character = match named_byte.filter(|&byte| can_be(tables, yielded.kind, byte)) {
        Some(byte) if byte.is_ascii_graphic() || b" \t\n\r".contains(&byte) => {
            format!("'{}'", byte.escape_ascii())
        }
        Some(byte) => byte.to_string(),
        None if is_sign || name == ANY_BYTE && yielded.is_one_character => "yyfirst".into(),
        None if name == ECHO && !tables.is_utf8() && !yielded.is_literal => {
            return "LEXGEN_ECHO".into();
        }
        None => return format!("LEXGEN_TOKEN({name})"),
    };
    format!("LEXGEN_SIGN({name}, {character})")
}

/// Whether this byte alone is a token of the kind, in some mode.
fn can_be(tables: &Tables, kind: KindId, byte: u8) -> bool {
    let text = [byte];
    tables.modes().any(|mode| {
        let mut lexer = tables.lex_bytes(&text);
        lexer.switch_mode(mode).is_ok()
            && lexer.flatten().any(|token| token.kind == kind && token.span() == (0..1))
    })
}
