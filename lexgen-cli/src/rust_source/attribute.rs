//! Rust's attributes, and the strings in them.

use std::ops::Range;

use proc_macro2::TokenTree;
use syn::Lit;

use super::tokens::{Code, arguments, inside, is_sign, span_of};
use crate::note::Note;

/// `#[name(arguments)]`, `#[name = arguments]` or `#[name]`.
pub struct Attribute {
    pub name: String,
    pub arguments: Vec<TokenTree>,
    pub has_parentheses: bool,
    pub span: Range<usize>,
    /// That of the `cfg_attr` around it.
    pub condition: Option<Code>,
}

/// A string or a byte string.
pub struct Text {
    pub bytes: Vec<u8>,
    pub is_bytes: bool,
    pub span: Range<usize>,
}

pub fn attributes(tokens: &[TokenTree]) -> Vec<Attribute> {
    let mut attributes = Vec::new();
    for pair in tokens.windows(2) {
        let [hash, TokenTree::Group(group)] = pair else { continue };
        let Some(outer) = attribute(&inside(group), span_of(pair)).filter(|_| is_sign(hash, '#'))
        else {
            continue;
        };
        if outer.name == "cfg_attr" {
            let mut parts = arguments(&outer.arguments);
            let condition = parts.next().map(Code::new);
            let inner = parts.filter_map(|it| attribute(it, span_of(pair)));
            attributes.extend(inner.map(|it| Attribute { condition: condition.clone(), ..it }));
        } else {
            attributes.push(outer);
        }
    }
    attributes
}

fn attribute(tokens: &[TokenTree], span: Range<usize>) -> Option<Attribute> {
    let (TokenTree::Ident(name), rest) = tokens.split_first()? else { return None };
    let arguments = match rest {
        [TokenTree::Group(group)] => inside(group),
        _ => rest.get(1..).unwrap_or_default().into(),
    };
    let has_parentheses = matches!(rest, [TokenTree::Group(_)]);
    Some(Attribute { name: name.to_string(), arguments, has_parentheses, span, condition: None })
}

/// The conditions of the `cfg`s among them.
pub fn conditions(attributes: &[Attribute]) -> impl Iterator<Item = Code> {
    attributes.iter().filter(|it| it.name == "cfg").map(|it| Code::new(&it.arguments))
}

pub fn doc(attributes: &[Attribute]) -> Option<String> {
    let docs = attributes.iter().filter(|attribute| attribute.name == "doc");
    let line = |text: Text| {
        let line = String::from_utf8_lossy(&text.bytes);
        line.strip_prefix(' ').unwrap_or(&line).to_owned()
    };
    let lines: Vec<String> =
        docs.filter_map(|it| string(&it.arguments, &it.span).ok()).map(line).collect();
    Some(lines.join("\n").trim().to_owned()).filter(|doc| !doc.is_empty())
}

/// `around` is blamed if there are no tokens.
pub fn string(tokens: &[TokenTree], around: &Range<usize>) -> Result<Text, Note> {
    let span = if tokens.is_empty() { around.clone() } else { span_of(tokens) };
    let [TokenTree::Literal(literal)] = tokens else {
        return Err(Note::new(span, "expected a string"));
    };
    // rustc reads a CRLF as an LF, in raw strings too.
    let literal = literal.to_string().replace("\r\n", "\n").parse().unwrap_or(literal.clone());
    match Lit::new(literal) {
        Lit::Str(text) => Ok(Text { bytes: text.value().into(), is_bytes: false, span }),
        Lit::ByteStr(text) => Ok(Text { bytes: text.value(), is_bytes: true, span }),
        _ => Err(Note::new(span, "expected a string")),
    }
}

/// If the tokens are one string, what it holds.
pub fn text_of(tokens: &[TokenTree]) -> Option<String> {
    String::from_utf8(string(tokens, &(0..0)).ok()?.bytes).ok()
}
