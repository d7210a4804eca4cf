//! Rules that remember a group, and rules with `\k<name>`. Other properties draw such specs too.

use lexgen_core::runtime::{Document, ErrorKind, ModeId, Stream, Tables};
use lexgen_core::trace::{Defeat, Question, Winner};
use lexgen_core::{Comparison, GraphOptions, Regex, compile};
use lexgen_tests::engines::{Subject, by_plain_loop, streamed};
use lexgen_tests::generated::heredocs_auto as module;
use lexgen_tests::{for_all, generated, model, oracle};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::engines::assert_all_give;
use crate::{marked, read, shown, shown_bytes, spec_with, tables_of};

/// `(` and a group open the mode `in`, which has these rules.
fn inside(group: &str, rules: &str) -> String {
    let opener = format!(r#"(name: "Open", regex: r"\((?<t>{group}):", then: Push("in"))"#);
    spec_with(&opener, &format!(r#""in": [{rules}, (name: "Out", literal: ")", then: Pop)]"#))
}

fn heredocs() -> impl Strategy<Value = String> {
    let pieces = [
        "<<A\n",
        "<<~'Bé'\r\n",
        "\nA\n",
        "\n \tBé\r\n",
        "\nAA\n",
        "#{",
        "}",
        "%|",
        "%/",
        "|",
        "/",
        "\\",
        "if ",
        "+",
        "some text ",
        "\n",
    ];
    vec(select(pieces.to_vec()), 0..80).prop_map(|pieces| pieces.concat())
}

#[test]
fn random_specs_lex_as_the_oracle_does() {
    let inputs = vec(prop_oneof![model::input(8, 6), "[ab]{0,24}".prop_map(String::into_bytes)], 8);
    for_all(
        350,
        (model::remembering_spec(), inputs, vec(1..5usize, 1..4)),
        |(spec, inputs, chunks)| {
            let tables = Tables::from_bytes(&compile(spec.to_string()).unwrap().to_lxt()).unwrap();
            for input in inputs {
                let expected = oracle::lex(&spec, &input);
                assert_eq!(by_plain_loop(&tables, &input), expected, "{}", input.escape_ascii());
                assert_all_give(&&tables, &input, &chunks, &expected);
            }
        },
    );
}

#[test]
fn modules_give_the_plain_loops_items() {
    for_all(200, (heredocs(), 1..30usize, vec(1..70usize, 1..4)), |(text, times, chunks)| {
        let text = text.repeat(times);
        let expected = by_plain_loop(module::tables(), text.as_bytes());
        for subject in generated::modules("heredocs") {
            assert_all_give(subject, text.as_bytes(), &chunks, &expected);
        }
    });
    assert_eq!(module::groups::Close::of(" \tEND").unwrap().indent, " \t");
}

#[test]
fn of_equally_long_matches_the_earlier_rule_wins() {
    let rules = r#"(name: "Any", literal: "a"), (name: "Same", regex: r"\k<t>"), (name: "Any", regex: "[a-z]|cc")"#;
    let tables = tables_of(inside("[a-z]", rules));
    let expected =
        "Open((a:) Any(a) Out()) Open((b:) Same(b) Any(c) Out()) Open((c:) Any(cc) Same(c) Out())";
    assert_eq!(shown(&tables, "(a:a)(b:bc)(c:ccc)"), expected);
}

#[test]
fn a_pop_drops_the_text_whoever_pops_and_a_later_push_does_not_bring_it_back() {
    let tables = tables_of(inside("[a-z]", r#"(name: "Same", regex: r"\k<t>")"#));
    let mut lexer = tables.lex("(a:aa");
    assert!(lexer.nth(1).unwrap().is_ok());
    lexer.pop_mode().unwrap();
    lexer.push_mode(tables.mode("in").unwrap()).unwrap();
    assert_eq!(lexer.next().unwrap().unwrap_err().span(), 4..5);
}

#[test]
fn a_text_has_at_most_255_bytes_and_its_invalid_bytes_match_only_themselves() {
    let tables = tables_of(inside(
        "[^:]*",
        r#"(name: "Same", regex: r"<\k<t>"), (on: Other, name: "Text")"#,
    ));
    let most = "a".repeat(255);
    assert_eq!(tables.lex(&format!("({most}:<{most})")).flatten().count(), 3);
    let text = format!("(a{most}:");
    let mut lexer = tables.lex(&text);
    assert_eq!(lexer.next().unwrap().unwrap_err().kind, ErrorKind::GroupTooLong);
    assert_eq!((lexer.mode(), lexer.next()), (ModeId::MAIN, None));
    assert_eq!(shown_bytes(&tables, b"(\xC3:<\xC3\xA9)"), r"!((\xc3:) Text(<\xc3\xa9) Out())");
}

#[test]
fn every_level_can_remember_and_a_checkpoint_brings_its_texts_back() {
    let tag = |level: usize| {
        format!("{}{}", char::from(b'A' + (level % 26) as u8), "x".repeat(level / 26))
    };
    let nest = |first: usize, depth: usize| {
        let opened: String =
            (first..first + depth).map(|it| format!("<<{}\n#{{", tag(it))).collect();
        opened
            + &String::from_iter(
                (first..first + depth).rev().map(|it| format!("}}\n{}\n", tag(it))),
            )
    };
    let text = nest(0, 127) + &nest(3, 20) + &nest(7, 3);
    let all: Vec<_> = module::lex(&text).collect();
    assert!(all.iter().all(Result::is_ok));
    let mut lexer = module::lex(&text);
    let saved: Vec<_> =
        std::iter::from_fn(|| Some(lexer.save()).filter(|_| lexer.next().is_some())).collect();
    for_all(200, vec((any::<Index>(), 0..200usize), 1..6), |jumps| {
        let mut lexer = module::lex(&text);
        for (at, len) in jumps {
            lexer.restore(at.get(&saved));
            for item in all[at.index(all.len())..].iter().take(len) {
                assert_eq!(
                    (lexer.peek().as_ref(), lexer.next().as_ref()),
                    (Some(item), Some(item))
                );
            }
        }
    });
}

#[test]
fn an_edit_of_an_opener_is_felt_at_its_closer() {
    let filler = "#{a + b}\n".repeat(300);
    let piece = select(vec!["A", "B", "\n", ""]);
    for_all(150, vec((0..6usize, 0..2usize, piece), 1..8), |edits| {
        let mut text = format!("<<A\n{filler}A\n{filler}AA\n<<B\n{filler}B\n{filler}");
        let mut document = Document::new(module::Grammar, &text);
        for (nth, removed, piece) in edits {
            let at = text.match_indices(['A', 'B']).nth(nth).map_or(2, |it| it.0);
            text.replace_range(at..at + removed, piece);
            document.edit(&text, at..at + removed).unwrap();
            assert!(document.items(0..document.len()).eq(module::lex(&text)));
        }
    });
}

#[test]
fn a_stream_keeps_the_text_and_gives_a_closer_as_soon_as_it_is_sure() {
    let (mut buffer, text) = ([0; 64], format!("<<END\n{}END\n", "#{}\n".repeat(500)));
    let items =
        streamed(&mut Stream::with_buffer(module::Grammar, &mut buffer), text.as_bytes(), &[7]);
    assert_eq!(items, module::lex(&text).collect::<Vec<_>>());
    let mut stream = Stream::new(module::Grammar);
    stream.push(b"%|a|").unwrap();
    assert_eq!(stream.next().unwrap().unwrap().span(), 0..4);
}

fn assert_linear(tables: &Tables, opener: &str, unit: &str) {
    let text = |len: usize| (opener.to_owned() + &unit.repeat(len / unit.len())).into_bytes();
    let in_a_stream = |text: &[u8]| {
        let mut stream = Stream::new(tables);
        streamed(&mut stream, text, &[1]);
        stream.steps()
    };
    for steps in [&in_a_stream as &dyn Fn(&[u8]) -> usize, &|text| tables.steps(text)] {
        let (small, large) = (steps(&text(1000)), steps(&text(8000)));
        assert!(large <= 11 * small + 50_000, "{opener:?} {unit:?}: {small} steps, then {large}");
    }
}

#[test]
fn the_patterns_that_are_accepted_take_linear_time() {
    for unit in [" ", "A", "\n ", "\nAA", "#", "\n"] {
        assert_linear(module::tables(), "<<AAA\n", unit);
    }
    for_all(
        150,
        (model::remembering_spec(), model::text(5), model::text(3)),
        |(spec, opener, unit)| {
            assert_linear(&tables_of(spec), &opener, &(unit + "a"));
        },
    );
}

#[test]
fn a_pattern_that_could_read_text_again_and_again_is_refused() {
    for (group, pattern, is_linear) in [
        (r"\w+", r"(?m:^)[ \t]*\k<t>[ \t]*(?m:$)", true),
        (r"\w+", r"\r?\n[ \t]*\k<t>\b", true),
        (r"\w+", r"</\k<t>\s*>", true),
        (r"\w+", r"\k<t>(?=\s*;)", true),
        (r"\w+", r"\k<t>\w*", true),
        (r"\w+", r"(?m:^).*\k<t>", true),
        (" *", r"(?m:^)\k<t>.*\n", true),
        (r"\w+", r" {0,8}\k<t>", true),
        (r"\w+", r"[ \t]*\k<t>", false),
        (r"\w+", r"(?m:^)\s*\k<t>", false),
        (r"\w+", r"\k<t>\w*;", false),
        (r"\w+", r"\k<t>(?=.*;)", false),
        (r"\w+", r"(?m:^).*\k<t>.*", false),
        (r"\w*", r"(?m:^) *\k<t> *;", false),
    ] {
        let spec = inside(group, &format!(r#"(name: "Same", regex: r"{pattern}")"#));
        let refusal = format!(r#"unsupported-syntax r"{pattern}""#);
        assert_eq!(marked(&spec), Vec::from_iter((!is_linear).then_some(refusal)));
        for unit in [" ", "a", "\n", "a ", "</a"].into_iter().filter(|_| is_linear) {
            assert_linear(&tables_of(&spec), "(a:", unit);
        }
    }
}

#[test]
fn mistakes_are_told_apart() {
    for (fields, expected) in [
        (r#"regex: r"\k<u>""#, r"unknown-group \k<u>"),
        (r#"regex: r"\kt""#, r"bad-pattern \k"),
        (r#"regex: r"\k<t>+""#, r"unsupported-syntax \k<t>"),
        (r#"regex: r"a|\k<t>""#, r"unsupported-syntax \k<t>"),
        (r#"regex: r"a(?=\k<t>)""#, r"unsupported-syntax \k<t>"),
        (r#"regex: r"\k<t>{-}a""#, r"unsupported-syntax \k<t>"),
        (r#"regex: r"\k<t>\k<t>""#, r"unsupported-syntax \k<t>"),
        (r#"regex: r"<(?<x>a*)\k<t>""#, r"unsupported-syntax \k<t>"),
        (r#"regex: r"<.*?\k<t>""#, "unsupported-syntax *?"),
        (r#"literal: "a", trailing: r"\k<t>""#, r"uneven-trailing \k<t>"),
        (r#"regex: r"(?<u>-)\k<u>""#, r"shadowed-rule \k<u>"),
        (r#"regex: r"<\k<t>", examples: ["<ab", "<1"]"#, r#"failed-example "<1""#),
    ] {
        assert_eq!(marked(&inside("[a-z]+", &format!(r#"(name: "Same", {fields})"#))), [expected]);
    }
    let two = r#"(name: "A", regex: r"<\k<t>"), (name: "B", regex: r">\k<u>")"#;
    assert!(marked(&inside("a(?<u>b)", two))[0].starts_with("conflicting-fields"));
    assert!(Regex::new(r"(?<t>a)\k<t>").is_err());
}

#[test]
fn other_rules_are_not_taken_to_be_shadowed_by_all_that_an_echo_could_match() {
    let rules = r#"(name: "Same", regex: r"\k<t>"), (name: "Else", regex: "[a-c]", examples: ["a"]),
        (on: Other, name: "Text", examples: ["xyz"])"#;
    assert_eq!(marked(&inside("(?s:.)", rules)), [""; 0]);
}

#[test]
fn the_tools_know_of_it() {
    let source = read("tests/specs/heredocs.ron");
    let (compiled, text) = (compile(&source).unwrap(), "<<A\nB\nA");
    let trace = |item: usize| {
        let mut lexer = compiled.tables().lex(text).with_skipped();
        lexer.nth(item - 1);
        compiled.trace(lexer, Question { part: None, step: 1 }).unwrap().unwrap()
    };
    assert!(matches!(trace(1).winner, Winner::On(_)));
    assert_eq!(
        (trace(1).rivals.first[0].defeat, trace(1).rivals.first[0].end),
        (Defeat::OtherText, 5)
    );
    assert!(matches!(trace(2).winner, Winner::Pattern { rule, end: 7 } if rule.label == "Close"));

    let error = module::lex("<<A\nB\n").find_map(Result::err).unwrap();
    let explanation = module::tables().explain("<<A\nB\n", &error);
    assert_eq!(
        (&*explanation.message, explanation.began),
        ("this heredoc is never closed", Some(0..4))
    );

    let compare =
        |from: &str, to: &str| compiled.compare(&compile(source.replace(from, to)).unwrap());
    assert_eq!(compare("Heredocs", "Same"), Comparison::Equivalent);
    assert_eq!(compare("\"Plus\"", "\"Add\""), Comparison::Different("+".into()));
    assert!(matches!(compare(r"[ \t]*", " *"), Comparison::Undecided(_)));
    assert!(
        compiled.graph(&GraphOptions::default()).unwrap().contains("Open, remember, push body")
    );
}
