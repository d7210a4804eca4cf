//! The indent adapter.

use lexgen_core::runtime::{Indenter, Item, Layout, Role};
use lexgen_tests::generated::python_auto::{Kind, lex};

use crate::{spec, tables_of};

fn role(kind: Kind) -> Role {
    match kind {
        Kind::Newline => Role::Newline,
        Kind::Comment => Role::Trivia,
        Kind::LParen => Role::Open,
        Kind::RParen => Role::Close,
        _ => Role::Other,
    }
}

fn layout(text: &str) -> String {
    show(text, Indenter::new(lex(text), text, role))
}

fn show<K: Copy>(text: &str, items: impl Iterator<Item = Item<Layout<K>>>) -> String {
    let mut last_end = 0;
    let items = items.map(|item| {
        let span = item.as_ref().map_or_else(|error| error.span(), |token| token.span());
        assert!(std::mem::replace(&mut last_end, span.end) <= span.start, "items overlap");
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

#[test]
fn a_backslash_in_the_margin_counts_as_it_does_for_the_compiler() {
    for (text, expected) in [
        ("if a:\n    b\n\\\n    c\n", "ifa:;{b;c;}"),
        ("if a:\n    b\n    \\\nc\n", "ifa:;{b;c;}"),
        ("if a:\n    b\n\\\n    \\\n \\\nc\n", "ifa:;{b;c;}"),
        ("if a:\n    b\n\\\nc\n", "ifa:;{b;}c;"),
        ("if a:\n    b\n \\\n\n    c\n", "ifa:;{b;c;}"),
    ] {
        for line_end in ["\n", "\r\n", "\r"] {
            assert_eq!(layout(&text.replace('\n', line_end)), expected, "{text:?}");
        }
    }
}

#[test]
fn tabs_have_a_width_and_can_be_refused_where_that_matters() {
    let with_width =
        |text, width| show(text, Indenter::new(lex(text), text, role).with_tab_width(width));
    assert_eq!(with_width("a\n\tb\n    c", 4), "a;{b;c;}");
    assert_eq!(with_width("a\n\tb\n c", 0), "a;{b;c;}");
    assert_eq!(with_width("a\n\t\tb", usize::MAX), "a;{b;}");

    for (text, expected) in [
        ("a\n\tb\n\t c\n\td", "a;{b;{c;}d;}"),
        ("a\n\tb\n        c", "a;{b;<! at 13>c;}"),
        ("a\n  b\n\tc", "a;{b;{<! at 7>c;}}"),
        ("a\n\tb\n\t\tc\n        d", "a;{b;{c;}<! at 17>d;}"),
    ] {
        let strict = show(text, Indenter::new(lex(text), text, role).deny_ambiguous_tabs());
        assert_eq!(
            strict.replace("this indentation mixes tabs and spaces ambiguously", "!"),
            expected
        );
    }
}

#[test]
fn newlines_and_comments_may_take_more_than_their_own_text() {
    for rules in [
        r##"(name: "Newline", regex: "\n *"), (regex: "#.*", skip: true)"##,
        r##"(name: "Newline", regex: "(\n *(#.*)?)+")"##,
        r##"(name: "Newline", regex: "\n"), (regex: " +|#.*\n", skip: true)"##,
    ] {
        let tables = tables_of(spec(&format!(r#"{rules}, (name: "Name", regex: "[a-z]")"#)));
        let role =
            |kind| if tables.kind_name(kind) == "Newline" { Role::Newline } else { Role::Other };
        let text = "a\n  b\n# x\n  c\n\n     # y\n   d\ne";
        assert_eq!(show(text, Indenter::new(tables.lex(text), text, role)), "a;{b;c;{d;}}e;");
    }
}

#[test]
fn an_indenter_can_be_given_a_shorter_lifetime() {
    use lexgen_core::runtime::{KindId, Lexer, Tables};

    type Items<'s> = Indenter<'s, Lexer<'s, &'s Tables>, KindId, fn(KindId) -> Role>;
    fn shorten<'short, 'long: 'short>(items: Items<'long>) -> Items<'short> {
        items
    }
    let tables = tables_of(crate::spec(r#"(name: "A", literal: "a")"#));
    let items: Items<'_> = Indenter::new(tables.lex("a"), "a", |_| Role::Other);
    assert_eq!(shorten(items).last().unwrap().unwrap().kind, Layout::Newline);
}

mod recovery {
    use lexgen_core::runtime::{LexError, Token};
    use lexgen_tests::generated::python312_auto::{Kind, lex};

    use super::*;

    fn role(kind: Kind) -> Role {
        match kind {
            Kind::Newline => Role::Newline,
            Kind::LParen | Kind::LBrace => Role::Open,
            Kind::RParen | Kind::RBrace => Role::Close,
            _ => Role::Other,
        }
    }

    fn outline<K, E>(items: impl Iterator<Item = Result<Token<Layout<K>>, E>>) -> String {
        let sign = |token: Token<_>| match token.kind {
            Layout::Indent => "{",
            Layout::Dedent => "}",
            Layout::Newline => ";",
            Layout::Token(_) => "",
        };
        items.map(|item| item.map_or("!", sign)).collect()
    }

    #[test]
    fn a_bracket_ends_with_the_mode_that_it_was_opened_in() {
        for (text, expected) in [
            ("if a:\n  f\"{w:\nif b:\n  c\nd\n", ";{!!;};{;};"),
            ("(f\"{w:\n  a)\nb\n", "!!;;"),
            ("f\"{(a,\n  b)}\"\nc\n", ";;"),
        ] {
            assert_eq!(outline(Indenter::new(lex(text), text, role)), expected);
            let over = Indenter::over(lex(text), text, |&kind| role(kind));
            assert_eq!(outline(over.following_modes()), expected);
        }
    }

    #[test]
    fn a_parser_can_close_all_brackets() {
        let text = format!("{}\n b\n", "(".repeat(40));
        let mut items = Indenter::new(lex(&text), &text, role);
        items.nth(39);
        items.close_brackets();
        assert_eq!(outline(items), ";{;}");
    }

    #[test]
    fn tokens_and_errors_may_be_the_users_own() {
        struct Failure;
        impl From<LexError> for Failure {
            fn from(_: LexError) -> Self {
                Self
            }
        }
        let text = "a\n    ? (\n)\n  b\n";
        let own =
            lex(text).map(|item| Ok::<_, Failure>(item.map(|it| it.with_kind(vec![it.kind]))?));
        assert_eq!(outline(Indenter::over(own, text, |kinds| role(kinds[0]))), ";{!;}!;");
    }
}
