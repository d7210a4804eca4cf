//! Names for kinds that the source does not name, or not with an identifier.

use std::collections::BTreeSet;

/// The kind of text that flex would copy to its output.
pub const ECHO: &str = "Echo";
/// That of a token whose number is its first byte.
pub const ANY_BYTE: &str = "Char";

const SIGNS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \t\n\r";
const SIGN_NAMES: &str = "Bang Quote Hash Dollar Percent Amp Apostrophe LParen RParen Star Plus Comma \
    Minus Dot Slash Colon Semicolon Lt Eq Gt Question At LBracket Backslash RBracket Caret Underscore \
    Backtick LBrace Pipe RBrace Tilde Space Tab Newline Return";

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The kind of a token that is just this byte.
pub fn of_byte(byte: u8) -> String {
    match SIGNS.bytes().zip(SIGN_NAMES.split(' ')).find(|&(sign, _)| sign == byte) {
        Some((_, name)) => name.into(),
        None if byte.is_ascii_alphanumeric() => format!("Char_{}", char::from(byte)),
        None => format!("Byte{byte:02X}"),
    }
}

/// `text` itself if it is an identifier, and otherwise with its signs spelt out.
pub fn of_text(text: &[u8]) -> String {
    let spell = |(index, &byte): (usize, &u8)| {
        let is_kept =
            byte.is_ascii_alphabetic() || byte == b'_' || index > 0 && byte.is_ascii_digit();
        if is_kept { char::from(byte).into() } else { of_byte(byte) }
    };
    text.iter().enumerate().map(spell).collect()
}

/// `line_comment` as `LineComment`, if it has letters to make an identifier of.
pub fn camel_case(text: &str) -> Option<String> {
    let capitalise = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    Some(words.map(capitalise).collect::<String>()).filter(|name| is_identifier(name))
}

/// `LineComment` or `LINE_COMMENT` as `line_comment`.
pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut is_after_lower = false;
    for c in name.chars() {
        snake.extend((is_after_lower && c.is_uppercase()).then_some('_'));
        snake.extend(c.to_lowercase());
        is_after_lower = c.is_lowercase();
    }
    snake
}

/// `name`, with as many `_` after it as keep it from being one that `is_taken`.
pub fn unlike(mut name: String, is_taken: impl Fn(&str) -> bool) -> String {
    while is_taken(&name) {
        name.push('_');
    }
    name
}

/// `name`, made [`unlike`] all that are `taken`, and added to them.
pub fn claim(name: String, taken: &mut BTreeSet<String>) -> String {
    let name = unlike(name, |name| taken.contains(name));
    taken.insert(name.clone());
    name
}
