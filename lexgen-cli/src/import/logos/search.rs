//! Finds the enums that derive `Logos`. It goes by tokens, so the rest of the file may be of any
//! edition.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::attribute::{Attribute, attributes, doc};
use super::tokens::{arguments, comments_between, inside, is_sign, is_word};

const DEEPEST_MODULE: usize = 64;

/// An enum whose attributes and variants have not been read.
pub struct Candidate {
    pub head: Head,
    pub attributes: Vec<Attribute>,
    pub body: Group,
}

/// What an enum is called, and where it stands.
#[derive(Default)]
pub struct Head {
    pub name: String,
    /// Of its name.
    pub span: Range<usize>,
    pub comments: Vec<String>,
    /// The inline modules around it, outermost first.
    pub modules: Vec<String>,
    /// Whether it is inside a function or the like.
    pub is_local: bool,
    /// Its parameters, with `'` for a lifetime.
    pub parameters: Vec<String>,
}

/// Tokens still to be searched.
struct Block {
    tokens: Vec<TokenTree>,
    modules: Vec<String>,
    is_local: bool,
}

pub fn candidates(text: &str, stream: TokenStream) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    let mut pending =
        vec![Block { tokens: stream.into_iter().collect(), modules: Vec::new(), is_local: false }];
    while let Some(block) = pending.pop() {
        let tokens = &block.tokens;
        let mut item_start = 0;
        for (index, token) in tokens.iter().enumerate() {
            let item = &tokens[item_start..index];
            match token {
                TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                    candidates.extend(candidate(text, item, body, &block));
                    let mut inner =
                        Block { tokens: inside(body), modules: block.modules.clone(), ..block };
                    match item {
                        [.., keyword, name]
                            if is_word(keyword, "mod") && inner.modules.len() < DEEPEST_MODULE =>
                        {
                            inner.modules.push(name.to_string());
                        }
                        _ => inner.is_local = true,
                    }
                    pending.push(inner);
                    item_start = index + 1;
                }
                _ if is_sign(token, ';') => item_start = index + 1,
                _ => {}
            }
        }
    }
    candidates.sort_by_key(|candidate| candidate.head.span.start);
    candidates
}

/// `head` is all of an item but its body.
fn candidate(text: &str, head: &[TokenTree], body: &Group, block: &Block) -> Option<Candidate> {
    let keyword = head.iter().position(|token| is_word(token, "enum"))?;
    let (name, generics) = head[keyword + 1..].split_first()?;
    let attributes = attributes(&head[..keyword]);
    let derives = attributes.iter().filter(|attribute| attribute.name == "derive");
    derives.flat_map(|it| &it.arguments).find(|token| is_word(token, "Logos"))?;

    let bounded = generics.split(|token| is_word(token, "where")).next()?;
    let mut comments: Vec<String> =
        doc(&attributes).iter().flat_map(|it| it.lines()).map(String::from).collect();
    comments.extend(head.windows(2).flat_map(|pair| comments_between(text, &pair[0], &pair[1])));
    let found = Head {
        name: name.to_string(),
        span: name.span().byte_range(),
        comments,
        modules: block.modules.clone(),
        is_local: block.is_local,
        parameters: arguments(bounded.get(1..).unwrap_or_default())
            .map(|it| it[0].to_string())
            .filter(|it| it != ">")
            .collect(),
    };
    Some(Candidate { head: found, attributes, body: body.clone() })
}
