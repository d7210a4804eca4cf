//! Tells the callbacks that a spec can stand in for.

use super::source::{Definition, Enum};
use crate::import::names::is_identifier;
use crate::rust_source::tokens::words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callback {
    /// There is none, and the variant carries nothing.
    Plain,
    Skip,
    Text,
    Parse,
    Other,
}

impl Callback {
    /// `field` is the type that the variant carries.
    pub fn of(definition: &Definition, field: Option<&str>, source: &Enum) -> Self {
        let Some(callback) = &definition.callback else {
            return field.map_or(Self::Plain, |_| Self::Text);
        };
        let words = words(&callback.tokens);
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        match words[..] {
            ["|", lexer, "|", "{", ref body @ .., "}"] | ["|", lexer, "|", ref body @ ..] => {
                match field {
                    _ if is_of_logos(body, "Skip", source) => Self::Skip,
                    Some(field) => Self::of_closure(lexer, &body.concat(), field, source),
                    None => Self::Other,
                }
            }
            _ if is_of_logos(&words, "skip", source) => Self::Skip,
            _ => Self::Other,
        }
    }

    fn of_closure(lexer: &str, body: &str, field: &str, source: &Enum) -> Self {
        let slice = format!("{lexer}.slice()");
        // Parsing a `String` copies the text.
        if field == "String" && body == format!("String::from({slice})") {
            return Self::Parse;
        }
        let Some(calls) = body.strip_prefix(&slice) else { return Self::Other };
        let after_parse = calls
            .strip_prefix(".parse()")
            .or_else(|| calls.strip_prefix(&format!(".parse::<{field}>()")));
        // Then a failure to parse is the token's value.
        let holds_failure = field.contains("Option<") || field.contains("Result");
        match (calls, after_parse) {
            ("", _) => Self::Text,
            (".to_string()" | ".to_owned()" | ".into()", _) if field == "String" => Self::Parse,
            _ if holds_failure => Self::Other,
            // The user's error type is made from the reason, and `Parse` does not pass that on.
            (_, Some("")) if source.own_error().is_some() => Self::Other,
            (_, Some("" | ".ok()" | ".unwrap()")) => Self::Parse,
            _ => Self::Other,
        }
    }
}

fn is_of_logos(words: &[&str], item: &str, source: &Enum) -> bool {
    let path: Vec<String> = words.iter().filter(|&&it| it != ":").map(|&it| it.into()).collect();
    let is_whole = words.first() == Some(&":") && path == ["logos", item];
    is_whole
        || path.iter().all(|it| is_identifier(it)) && source.head.bindings.is_of_logos(&path, item)
}
