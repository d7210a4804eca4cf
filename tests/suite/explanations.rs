//! Why lexing failed.

use lexgen_core::runtime::{Document, Stream, Tables};
use lexgen_tests::{for_all, model};

use crate::{grammar, spec, tables_of};

#[test]
fn an_explanation_says_what_began_where_and_what_was_wanted() {
    for (name, text, message, began, failed) in [
        (
            "json",
            "[nul\n",
            "`nul` is not complete; expected `l` before the end of the line",
            Some(1..2),
            4..5,
        ),
        ("json", "tru!", "`tru` is not complete; expected `e` before `!`", Some(0..1), 3..4),
        (
            "json",
            "-",
            "`-` is not complete; expected `0`-`9` before the end of the input",
            Some(0..1),
            1..1,
        ),
        ("json", "1 ?", "unexpected `?`", None, 2..3),
        (
            "template",
            "\"a${ \"b\"",
            "this `${` is never closed; expected `}` before the end of the input",
            Some(2..4),
            8..8,
        ),
        (
            "rust",
            "x /* y",
            "this comment is never closed; expected `*/` before the end of the input",
            Some(2..4),
            6..6,
        ),
    ] {
        let tables = grammar(name);
        let explanation = tables.explain(text, &tables.lex(text).find_map(Result::err).unwrap());
        assert_eq!(
            (explanation.message.as_str(), &explanation.began, &explanation.failed),
            (message, &began, &failed)
        );
        assert_eq!(explanation.to_codespan(()).labels[0].range, began.unwrap_or(failed));
    }
}

#[test]
fn the_character_that_failed_is_never_among_those_expected() {
    for_all(60, (model::spec(), model::text(8)), |(spec, text)| {
        let tables = tables_of(spec);
        for error in tables.lex(&text).filter_map(Result::err).take(2) {
            let explanation = tables.explain(&text, &error);
            let failed = text[explanation.failed].chars().next();
            assert!(
                failed.is_none_or(|c| !explanation.expected.iter().any(|range| range.contains(&c)))
            );
        }
    });
}

#[test]
fn an_explanation_is_the_same_however_much_the_guard_remembered() {
    for_all(150, (model::spec(), model::input(5, 90)), |(spec, input)| {
        let tables = tables_of(spec);
        let document = Document::new(&tables, &input);
        let mut stream = Stream::new(&tables);
        stream.push(&input).unwrap();
        stream.finish();
        let mut lexer = tables.lex_bytes(&input);
        for stored in document.items(0..document.len()) {
            let mut fresh = tables.lex_bytes(&input);
            fresh.restore(&lexer.save());
            let (item, streamed) = (lexer.next().unwrap(), stream.next().unwrap());
            if let Some(Err(error)) = fresh.next() {
                let expected = tables.explain(&input, &error);
                assert_eq!(tables.explain(&input, &item.unwrap_err()), expected);
                assert_eq!(tables.explain(&input, &stored.unwrap_err()), expected);
                assert_eq!(stream.explain(&streamed.unwrap_err()), expected);
            }
        }
    });
}

#[test]
fn expected_characters_are_exactly_those_of_the_class() {
    use regex_syntax::hir::{Class, HirKind};
    for class in
        [r"\p{XID_Start}", r"[^\p{L}?]", r"[\x{D7FF}\x{E000}\x{10FFFF}]", r"[\x{1000}-\x{2FFF}]"]
    {
        let tables = tables_of(spec(&format!(r#"(name: "A", regex: r"@{class}")"#)));
        let error = tables.lex("@?").next().unwrap().unwrap_err();
        let HirKind::Class(Class::Unicode(set)) = regex_syntax::parse(class).unwrap().into_kind()
        else {
            panic!()
        };
        let expected = tables.explain("@?", &error).expected.into_iter().flatten();
        assert!(expected.eq(set.iter().flat_map(|range| range.start()..=range.end())), "{class}");
    }
}

fn streamed_messages(mut stream: Stream<'_, &Tables>, text: &[u8], chunk: usize) -> Vec<String> {
    let mut messages = Vec::new();
    let mut rest = text;
    loop {
        let is_over = rest.is_empty();
        rest = &rest[stream.push(&rest[..chunk.min(rest.len())]).unwrap()..];
        if is_over {
            stream.finish();
        }
        while let Some(item) = stream.next() {
            messages.extend(item.err().map(|error| stream.explain(&error).message));
        }
        if is_over {
            return messages;
        }
    }
}

fn messages(tables: &Tables, text: &[u8]) -> Vec<String> {
    let errors = tables.lex_bytes(text).filter_map(Result::err);
    errors.map(|error| tables.explain(text, &error).message).collect()
}

#[test]
fn a_message_does_not_depend_on_how_a_stream_is_cut() {
    let json = grammar("json");
    let cut = streamed_messages(Stream::new(&json), b"[tr\r\n", 4);
    assert_eq!(cut[0], "`tr` is not complete; expected `ue` before the end of the line");

    let (template, text) = (grammar("template"), format!("\"a${{{}", " b".repeat(99)));
    let slid = streamed_messages(Stream::with_buffer(&template, &mut [0; 32]), text.as_bytes(), 5);
    assert_eq!(slid, ["this `${` is never closed; expected `}` before the end of the input"]);

    for_all(150, (model::spec(), model::input(4, 9)), |(spec, input)| {
        let tables = tables_of(spec);
        assert_eq!(streamed_messages(Stream::new(&tables), &input, 1), messages(&tables, &input));
    });
}

#[test]
fn a_message_invents_no_character() {
    for (pattern, text, wanted) in [
        (r"'([^'\\]|\\.)'", "'", "more text"),
        (r"'([^'\\]|\\.)'", "'a", "`'`"),
        (r"'([^'\\]|\\.)*'", r"'a\", "more text"),
        ("0x[0-9a-f]+", "0", "`x`"),
        ("<(a;|[^a],)", "<", "more text"),
        ("<[^;,]*[;,]", "<a", "`,` or `;`"),
        ("(?i)<[^!]*ask", "<", "`ASK`"),
    ] {
        let tables = tables_of(spec(&format!(r#"(name: "A", regex: {pattern:?})"#)));
        let message = &messages(&tables, text.as_bytes())[0];
        assert!(message.contains(&format!("expected {wanted} before")), "{pattern}: {message}");
    }
    let modes = r#""in": [(regex: r"\w", skip: true, then: Pop)]"#;
    let tables =
        tables_of(crate::spec_with(r#"(literal: "<", skip: true, then: Push("in"))"#, modes));
    assert!(messages(&tables, b"<")[0].contains("expected more text before"));
}
