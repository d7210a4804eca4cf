//! Rules with no pattern, and lists of steps. The oracle checks their items; these are the rest.

use lexgen_core::runtime::{Indenter, Layout, Role, Stream};
use lexgen_core::{Comparison, GraphOptions, Inquiry, RuleBuilder, SpecBuilder, compile};
use lexgen_tests::generated::markup_auto as markup;

use crate::{findings, marked, read, shown, spec, spec_with, tables_of};

const WORD: &str = r#"(name: "Word", regex: "[a-z]+")"#;

#[test]
fn fields_that_cannot_go_with_on_are_refused() {
    for (rules, expected) in [
        (r#"(on: End, name: "A", literal: "a")"#, "conflicting-fields literal"),
        (r#"(on: Other, name: "A", trailing: "a")"#, "conflicting-fields trailing"),
        (r#"(on: Other, name: "A", ignore_case: true)"#, "conflicting-fields ignore_case"),
        (r#"(on: End, name: "A", examples: [""])"#, "conflicting-fields examples"),
        ("(on: End, more: true)", "conflicting-fields more"),
        (r#"(on: End, skip: true, then: Push("main"))"#, r#"conflicting-fields Push("main")"#),
        (
            r#"(on: NoMatch, skip: true, then: [Pop, Push("main")])"#,
            r#"conflicting-fields [Pop, Push("main")]"#,
        ),
        ("(on: NoMatch, skip: true)", "missing-field NoMatch"),
        ("(on: NoMatch, skip: true, then: [])", "missing-field NoMatch"),
        ("(on: End)", "missing-field on"),
        ("(on: Eof, skip: true)", "bad-value Eof"),
        ("(on: End, skip: true), (on: End, error: \"x\")", "duplicate End"),
        (
            "(on: Other, skip: true), (on: NoMatch, skip: true, then: Pop)",
            "conflicting-fields NoMatch",
        ),
        (r#"(literal: "a", skip: true, then: [Pop, Pup])"#, "bad-value Pup"),
        (r#"(literal: "a", skip: true, then: [Pop, Switch("m")])"#, r#"unknown-mode "m""#),
    ] {
        assert_eq!(marked(&spec(rules)), [expected], "{rules}");
    }
}

#[test]
fn a_ring_of_switches_is_an_error_and_a_pop_breaks_it() {
    let ring = |first: &str, second: &str| {
        let rules = format!(r#"{WORD}, (on: {first}, skip: true, then: Switch("m"))"#);
        findings(&spec_with(&rules, &format!(r#""m": [(skip: true, {second})]"#)))
    };
    for (first, second) in [("NoMatch", "NoMatch"), ("End", "End"), ("End", "NoMatch")] {
        let errors = ring(first, &format!(r#"on: {second}, then: Switch("main")"#));
        assert_eq!(
            errors[0].message,
            "`on` rules switch in a ring and take no text: main -> m -> main"
        );
    }
    assert!(ring("NoMatch", r#"on: NoMatch, then: [Pop, Switch("main")]"#).is_empty());
    assert!(ring("NoMatch", "on: End").is_empty());
}

#[test]
fn include_leaves_on_rules_behind_and_says_so() {
    let text = spec_with(r#"(include: "m")"#, &format!(r#""m": [{WORD}, (on: End, name: "Eof")]"#));
    assert_eq!(shown(&tables_of(&text), "a"), "Word(a)");
    assert_eq!(marked(&text), ["shadowed-rule End"]);
    assert_eq!(
        marked(&spec(r#"(name: "A", regex: "(?s:.)"), (on: Other, skip: true)"#)),
        ["shadowed-rule Other"]
    );
}

#[test]
fn modes_are_entered_and_left_through_on_rules_and_steps() {
    let push = r#"(literal: "<", skip: true, then: Push("a"))"#;
    for (modes, expected) in [
        (r#""a": [(on: End, skip: true)]"#, None),
        (
            r#""a": [(on: NoMatch, skip: true, then: Switch("b"))], "b": [(on: NoMatch, skip: true, then: Pop)]"#,
            None,
        ),
        (
            r#""a": [(literal: "<", skip: true, then: Push("b"))], "b": [(literal: ">", skip: true, then: [Pop, Pop])]"#,
            None,
        ),
        (
            r#""a": [(literal: "<", skip: true, then: [Push("main"), Pop])]"#,
            Some(r#"inescapable-mode Push("a")"#),
        ),
    ] {
        assert_eq!(marked(&spec_with(push, modes)), Vec::from_iter(expected), "{modes}");
    }
}

#[test]
fn modes_that_are_only_included_are_not_counted() {
    let count = 3000;
    let mode = |index: usize| {
        let next = if index + 1 < count {
            format!(r#"(include: "m{}")"#, index + 1)
        } else {
            String::new()
        };
        format!(
            r#""m{index}": [(name: "K{index}", literal: "{index};", examples: ["{index};"]), {next}],"#
        )
    };
    let modes = (0..count).map(mode).collect::<String>()
        + r#""last": [(name: "Out", literal: ">", then: Pop)]"#;
    let text =
        spec_with(r#"(include: "m0"), (literal: "<", skip: true, then: Push("last"))"#, &modes);
    let compiled = compile(&text).unwrap();
    assert!(compiled.warnings().is_empty());
    assert_eq!(shown(compiled.tables(), "2999;<>0;"), "K2999(2999;) Out(>) K0(0;)");
    assert_eq!(compiled.tables().modes().count(), 2);

    let unused: String = (0..256).map(|index| format!(r#""m{index}": [],"#)).collect();
    assert_eq!(marked(&spec_with(WORD, &unused)), [r#"limit-exceeded "m255""#]);
}

#[test]
fn a_shared_rule_is_shadowed_only_if_it_wins_nowhere() {
    let main =
        format!(r#"{WORD}, (include: "shared"), (literal: "<", skip: true, then: Switch("m"))"#);
    let modes = |first: &str| {
        format!(r#""m": [{first} (include: "shared")], "shared": [(name: "If", literal: "if")]"#)
    };
    assert!(marked(&spec_with(&main, &modes(""))).is_empty());
    assert_eq!(marked(&spec_with(&main, &modes(&format!("{WORD},")))), [r#"shadowed-rule "if""#]);
}

#[test]
fn the_builder_writes_every_field() {
    let built = SpecBuilder::new("V2")
        .keep_bom()
        .rule(RuleBuilder::literal("\u{FEFF}").name("Mark"))
        .rule(RuleBuilder::literal("ask").name("Ask").ignore_ascii_case().examples(["ASK"]))
        .rule(RuleBuilder::regex("[0-9]+").name("Int").trailing(r"\.\."))
        .rule(RuleBuilder::regex(r"[0-9]+\.[0-9]*").name("Float"))
        .rule(RuleBuilder::literal("(").name("Open").push("list").push("head"))
        .rule(RuleBuilder::on_other().name("Text"))
        .rule(RuleBuilder::on_end().name("Eof"))
        .mode(
            "head",
            [RuleBuilder::regex("[a-z]").more(), RuleBuilder::on_no_match().name("Head").pop()],
        )
        .mode(
            "list",
            [
                RuleBuilder::literal(")").name("Close").pop(),
                RuleBuilder::on_other().skip(),
                RuleBuilder::on_end().error("never closed").pop(),
            ],
        );
    let written = compile(read("tests/fixtures/v2/spec.ron")).unwrap();
    assert_eq!(built.compile().unwrap().to_lxt(), written.to_lxt());

    let all: Vec<u8> = (0..=255).collect();
    let rule = RuleBuilder::byte_literal(&all).name("All").examples([&all]);
    let compiled = SpecBuilder::new("Bytes").bytes().rule(rule).compile().unwrap();
    assert_eq!(compiled.tables().lex_bytes(&all).next().unwrap().unwrap().span(), 0..256);
}

#[test]
fn diff_sees_through_how_a_token_is_closed() {
    let compare = |old: &str, new: &str| compile(old).unwrap().compare(&compile(new).unwrap());
    let note = r#""note": [(regex: ".", more: true), (on: NoMatch, name: "Note", then: Pop)]"#;
    let by_mode = spec_with(r#"(literal: ";", more: true, then: Push("note"))"#, note);
    assert_eq!(compare(&by_mode, &spec(r#"(name: "Note", regex: ";.*")"#)), Comparison::Equivalent);

    let other = spec(&format!(r#"{WORD}, (on: Other, name: "Text")"#));
    let class = spec(&format!(r#"{WORD}, (name: "Text", regex: "[^a-z]+")"#));
    assert_eq!(compare(&other, &class), Comparison::Equivalent);

    let with_end = spec(&format!(r#"{WORD}, (on: End, name: "Eof")"#));
    assert_eq!(compare(&with_end, &spec(WORD)), Comparison::Different(Vec::new()));

    let number = |int: &str, float: &str| {
        spec(&format!(r#"(name: "Int", {int}), (name: "Float", regex: r"{float}")"#))
    };
    let trailing = number(r#"regex: "1", trailing: r"\.\.""#, r"1\.");
    let lookahead = r#"regex: r"1(?=\.\.)""#;
    assert_eq!(
        compare(&trailing, &number(lookahead, r"1\.")),
        Comparison::Different(b"1..".into())
    );
    assert_eq!(compare(&trailing, &number(lookahead, r"1\.(?!\.)")), Comparison::Equivalent);
}

#[test]
fn graphs_and_notes_show_the_new_rules() {
    let compiled = compile(read("tests/fixtures/v2/spec.ron")).unwrap();
    let graph = compiled.graph(&GraphOptions::default()).unwrap();
    for label in [
        "on: End",
        "on: NoMatch",
        "on: Other",
        "Head, pop",
        "Int, give back 2",
        "Open, push list, push head",
    ] {
        assert!(graph.contains(&format!("{label}\"")), "{label}");
    }
    let mut options = GraphOptions::default();
    options.rule = Some("Eof".into());
    assert_eq!(compiled.graph(&options).unwrap().matches(" -> ").count(), 1);

    let notes = compiled.inquire(Inquiry::Unmatched);
    let witnesses: Vec<_> = notes.iter().map(|note| note.witness.as_deref()).collect();
    assert_eq!(witnesses, [None, Some("0"), None]);
}

#[test]
fn the_end_is_met_once_and_again_after_a_restore() {
    let mut lexer = markup::lex("a");
    lexer.next();
    let before = lexer.save();
    assert_eq!(lexer.peek().unwrap().unwrap().kind, markup::Kind::Eof);
    assert_eq!(lexer.by_ref().count(), 1);
    let after = lexer.save();
    for (checkpoint, left) in [(&before, 1), (&after, 0), (&before, 1)] {
        lexer.restore(checkpoint);
        assert_eq!((lexer.by_ref().count(), lexer.next()), (left, None));
    }
}

#[test]
fn a_stream_holds_other_text_back_only_until_a_match_is_sure() {
    let mut stream = Stream::new(markup::Grammar);
    let mut spans_after = |chunk: &str| {
        stream.push(chunk.as_bytes()).unwrap();
        stream.by_ref().map(|item| item.unwrap().span()).collect::<Vec<_>>()
    };
    assert!(spans_after("ab ==").is_empty());
    assert!(spans_after("c <d").is_empty());
    assert_eq!(spans_after(">"), [0..7, 7..10]);
}

#[test]
fn an_indenter_closes_its_blocks_before_the_end_token() {
    let rules =
        r#"(name: "Line", literal: "\n"), (literal: " ", skip: true), (on: End, name: "Eof")"#;
    let tables = tables_of(spec(&format!("{WORD}, {rules}")));
    let text = "a\n b";
    let role = |kind| match tables.kind_name(kind) {
        "Line" => Role::Newline,
        "Eof" => Role::End,
        _ => Role::Other,
    };
    let names = Indenter::new(tables.lex(text), text, role).map(|item| match item.unwrap().kind {
        Layout::Token(kind) => tables.kind_name(kind).to_owned(),
        layout => format!("{layout:?}"),
    });
    assert_eq!(
        names.collect::<Vec<_>>(),
        ["Word", "Newline", "Indent", "Word", "Newline", "Dedent", "Eof"]
    );
}
