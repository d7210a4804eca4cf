//! logos's derive and attributes: what the derive says, and taking them all off.

use std::ops::Range;

use proc_macro2::{Group, TokenTree};

use crate::import::logos::search::{Candidate, Head, is_logos};
use crate::project::edits::Edits;
use crate::rust_source::attribute::conditions;
use crate::rust_source::tokens::{Code, arguments, inside, is_sign, is_word, span_of, words};

const OF_LOGOS: [&str; 3] = ["logos", "regex", "token"];

pub struct Derive {
    /// How it names `Logos`.
    pub path: Code,
    /// The `cfg`s that the lexer is there under.
    pub conditions: Vec<Code>,
}

impl Derive {
    pub fn of(candidate: &Candidate) -> Self {
        let mut derive =
            Self { path: Code::new(&[]), conditions: conditions(&candidate.attributes).collect() };
        for attribute in candidate.attributes.iter().filter(|it| it.name == "derive") {
            let mut paths = arguments(&attribute.arguments);
            if let Some(path) = paths.find(|path| is_logos(path, &candidate.head.bindings)) {
                derive.path = Code::new(path);
                derive.conditions.extend(attribute.condition.clone());
            }
        }
        derive
    }

    pub fn is_under(&self, condition: &Code) -> bool {
        self.conditions.iter().any(|own| words(&own.tokens) == words(&condition.tokens))
    }
}

pub fn remove(head: &Head, body: &Group, edits: &mut Edits<'_>) {
    for tokens in [&head.tokens, &inside(body)] {
        for pair in tokens.windows(2).filter(|pair| is_sign(&pair[0], '#')) {
            let TokenTree::Group(brackets) = &pair[1] else { continue };
            if is_left_empty(&inside(brackets), head, edits) {
                edits.remove(span_of(pair));
            }
        }
    }
}

/// Returns whether all of an attribute is logos's. Otherwise it takes out the parts that are.
fn is_left_empty(attribute: &[TokenTree], head: &Head, edits: &mut Edits<'_>) -> bool {
    let [name, TokenTree::Group(list)] = attribute else { return false };
    let listed = inside(list);
    let parts: Vec<&[TokenTree]> = arguments(&listed).collect();
    let is_conditional = is_word(name, "cfg_attr");
    let is_removed: Vec<bool> = if is_word(name, "derive") {
        parts.iter().map(|path| is_logos(path, &head.bindings)).collect()
    } else if is_conditional {
        // One `cfg_attr` inside another is not read, so this goes one level down at most.
        let is_nested = |part: &[TokenTree]| is_word(&part[0], "cfg_attr");
        parts.iter().map(|part| !is_nested(part) && is_left_empty(part, head, edits)).collect()
    } else {
        return OF_LOGOS.iter().any(|own| is_word(name, own));
    };
    let attributes = is_removed.get(usize::from(is_conditional)..).unwrap_or_default();
    if !attributes.is_empty() && attributes.iter().all(|&it| it) {
        return true;
    }
    let spans: Vec<Range<usize>> = parts.into_iter().map(span_of).collect();
    edits.remove_listed(&spans, |index| is_removed[index]);
    false
}
