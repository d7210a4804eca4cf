//! Finds the uses of logos that `compat` cannot stand in for.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenTree};

use crate::args::LogosVersion;
use crate::note::Note;
use crate::rust_source::tokens::{inside, is_sign, is_word, span_of, words};
use crate::rust_source::walk::{after_colons, each_run, is_name, walk};

pub const MADE_BY_MACRO: &str = "this enum is made by a macro, so its patterns cannot be read";
/// What logos has for its own generated code.
const INTERNALS: &str = "internal";

/// Where `Logos` stands in a derive.
pub struct Derive {
    pub span: Range<usize>,
    pub is_in_macro: bool,
}

pub fn derives(tokens: &[TokenTree]) -> Vec<Derive> {
    let mut derives = Vec::new();
    let visit = |run: &[TokenTree], is_in_macro: &mut bool| {
        for pair in run.windows(2).filter(|pair| is_word(&pair[0], "derive")) {
            let TokenTree::Group(list) = &pair[1] else { continue };
            let name = list.stream().into_iter().find(|token| is_word(token, "Logos"));
            let span = name.map(|name| name.span().byte_range());
            derives.extend(span.map(|span| Derive { span, is_in_macro: *is_in_macro }));
        }
    };
    let enter = |&is_in_macro: &bool, before: &[TokenTree]| match before {
        [.., name, bang] if is_name(name) && is_sign(bang, '!') => true,
        [.., name, _, _] if is_word(name, "macro_rules") => true,
        _ => is_in_macro,
    };
    walk(tokens, false, visit, enter);
    derives
}

/// `names` are what the file's crate calls logos.
pub fn in_code(tokens: &[TokenTree], names: &[String], version: LogosVersion) -> Vec<Note> {
    let all_words = words(tokens);
    let names_logos = names.iter().any(|name| all_words.contains(name));
    let mut notes = Vec::new();
    each_run(tokens, |run| {
        for (index, token) in run.iter().enumerate() {
            let after = &run[index + 1..];
            let message = match token {
                _ if names.iter().any(|name| is_word(token, name)) && leads_inside(after) => {
                    "this is a part of logos's own workings, which `compat` does not have"
                }
                _ if is_word(token, "Logos") && is_written_by_hand(after) => {
                    "`Logos` is implemented by hand here, and `compat` needs a spec for each lexer"
                }
                _ if !names_logos || !is_word(token, "Source") => continue,
                _ if is_source_of_own(after) => {
                    "`compat` lexes only `str` and `[u8]`, and no `Source` of your own"
                }
                _ if version == LogosVersion::V13 && names_slice(after) => {
                    "`Source::Slice` takes a lifetime in `compat`, as from logos 0.14 on; move to that first"
                }
                _ => continue,
            };
            notes.push(Note::new(span_of(&run[index..=index]), message));
        }
    });
    notes
}

/// Whether the rest of a path, or of a `use`, has [`INTERNALS`].
fn leads_inside(mut rest: &[TokenTree]) -> bool {
    while let Some((segment, after)) = after_colons(rest).and_then(<[_]>::split_first) {
        if words(std::slice::from_ref(segment)).iter().any(|word| word == INTERNALS) {
            return true;
        }
        rest = after;
    }
    false
}

/// The words of the body, if these tokens are the rest of an `impl` from its `for` on.
fn body_of_impl(tokens: &[TokenTree]) -> Option<Vec<String>> {
    tokens.first().filter(|first| is_word(first, "for"))?;
    tokens.iter().find_map(|token| match token {
        TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
            Some(words(&inside(body)))
        }
        _ => None,
    })
}

fn is_written_by_hand(after: &[TokenTree]) -> bool {
    const LIFETIME_LEN: usize = ["<", "'", "s", ">"].len();
    let body = after.get(LIFETIME_LEN..).filter(|_| is_sign(&after[0], '<')).and_then(body_of_impl);
    body.is_some_and(|body| !body.iter().any(|word| word == "lex_with"))
}

fn is_source_of_own(after: &[TokenTree]) -> bool {
    body_of_impl(after).is_some_and(|it| it.iter().any(|it| it == "is_boundary"))
}

/// After `Source`: `>::Slice` or `<Slice =`.
fn names_slice(after: &[TokenTree]) -> bool {
    after
        .iter()
        .find(|token| !matches!(token, TokenTree::Punct(_)))
        .is_some_and(|it| is_word(it, "Slice"))
}
