//! Rules with a lazy quantifier.

use lexgen_core::{Code, Inquiry, Regex, compile};
use lexgen_tests::{for_all, model};
use proptest::collection::vec;

use crate::{marked, shown, spec, tables_of};

fn rule(pattern: &str) -> String {
    spec(&format!(r#"(name: "A", regex: {pattern:?})"#))
}

fn assert_as_in_the_regex_crate(pattern: &str, texts: &[String]) {
    // In a spec it holds before every CR and every LF, which takes both of their kinds of line.
    let theirs = regex::Regex::new(&pattern.replace("(?m:$)", "(?:(?m:$)|(?mR:$))")).unwrap();
    let ours = compile(rule(pattern)).inspect_err(|it| assert_eq!(it[0].code, Code::EmptyRule));
    for text in texts {
        for (at, _) in text.char_indices() {
            let wanted = theirs.find_at(text, at).filter(|it| it.start() == at && !it.is_empty());
            let found = ours.as_ref().ok().and_then(|compiled| {
                let mut lexer = compiled.tables().lex(text);
                lexer.seek(at).unwrap();
                lexer.next().unwrap().ok()
            });
            let (found, wanted) = (found.map(|it| it.end), wanted.map(|it| it.end()));
            assert_eq!(found, wanted, "{pattern:?} at {at} of {text:?}");
        }
    }
}

#[test]
fn a_match_is_that_of_the_regex_crate() {
    for_all(2400, (model::lazy_pattern(), vec(model::text(7), 8)), |(pattern, texts)| {
        assert_as_in_the_regex_crate(&pattern.to_string(), &texts);
    });
}

#[test]
fn empty_loops_and_alternatives_go_as_in_the_regex_crate() {
    let texts = ["aaa", "aab", "abab", "ba", "bba"].map(String::from);
    for pattern in [
        "b??(|a)*",
        "b??(a|)+",
        "a(a*?)+",
        "a((a*?)|(a*?))+",
        "((ab??)|(b??))+",
        "a(a*?b?)*",
        r"(\b|a)+?b",
        "(?U)a+b*?",
        "(?U:)a|ab",
        ".*?a|.*?b",
        "a{2}?|aab",
    ] {
        assert_as_in_the_regex_crate(pattern, &texts);
    }
}

#[test]
fn a_lazy_fragment_orders_the_rules_that_use_it_and_no_others() {
    let spec = r#"(name: "T", fragments: {"run": "<.*?>", "short": "a|ab"}, rules: [
        (name: "Tag", regex: "{run}{short}"), (name: "Word", regex: "(?-U){short}"), (name: "B", literal: "b"),
    ])"#;
    assert_eq!(shown(&tables_of(spec), "<1>><2>abab"), "Tag(<1>><2>a) B(b) Word(ab)");
    assert_eq!(marked(&spec.replace("{run}", "{run}{&}.*")), ["unsupported-syntax *?"]);
}

#[test]
fn a_lazy_comment_builds_the_same_automaton_as_one_with_absence() {
    let tables = |pattern| compile(rule(pattern)).unwrap().to_lxt();
    assert_eq!(tables(r"/\*(?s:.*?)\*/"), tables(r"/\*(?~\*/)\*/"));
}

#[test]
fn a_lazy_rule_may_share_its_kind_with_one_that_has_groups() {
    let rules = r#"(name: "A", regex: "<(.*?)>"), (name: "A", regex: "<(?<body>[a-z>]*)>")"#;
    let mut groups = compile(spec(rules)).unwrap().token_groups();
    assert_eq!(groups.find("<a>", "A", 0..3).unwrap().name("body"), None);
    assert_eq!(groups.find("<a>>", "A", 0..4).unwrap().name("body"), Some(1..3));
}

#[test]
fn a_match_that_a_lazy_rule_goes_past_is_no_overlap() {
    let overlaps = |other: &str| {
        let rules = format!(r#"(name: "A", regex: {other:?}), (name: "B", regex: "a+b??")"#);
        compile(spec(&rules)).unwrap().inquire(Inquiry::Overlaps).len()
    };
    assert_eq!((overlaps("a(?=a)"), overlaps("a(?=b)")), (0, 1));
}

#[test]
fn single_patterns_refuse_them() {
    for pattern in ["a*?", "a{2}?", "(?U)a"] {
        assert_eq!(Regex::new(pattern).unwrap_err()[0].code, Code::UnsupportedSyntax);
    }
}

#[test]
fn a_large_one_is_refused_in_time() {
    assert_eq!(marked(&rule("((a??){1000}){1000}b"))[0].split(' ').next(), Some("limit-exceeded"));
}
