//! Each test makes a mistake, checks the help, follows it, and checks the tokens.

use lexgen_core::{Code, Diagnostic, compile};

use crate::{findings, marked, shown, spec, spec_with, tables_of};

/// The spec's first finding, whose help must have this text.
fn advised(spec: &str, code: Code, advice: &str) -> Diagnostic {
    let findings = findings(spec);
    let finding =
        findings.iter().find(|it| it.code == code).unwrap_or_else(|| panic!("{findings}"));
    assert!(finding.help.as_ref().unwrap().contains(advice), "{findings}");
    finding.clone()
}

/// The items of a spec that has no warnings.
fn lexed(spec: &str, text: &str) -> String {
    assert_eq!(marked(spec), [""; 0]);
    shown(&tables_of(spec), text)
}

fn rule(pattern: &str) -> String {
    spec(&format!(r#"(name: "A", regex: {pattern:?})"#))
}

fn shortest(pattern: &str) -> String {
    rule(pattern).replace("regex", "shortest: true, regex")
}

#[test]
fn a_rule_that_loses_to_a_longer_match_is_told_of_trailing() {
    let rest = r#"(name: "Int", regex: "[0-9]+"), (name: "Float", regex: r"[0-9]+\.[0-9]*|\.[0-9]+"), (name: "Dots", literal: "..")"#;
    let mistake = spec(&format!(r#"(name: "Int", regex: r"[0-9]+(?=\.\.)"), {rest}"#));
    assert!(!advised(&mistake, Code::ShadowedRule, "`trailing`").help.unwrap().contains("move"));
    let mended = mistake.replace(r#"(?=\.\.)""#, r#"", trailing: r"\.\.""#);
    assert_eq!(lexed(&mended, "1..10"), "Int(1) Dots(..) Int(10)");
}

#[test]
fn a_rule_that_loses_to_an_earlier_one_is_told_to_move_up() {
    let (word, call) =
        (r#"(name: "Word", regex: "[a-z]+|!")"#, r#"(name: "Call", regex: "[a-z]+(?=!)")"#);
    advised(&spec(&format!("{word}, {call}")), Code::ShadowedRule, "move this rule up");
    assert_eq!(lexed(&spec(&format!("{call}, {word}")), "f!g"), "Call(f) Word(!) Word(g)");
}

#[test]
fn a_closer_that_overlaps_itself_is_shown_going_too_far() {
    for (pattern, witness) in [
        (r#""""(?~""")""""#, r#"""""""""#),
        (r"x|\[\[(?<body>(?~\]\]))\]\]", "[[]]]"),
        ("<(?~aba)(aba)>", "<ababa"),
    ] {
        let warning = advised(&rule(pattern), Code::OverlappingCloser, "`shortest: true`");
        assert_eq!(warning.witness.unwrap(), witness);
    }
    assert_eq!(lexed(&shortest(r#""""(?~""")""""#), r#""""a""""b"#), r#"A("""a""") !(") !(b)"#);
    assert_eq!(lexed(&rule(r#""""(?s:.*?)""""#), r#""""a""""#), r#"A("""a""")"#);
    for pattern in [r"/\*(?~\*/)\*/", "<!--(?~-->)-->", r"#(?~\r\n|\r|\n)(\r\n|\r|\n)", "'(?~'')"] {
        assert_eq!(marked(&rule(pattern)), [""; 0], "{pattern}");
    }
}

#[test]
fn a_lazy_rule_is_told_what_it_cannot_have() {
    for (pattern, advice) in [
        (r"/\*.*?\*/{-}/\*\*/", r"`(?~\*/)\*/`"),
        (r"a+?{&}a", "must not hold"),
        (r"(?U){~}(a)", "must not hold"),
        (r"(?~a)b+?", "must not hold"),
        (r"<(?<tag>.*?)>", "with no name"),
        (r"a.*?(?=;)", "`shortest: true`"),
        (r"a(?=.*?;)", "`shortest: true`"),
    ] {
        advised(&rule(pattern), Code::UnsupportedSyntax, advice);
    }
    advised(&shortest("a.*?b"), Code::UnsupportedSyntax, "remove `shortest`");
    let trailing = spec(r#"(name: "A", regex: "a.*?", trailing: ";")"#);
    advised(&trailing, Code::UnsupportedSyntax, "`shortest: true`");
    advised(&rule("a*?"), Code::EmptyRule, "make it greedy");

    assert_eq!(lexed(&rule(r"/\*(?~\*/)\*/{-}/\*\*/"), "/*a*//*b*/"), "A(/*a*/) A(/*b*/)");
    assert_eq!(lexed(&shortest("a.*(?=;)"), "ab;a;"), "A(ab) !(;) A(a) !(;)");
}

#[test]
fn an_octal_escape_is_given_in_hexadecimal() {
    for (pattern, octal, hex, text) in [
        (r"\0", r"\0", r"\x00", "\0"),
        (r"\0337", r"\033", r"\x1B", "\x1B7"),
        (r"[\1-z]", r"\1", r"\x01", "\x01"),
        (r"\177", r"\177", r"\x7F", "\x7F"),
    ] {
        let error = advised(&rule(pattern), Code::UnsupportedSyntax, &format!("`{hex}`"));
        assert!(!error.message.contains("backreference"));
        assert_eq!(marked(&rule(pattern)), [format!(r"unsupported-syntax \{octal}")]);
        assert_eq!(lexed(&rule(&pattern.replace(octal, hex)), text), format!("A({text})"));
    }
    assert!(findings(&rule(r"(a)\1"))[0].message.contains("backreference"));
}

#[test]
fn bytes_in_a_plain_string_are_told_of_byte_strings() {
    let magic = |input: &str, literal: &str| {
        format!(r#"(name: "T", input: {input}, rules: [(name: "A", literal: {literal})])"#)
    };
    let error = advised(&magic("Bytes", r#""\x89PNG""#), Code::BadSyntax, r#"b"\x89""#);
    assert!(
        error.message.ends_with("not a valid byte-escaped Unicode character"),
        "{}",
        error.message
    );
    advised(&magic("Utf8", r#"b"\x89PNG""#), Code::BadValue, "`input: Bytes`");
    let tables = tables_of(magic("Bytes", r#"b"\x89PNG""#));
    assert_eq!(tables.lex_bytes(b"\x89PNG").next().unwrap().unwrap().span(), 0..4);

    for (wrong, right, text) in
        [(r"\f", r"\x0C", "\x0C"), (r"\u00E9", r"\u{E9}", "é"), (r"\x89", r"\u{89}", "\u{89}")]
    {
        advised(&magic("Utf8", &format!("\"{wrong}\"")), Code::BadSyntax, right);
        assert_eq!(lexed(&magic("Utf8", &format!("\"{right}\"")), text), format!("A({text})"));
    }
    advised(&spec(r#"(name: "A", regex: "\d")"#), Code::BadSyntax, r#"r"...""#);
    assert_eq!(lexed(&spec(r#"(name: "A", regex: r"\d")"#), "1"), "A(1)");
}

#[test]
fn an_escaped_angle_is_named_as_a_word_assertion() {
    advised(&rule(r"\<="), Code::EmptyRule, r"`\<` and `\>` match no character");
    advised(&rule(r"\<[a-z]+\>"), Code::WordAssertion, "write `<` and `>`");
    advised(&rule(r"[\<=]"), Code::BadPattern, "write `<`");
    assert_eq!(lexed(&rule("<=|<[a-z]+>"), "<b><="), "A(<b>) A(<=)");
    assert_eq!(lexed(&rule(r"\b{start}[a-z]+\b{end}"), "<b>"), "!(<) A(b) !(>)");
}

#[test]
fn what_logos_users_write_points_to_ours() {
    let with_fragment =
        |pattern: &str| rule(pattern).replace("rules", r#"fragments: {"digit": "[0-9]"}, rules"#);
    advised(&with_fragment("(?&digit)+"), Code::UnsupportedSyntax, "`{digit}`");
    assert_eq!(marked(&with_fragment("(?&digit)+")).len(), 1);
    assert_eq!(lexed(&with_fragment("{digit}+"), "12"), "A(12)");

    advised(&spec(r#"(name: "A", token: "+")"#), Code::UnknownField, "`literal`");
    assert_eq!(lexed(&spec(r#"(name: "A", literal: "+")"#), "+"), "A(+)");
    advised(
        &rule("a").replace("regex", "priority: 3, regex"),
        Code::UnknownField,
        "put this rule before",
    );

    let error = advised(
        &rule("a").replace("regex", r#"callback: "f", regex"#),
        Code::UnknownField,
        "Call(",
    );
    let section = error.help.unwrap().split('`').nth(1).unwrap().replace("Kind", "A");
    let module = compile(rule("a").replace("rules", &format!("{section}, rules"))).unwrap();
    assert!(module.to_rust(Default::default()).contains("crate::function(cx)"));
}

#[test]
fn a_rule_that_closes_at_the_end_of_the_input_is_told_of_on_end() {
    let open = r##"(literal: "#", more: true, then: Push("line"))"##;
    let line = |closers: &str| {
        spec_with(open, &format!(r#""line": [(regex: ".", more: true), {closers}]"#))
    };
    let mistake = line(r#"(name: "Line", regex: r"\n|\z", then: Pop)"#);
    advised(&mistake, Code::NullableRule, "`on: End`");
    let tables = tables_of(&mistake);
    let error = tables.lex("#a").next().unwrap().unwrap_err();
    assert_eq!(
        tables.explain("#a", &error).message,
        r"this `#` is never closed; expected `\n` before the end of the input"
    );

    advised(&line(r#"(name: "Line", regex: r"\z", then: Pop)"#), Code::EmptyRule, "`on: End`");
    let mended =
        line(r#"(name: "Line", literal: "\n", then: Pop), (on: End, name: "Line", then: Pop)"#);
    assert_eq!(lexed(&mended, "#a\n#b"), "Line(#a\n) Line(#b)");
}

#[test]
fn uneven_trailing_context_can_be_split_or_become_lookahead() {
    let rules = |word: &str| spec(&format!(r#"{word}, (regex: r"\r?\n", skip: true)"#));
    let trailing = |context: &str| format!(r#"(name: "Last", regex: "a", trailing: r"{context}")"#);
    advised(&rules(&trailing(r"\r?\n")), Code::UnevenTrailing, "a rule for each length");
    let split = format!("{}, {}", trailing(r"\n"), trailing(r"\r\n"));
    for word in [&split, r#"(name: "Last", regex: r"a(?=\r?\n)")"#] {
        assert_eq!(lexed(&rules(word), "a\na\r\na"), "Last(a) Last(a) !(a)");
    }
}

#[test]
fn a_field_that_changes_modes_elsewhere_is_pointed_to_then() {
    for (field, advice, step) in [
        (r#"push: "m""#, r#"`then: Push("mode")`"#, r#"Push("m")"#),
        (r#"BEGIN: "m""#, r#"`then: Switch("mode")`"#, r#"Switch("m")"#),
        (r#"mode: "m""#, r#"`then: Push("mode")`"#, r#"Push("m")"#),
        ("pop: true", "`then: Pop`", r#"[Push("m"), Push("m"), Pop]"#),
    ] {
        let rule = format!(r#"(name: "A", literal: "a", {field})"#);
        let mistake =
            spec_with(&rule, r#""m": [(name: "B", literal: "b"), (on: End, skip: true)]"#);
        advised(&mistake, Code::UnknownField, advice);
        assert_eq!(lexed(&mistake.replace(field, &format!("then: {step}")), "ab"), "A(a) B(b)");
    }
}

#[test]
fn a_mode_that_holds_text_is_told_if_it_cannot_take_a_newline() {
    let comment = |body: &str| {
        let mode = format!(r#""note": [(name: "Note", literal: ")", then: Pop), {body}]"#);
        spec_with(r#"(literal: "(", more: true, then: Push("note"))"#, &mode)
    };
    let dot = r#"(regex: ".", more: true)"#;
    advised(&comment(dot), Code::UnmatchedNewline, "`(?s:.)`");
    assert_eq!(marked(&comment(dot)), [r#"unmatched-newline ".""#]);
    for body in [dot.replace('.', "(?s:.)"), format!("{dot}, (on: Other, more: true)")] {
        assert_eq!(lexed(&comment(&body), "(a\nb)"), "Note((a\nb))");
    }
    let one_line = format!(r#"{dot}, (literal: "\n", error: "..", then: Pop)"#);
    assert_eq!(lexed(&comment(&one_line), "(a\n(b)"), "!((a\n) Note((b))");
    for body in
        [r#"(regex: "[0-9]", more: true)"#, &dot.replace(')', r#", allow: ["unmatched-newline"])"#)]
    {
        assert_eq!(lexed(&comment(body), "(1)"), "Note((1))");
    }
}
