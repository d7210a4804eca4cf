//! Reads an enum's variants, and what logos's attributes say of it and them.

use std::ops::Range;

use proc_macro2::{Group, TokenTree};

use super::search::{Candidate, Head, candidates, choose};
use crate::import::draft::Case;
use crate::note::Note;
use crate::rust_source::attribute::{Attribute, Text, attributes, conditions, doc, string};
use crate::rust_source::tokens::{
    Code, arguments, comments_between, comments_in, inside, is_sign, is_word, parse, span_of, words,
};

#[derive(Default)]
pub struct Enum {
    pub head: Head,
    pub concrete_types: Vec<(String, Code)>,
    pub subpatterns: Vec<(String, Text)>,
    pub skips: Vec<Definition>,
    pub extras: Option<Code>,
    pub error: Option<Code>,
    pub error_callback: Option<Code>,
    /// As `utf8` or `source` says.
    pub reads_bytes: Option<bool>,
    /// What `source` says, if that only derefs to `str` or `[u8]`.
    pub wrapper: Option<Code>,
    /// Whether it has a setting that came with logos 0.16.
    pub is_recent: bool,
    /// What `lifetime` says: `none`, or that of the input.
    pub lifetime: Option<String>,
    pub variants: Vec<Variant>,
    /// Each setting that is there only under a `cfg`, and that condition.
    pub conditional_settings: Vec<(Range<usize>, Code)>,
    /// About what is not followed.
    pub warnings: Vec<Note>,
}

impl Enum {
    /// Its error type, unless that is `()`.
    pub fn own_error(&self) -> Option<&Code> {
        self.error.as_ref().filter(|error| !error.is_unit())
    }
}

#[derive(Default)]
pub struct Variant {
    pub name: String,
    /// Its name with any `r#`.
    pub written: String,
    pub comments: Vec<String>,
    pub doc: Option<String>,
    /// The type that it carries, with no spaces.
    pub field: Option<String>,
    /// Whether it has 0.12's `#[error]`.
    pub is_error: bool,
    /// The `cfg`s that it is there under.
    pub conditions: Vec<Code>,
    pub definitions: Vec<Definition>,
}

/// A `token`, a `regex` or a `skip`.
pub struct Definition {
    pub span: Range<usize>,
    pub text: Text,
    pub is_token: bool,
    pub priority: Option<usize>,
    pub case: Case,
    pub callback: Option<Code>,
    pub allows_greedy: bool,
    /// The `cfg`s that it is there under.
    pub conditions: Vec<Code>,
}

impl Definition {
    /// Its callback, if that is just a name.
    pub fn function<'t>(&self, text: &'t str) -> Option<&'t str> {
        let callback = self.callback.as_ref()?;
        matches!(callback.tokens[..], [TokenTree::Ident(_)]).then(|| &text[callback.span.clone()])
    }
}

pub fn find(text: &str, wanted: Option<&str>) -> Result<Enum, Note> {
    read(text, choose(text, candidates(parse(text)?), wanted)?)
}

pub fn read(text: &str, candidate: Candidate) -> Result<Enum, Note> {
    let Candidate { head, attributes, body } = candidate;
    let mut found = Enum { head, ..Enum::default() };
    for attribute in attributes.iter().filter(|it| it.name == "logos") {
        arguments(&attribute.arguments)
            .try_for_each(|it| read_setting(&mut found, it, attribute))?;
    }
    found.variants = variants(text, &body, &mut found.warnings)?;
    Ok(found)
}

fn read_setting(found: &mut Enum, tokens: &[TokenTree], attribute: &Attribute) -> Result<(), Note> {
    let span = span_of(tokens);
    let name = tokens[0].to_string();
    found.is_recent |= matches!(&*name, "utf8" | "lifetime");
    if !matches!(&*name, "skip" | "crate" | "export_dir") {
        found.conditional_settings.extend(attribute.condition.clone().map(|it| (span.clone(), it)));
    }
    match (&*name, &tokens[1..]) {
        ("skip", rest) => {
            let arguments =
                if let [TokenTree::Group(group)] = rest { &inside(group) } else { rest };
            let skip = definition(arguments, attribute, &mut found.warnings)?;
            // logos takes `ignore` here, and pays no heed to it.
            found.skips.push(Definition { case: Case::Exact, ..skip });
        }
        ("subpattern", [name, _, rest @ ..]) => {
            found.subpatterns.push((name.to_string(), string(rest, &span)?))
        }
        ("type", [name, _, rest @ ..]) => {
            found.concrete_types.push((name.to_string(), Code::new(rest)))
        }
        ("error", [TokenTree::Group(group)]) => {
            let inner = inside(group);
            let mut parts = arguments(&inner);
            found.error = parts.next().map(Code::new);
            found.error_callback = parts.next().map(|part| match part {
                [name, sign, rest @ ..] if is_word(name, "callback") && is_sign(sign, '=') => {
                    Code::new(rest)
                }
                _ => Code::new(part),
            });
        }
        ("error", [_, rest @ ..]) => found.error = Some(Code::new(rest)),
        ("extras", [_, rest @ ..]) => found.extras = Some(Code::new(rest)),
        ("utf8", [_, value]) => found.reads_bytes = Some(is_word(value, "false")),
        ("source", [_, rest @ ..]) => {
            let words = words(rest);
            let has = |wanted: &str| words.iter().any(|word| word == wanted);
            if has("u8") == (has("str") || has("String")) {
                return Err(Note::new(
                    span,
                    "only `str`, `[u8]` and their usual wrappers can be lexed",
                ));
            }
            let is_bare = matches!(&*words.concat().replace(['(', ')'], ""), "str" | "[u8]");
            found.reads_bytes = Some(has("u8"));
            found.wrapper = (!is_bare).then(|| Code::new(rest));
        }
        ("lifetime", [_, rest @ ..]) => found.lifetime = Some(words(rest).concat()),
        ("crate" | "export_dir", _) => {}
        _ => found.warnings.push(unknown(span, "setting")),
    }
    Ok(())
}

fn unknown(span: Range<usize>, what: &str) -> Note {
    Note::new(span, format!("this is no {what} of logos 0.12 to 0.16, and is not followed"))
}

fn variants(text: &str, body: &Group, warnings: &mut Vec<Note>) -> Result<Vec<Variant>, Note> {
    let tokens = inside(body);
    let mut variants: Vec<Variant> = Vec::new();
    let mut last_end = body.span_open().byte_range().end;
    for tokens in arguments(&tokens) {
        let span = span_of(tokens);
        let mut variant = variant(text, tokens, warnings)?;
        // A comment on the line of the last variant is about that one.
        let gap = text[last_end..span.start].trim_start_matches([' ', ',']);
        let (beside, above) = gap.split_once('\n').unwrap_or(("", gap));
        variants.last_mut().unwrap_or(&mut variant).comments.extend(comments_in(beside));
        variant.comments.splice(0..0, comments_in(above));
        variants.push(variant);
        last_end = span.end;
    }
    let beside =
        text[last_end..body.span_close().byte_range().start].trim_start_matches([' ', ',']);
    variants.last_mut().into_iter().for_each(|last| last.comments.extend(comments_in(beside)));
    Ok(variants)
}

fn variant(text: &str, tokens: &[TokenTree], warnings: &mut Vec<Note>) -> Result<Variant, Note> {
    let at = tokens.iter().position(|token| matches!(token, TokenTree::Ident(_)));
    let at = at.ok_or_else(|| Note::new(span_of(tokens), "expected a variant"))?;
    let attributes = attributes(&tokens[..at]);
    let has = |name: &str| attributes.iter().any(|attribute| attribute.name == name);
    let mut variant = Variant {
        name: tokens[at].to_string().trim_start_matches("r#").into(),
        written: tokens[at].to_string(),
        comments: tokens[..=at]
            .windows(2)
            .flat_map(|it| comments_between(text, &it[0], &it[1]))
            .collect(),
        doc: doc(&attributes),
        is_error: has("error"),
        conditions: conditions(&attributes).collect(),
        ..Variant::default()
    };
    if let Some(TokenTree::Group(field)) = tokens.get(at + 1) {
        variant.field = Some(words(&inside(field)).concat());
    }
    let is_of_old_logos = |it: &&Attribute| match &*it.name {
        "token" | "regex" => !it.has_parentheses,
        name => matches!(name, "end" | "extras" | "callback" | "logos"),
    };
    warnings.extend(
        attributes.iter().filter(is_of_old_logos).map(|it| unknown(it.span.clone(), "attribute")),
    );
    for attribute in attributes.iter().filter(|it| it.name == "token" || it.name == "regex") {
        let mut definition = definition(&attribute.arguments, attribute, warnings)?;
        definition.conditions.extend(conditions(&attributes));
        variant.definitions.push(definition);
    }
    Ok(variant)
}

fn definition(
    tokens: &[TokenTree],
    attribute: &Attribute,
    warnings: &mut Vec<Note>,
) -> Result<Definition, Note> {
    let mut parts = arguments(tokens);
    let mut definition = Definition {
        span: attribute.span.clone(),
        text: string(parts.next().unwrap_or_default(), &attribute.span)?,
        is_token: attribute.name == "token",
        priority: None,
        case: Case::Exact,
        callback: None,
        allows_greedy: false,
        conditions: attribute.condition.iter().cloned().collect(),
    };
    for (index, part) in parts.enumerate() {
        let wrong = |message: &str| Note::new(span_of(part), message);
        match part {
            [name, sign, value @ ..] if is_sign(sign, '=') => match &*name.to_string() {
                "priority" => {
                    let priority = words(value).concat().parse();
                    definition.priority =
                        Some(priority.map_err(|_| wrong("expected a whole number"))?);
                }
                "callback" => definition.callback = Some(Code::new(value)),
                "allow_greedy" => definition.allows_greedy = true,
                _ => warnings.push(unknown(span_of(part), "option")),
            },
            [name, TokenTree::Group(flags)] if is_word(name, "ignore") => {
                definition.case = match words(&inside(flags)).concat().trim_end_matches(',') {
                    "case" => Case::Any,
                    "ascii_case" => Case::AnyAscii,
                    _ => return Err(wrong("expected `case` or `ascii_case`")),
                };
            }
            _ if index == 0 => definition.callback = Some(Code::new(part)),
            _ => return Err(wrong("expected `name = value`")),
        }
    }
    Ok(definition)
}
