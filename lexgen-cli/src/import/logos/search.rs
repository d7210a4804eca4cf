//! Finds the enums that derive `Logos`. It goes by tokens, so the rest of the file may be of any
//! edition.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use lexgen_core::runtime::Locator;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::bindings::Bindings;
use crate::note::Note;
use crate::rust_source::attribute::{Attribute, attributes, doc};
use crate::rust_source::tokens::{arguments, inside, is_sign, is_word};

/// No enum is looked for inside more braces than this.
const DEEPEST: usize = 64;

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
    /// The names of its parameters. A lifetime's starts with `'`.
    pub parameters: Vec<String>,
    /// All of the item but its body.
    pub tokens: Vec<TokenTree>,
    /// The names in scope there.
    pub bindings: Rc<Bindings>,
}

/// Tokens still to be searched.
struct Block {
    tokens: Vec<TokenTree>,
    bindings: Rc<Bindings>,
    modules: Vec<String>,
    is_local: bool,
    depth: usize,
}

impl Block {
    fn of_file(tokens: Vec<TokenTree>) -> Self {
        let bindings = Rc::new(Bindings::new(&tokens, None, Vec::new(), false));
        Self { tokens, bindings, modules: Vec::new(), is_local: false, depth: 0 }
    }

    /// The `body` of an item, all but which is `head`.
    fn inner(&self, head: &[TokenTree], body: &Group) -> Self {
        let mut modules = self.modules.clone();
        let is_module = matches!(head, [.., keyword, _] if is_word(keyword, "mod"));
        modules.extend(head.last().filter(|_| is_module).map(TokenTree::to_string));
        let tokens = inside(body);
        let outer = Some(self.bindings.clone());
        let bindings = Rc::new(Bindings::new(&tokens, outer, modules.clone(), !is_module));
        let is_local = self.is_local || !is_module;
        Self { tokens, bindings, modules, is_local, depth: self.depth + 1 }
    }
}

pub fn candidates(stream: TokenStream) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    let mut pending = vec![Block::of_file(stream.into_iter().collect())];
    while let Some(block) = pending.pop() {
        let tokens = &block.tokens;
        let mut item_start = 0;
        for (index, token) in tokens.iter().enumerate() {
            let item = &tokens[item_start..index];
            match token {
                TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                    candidates.extend(candidate(item, body, &block));
                    pending.extend((block.depth < DEEPEST).then(|| block.inner(item, body)));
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
fn candidate(head: &[TokenTree], body: &Group, block: &Block) -> Option<Candidate> {
    let keyword = head.iter().position(|token| is_word(token, "enum"))?;
    let (name, generics) = head[keyword + 1..].split_first()?;
    let attributes = attributes(&head[..keyword]);
    let derives = attributes.iter().filter(|attribute| attribute.name == "derive");
    derives.flat_map(|it| arguments(&it.arguments)).find(|it| is_logos(it, &block.bindings))?;

    let bounded = generics.split(|token| is_word(token, "where")).next()?;
    let comments: Vec<String> =
        doc(&attributes).iter().flat_map(|it| it.lines()).map(String::from).collect();
    let parameter = |tokens: &[TokenTree]| match tokens {
        [tick, name, ..] if is_sign(tick, '\'') => format!("'{name}"),
        _ => tokens[0].to_string(),
    };
    let found = Head {
        name: name.to_string(),
        span: name.span().byte_range(),
        comments,
        modules: block.modules.clone(),
        is_local: block.is_local,
        parameters: arguments(bounded.get(1..).unwrap_or_default())
            .map(parameter)
            .filter(|it| it != ">")
            .collect(),
        tokens: head.into(),
        bindings: block.bindings.clone(),
    };
    Some(Candidate { head: found, attributes, body: body.clone() })
}

/// Whether the path of a derive names `Logos`.
pub fn is_logos(path: &[TokenTree], bindings: &Bindings) -> bool {
    match path {
        [.., last] if is_word(last, "Logos") => true,
        [alias] => bindings.is_of_logos(&[alias.to_string()], "Logos"),
        _ => false,
    }
}

/// The one that `wanted` names, as `NAME`, `module::NAME` or `NAME:LINE`; or with none, the only one.
pub fn choose(
    text: &str,
    mut candidates: Vec<Candidate>,
    wanted: Option<&str>,
) -> Result<Candidate, Note> {
    let mut locator = Locator::new(text.as_bytes());
    let names_of = |candidate: &Candidate| {
        let Head { name, modules, span, .. } = &candidate.head;
        let path = if modules.is_empty() { "self".into() } else { modules.join("::") };
        let line = locator.locate(span.start).line;
        [name.clone(), format!("{path}::{name}"), format!("{name}:{line}")]
    };
    let names: Vec<[String; 3]> = candidates.iter().map(names_of).collect();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    names.iter().flatten().for_each(|name| *counts.entry(name).or_default() += 1);
    let plainest = |own: &[String; 3]| {
        format!("`{}`", own.iter().find(|name| counts[name.as_str()] == 1).unwrap_or(&own[2]))
    };
    let listed: Vec<String> = names.iter().map(plainest).collect();
    let help = format!("`--enum NAME` chooses among {}", listed.join(", "));

    let is_wanted =
        |&index: &usize| wanted.is_none_or(|it| names[index].iter().any(|own| own == it));
    match (0..names.len()).filter(is_wanted).collect::<Vec<usize>>()[..] {
        [only] => Ok(candidates.swap_remove(only)),
        [_, second, ..] => {
            let span = candidates[second].head.span.clone();
            Err(Note::new(span, "several enums derive `Logos`").with_help(help))
        }
        [] => {
            let named = wanted.map_or(String::new(), |name| format!(" called `{name}`"));
            let error = Note::new(0..0, format!("no enum{named} derives `Logos`"));
            Err(if names.is_empty() { error } else { error.with_help(help) })
        }
    }
}
