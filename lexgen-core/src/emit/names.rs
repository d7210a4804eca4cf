//! Turning users' names into Rust identifiers.

use rustc_hash::FxHashSet;

/// The keywords of every edition that can be written as raw identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

const NEVER_RAW: [&str; 5] = ["Self", "self", "super", "crate", "_"];

/// Appends `_` to `name` until it is not taken, and takes it.
fn claim(mut name: String, taken: &mut FxHashSet<String>) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// A variant for each kind: its name, made raw or else given a `_` if Rust reserves it.
pub(super) fn variants(kinds: &[String]) -> Vec<String> {
    let mut taken = kinds.iter().cloned().collect();
    let keywords: FxHashSet<&str> = KEYWORDS.split(' ').collect();
    let variant = |name: &String| match name.as_str() {
        _ if NEVER_RAW.contains(&name.as_str()) => claim(name.clone(), &mut taken),
        _ if keywords.contains(name.as_str()) => format!("r#{name}"),
        _ => name.clone(),
    };
    kinds.iter().map(variant).collect()
}

/// A constant for each mode: its name in capitals, with `_` for what an identifier cannot hold.
pub(super) fn constants(modes: &[String]) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let constant = |name: &String| {
        let prefix = if name.starts_with(|c: char| c.is_ascii_alphabetic()) { "" } else { "MODE_" };
        let capitals = name
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' });
        claim(prefix.chars().chain(capitals).collect(), &mut taken)
    };
    modes.iter().map(constant).collect()
}

/// `text` as a string literal in plain ASCII, which is safe inside a line comment too.
pub(super) fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
