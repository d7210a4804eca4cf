//! The matcher agrees with the oracle, the lexer, and bit-coded derivatives.

use lexgen_core::{Regex, RuleBuilder, SpecBuilder};
use lexgen_tests::model::{self, Pattern};
use lexgen_tests::oracle::Text;
use lexgen_tests::{bitcoded, for_all};
use proptest::collection::vec;

fn regex(pattern: impl ToString) -> Regex {
    Regex::new(&pattern.to_string()).unwrap()
}

fn matches(pattern: &Pattern, text: &str) -> bool {
    Text::new(text.as_bytes()).ends(pattern, 0, model::Case::Exact).contains(&text.chars().count())
}

#[test]
fn matcher_lexer_and_oracle_agree() {
    for_all(1000, (model::pattern(true), vec(model::text(7), 10)), |(pattern, texts)| {
        let regex = regex(&pattern);
        let lexer = SpecBuilder::new("One")
            .rule(RuleBuilder::regex(&pattern.to_string()).name("It"))
            .compile();
        for text in &texts {
            let expected = matches(&pattern, text);
            assert_eq!(regex.is_match(text), expected);
            assert_eq!(regex.captures(text).is_some(), expected);
            let derivative =
                text.chars().fold(regex.clone(), |regex, c| self::regex(regex.derive(c)));
            assert_eq!(derivative.nullable(), expected);

            let mut matcher = regex.matcher();
            text.split_inclusive('a').for_each(|piece| matcher.feed(piece));
            assert_eq!(
                (matcher.is_match(), matcher.can_match()),
                (expected, derivative.shortest_match().unwrap().is_some())
            );

            let first = lexer.as_ref().ok().and_then(|lexer| lexer.tables().lex(text).next()?.ok());
            assert_eq!(
                first.is_some_and(|token| token.end == text.len()),
                expected && !text.is_empty()
            );
        }
    });
}

#[test]
fn find_iter_gives_the_leftmost_longest_matches() {
    for_all(1000, (model::pattern(true), model::text(12)), |(pattern, text)| {
        let (oracle, mut expected, mut from) =
            (Text::new(text.as_bytes()), Vec::<std::ops::Range<usize>>::new(), 0);
        for at in 0..oracle.offsets.len() {
            let Some(&end) =
                oracle.ends(&pattern, at, model::Case::Exact).last().filter(|_| at >= from)
            else {
                continue;
            };
            if expected.last().is_none_or(|last| last.end != oracle.offsets[end]) {
                expected.push(oracle.offsets[at]..oracle.offsets[end]);
            }
            from = end;
        }
        assert_eq!(regex(&pattern).find_iter(&text).collect::<Vec<_>>(), expected);
    });
}

#[test]
fn submatches_are_those_of_bit_coded_derivatives() {
    for_all(3000, (model::pattern(false), vec("[ab]{0,6}", 12)), |(pattern, texts)| {
        let regex = regex(&pattern);
        for text in texts {
            assert_eq!(
                regex.captures(&text).map(|it| it.iter().skip(1).collect()),
                bitcoded::groups(&pattern, &text),
                "{text}"
            );
        }
    });
}

#[test]
fn display_then_parse_keeps_the_language() {
    for_all(1000, model::pattern(true), |pattern| {
        let original = regex(&pattern);
        assert_eq!(regex(&original).equivalence_counterexample(&original), Ok(None));
    });
    for pattern in [
        r"[\w--\d]",
        r"[^\p{L}_]\s\d",
        r"[\x{D7FF}\x{E000}-\x{10FFFF}]",
        r"[\[\]^&~-]\{#\} ",
        r"(?i)ǆ\x00",
        r"{~}(a)(?<x>b)",
    ] {
        assert_eq!(
            regex(regex(pattern)).equivalence_counterexample(&regex(pattern)),
            Ok(None),
            "{pattern}"
        );
    }
}

#[test]
fn counterexamples_are_real_and_shortest() {
    for_all(
        500,
        (model::pattern(true), model::pattern(true), vec(model::text(3), 30)),
        |(a, b, texts)| {
            let outside = |text: &String| matches(&a, text) && !matches(&b, text);
            let found = regex(&a).containment_counterexample(&regex(&b)).unwrap();
            assert!(found.as_ref().is_none_or(outside));
            let shortest = found.map_or(usize::MAX, |text| text.chars().count());
            assert!(
                texts
                    .iter()
                    .filter(|text| outside(text))
                    .all(|text| text.chars().count() >= shortest)
            );
        },
    );
}

#[test]
fn combinators_build_what_patterns_do() {
    let letters = Regex::class(['a'..='z']);
    let built = Regex::alternation([
        Regex::intersection([letters.repeat(2, Some(3)), Regex::literal("if").complement()]),
        Regex::sequence([Regex::character('.'), letters.star(), Regex::epsilon()]),
        Regex::nothing(),
    ]);
    assert_eq!(built.equivalence_counterexample(&regex(r"[a-z]{2,3}{-}if|\.[a-z]*")), Ok(None));
    assert_eq!(
        built.equivalence_counterexample(&regex(r"[a-z]{2,3}|\.[a-z]*")),
        Ok(Some("if".into()))
    );
    let deep = (0..50_000).fold(letters, |inner, _| inner.complement());
    assert!(deep.is_match("q") && deep.to_string().len() > 50_000);
}

#[test]
fn groups_under_negation_never_capture() {
    let spans = |pattern: &str, text: &str| {
        regex(pattern).captures(text).unwrap().iter().skip(1).collect::<Vec<_>>()
    };
    assert_eq!(spans("{~}(x)(b)", "ab"), [None, Some(1..2)]);
    assert_eq!(spans("(a).{&}.(b){-}(c)", "ab"), [Some(0..1), Some(1..2), None]);
    assert_eq!(spans(r"(\b|a){2}b", "ab"), [Some(0..1)]);
}

#[test]
fn answers_stay_right_when_the_cache_overflows() {
    let text: String = (0..150_000u64)
        .map(|at| {
            if at.wrapping_mul(at).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 63 == 0 {
                'a'
            } else {
                'b'
            }
        })
        .collect();
    let regex = regex("[ab]*(a)[ab]{30}");
    let last = text[..text.len() - 30].rfind('a').unwrap();
    assert_eq!(regex.find(&text), Some(0..last + 31));
    assert_eq!(regex.captures_at(&text, 0..last + 31).unwrap().get(1), Some(last..last + 1));
}

#[test]
fn the_try_methods_give_up_at_the_limit_on_work() {
    let mut limits = lexgen_core::Limits::default();
    limits.work = 100_000;
    let text = "ab".repeat(20_000);
    let huge = Regex::with_limits("(?:.*a.{60}){60}", &limits).unwrap();
    assert!(huge.try_find(&text).is_err() && huge.try_captures_at(&text, 0..text.len()).is_err());
    assert!(!huge.is_match("ab"));
    let counted = Regex::with_limits("(a|aa){1000}", &limits).unwrap();
    assert!(counted.try_captures_at(&"a".repeat(1500), 0..1500).is_err());
    let small = Regex::with_limits("[ab]*a[ab]{9}", &limits).unwrap();
    assert_eq!(small.try_find(&text), Ok(Some(0..text.len())));
}
