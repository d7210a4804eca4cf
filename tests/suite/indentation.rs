//! The indent adapter.

use lexgen_core::runtime::{Indenter, Layout, Role};
use lexgen_tests::generated::python_auto::{Kind, lex};

fn layout(text: &str) -> String {
    let role = |kind| match kind {
        Kind::Newline => Role::Newline,
        Kind::Comment => Role::Trivia,
        Kind::LParen => Role::Open,
        Kind::RParen => Role::Close,
        _ => Role::Other,
    };
    let items = Indenter::new(lex(text), text, role).map(|item| {
        match item.map(|token| (token.kind, token.text(text))) {
            Ok((Layout::Indent, _)) => "{".into(),
            Ok((Layout::Dedent, _)) => "}".into(),
            Ok((Layout::Newline, _)) => ";".into(),
            Ok((_, text)) => text.trim().into(),
            Err(error) => format!("<{error} at {}>", error.start),
        }
    });
    items.collect()
}

#[test]
fn levels_open_and_close() {
    assert_eq!(layout("a\n b\n   c\nd\n e"), "a;{b;{c;}}d;{e;}");
    assert_eq!(layout("\u{FEFF}a\r\n\tb\r\n        c\r\n"), "a;{b;c;}");
}

#[test]
fn brackets_comments_blank_and_continued_lines_do_not_count() {
    assert_eq!(layout("a\n  (b\nc)\n\n#x\n  d \\\ne\n"), "a;{(bc);#xde;}");
}

#[test]
fn a_dedent_to_no_open_level_is_an_error_and_lexing_goes_on() {
    assert_eq!(
        layout("a\n    b\n  c\nd\n"),
        "a;{b;}<this indentation matches no outer level at 10>c;d;"
    );
    let deep: String = (0..300).map(|width| " ".repeat(width) + "x\n").collect();
    assert_eq!(["{", "}", "too many"].map(|it| layout(&deep).matches(it).count()), [255, 255, 44]);
}
