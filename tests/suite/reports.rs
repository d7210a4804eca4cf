//! Errors as the person who wrote the input sees them.

use lexgen_core::report::{Excerpt, Report};
use lexgen_core::runtime::{LexError, Locator, Tables};
use lexgen_core::{RuleBuilder, SpecBuilder};
use lexgen_tests::engines::by_plain_loop;
use lexgen_tests::generated::{calc_auto as calc, rust_auto as rust};
use lexgen_tests::{for_all, model};
use proptest::collection::vec;
use proptest::sample::select;

use crate::engines::assert_all_give;
use crate::{grammar, marked, read, tables_of};

fn first_error(tables: &Tables, text: &str) -> LexError {
    tables.lex(text).find_map(Result::err).unwrap()
}

#[test]
fn a_module_reports_an_error_in_one_call() {
    let text = "let a = 1;\n\tb /* é /* c */\n\nd";
    let error = rust::lex(text).find_map(Result::err).unwrap();
    let expected = "\
error: this comment is never closed; expected `*/` before the end of the input
  ┌─ a.rs:2:4
  │
2 │     b /* é /* c */
  │       ^^ began here
  ·
4 │ d
  │  - failed here
";
    assert_eq!(rust::report("a.rs", text, &error), expected);
    assert_eq!(error.to_string(), "this comment is never closed");
    assert_eq!(rust::Kind::RawStr.to_string(), "raw string");

    let error = calc::lex_bytes(b"1 \xFF").find_map(Result::err).unwrap();
    let report = calc::report(std::path::Path::new("\x1b").display(), b"1 \xFF", &error);
    assert!(report.contains(r"\u{1b}:1:3") && report.contains("= help: convert"), "{report}");
}

#[test]
fn a_function_of_the_users_may_be_named_report_too() {
    mod own {
        include!(concat!(env!("OUT_DIR"), "/calc_auto.rs"));

        pub fn report() -> usize {
            lex("1 + 2").count()
        }
    }
    assert_eq!(own::report(), 3);
}

#[test]
fn a_report_is_drawn_as_the_command_draws_it() {
    assert_drawn_alike(&tables_of(read("tests/fixtures/v6/spec.ron")));
    let loose = r#"(name: "Str", regex: r"'[a\s漢]*'"), (regex: "'[^'(]*'?", error: "bad"), (regex: "(?s:.)", skip: true)"#;
    assert_drawn_alike(&tables_of(crate::spec(loose)));
}

#[test]
fn an_error_rule_also_marks_where_the_strict_rule_failed() {
    let tables = tables_of(crate::spec_with(
        r#"(name: "Str", regex: r"'([^'\\\n]|\\[nt])*'"), (regex: r"'([^'\\\n]|\\.)*'?", error: "bad string"),
        (literal: "goto", error: "reserved"), (name: "Name", regex: "[a-z]+"), (literal: "\t", error: "no tabs"),
        (name: "Hex", regex: "0x[0-9]+"), (literal: "0x", error: "no digits"), (regex: "[ \n]", skip: true),
        (literal: "<", more: true, then: Push("held"))"#,
        r#""held": [(regex: r"\\n|[a-z]", more: true), (regex: r"\\.", error: "bad escape", then: Pop)]"#,
    ));
    for (text, began, failed) in [
        (r"x 'a\n\qé'", Some(2..11), 7..8),
        ("'ab\nc", Some(0..3), 3..4),
        ("'ab", Some(0..3), 3..3),
        ("0x y", Some(0..2), 2..3),
        (r"<a\n\q", Some(0..6), 5..6),
        ("goto x", None, 0..4),
        ("\t", None, 0..1),
    ] {
        let stored = lexgen_core::runtime::Document::new(&tables, text);
        for error in [first_error(&tables, text), stored.items(0..9).find_map(Result::err).unwrap()]
        {
            let explanation = tables.explain(text, &error);
            assert_eq!(
                (explanation.began, explanation.failed),
                (began.clone(), failed.clone()),
                "{text}"
            );
        }
    }
    let text = r"'a\qb'";
    let expected = "error: bad string\n  ┌─ in:1:1\n  │\n1 │ 'a\\qb'\n  │ ^^^^^^\n  │    │\n  │    failed here\n";
    assert_eq!(tables.report("in", text, &first_error(&tables, text)), expected);
}

fn assert_drawn_alike(tables: &lexgen_core::runtime::Tables) {
    let long = "ab ".repeat(60);
    let pieces = ["a", " ", "\t", "\n", "\r\n", "\n\n\n\n\n", "'", "(", ")", "[", ".", "?", "\x1b"];
    let wide = ["é", "[e\u{301}]", "漢", "😀", "✅", "[น้ำ]", "\u{FEFF}", &long];
    let pieces = pieces.iter().chain(&wide).map(|it| it.as_bytes().to_vec()).chain([vec![0xFF]]);
    for_all(3000, vec(select(pieces.collect::<Vec<_>>()), 1..9), |pieces| {
        let text = pieces.concat();
        for error in tables.lex_bytes(&text).filter_map(Result::err) {
            let explanation = tables.explain(&text, &error);
            let mut report = Report::error(&explanation.message);
            for (span, message) in explanation.labels() {
                let excerpt = Excerpt::of_text(&mut Locator::new(&text), span);
                report = report.with_label(excerpt, message);
            }
            let report = explanation.help.into_iter().fold(report, Report::with_help);
            let drawn = tables.report("in", &text, &error) + "\n";
            assert_eq!(drawn, report.render("in", false));
        }
    });
}

#[test]
fn an_error_that_does_not_fit_the_text_is_still_reported() {
    let tables = tables_of(read("tests/fixtures/v6/spec.ron"));
    let errors = ["  é 'abc", "  [ é", " (é", " .x"].map(|text| first_error(&tables, text));
    for error in errors.into_iter().chain([LexError::custom("mine", 1..999)]) {
        for (tables, text) in [(&tables, ""), (&tables, "😀😀"), (calc::tables(), "abcdefghijk")]
        {
            assert!(tables.report("in", text, &error).starts_with("error: "));
        }
    }
}

#[test]
fn messages_use_everyday_names_or_else_the_text_itself() {
    let spec = read("tests/fixtures/v6/spec.ron");
    let unnamed: String = spec.lines().filter(|it| !it.contains("called")).collect();
    let (named, unnamed) = (tables_of(spec), tables_of(unnamed));
    for (text, by_name, by_text, expectation) in [
        (
            "'a\n",
            "this string is never closed",
            "this `'` is never closed",
            "`'` before the end of the line",
        ),
        (
            "[a",
            "this long string is never closed",
            "this `[` is never closed",
            "`]` before the end of the input",
        ),
        (
            "(a",
            "this comment is never closed",
            "this `(` is never closed",
            "`)` before the end of the input",
        ),
        (".x", "this number is malformed", "`.` is not complete", "`0`-`9` before `x`"),
    ] {
        assert_eq!(first_error(&named, text).to_string(), by_name);
        for (tables, problem) in [(&named, by_name), (&unnamed, by_text)] {
            let explanation = tables.explain(text, &first_error(tables, text));
            assert_eq!(explanation.message, format!("{problem}; expected {expectation}"));
        }
    }
    assert_eq!(first_error(&named, "?").to_string(), "unexpected `?`");
    assert_eq!(
        first_error(&grammar("rust"), "r#\"a").to_string(),
        "this raw string is never closed"
    );
}

#[test]
fn text_that_could_become_several_things_gets_no_name() {
    let tables = SpecBuilder::new("T")
        .called("Tag", "tag")
        .called("Note", "comment")
        .rule(RuleBuilder::regex("<<[a-z]+>").name("Tag"))
        .rule(RuleBuilder::regex("<<![^>]*>").name("Note"))
        .compile()
        .unwrap()
        .into_tables();
    let shown = ["<<", "<<a", "<<!a"].map(|text| first_error(&tables, text).to_string());
    assert_eq!(shown, ["unexpected `<`", "this tag is malformed", "this comment is never closed"]);
}

#[test]
fn every_engine_words_an_error_alike() {
    for_all(240, (model::spec_with_any_errors(), model::input(8, 90)), |(spec, input)| {
        let spec = spec.to_string();
        let subjects = ["K0", "K1", "K2", "m1"].into_iter();
        let present = subjects.filter(|it| spec.contains(&format!("\"{it}\""))).chain(["main"]);
        let called: String = present.map(|it| format!("\"{it}\": \"a {it}\",")).collect();
        let spec = spec.replacen("rules:", &format!("called: {{{called}}}, rules:"), 1);
        let tables = Tables::from_bytes(&lexgen_core::compile(spec).unwrap().to_lxt()).unwrap();
        assert_all_give(&&tables, &input, &[1, 7], &by_plain_loop(&tables, &input));
    });
}

#[test]
fn names_come_along_from_other_files_unless_the_spec_has_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let spec = r#"(name: "T", files: {"b": "base.ron"}, called: {"Str": "text"}, rules: [(include: "b.main")])"#;
    std::fs::write(folder.path().join("base.ron"), read("tests/fixtures/v6/spec.ron")).unwrap();
    std::fs::write(folder.path().join("t.ron"), spec).unwrap();
    let tables = lexgen_core::compile_file(folder.path().join("t.ron")).unwrap().into_tables();
    let shown = ["'a", "(a", ".x"].map(|text| first_error(&tables, text).to_string());
    assert_eq!(
        shown,
        ["this text is never closed", "this comment is never closed", "this number is malformed"]
    );
}

#[test]
fn mistakes_in_called_are_pointed_to() {
    let spec = r#"(name: "T", rules: [(name: "Str", literal: "a")],
        called: {"Strr": "x", "main": "", "Str": "a\nb", "Str": "c", "Str": "d"})"#;
    let expected =
        [r#"unknown-kind "Strr""#, r#"bad-value """#, r#"bad-value "a\nb""#, r#"duplicate "Str""#];
    assert_eq!(marked(spec), expected);
}
