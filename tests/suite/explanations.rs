//! Why lexing failed.

use lexgen_tests::{for_all, model};

use crate::{grammar, tables_of};

#[test]
fn an_explanation_says_what_began_where_and_what_was_wanted() {
    for (name, text, message, began, failed) in [
        (
            "json",
            "[\"ab\n",
            "this String began here; expected `\"` before the end of the line",
            Some(1..2),
            4..5,
        ),
        ("json", "tru!", "this True began here; expected `e` before `!`", Some(0..1), 3..4),
        (
            "json",
            "-",
            "this Number began here; expected `0`-`9` before the end of the input",
            Some(0..1),
            1..1,
        ),
        ("json", "1 ?", "unexpected `?`", None, 2..3),
        (
            "template",
            "\"a${ \"b\"",
            "this opened mode `hole`; expected `}` before the end of the input",
            Some(2..4),
            8..8,
        ),
        (
            "rust",
            "x /* y",
            "this opened mode `comment`; expected `*/` before the end of the input",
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
