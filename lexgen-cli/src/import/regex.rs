//! Patterns in the syntax of the `regex` crate, which logos and lrlex share with a spec.

use regex_syntax::ParserBuilder;
use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{self, Ast, Visitor};
use regex_syntax::hir::{Class, Hir, HirKind};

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
    let marks = parse_ast(&disguised).and_then(|ast| ast::visit(&ast, LazyMarks(Vec::new())).ok());
    let marks = marks.unwrap_or_default();
    pattern
        .char_indices()
        .filter(|(at, _)| marks.binary_search(at).is_err())
        .map(|(_, c)| c)
        .collect()
}

/// Whether a group opens at each of these offsets, and so none of them is inside a class.
pub fn are_groups(pattern: &str, offsets: &[usize]) -> bool {
    let starts = parse_ast(pattern).and_then(|ast| ast::visit(&ast, GroupStarts(Vec::new())).ok());
    starts.is_some_and(|starts| offsets.iter().all(|offset| starts.binary_search(offset).is_ok()))
}

struct GroupStarts(Vec<usize>);

impl Visitor for GroupStarts {
    type Output = Vec<usize>;
    type Err = std::convert::Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        if let Ast::Group(group) = ast {
            self.0.push(group.span.start.offset);
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<usize>, Self::Err> {
        Ok(self.0)
    }
}

/// Finds the offset of each `?` that makes a repetition lazy.
struct LazyMarks(Vec<usize>);

impl Visitor for LazyMarks {
    type Output = Vec<usize>;
    type Err = std::convert::Infallible;

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Repetition(repetition) if !repetition.greedy => {
                self.0.push(repetition.op.span.end.offset - 1);
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<usize>, Self::Err> {
        Ok(self.0)
    }
}
