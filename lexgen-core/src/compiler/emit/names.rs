//! Turning users' names and texts into Rust identifiers, literals and documentation.

use rustc_hash::FxHashSet;

use crate::compiler::syntax::is_rust_keyword;

/// For an item that the lints of a user's crate are not to touch.
pub(super) const ALLOWED: &str = "#[allow(dead_code, unreachable_pub, \
    clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

/// Longer patterns are cut short in documentation.
const LONGEST_CODE_SPAN: usize = 200;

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
    let variant = |name: &String| match name.as_str() {
        _ if NEVER_RAW.contains(&name.as_str()) => claim(name.clone(), &mut taken),
        _ if is_rust_keyword(name) => format!("r#{name}"),
        _ => name.clone(),
    };
    kinds.iter().map(variant).collect()
}

/// A field for each group: as a variant, with `_` for all but ASCII letters and digits.
pub(super) fn fields(groups: &[&str]) -> Vec<String> {
    let is_kept = |name: &str| name.chars().all(|c| c == '_' || c.is_ascii_alphanumeric());
    let mut taken = groups.iter().filter(|name| is_kept(name)).map(|&name| name.into()).collect();
    let in_ascii = |&name: &&str| match is_kept(name) {
        true => name.into(),
        false => claim(name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"), &mut taken),
    };
    variants(&groups.iter().map(in_ascii).collect::<Vec<_>>())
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

/// `text` as documentation. A line that a comment might not keep as it is becomes an attribute.
pub(super) fn doc_lines(indent: &str, text: &str) -> String {
    let is_plain = |c: char| c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric();
    let line = |line: &str| match line.trim_end() {
        "" => format!("{indent}///\n"),
        line if line.chars().all(is_plain) => format!("{indent}/// {line}\n"),
        line => format!("{indent}#[doc = {}]\n", string_literal(&format!(" {line}"))),
    };
    text.lines().map(line).collect()
}

/// `text` as inline code in Markdown, on one line. It must not start a line.
pub(super) fn code_span(text: &str) -> String {
    let mut shown = String::new();
    for (index, c) in text.chars().enumerate() {
        match c {
            _ if index == LONGEST_CODE_SPAN => {
                shown.push_str("...");
                break;
            }
            _ if c.is_control() => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    let longest_run = shown.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let pad = if longest_run > 0 { " " } else { "" };
    format!("{fence}{pad}{shown}{pad}{fence}")
}
