//! The macros that bring in a file.

use cargo_metadata::Package;
use proc_macro2::TokenTree;

use crate::rust_source::attribute::text_of;
use crate::rust_source::tokens::{arguments, inside, is_sign, is_word};

/// Of one `concat!` in another.
const DEEPEST: usize = 8;

/// A path, which starts from the folder of the file that has the macro.
pub enum Included {
    Rust(String),
    /// Markdown, whose examples may be run as tests.
    Page(String),
}

/// What is brought in by the macro that these tokens end in, if they do.
pub fn included(tokens: &[TokenTree], package: &Package) -> Option<Included> {
    let (before, name, input) = macro_call(tokens)?;
    let path = || text(arguments(&input).next()?, package, 0);
    let is_doc = matches!(before, [.., key, sign] if is_word(key, "doc") && is_sign(sign, '='));
    match &*name {
        "include" => path().map(Included::Rust),
        // The second is of the crate doc-comment.
        "include_str" | "doctest" => path()
            .filter(|it| is_doc || name == "doctest" || it.ends_with(".md"))
            .map(Included::Page),
        _ => None,
    }
}

/// What stands before it, its name, and its input.
fn macro_call(tokens: &[TokenTree]) -> Option<(&[TokenTree], String, Vec<TokenTree>)> {
    let [before @ .., name, bang, TokenTree::Group(input)] = tokens else { return None };
    is_sign(bang, '!').then(|| (before, name.to_string(), inside(input)))
}

/// The value of a string, or of the macros that make one from what cargo tells every crate.
fn text(tokens: &[TokenTree], package: &Package, depth: usize) -> Option<String> {
    let Some((_, name, input)) = macro_call(tokens) else { return text_of(tokens) };
    let mut parts = arguments(&input);
    match &*name {
        "concat" if depth < DEEPEST => parts.map(|part| text(part, package, depth + 1)).collect(),
        "env" => match &*text_of(parts.next()?)? {
            "CARGO_MANIFEST_DIR" => package.manifest_path.parent().map(ToString::to_string),
            "CARGO_PKG_README" => package.readme.as_ref().map(ToString::to_string),
            "CARGO_PKG_NAME" => Some(package.name.clone()),
            _ => None,
        },
        _ => None,
    }
}
