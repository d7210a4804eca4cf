//! Names for the kinds that cannot have a variant's own, since that has several callbacks.

use crate::import::logos::source::Definition;
use crate::import::names::{camel_case, of_text, snake_case};

/// They say nothing of what a callback is for.
const EMPTY_WORDS: [&str; 8] = ["parse", "lex", "read", "make", "to", "callback", "cb", "token"];
const LONGEST_TEXT: usize = 12;

/// `stem`, and what tells `definition` from its `siblings`: the words of its function, or else the
/// text that it starts with. `text` is the file.
pub fn telling(stem: &str, definition: &Definition, siblings: &[Definition], text: &str) -> String {
    let words_of = |name: &str| snake_case(name).split('_').map(String::from).collect::<Vec<_>>();
    let mut words = definition.function(text).map(words_of).unwrap_or_default();
    let functions: Vec<Vec<String>> =
        siblings.iter().map(|it| it.function(text).map(words_of).unwrap_or_default()).collect();
    words.retain(|word| {
        let is_shared = functions.iter().all(|other| other.contains(word));
        !is_shared && !EMPTY_WORDS.contains(&&**word) && !words_of(stem).contains(word)
    });
    let pattern = &definition.text.bytes;
    let start = match definition.is_token {
        _ if !words.is_empty() => words.join("_"),
        true if pattern.len() <= LONGEST_TEXT => of_text(pattern),
        _ => {
            let plain = pattern.iter().take_while(|byte| byte.is_ascii_alphanumeric());
            plain.take(LONGEST_TEXT).map(|&byte| char::from(byte)).collect()
        }
    };
    // The letter in front lets it start with a digit.
    let tail = camel_case(&format!("a_{start}")).unwrap_or_default();
    format!("{stem}{}", tail.get(1..).unwrap_or_default())
}
