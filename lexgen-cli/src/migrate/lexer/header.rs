//! The generics of an enum's `impl Logos`, as logos's derive would give them.

use proc_macro2::{Delimiter, TokenTree};

use crate::import::logos::source::Enum;
use crate::note::Note;
use crate::project::edits::Edits;
use crate::rust_source::tokens::{Code, inside, is_sign, is_word, span_of};
use crate::rust_source::walk::each_run;

/// What the source's lifetime is called, unless the enum names one. Types and callbacks may use it.
pub const USUAL_LIFETIME: &str = "'s";

pub struct Header {
    /// The source's.
    pub lifetime: String,
    /// Of the `impl`, with their bounds.
    pub parameters: Vec<String>,
    /// The enum, with its arguments.
    pub token: String,
}

impl Header {
    pub fn new(source: &Enum, edits: &Edits<'_>) -> Result<Self, Note> {
        let declared = parameters(&source.head.tokens);
        let (lifetimes, types): (Vec<&[TokenTree]>, Vec<&[TokenTree]>) =
            declared.into_iter().partition(|parameter| is_sign(&parameter[0], '\''));
        let text_of = |tokens: &[TokenTree]| edits.text()[span_of(tokens)].to_owned();
        let mut parameters: Vec<String> = lifetimes.iter().map(|it| text_of(it)).collect();
        let mut arguments: Vec<String> =
            lifetimes.iter().map(|it| text_of(&it[..it.len().min(2)])).collect();

        let mut lifetime = USUAL_LIFETIME.to_owned();
        match source.lifetime.as_deref() {
            None => {
                parameters = vec![lifetime.clone()];
                arguments.fill(lifetime.clone());
            }
            Some("none") => {
                while arguments.contains(&lifetime) {
                    lifetime.push('_');
                }
                parameters.insert(0, lifetime.clone());
            }
            Some(named) => lifetime = named.into(),
        }
        for parameter in types {
            let is_own = |(name, _): &&(String, Code)| is_word(&parameter[0], name);
            let Some((_, concrete)) = source.concrete_types.iter().find(is_own) else {
                let message = "no `#[logos(type T = ..)]` gives this parameter a type";
                return Err(Note::new(span_of(parameter), message));
            };
            arguments.push(match source.lifetime {
                None => type_text(concrete, &borrowing_from_source(concrete, edits)),
                Some(_) => type_text(concrete, edits),
            });
        }
        let name = &source.head.name;
        let token = match arguments.is_empty() {
            true => name.clone(),
            false => format!("{name}<{}>", arguments.join(", ")),
        };
        Ok(Self { lifetime, parameters, token })
    }
}

/// `head` is all of an enum but its body.
fn parameters(head: &[TokenTree]) -> Vec<&[TokenTree]> {
    let after_name =
        head.iter().position(|it| is_word(it, "enum")).and_then(|at| head.get(at + 2..));
    match after_name {
        Some([opener, rest @ ..]) if is_sign(opener, '<') => outside_angles(rest),
        _ => Vec::new(),
    }
}

/// The parts between the commas that are in no `<..>`, up to a `>` that nothing opened.
fn outside_angles(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut end = tokens.len();
    let mut depth: usize = 0;
    for (index, token) in tokens.iter().enumerate() {
        let is_arrow = index > 0 && is_sign(&tokens[index - 1], '-');
        if is_sign(token, '<') {
            depth += 1;
        } else if is_sign(token, '>') && !is_arrow {
            let Some(outer) = depth.checked_sub(1) else {
                end = index;
                break;
            };
            depth = outer;
        } else if is_sign(token, ',') && depth == 0 {
            parts.push(&tokens[start..index]);
            start = index + 1;
        }
    }
    parts.push(&tokens[start..end]);
    parts.retain(|part| !part.is_empty());
    parts
}

/// Unless it is told which lifetime is the source's, logos takes every one in such a type for that.
fn borrowing_from_source<'t>(concrete: &Code, edits: &Edits<'t>) -> Edits<'t> {
    let mut edits = edits.clone();
    each_run(&concrete.tokens, |run| {
        for (index, pair) in run.windows(2).enumerate() {
            if is_sign(&pair[0], '\'') {
                edits.replace(span_of(&run[index..index + 2]), USUAL_LIFETIME);
            } else if is_sign(&pair[0], '&') && !is_sign(&pair[1], '\'') {
                edits.insert(pair[0].span().byte_range().end, format!("{USUAL_LIFETIME} "));
            }
        }
    });
    edits
}

/// Without the parentheses that hid its commas from logos.
pub fn type_text(code: &Code, edits: &Edits<'_>) -> String {
    if let [TokenTree::Group(group)] = &code.tokens[..] {
        let inner = inside(group);
        let is_one_type = matches!(outside_angles(&inner)[..], [only] if only.len() == inner.len());
        if group.delimiter() == Delimiter::Parenthesis && is_one_type {
            return edits.apply_within(span_of(&inner));
        }
    }
    edits.apply_within(code.span.clone())
}
