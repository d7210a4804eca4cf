//! The pattern syntax is the `regex` crate's, and only adds to it.

use lexgen_core::{Code, Regex, compile};
use lexgen_tests::for_all;
use proptest::collection::vec;
use proptest::sample::select;
use regex_syntax::ast::{self, Ast};

use crate::{shown, spec, tables_of};

const PIECES: &[&str] = &[
    "a",
    "K",
    "é",
    "1",
    " ",
    "#",
    "\n",
    "-",
    "&",
    "~",
    "^",
    "$",
    ".",
    "|",
    "*",
    "+",
    "?",
    ",",
    ":",
    "(",
    ")",
    ")",
    "[",
    "[",
    "]",
    "]",
    "{",
    "}",
    "[^",
    "&&",
    "--",
    "[:alpha:]",
    "{2}",
    "{1, 2}",
    "(?:",
    "(?i)",
    "(?x)",
    "(?s:",
    "(?-u)",
    "(?m)",
    "(?R)",
    "(?<n>",
    "\\",
    r"\d",
    r"\b",
    r"\<",
    r"\x4",
    r"\x{e9}",
    r"\pL",
    r"\p{Greek}",
    r"\]",
    "{start}",
];

#[rustfmt::skip]
const CLASS_PIECES: &[&str] = &[
    "[", "[", "]", "]", "]", "-", "-", "^", "a", "z", "0-9", "_", ".", ":", "&&", "--", "~~",
    "[:digit:]", "[:^alpha:]", r"\-", r"\[", r"\]", r"\d", r"\x{5D}", " ", "#", "\n",
];
#[rustfmt::skip]
const VERBOSE_PIECES: &[&str] = &[
    "a", "a{", "{", "}", "}", "1", "2", ",", " ", " ", "#}\n", "#1\n", "?", "+", r"\b", r"\b{",
    "start", "end", "-half", r"\x", r"\x{", r"\u", "00", "41", r"\p", r"\p{", "L", r"\ ", "(", ")",
];

/// Both parsers accept the pattern and agree on its meaning, or it is a known difference.
fn assert_read_alike(pattern: &str) {
    match (Regex::new(pattern), regex_syntax::parse(pattern)) {
        (Ok(ours), Ok(theirs)) => {
            assert!(!has_lazy(&ast::parse::Parser::new().parse(pattern).unwrap()), "{pattern:?}");
            // regex-syntax prints `(?:a+)?` as the lazy `a+?`.
            let printed = theirs.to_string().replace("+?", "+{0,1}").replace("}?", "}{0,1}");
            if let Ok(printed) = Regex::new(&printed) {
                assert_eq!(ours.equivalence_counterexample(&printed), Ok(None), "{pattern:?}");
            }
        }
        (Err(errors), Ok(_)) => {
            let is_lazy = has_lazy(&ast::parse::Parser::new().parse(pattern).unwrap());
            assert!(is_lazy || errors[0].code == Code::LimitExceeded, "{errors}");
        }
        (Ok(_), Err(error)) => {
            let is_ours = ["{&}", "{-}", "{~}", "(?~"].iter().any(|it| pattern.contains(it));
            let lacks_number = error.to_string().ends_with("expects a valid decimal");
            assert!(is_ours || (lacks_number && pattern.contains(',')), "{pattern:?}");
        }
        (Err(_), Err(_)) => {}
    }
}

fn has_lazy(pattern: &Ast) -> bool {
    match pattern {
        Ast::Repetition(it) => !it.greedy || has_lazy(&it.ast),
        Ast::Group(it) => has_lazy(&it.ast),
        Ast::Alternation(it) => it.asts.iter().any(has_lazy),
        Ast::Concat(it) => it.asts.iter().any(has_lazy),
        _ => false,
    }
}

#[test]
fn a_pattern_means_what_it_does_in_the_regex_crate() {
    for_all(30_000, vec(select(PIECES), 1..8), |pieces| assert_read_alike(&pieces.concat()));
}

#[test]
fn a_class_ends_where_it_does_in_the_regex_crate() {
    for pattern in ["[a-z-[:digit:]]", "[a-z0-9-[_.]]", r"[\--[]x"] {
        assert!(Regex::new(pattern).is_ok());
        assert_read_alike(pattern);
    }
    for_all(
        10_000,
        (select(&["[", "(?x)["][..]), vec(select(CLASS_PIECES), 1..9)),
        |(start, pieces)| assert_read_alike(&format!("{start}{}]", pieces.concat())),
    );
}

#[test]
fn blanks_and_comments_go_where_they_do_in_the_regex_crate() {
    for pattern in
        ["a{1 2}", r"\b{ start }a", "a{2, # }\n 3}", "\\x4 # 2\n 1", "\\x{ # }\n 41}", "a+ ?"]
    {
        assert!(Regex::new(&format!("(?x){pattern}")).is_ok(), "{pattern}");
        assert_read_alike(&format!("(?x){pattern}"));
    }
    assert_eq!(Regex::new("(?x)a{2} ?b").unwrap_err()[0].code, Code::UnsupportedSyntax);
    for_all(30_000, vec(select(VERBOSE_PIECES), 1..7), |pieces| {
        assert_read_alike(&format!("(?x){}", pieces.concat()))
    });
}

#[test]
fn a_class_with_countless_brackets_is_refused_in_time() {
    let mut limits = lexgen_core::Limits::default();
    limits.expansion = 10_000;
    let text = spec(&format!(r#"(name: "A", regex: "[{}")"#, "[a]".repeat(100_000)));
    assert_eq!(lexgen_core::compile_with(text, &limits).unwrap_err()[0].code, Code::LimitExceeded);
}

fn lexed(pattern: &str, text: &str) -> String {
    shown(
        &tables_of(spec(&format!(
            r#"(name: "A", regex: {pattern:?}), (regex: "(?s:.)", skip: true)"#
        ))),
        text,
    )
}

#[test]
fn the_additions_bind_as_documented() {
    assert_eq!(lexed("x|[a-c]+{-}ab{&}..", "x ab ba"), "A(x) A(ba)");
    assert_eq!(lexed("ab{,2}", "abbb"), "A(abb)");
    assert_eq!(lexed("a(?=1)|b(?!1)", "a1 a2 b1 b2"), "A(a) A(b)");
    assert_eq!(lexed("[a-z]+{-}if(?=!)", "if! in! on"), "A(f) A(in)");
    assert_eq!(lexed("a(?=[0-9])(?!1)", "a1 a2"), "A(a)");
}

#[test]
fn lookahead_anywhere_but_at_the_end_is_an_error_on_the_lookahead() {
    for pattern in [
        "(?=x)a",
        "a(?=x)b",
        "(a(?=x))+",
        "a(?=x)?",
        "a(?=b(?=x))",
        "{~}(a(?=x))",
        "(?~a(?=x))",
        "a(?=x){&}a",
        "(a(?=x)|b)c",
    ] {
        let errors = compile(spec(&format!(r#"(name: "A", regex: {pattern:?})"#))).unwrap_err();
        let marked = &errors.source_text()[errors[0].labels[0].span.clone()];
        assert_eq!(
            (errors.len(), errors[0].code, marked),
            (1, Code::MisplacedLookahead, "(?=x)"),
            "{pattern}"
        );
    }
}

#[test]
fn a_label_lands_on_the_exact_characters_through_any_escapes() {
    for string in [
        r#""\t\u{e9}\\.é\x41\\p{Nope}""#,
        r###"r##"é"#\p{Nope}"##"###,
        r#"/* "\n" */ Some("\"\\p{Nope}")"#,
    ] {
        let errors = compile(spec(&format!(r#"(name: "A", regex: {string})"#))).unwrap_err();
        assert_eq!(
            errors.source_text()[errors[0].labels[0].span.clone()].replace(r"\\", r"\"),
            r"\p{Nope}"
        );
    }
}

#[test]
fn under_bytes_patterns_read_as_without_unicode() {
    let tables = tables_of(
        r#"(name: "B", input: Bytes, rules: [(name: "E", literal: "é"), (name: "G", regex: r"(?u:\p{Greek})+"), (name: "W", regex: r"(?i)k\w*")])"#,
    );
    assert_eq!(shown(&tables, "éαβKaé"), "E(é) G(αβ) W(Ka) E(é)");
    assert_eq!(tables.lex("\u{212A}").filter(Result::is_err).count(), 3);
}

#[test]
fn kinds_are_numbered_in_file_order_and_flags_reach_into_fragments() {
    let tables = tables_of(
        r#"(modes: {"m": [(name: "Z", literal: "z", then: Pop)]}, name: "T", fragments: {"k": "k|q"},
            rules: [(name: "A", regex: "a{k}", ignore_case: true, then: Push("m")), (name: "B", regex: "b{k}")])"#,
    );
    assert_eq!(
        tables.kinds().map(|kind| tables.kind_name(kind)).collect::<Vec<_>>(),
        ["Z", "A", "B"]
    );
    assert_eq!(shown(&tables, "A\u{212A}zbqbQ"), "A(A\u{212A}) Z(z) B(bq) !(b) !(Q)");
}

fn with_fragments(pattern: &str) -> String {
    let fragments = r#""digit": "[0-9]", "stop": ",|(;)", "hard": "[a-d]{-}[ae]", "letter": r"\p{L}",
        "both": "[{digit}{stop}]", "word": "[a-z]+", "L": "x""#;
    format!(
        r#"(name: "T", allow: ["unused-fragment"], fragments: {{{fragments}}},
        rules: [(name: "A", regex: {pattern:?})])"#
    )
}

#[test]
fn a_fragment_in_a_class_is_its_set() {
    for (pattern, same) in [
        ("[{digit}_]+", "[0-9_]+"),
        ("[^{stop}]", "[^,;]"),
        ("[{hard}-]+?z", "[b-d-]+?z"),
        ("(?i)[^{hard}]", "[^b-dB-D]"),
        ("(?i)[{letter}--{hard}]", r"(?i)[\p{L}--b-d]"),
        ("[{both}[x{L}]]", "[0-9,;x]"),
        (r"[\p{L}\{digit}{none}]", r"[\p{L}{}]"),
        ("(?x)[a # {word}\n {digit}]", "[a0-9]"),
    ] {
        let [one, other] =
            [pattern, same].map(|it| lexgen_core::compile(with_fragments(it)).unwrap());
        assert_eq!(one.compare(&other), lexgen_core::Comparison::Equivalent, "{pattern}");
    }
    let bytes = r#"(name: "T", input: Bytes, fragments: {"high": r"[\x80-\xFF]"},
        rules: [(name: "A", regex: "[{high}a]+")])"#;
    assert_eq!(crate::shown_bytes(&crate::tables_of(bytes), b"a\xFFh"), r"A(a\xff) !(h)");
}

#[test]
fn a_class_refuses_any_other_fragment() {
    assert_eq!(crate::marked(&with_fragments("[_{word}]")), ["bad-pattern {word}"]);
    assert_eq!(crate::marked(&with_fragments("[+-{digit}]")), ["bad-pattern [+-{digit}]"]);
    let help = crate::findings(&with_fragments("[_{word}]"))[0].help.clone().unwrap();
    assert!(help.contains("(?:{word}|[..])") && help.contains(r"\{word}"));
}
