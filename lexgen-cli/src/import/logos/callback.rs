//! Tells the callbacks that a spec can stand in for.

use super::source::Definition;
use super::tokens::words;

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
    pub fn of(definition: &Definition, field: Option<&str>) -> Self {
        let Some(callback) = &definition.callback else {
            return field.map_or(Self::Plain, |_| Self::Text);
        };
        let words = words(&callback.tokens);
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        match words[..] {
            ["|", lexer, "|", "{", ref body @ .., "}"] | ["|", lexer, "|", ref body @ ..] => {
                Self::of_closure(lexer, &body.concat(), field)
            }
            _ if is_of_logos(&words.concat(), "skip") => Self::Skip,
            _ => Self::Other,
        }
    }

    fn of_closure(lexer: &str, body: &str, field: Option<&str>) -> Self {
        if is_of_logos(body, "Skip") {
            return Self::Skip;
        }
        let Some(field) = field else { return Self::Other };
        let slice = format!("{lexer}.slice()");
        // Parsing a `String` copies the text.
        if field == "String" && body == format!("String::from({slice})") {
            return Self::Parse;
        }
        let Some(calls) = body.strip_prefix(&slice) else { return Self::Other };
        let after_parse = calls
            .strip_prefix(".parse()")
            .or_else(|| calls.strip_prefix(&format!(".parse::<{field}>()")));
        match (calls, after_parse) {
            ("", _) => Self::Text,
            (".to_string()" | ".to_owned()" | ".into()", _) if field == "String" => Self::Parse,
            (_, Some("" | ".ok()" | ".unwrap()")) => Self::Parse,
            _ => Self::Other,
        }
    }
}

fn is_of_logos(path: &str, name: &str) -> bool {
    matches!(path.strip_suffix(name), Some("" | "logos::" | "::logos::"))
}
