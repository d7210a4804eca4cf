//! The named groups that generated modules find.

use lexgen_core::Backend;
use lexgen_tests::generated::groups_auto::{self as module, groups};
use lexgen_tests::{corpus, model};

use crate::read;

/// Shows the groups that it finds in a text.
type Finder = fn(&str) -> Option<String>;

mod grouped {
    include!(concat!(env!("OUT_DIR"), "/grouped.rs"));
}

#[test]
fn a_token_is_taken_apart_by_its_text() {
    assert_eq!(groups::Size::of("12px"), Some(groups::Size { count: "12", unit: Some("px") }));
    assert_eq!(groups::Size::spans("7"), Some(groups::Size { count: 0..1, unit: None }));
    assert_eq!(groups::Size::of("12pt"), None);
    assert_eq!(groups::Size::spans(b"1\xFF"), None);

    let mut lexer = module::lex("größe:é=");
    let token = lexer.next().unwrap().unwrap();
    assert_eq!(
        groups::Key::of(lexer.text(&token)),
        Some(groups::Key { r#type: "größe", self_: "é" })
    );

    let number = groups::Number::of("#-5").unwrap();
    assert_eq!(
        (number.hex, number.sign, number.a_b_, number.a_b),
        (None, Some("-"), Some("5"), None)
    );
    assert_eq!(groups::Repeated::of("(a,b,)").unwrap().item, Some("b,"));
    assert_eq!(groups::Inner::of("<a b-->"), Some(groups::Inner { left: "a b", right: "--" }));
    assert_eq!(groups::Number::of("#xf").unwrap().hex, Some("f"));
}

#[test]
fn a_long_token_takes_linear_time_and_no_allocation() {
    let text = format!("@{}bb", "a".repeat(300_000));
    let allocations = allocation_counter::measure(|| {
        assert_eq!(groups::Option::of(&text).unwrap().tail, "bb");
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn each_refusal_gives_its_reason() {
    let module =
        lexgen_core::compile(read("tests/specs/groups.ron")).unwrap().to_rust(Backend::Tables);
    let reasons: Vec<_> = module
        .lines()
        .filter_map(|line| line.split_once("the groups of `"))
        .map(|it| it.1)
        .collect();
    assert_eq!(
        reasons,
        [
            "Edge`: an assertion or lookahead is at an end of only some matches\"]",
            "Ambiguous`: the text alone cannot tell which rule or alternative matched\"]",
            "Large`: the patterns are too large\"]",
        ]
    );
}

#[test]
fn modules_find_the_groups_that_the_compiler_does() {
    let compiled = lexgen_core::compile(corpus::grouped_spec()).unwrap();
    let mut reference = compiled.token_groups();
    let mut texts = vec![String::new()];
    for index in 0..600 {
        let chars = &model::CHARS[..if index < 73 { 8 } else { 2 }];
        texts.extend(chars.iter().map(|c| format!("{}{c}", texts[index])).collect::<Vec<_>>());
    }
    let mut compared = 0;
    for &(kind, find) in grouped::FINDERS {
        for text in &texts[1..] {
            let Some(captures) = reference.find(text, kind, 0..text.len()) else { continue };
            let mut expected: Vec<_> = captures
                .named()
                .filter_map(|(name, span)| Some(format!("{name}: {:?}", span?)))
                .collect();
            let shown = find(text).unwrap().replace("Some(", "").replace([')', '}'], "");
            let fields = shown.split_once('{').unwrap().1.split(',').map(str::trim);
            let mut found: Vec<_> = fields.filter(|field| !field.ends_with("None")).collect();
            expected.sort();
            found.sort();
            assert_eq!(found, expected, "{kind} on {text:?}");
            compared += 1;
        }
    }
    assert!(
        grouped::FINDERS.len() > 50 && compared > 2000,
        "{} {compared}",
        grouped::FINDERS.len()
    );
}
