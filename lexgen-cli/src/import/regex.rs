//! Patterns in the syntax of the `regex` crate, which logos and lrlex share with a spec.

use std::ops::Range;

use regex_syntax::ParserBuilder;
use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{self, Ast, Flag, FlagsItem, FlagsItemKind, GroupKind, Visitor};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

pub fn parse_ast(pattern: &str) -> Option<Ast> {
    Parser::new().parse(pattern).ok()
}

/// The error is the reason alone, without the copy of the pattern that the parser adds.
pub fn parse_hir(parser: &ParserBuilder, pattern: &str) -> Result<Hir, String> {
    let reason = |message: String| message.rsplit("error: ").next().unwrap_or_default().into();
    parser.build().parse(pattern).map_err(|error| reason(error.to_string()))
}

/// Whether some `(?..` may set or clear this flag.
pub fn mentions_flag(pattern: &str, flag: char) -> bool {
    let mut groups = pattern.split("(?").skip(1);
    groups.any(|rest| {
        rest.chars().take_while(|&c| c == '-' || c.is_ascii_alphabetic()).any(|c| c == flag)
    })
}

/// Whether the pattern means one thing over characters and another over bytes.
pub fn unicode_matters(pattern: &str) -> bool {
    let parse =
        |unicode: bool| parse_hir(ParserBuilder::new().utf8(false).unicode(unicode), pattern);
    !(pattern.is_ascii() && parse(true).is_ok_and(|hir| is_ascii(&hir)) && parse(false).is_ok())
}

fn is_ascii(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(text) => text.0.is_ascii(),
        HirKind::Class(Class::Unicode(class)) => class.is_ascii(),
        HirKind::Class(Class::Bytes(class)) => class.is_ascii(),
        HirKind::Look(_) => !hir.properties().look_set().contains_word_unicode(),
        other => other.subs().iter().all(is_ascii),
    }
}

/// What must start a pattern so that its `(?m:$)` holds before no CR, as in the `regex` crate.
pub fn line_end_flag(hir: &Hir) -> &'static str {
    if hir.properties().look_set().contains(Look::EndLF) { "(?-R)" } else { "" }
}

/// The pattern, which may use fragments, with every repetition greedy.
pub fn without_laziness(pattern: &str) -> String {
    // To the parser, a fragment's braces must look like letters.
    let mut disguised = pattern.to_owned();
    for (open, _) in pattern.match_indices('{') {
        let name_len = pattern[open + 1..]
            .bytes()
            .take_while(|&it| it == b'_' || it.is_ascii_alphanumeric())
            .count();
        let close = open + 1 + name_len;
        let is_argument = [r"\", r"\p", r"\P", r"\x", r"\u", r"\U", r"\b"]
            .iter()
            .any(|it| pattern[..open].ends_with(it));
        let is_name = pattern[open + 1..].starts_with(|c: char| !c.is_ascii_digit())
            && pattern[close..].starts_with('}');
        if is_name && !is_argument {
            disguised.replace_range(open..=close, &"_".repeat(name_len + 2));
        }
    }
    without(pattern, &disguised, lazy_marks)
}

/// The pattern with a backslash before each `{name}` in a class, which a spec may take for a fragment.
pub fn with_plain_braces(pattern: &str) -> String {
    let mut out = String::new();
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        let after_name = rest.trim_start_matches(|c: char| c == '_' || c.is_ascii_alphanumeric());
        let starts_name = rest.starts_with(|c: char| c == '_' || c.is_ascii_alphabetic());
        if c == '{' && starts_name && after_name.starts_with('}') {
            out.push('\\');
        }
        out.push(c);
        if c == '\\' {
            let has_argument =
                ["p{", "P{", "x{", "u{", "U{", "b{"].iter().any(|it| rest.starts_with(it));
            out.extend(chars.by_ref().take(1 + usize::from(has_argument)));
        }
    }
    out
}

/// The pattern with `(` for each `(?<name>`.
pub fn without_group_names(pattern: &str) -> String {
    without(pattern, pattern, group_name)
}

/// The pattern less what `find` picks from each part of `parsed`, which has the same offsets.
fn without(pattern: &str, parsed: &str, find: fn(&Ast) -> Vec<Range<usize>>) -> String {
    let mut spans = spans_in(parsed, find).unwrap_or_default();
    spans.sort_by_key(|span| span.start);
    let mut kept = String::new();
    let mut from = 0;
    for span in spans {
        kept += &pattern[from..span.start];
        from = span.end;
    }
    kept + &pattern[from..]
}

fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// The `?` that makes a repetition lazy, or the flag that does.
fn lazy_marks(ast: &Ast) -> Vec<Range<usize>> {
    match ast {
        Ast::Repetition(repetition) if !repetition.greedy => {
            let end = repetition.op.span.end.offset;
            Vec::from_iter(Some(end - 1..end))
        }
        Ast::Flags(setting) => match swap_greed_marks(&setting.flags) {
            marks if marks.len() == setting.flags.items.len() => vec![range(&setting.span)],
            marks => marks,
        },
        Ast::Group(group) => group.flags().map(swap_greed_marks).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// The flag `U`, and a `-` that has no other flag after it.
fn swap_greed_marks(flags: &ast::Flags) -> Vec<Range<usize>> {
    let is_swap = |item: &&FlagsItem| item.kind == FlagsItemKind::Flag(Flag::SwapGreed);
    let last_other = flags.items.iter().rfind(|item| !is_swap(item));
    let bare_sign = last_other.filter(|item| item.kind.is_negation());
    flags.items.iter().filter(is_swap).chain(bare_sign).map(|item| range(&item.span)).collect()
}

/// From the `?` to the `>`.
fn group_name(ast: &Ast) -> Vec<Range<usize>> {
    let Ast::Group(group) = ast else { return Vec::new() };
    let GroupKind::CaptureName { name, .. } = &group.kind else { return Vec::new() };
    Vec::from_iter(Some(group.span.start.offset + 1..name.span.end.offset + 1))
}

/// Whether a group opens at each of these offsets, and so none of them is inside a class.
pub fn are_groups(pattern: &str, offsets: &[usize]) -> bool {
    let group = |ast: &Ast| Vec::from_iter(matches!(ast, Ast::Group(_)).then(|| range(ast.span())));
    spans_in(pattern, group).is_some_and(|groups| {
        offsets.iter().all(|offset| groups.binary_search_by_key(offset, |it| it.start).is_ok())
    })
}

/// What `find` picks from each part of the pattern, outer parts first.
fn spans_in(pattern: &str, find: fn(&Ast) -> Vec<Range<usize>>) -> Option<Vec<Range<usize>>> {
    ast::visit(&parse_ast(pattern)?, Spans { find, found: Vec::new() }).ok()
}

struct Spans {
    find: fn(&Ast) -> Vec<Range<usize>>,
    found: Vec<Range<usize>>,
}

impl Visitor for Spans {
    type Output = Vec<Range<usize>>;
    type Err = std::convert::Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        self.found.extend((self.find)(ast));
        Ok(())
    }

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.found)
    }
}
