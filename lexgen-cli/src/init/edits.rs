//! Adds to the root file of a crate. All else in it stays.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::BY_HAND;
use crate::rust_source::tokens::is_word;

/// Puts the declaration before the first item of a crate's root file, or else at its end.
pub fn declare_module(root: &str, is_library: bool) -> Result<String, String> {
    let tokens: Vec<TokenTree> = root.parse::<TokenStream>().into_iter().flatten().collect();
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
