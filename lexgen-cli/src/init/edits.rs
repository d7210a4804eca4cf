//! The two files of a crate that `init` adds to. All else in them stays.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use toml_edit::{Array, DocumentMut, InlineTable, Item, table, value};

use super::BY_HAND;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// `source` is the key and the value that say where lexgen-core comes from.
pub fn add_dependencies(manifest: &str, source: (&str, String)) -> Result<String, String> {
    let mut document: DocumentMut = manifest.parse().map_err(|error| format!("{error}"))?;
    let build = document.get("package").and_then(|package| package.get("build"));
    if build.is_some_and(|setting| setting.as_bool() != Some(true)) {
        return Err(format!("Cargo.toml sets `build`; {BY_HAND}"));
    }
    for (section, feature) in [("dependencies", "alloc"), ("build-dependencies", "build")] {
        let mut settings = InlineTable::new();
        settings.insert(source.0, source.1.as_str().into());
        settings.insert("default-features", false.into());
        settings.insert("features", Array::from_iter([feature]).into());
        // Cargo used to take this spelling too.
        let old_spelling = section.replace('-', "_");
        let section = if document.contains_key(&old_spelling) { &old_spelling } else { section };
        let dependencies: &mut Item = document.entry(section).or_insert(table());
        dependencies["lexgen-core"] = value(settings);
    }
    let mut edited = document.to_string();
    if line_end(manifest) == "\r\n" {
        edited = edited.replace("\r\n", "\n").replace('\n', "\r\n");
    }
    let lost_mark = manifest.starts_with(BYTE_ORDER_MARK) && !edited.starts_with(BYTE_ORDER_MARK);
    Ok(if lost_mark { format!("{BYTE_ORDER_MARK}{edited}") } else { edited })
}

/// Puts the declaration before the first item of a crate's root file, or else at its end.
pub fn declare_module(root: &str, is_library: bool) -> Result<String, String> {
    let tokens: Vec<TokenTree> = root.parse::<TokenStream>().into_iter().flatten().collect();
    let is_word =
        |token: &TokenTree, word: &str| matches!(token, TokenTree::Ident(it) if it == word);
    if tokens.windows(2).any(|pair| is_word(&pair[0], "mod") && is_word(&pair[1], "lexer")) {
        return Err(format!("there is a module `lexer` already; {BY_HAND}"));
    }
    let end = line_end(root);
    let declaration = match is_library {
        true => format!("pub mod lexer;{end}"),
        false => format!("#[allow(dead_code, unused_imports)]{end}mod lexer;{end}"),
    };
    Ok(match first_item(root, &tokens) {
        Some(at) => [&root[..at], &declaration, end, &root[at..]].concat(),
        None if root.trim().is_empty() => declaration,
        None => [root, if root.ends_with('\n') { "" } else { end }, end, &declaration].concat(),
    })
}

/// Its offset, if it starts a line. Inner attributes must stay before it, and `//!` comments lex as such.
fn first_item(root: &str, mut tokens: &[TokenTree]) -> Option<usize> {
    while let [TokenTree::Punct(hash), TokenTree::Punct(bang), TokenTree::Group(body), rest @ ..] =
        tokens
    {
        if (hash.as_char(), bang.as_char(), body.delimiter()) != ('#', '!', Delimiter::Bracket) {
            break;
        }
        tokens = rest;
    }
    let start = tokens.first()?.span().start();
    let lines_before = root.split_inclusive('\n').take(start.line - 1);
    (start.column == 0).then(|| lines_before.map(str::len).sum())
}

fn line_end(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}
