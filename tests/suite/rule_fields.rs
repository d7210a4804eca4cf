//! `trailing`, `examples`, `ignore_ascii_case` and `within_literals`: what is refused, and what is said.

use lexgen_core::{RuleBuilder, SpecBuilder, compile};
use lexgen_tests::{for_all, model, oracle};
use proptest::collection::vec;

use crate::{findings, marked, shown, spec, spec_with, tables_of};

fn with_trailing(pattern: &str) -> String {
    spec(&format!(
        r#"(name: "A", regex: "a", trailing: {pattern:?}), (name: "Any", regex: "(?s:.)")"#
    ))
}

#[test]
fn trailing_context_of_one_length_is_given_back_by_characters() {
    for (pattern, text, expected) in [
        ("é|😀", "a😀", "A(a) Any(😀)"),
        ("(b|c){2}|dd", "acb", "A(a) Any(c) Any(b)"),
        (r"b+{&}..\b", "abb", "A(a) Any(b) Any(b)"),
        ("(b|cd){-}b", "acd", "A(a) Any(c) Any(d)"),
        (r"\z", "aa", "Any(a) A(a)"),
    ] {
        assert_eq!(shown(&tables_of(with_trailing(pattern)), text), expected);
    }
}

#[test]
fn trailing_context_of_several_lengths_points_to_lookahead() {
    for (pattern, ending) in [
        ("b+", "`b` and `bb`"),
        (" *b|c", "`b` and ` b`"),
        ("b?", "the empty string and `b`"),
        (r"\n|\z", r"the empty string and `\n`"),
        (r"b|cc\B", "one length"),
    ] {
        let errors = compile(with_trailing(pattern)).unwrap_err();
        assert!(errors[0].message.ends_with(ending), "{errors}");
        assert!(errors[0].help.as_ref().unwrap().contains("(?=..)"));
    }
    assert_eq!(marked(&with_trailing("b(?=c)")), ["misplaced-lookahead (?=c)"]);
    assert_eq!(
        marked(&spec(r#"(name: "A", regex: "a*", trailing: "b")"#)),
        [r#"nullable-rule "a*""#]
    );
    assert_eq!(marked(&spec(r#"(name: "A", literal: "", trailing: "b")"#)), [r#"empty-rule """#]);
}

#[test]
fn a_failed_example_says_what_it_gave() {
    let gave = |example: &str| {
        let rules = r#"(name: "Zero", literal: "0"), (name: "Word", regex: "[a-z]+")"#;
        let errors = findings(&spec(&format!(
            r#"{rules}, (name: "Int", regex: "[0-9]+", examples: ["12", {example:?}])"#
        )));
        assert_eq!((errors.len(), errors[0].code.as_str()), (1, "failed-example"));
        assert_eq!(errors[0].witness.as_deref(), Some(example));
        errors[0]
            .message
            .strip_prefix("this example is not one match of rule `Int`")
            .unwrap()
            .to_owned()
    };
    assert_eq!(gave("0"), ": `0` goes to `Zero`");
    assert_eq!(gave("1.x"), ": `1` goes to `Int`, `.` matches no rule, `x` goes to `Word`");
    assert_eq!(gave(""), ": the empty text gives nothing");
    assert_eq!(gave(&"1a".repeat(5000)), "");
}

#[test]
fn an_example_is_lexed_in_its_rules_mode() {
    let main = r#"(name: "Word", regex: "[a-z]+", then: Switch("m"))"#;
    let modes = r#""m": [
        (name: "If", literal: "if", examples: ["if"]),
        (name: "Call", regex: "[a-z]", trailing: "!", examples: ["f!", "f"]),
        (on: Other, skip: true, examples: ["i f", "a if"]),
    ]"#;
    assert_eq!(
        marked(&spec_with(main, modes)),
        [r#"failed-example "f""#, r#"failed-example "a if""#]
    );
}

#[test]
fn an_example_passes_exactly_if_the_oracle_takes_it_as_one_match() {
    for_all(200, (model::spec_with_modes(1), vec(model::text(3), 12)), |(spec, examples)| {
        let written =
            spec.to_string().replacen("(regex:", &format!("(examples: {examples:?}, regex:"), 1);
        let fails = |example: &&String| {
            let text = oracle::Text::for_spec(example.as_bytes());
            let Some((0, end)) = text.winner(&spec.modes[0].rules, 0) else { return true };
            let end = match &spec.modes[0].rules[0].context {
                model::Context::Until(_) => {
                    text.closer_end(example.as_bytes(), &spec.modes[0].rules[0], 0..end)
                }
                _ => Some(text.offsets[end]),
            };
            end != Some(example.len())
        };
        let findings = findings(&written);
        let failed = findings.iter().filter(|it| it.code.as_str() == "failed-example");
        assert!(failed.map(|it| it.witness.as_ref().unwrap()).eq(examples.iter().filter(fails)));
    });
}

#[test]
fn ascii_case_folds_each_item_before_it_is_negated() {
    let matched = |pattern: &str| {
        let rule = format!(r#"(name: "A", regex: {pattern:?}, ignore_ascii_case: true)"#);
        let (tables, text) = (tables_of(spec(&rule)), "kKsSéÉ\u{212A}ſ");
        tables.lex(text).flatten().map(|token| token.text(text)).collect::<String>()
    };
    for (pattern, expected) in [
        (r"\x4B|é", "kKé"),
        ("[a-z]", "kKsS"),
        ("[^k]", "sSéÉ\u{212A}ſ"),
        (r"[\x{100}-\x{FFFF}]", "\u{212A}ſ"),
        (r"[^\x{100}-\x{FFFF}]", "kKsSéÉ"),
        (r"\p{Lu}", "kKsSÉ\u{212A}"),
        (r"\P{Lu}", "éſ"),
        ("[[:^lower:]]", "éÉ\u{212A}ſ"),
        ("[k&&K]", "kK"),
        ("[a-z--K]", "sS"),
        ("(?-i)k|(?i)s", "ksSſ"),
    ] {
        assert_eq!(matched(pattern), expected, "{pattern}");
    }
    let both = r#"(name: "A", literal: "a", ignore_case: true, ignore_ascii_case: true)"#;
    assert_eq!(marked(&spec(both)), ["conflicting-fields ignore_ascii_case"]);
}

#[test]
fn a_pattern_may_stand_within_literals_but_not_around_them() {
    let rules = r#"(name: "If", literal: "if", ignore_case: true), (name: "Or", regex: "or"),
        (name: "Any", regex: ".")"#;
    let with_gap =
        |gap: &str| spec(rules).replace("rules:", &format!("within_literals: {gap:?}, rules:"));
    assert_eq!(
        shown(&tables_of(with_gap("-|x")), "-I-x-f-iXo-r"),
        "Any(-) If(I-x-f) Any(-) Any(i) Any(X) Any(o) Any(-) Any(r)"
    );
    assert_eq!(marked(&with_gap("-(?=a)")), ["misplaced-lookahead (?=a)"]);
    assert_eq!(marked(&with_gap("(?<a>-)")), [r#"bad-value "(?<a>-)""#]);

    let built =
        SpecBuilder::new("T").within_literals("-").rule(RuleBuilder::literal("é=").name("A"));
    assert_eq!(shown(&tables_of(built), "é--="), "A(é--=)");
}

#[test]
fn literals_stand_for_one_rule_each_in_order() {
    let tables = |rules: &str| {
        let rules = format!(r#"{rules}, (name: "Word", regex: "[a-z]+")"#);
        lexgen_core::compile(spec(&rules)).unwrap().to_lxt()
    };
    let joined = r#"(literals: {"If": "if", "Ne": "!=", "Ne": b"<>"}, then: Push("main")),
        (name: "Key", literals: ["do", "end"], ignore_case: true, examples: ["END", "Do"]), (literals: [" "], skip: true)"#;
    let apart = r#"(name: "If", literal: "if", then: Push("main")), (name: "Ne", literal: "!=", then: Push("main")),
        (name: "Ne", literal: "<>", then: Push("main")), (name: "Key", literal: "do", ignore_case: true),
        (name: "Key", literal: "end", ignore_case: true), (literal: " ", skip: true)"#;
    assert_eq!(tables(joined), tables(apart));
    let built = lexgen_core::RuleBuilder::literals([("A", "\""), ("B", "b")]);
    let built = lexgen_core::SpecBuilder::new("T").rule(built).compile().unwrap();
    assert_eq!(crate::shown(built.tables(), "b\""), "B(b) A(\")");
}

#[test]
fn a_mistake_among_literals_is_shown_at_its_own_text() {
    let many = format!(
        r#"(name: "A", doc: "{}", literals: [{}])"#,
        "x".repeat(9999),
        r#""a","#.repeat(9999)
    );
    for (rules, expected) in [
        (r#"(literals: {"A": "a", "B": "b", "C": "a"})"#, r#"shadowed-rule "a""#),
        (r#"(literals: {"A": "a", "B": ""})"#, r#"empty-rule """#),
        (r#"(literals: {"A": "a", "1": "b"})"#, r#"bad-value "1""#),
        (r#"(literals: {"A": "a", "B": "b"}, then: Switch("x"))"#, r#"unknown-mode "x""#),
        (r#"(literals: {"A": "a"}, examples: ["b"])"#, r#"failed-example "b""#),
        (r#"(name: "A", literals: "a")"#, r#"bad-value "a""#),
        (r#"(name: "A", literals: {"B": "b"})"#, "conflicting-fields literals"),
        (r#"(name: "A", literal: "a", literals: ["b"])"#, "conflicting-fields literals"),
        (r#"(literals: ["a", "b"])"#, "missing-field literals"),
        (r#"(name: "A", literals: [])"#, "missing-field name"),
        (&many, "limit-exceeded name"),
    ] {
        assert_eq!(crate::marked(&spec(rules)), [expected]);
    }
}
