//! `error_span: Prefix`. The properties of engines and documents cover it too.

use lexgen_core::runtime::{Document, ErrorKind, Stream, Tables};
use lexgen_core::{Comparison, RuleBuilder, SpecBuilder, compile};
use lexgen_tests::engines::{Subject, by_plain_loop, streamed};
use lexgen_tests::model::{self, Context, Pattern, Spec};
use lexgen_tests::{for_most, oracle};
use proptest::collection::vec;

use crate::engines::assert_all_give;
use crate::{marked, shown, tables_of};

fn spec(rules: &str) -> String {
    crate::spec(rules).replace("rules:", "error_span: Prefix, rules:")
}

const RULES: &str = r#"(name: "Abc", literal: "abc"), (name: "Text", regex: "'[a-zé ]*'"),
    (name: "X", literal: "x")"#;

#[test]
fn an_error_covers_what_could_still_have_matched() {
    let tables = tables_of(spec(RULES));
    assert_eq!(shown(&tables, "abx'aé\nx'ab"), "!(ab) X(x) !('aé) !(\n) X(x) !('ab)");
    assert_eq!(shown(&tables, "é?x"), "!(é) !(?) X(x)");
    let error = tables.lex("'ab").next().unwrap().unwrap_err();
    assert_eq!(error.kind, ErrorKind::UnexpectedChar('\''));
}

#[test]
fn a_shorter_match_still_wins() {
    let tables = tables_of(spec(&format!(r#"{RULES}, (name: "A", literal: "a")"#)));
    assert_eq!(shown(&tables, "abx"), "A(a) !(b) X(x)");
}

#[test]
fn a_document_explains_as_a_lexer_does() {
    let rules = format!(r#"{RULES}, (literal: "+", more: true)"#);
    let (tables, text) = (tables_of(spec(&rules)), format!("ab++'{}?", "é".repeat(400)).repeat(30));
    let document = Document::new(&tables, text.as_bytes());
    let explained = |item: lexgen_core::runtime::Item<_>| tables.explain(&text, &item.unwrap_err());
    let expected: Vec<_> = tables.lex(&text).map(explained).collect();
    assert_eq!((expected[1].began.clone(), expected[1].failed.clone()), (Some(4..5), 805..806));
    assert_eq!(document.items(0..document.len()).map(explained).collect::<Vec<_>>(), expected);
}

/// The same spec, less what keeps the oracle from knowing whether a match is still possible.
fn simplified(mut spec: Spec) -> Spec {
    fn simple(pattern: &Pattern) -> Pattern {
        match pattern {
            Pattern::Char(_) | Pattern::Class(_) => pattern.clone(),
            Pattern::Assert(_) | Pattern::Echo(_) => Pattern::Char('a'),
            Pattern::Sequence(parts) => Pattern::Sequence(parts.iter().map(simple).collect()),
            Pattern::Either(parts) => Pattern::Either(parts.each_ref().map(simple).into()),
            Pattern::Both(parts) | Pattern::Minus(parts) => {
                Pattern::Sequence(parts.iter().map(simple).collect())
            }
            Pattern::Not(body) | Pattern::Absent(body) | Pattern::Group(body) => simple(body),
            Pattern::Named(name, body) => Pattern::Named(*name, simple(body).into()),
            Pattern::Repeat(body, min, max) | Pattern::Lazy(body, min, max) => {
                Pattern::Repeat(simple(body).into(), *min, *max)
            }
        }
    }
    for rule in spec.modes.iter_mut().flat_map(|mode| &mut mode.rules) {
        rule.pattern = simple(&rule.pattern);
        rule.context = Context::Nothing;
    }
    Spec { prefix_errors: true, ..spec }
}

#[test]
fn every_engine_gives_the_oracles_errors() {
    let cases = (model::spec(), vec(model::input(6, 12), 6), vec(1..5usize, 1..4));
    for_most(200, cases, |(spec, inputs, chunks)| {
        let spec = simplified(spec);
        // A pattern may have come to match only the empty string.
        let compiled = compile(spec.to_string()).ok()?;
        let tables = Tables::from_bytes(&compiled.to_lxt()).unwrap();
        for input in inputs {
            assert_all_give(&&tables, &input, &chunks, &oracle::lex(&spec, &input));
        }
        Some(())
    });
}

#[test]
fn an_error_after_a_remembered_failure_is_whole_and_cheap() {
    let tables = tables_of(spec(r#"(name: "Open", literal: "<"), (name: "Tag", regex: "<?a*>")"#));
    let run = "a".repeat(5000);
    assert_eq!(shown(&tables, &format!("<{run}<")), format!("Open(<) !({run}) Open(<)"));
    let text = format!("<{run}").repeat(20).into_bytes();
    assert_all_give(&&tables, &text, &[7], &by_plain_loop(&tables, &text));
    let mut stream = Stream::new(&tables);
    streamed(&mut stream, &text, &[7]);
    assert!((&tables).steps(&text).max(stream.steps()) < 10 * text.len());
}

#[test]
fn diff_sees_the_span() {
    let compare =
        |rules: &str| compile(spec(rules)).unwrap().compare(&compile(crate::spec(rules)).unwrap());
    assert_eq!(compare(r#"(name: "A", regex: "[a-z]+|<>")"#), Comparison::Equivalent);
    assert_eq!(compare(r#"(name: "A", literal: "abc")"#), Comparison::Different(b"ab".into()));
}

#[test]
fn diff_is_right_about_prefixes_whichever_way_it_answers() {
    let cases = (model::spec_with_modes(1), model::mode(1), 0..3, vec(model::input(4, 3), 20));
    for_most(200, cases, |(old, mut other, how, inputs)| {
        let old = Spec { prefix_errors: how > 0, ..old };
        let mut new = Spec { prefix_errors: true, ..old.clone() };
        match how {
            1 => new.modes[0].rules.push(other.rules.remove(0)),
            2 => new.modes[0].rules[0].shortest ^= true,
            _ => {}
        }
        let (old, new) = (compile(old.to_string()).ok()?, compile(new.to_string()).ok()?);
        let outline = |tables: &Tables, input: &[u8]| -> Vec<_> {
            let items = by_plain_loop(tables, input).into_iter();
            items.map(|(what, start, end)| (what.map_err(|it| it.kind), start, end)).collect()
        };
        let differ = |input: &[u8]| outline(old.tables(), input) != outline(new.tables(), input);
        match old.compare(&new) {
            Comparison::Equivalent => assert!(!inputs.iter().any(|input| differ(input))),
            Comparison::Different(input) => assert!(differ(&input)),
            Comparison::Undecided(reason) if reason.contains("`until`") => {}
            verdict => panic!("{verdict:?}"),
        }
        Some(())
    });
}

#[test]
fn a_builder_can_ask_for_it_and_no_other_span_is_taken() {
    let builder = SpecBuilder::new("T").prefix_errors().rule(RuleBuilder::literal("abc").name("A"));
    assert_eq!(shown(&tables_of(builder), "ab"), "!(ab)");
    assert_eq!(marked(&spec(RULES).replace("Prefix", "Line")), ["bad-value Line"]);
}
