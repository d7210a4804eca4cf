//! The named groups inside tokens.

use std::task::Poll;

use lexgen_core::regex::Captures;
use lexgen_core::runtime::{Reader, Stream};
use lexgen_core::{RuleBuilder, SpecBuilder};

use crate::spec;

/// Each token's groups as `name=text`, which a lexer and a stream of single bytes must agree on.
fn groups(spec: &str, text: &str) -> Vec<String> {
    let compiled = lexgen_core::compile(spec).unwrap();
    let show = |captures: Option<Captures>| {
        let named = captures.iter().flat_map(Captures::named);
        named
            .filter_map(|(name, span)| Some(format!("{name}={}", &text[span?])))
            .collect::<String>()
    };
    let mut groups = compiled.token_groups();
    let (mut lexer, mut finder, mut whole) =
        (compiled.tables().lex(text), groups.finder(), Vec::new());
    while let Some(token) = lexer.next() {
        lexer.peek();
        whole.push(show(finder.in_lexer(&lexer, &token.unwrap())));
    }

    struct Trickle<'s>(&'s [u8]);
    impl std::io::Read for Trickle<'_> {
        fn read(&mut self, room: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut room[..1])
        }
    }
    let mut reader =
        Reader::new(Stream::with_limit(compiled.tables(), 64), Trickle(text.as_bytes()));
    let (mut finder, mut streamed) = (groups.finder(), Vec::new());
    while let Some(item) = reader.next() {
        let token = item.unwrap().unwrap();
        streamed.push(loop {
            match finder.in_stream(reader.stream(), &token) {
                Poll::Ready(captures) => break show(captures),
                Poll::Pending => assert!(reader.refill().unwrap()),
            }
        });
    }
    assert_eq!(streamed, whole);
    whole
}

#[test]
fn groups_come_from_the_rule_that_matched_in_its_mode() {
    let spec = r#"(name: "T",
        rules: [(name: "N", regex: "(?<outer>[0-9]+)"), (literal: "(", skip: true, then: Push("in"))],
        modes: {"in": [(name: "N", regex: "(?<inner>[0-9]+)", then: Pop), (include: "main")]},
    )"#;
    assert_eq!(groups(spec, "1(2(3"), ["outer=1", "inner=2", "inner=3"]);
}

#[test]
fn a_shortest_rule_does_not_take_a_longer_rules_token() {
    let rules = r#"(name: "S", regex: "(?<short>a+)(?!b)", shortest: true), (name: "S", regex: "(?<long>a+|b)")"#;
    assert_eq!(groups(&spec(rules), "aaba"), ["long=aa", "long=b", "short=a"]);
    assert_eq!(groups(&spec(rules), "aa"), ["long=aa"]);
}

#[test]
fn groups_wait_for_lookahead_that_the_lexer_did_not_need() {
    let rules =
        r#"(name: "X", regex: r"(?<a>x)(?=x*é)|(?<b>x)\b|(?<c>x)"), (regex: "[é ]", skip: true)"#;
    let expected = ["a=x", "a=x", "c=x", "b=x"].repeat(80);
    assert_eq!(groups(&spec(rules), &"xxéxx ".repeat(80)), expected);
}

#[test]
fn an_anchored_rule_keeps_its_groups_after_a_byte_order_mark() {
    let spec = spec(r#"(name: "Head", regex: "(?m:^)(?<level>=+)")"#);
    assert_eq!(groups(&spec, "\u{FEFF}=="), ["level==="]);
    let mut groups = lexgen_core::compile(spec).unwrap().token_groups();
    assert_eq!(groups.find("\u{FEFF}==", "Head", 3..5).unwrap().name("level"), Some(3..5));
}

#[test]
fn a_token_joined_by_more_has_no_groups() {
    let spec = r#"(name: "T", rules: [(literal: "<", more: true, then: Push("in"))],
        modes: {"in": [(name: "Tag", regex: "(?<body>.*)>", then: Pop)]})"#;
    assert_eq!(groups(spec, "<a>"), [""]);
}

#[test]
fn a_span_alone_gives_the_first_rule_that_fits() {
    let spec = SpecBuilder::new("Sizes")
        .fragment("count", "(?<count>[0-9]+)")
        .rule(RuleBuilder::regex("{count}(?<unit>[a-z]*)(?=!)|{count}%").name("Size"))
        .rule(RuleBuilder::regex("(?<whole>[0-9a-z]+)").name("Size"));
    let mut groups = spec.compile().unwrap().token_groups();
    assert_eq!(groups.find("12px!", "Size", 0..4).unwrap().name("unit"), Some(2..4));
    assert_eq!(groups.find("12px?", "Size", 0..4).unwrap().name("whole"), Some(0..4));
    assert_eq!(groups.find(" 7%", "Size", 1..3).unwrap().name("count"), Some(1..2));
}

#[test]
fn groups_come_from_the_rule_that_trailing_context_made_the_longest() {
    let rules = r#"(name: "A", regex: "(?<plain>a)"), (name: "A", regex: "(?<before>a)", trailing: "(?<b>b)"), (name: "B", literal: "b")"#;
    assert_eq!(groups(&spec(rules), "aab"), ["plain=a", "before=a", ""]);
    let module = lexgen_core::compile(spec(rules)).unwrap().to_rust(Default::default());
    assert!(module.contains("the text alone cannot tell which rule"));
}
