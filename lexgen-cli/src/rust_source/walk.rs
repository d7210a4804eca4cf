//! Visits every run of tokens in a file. It does not recurse, so no nesting can overflow the stack.

use proc_macro2::TokenTree;

use super::tokens::{inside, is_sign, is_word};

/// Words that may stand before a `::` or a `!` without being a part of a path.
const KEYWORDS: &str = "as break const dyn else for if impl in let match move mut ref return \
    static unsafe use where while";

/// Calls `visit` for `tokens`, and then for the inside of each group at any depth.
///
/// `visit` is given the context of its tokens, and may change it. `enter` makes a group's context
/// from that and the tokens before the group.
pub fn walk<Context>(
    tokens: &[TokenTree],
    context: Context,
    mut visit: impl FnMut(&[TokenTree], &mut Context),
    enter: impl Fn(&Context, &[TokenTree]) -> Context,
) {
    let mut pending = vec![(tokens.to_vec(), context)];
    while let Some((tokens, mut context)) = pending.pop() {
        visit(&tokens, &mut context);
        for (index, token) in tokens.iter().enumerate().rev() {
            if let TokenTree::Group(group) = token {
                pending.push((inside(group), enter(&context, &tokens[..index])));
            }
        }
    }
}

/// As [`walk`], with no context.
pub fn each_run(tokens: &[TokenTree], mut visit: impl FnMut(&[TokenTree])) {
    walk(tokens, (), |run, ()| visit(run), |(), _| ());
}

pub fn is_name(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(_)) && !KEYWORDS.split(' ').any(|word| is_word(token, word))
}

/// The tokens before the `::` that these end in, if they do.
pub fn before_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let [before @ .., TokenTree::Punct(first), second] = tokens else { return None };
    let is_joined = first.as_char() == ':' && first.spacing() == proc_macro2::Spacing::Joint;
    (is_joined && is_sign(second, ':')).then_some(before)
}

/// The tokens after the `::` that these start with, if they do.
pub fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    before_colons(tokens.get(..2)?).map(|_| &tokens[2..])
}

/// The attributes that these tokens end in, with any `pub` after them.
pub fn trailing_attributes(tokens: &[TokenTree]) -> &[TokenTree] {
    let mut before = match tokens {
        [rest @ .., word] | [rest @ .., word, TokenTree::Group(_)] if is_word(word, "pub") => rest,
        _ => tokens,
    };
    while let [rest @ .., hash, TokenTree::Group(_)] = before {
        if !is_sign(hash, '#') {
            break;
        }
        before = rest;
    }
    &tokens[before.len()..]
}
