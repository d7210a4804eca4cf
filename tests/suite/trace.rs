//! Why the lexer made an item, as `play` shows it.

use lexgen_core::Compiled;
use lexgen_core::runtime::{LexError, Token};
use lexgen_core::trace::{Defeat, Question, Trace, Winner};
use lexgen_tests::oracle::Text;
use lexgen_tests::{for_all, model};

use crate::{spec, spec_with};

fn trace(spec: &str, text: &str, item: usize, step: usize) -> Trace {
    let compiled = lexgen_core::compile(spec).unwrap();
    let mut lexer = compiled.tables().lex(text).with_skipped();
    lexer.by_ref().take(item).for_each(drop);
    compiled.trace(lexer, Question { part: None, step }).unwrap().unwrap()
}

fn winner(trace: &Trace) -> &str {
    match &trace.winner {
        Winner::Pattern { rule, .. } | Winner::On(rule) => &rule.label,
        Winner::ByteOrderMark => "(mark)",
        Winner::Nobody => "(nobody)",
    }
}

/// Every match of every item.
fn all_traces(compiled: &Compiled, input: &[u8]) -> Vec<Trace> {
    let mut traces = Vec::new();
    let mut lexer = compiled.tables().lex_bytes(input).with_skipped();
    loop {
        let before = lexer.clone();
        let ask = |part| compiled.trace(before.clone(), Question { part, step: 1 }).unwrap();
        let Some(item) = lexer.next() else {
            assert!(ask(None).is_none());
            return traces;
        };
        let part = |part| ask(part).unwrap();
        let last = part(None);
        let span = item.as_ref().map_or_else(LexError::span, Token::span);
        assert_eq!(part(Some(0)).span.start..last.span.end, span);
        traces.extend((0..last.part_count).map(|it| part(Some(it))));
    }
}

#[test]
fn winners_and_rivals_are_the_oracles() {
    for_all(300, (model::spec(), model::input(6, 6)), |(spec, input)| {
        let source = spec.to_string();
        let text = Text::for_spec(&input);
        for trace in all_traces(&lexgen_core::compile(&source).unwrap(), &input) {
            // The oracle's text would have to be read anew after a cut character, or a mark.
            let Ok(at) = text.offsets.binary_search(&trace.span.start) else { return };
            if matches!(trace.winner, Winner::ByteOrderMark) {
                return;
            }
            let rules = &spec.modes[trace.modes_before.last().unwrap().index()].rules;
            let longest = |rule: &model::Rule| {
                Some((format!("{rule},"), text.offsets[*text.rule_ends(rule, at).last()?]))
            };
            let mut expected: Vec<_> = rules.iter().filter_map(longest).collect();
            expected.sort_by_key(|&(_, end)| std::cmp::Reverse(end));

            let line = |number: usize| source.lines().nth(number - 1).unwrap().to_owned();
            let mut found = Vec::new();
            if let Winner::Pattern { rule, end } = &trace.winner {
                found.push((line(rule.line), *end));
                assert!(*end <= trace.read_end);
            }
            let beaten = trace.rivals.first.iter().filter(|it| it.defeat != Defeat::WhatFollows);
            found.extend(beaten.map(|it| (line(it.rule.line), it.end)));
            assert_eq!(found, expected);
        }
    });
}

#[test]
fn each_loser_has_its_reason() {
    let spec = spec(
        r#"(name: "Call", regex: r"[a-z]+(?=\s*\()"), (name: "If", literal: "if"),
           (name: "Name", regex: "[a-z]+"), (name: "I", literal: "i")"#,
    );
    let trace = trace(&spec, "if   x", 0, 1);
    assert_eq!(winner(&trace), "If");
    let rivals: Vec<_> =
        trace.rivals.first.iter().map(|it| (&*it.rule.label, it.end, it.defeat)).collect();
    assert_eq!(
        rivals,
        [("Name", 2, Defeat::Later), ("I", 1, Defeat::Shorter), ("Call", 2, Defeat::WhatFollows)]
    );
    assert_eq!((trace.read_end, trace.looked_end), (2, 6));
}

#[test]
fn steps_show_what_is_left_of_each_rule() {
    let spec = spec(r#"(name: "Int", regex: "[0-9]+"), (name: "Real", regex: r"[0-9]+\.[0-9]")"#);
    let step = |index| {
        let step = trace(&spec, "1.x", 0, index).step;
        let live = step.live.first.iter().map(|it| {
            format!("{} {}{}", it.rule.label, it.pattern, if it.matches_here { " !" } else { "" })
        });
        let dropped = step.dropped.first.iter().map(|it| format!("-{}", it.label));
        (step.character.clone(), live.chain(dropped).collect::<Vec<_>>().join(", "))
    };
    assert_eq!(step(0), (0..0, r"Int [0-9]+, Real [0-9]+\.[0-9]".into()));
    assert_eq!(step(1), (0..1, r"Int [0-9]* !, Real [0-9]*\.[0-9]".into()));
    assert_eq!(step(2), (1..2, "Real [0-9], -Int".into()));
    assert_eq!(step(99), (2..3, "-Real".into()));
    let trace = trace(&spec, "1.x", 0, 0);
    assert_eq!((trace.span, trace.read_end, trace.step.last), (0..1, 2, 3));
}

#[test]
fn held_text_is_traced_match_by_match_with_its_modes() {
    let spec = spec_with(
        r#"(literal: "<", more: true, then: Push("in")), (on: End, name: "Eof")"#,
        r#""in": [(name: "Tag", literal: ">", then: Pop), (literal: "!", more: true, then: Switch("odd")), (on: Other, more: true)],
           "odd": [(literal: "?", more: true), (on: NoMatch, more: true, then: Switch("in"))]"#,
    );
    let compiled = lexgen_core::compile(spec).unwrap();
    let story = |text: &[u8]| {
        let told = |it: &Trace| format!("{} {}", winner(it), it.modes_after.len());
        all_traces(&compiled, text).iter().map(told).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(story(b"<ab!>"), "< 2, on: Other 2, ! 2, on: NoMatch 2, Tag 1, Eof 1");
    assert_eq!(story(b"\xEF\xBB\xBF<\xFF"), "(mark) 1, < 2, on: Other 2, (nobody) 2");
}

#[test]
fn groups_are_found_with_trailing_context_closers_and_a_mark() {
    let spec = spec(
        r#"(name: "Size", regex: r"\A(?<count>[0-9]+)(?<unit>px)?", trailing: ";"), (literal: ";", skip: true),
           (regex: r"\[(?<level>=*)\[", until: "]{level}]", skip: true)"#,
    );
    let groups = |item| {
        let groups = trace(&spec, "\u{FEFF}12;[=[ ]=]", item, 0).groups;
        groups.into_iter().map(|it| (it.name, it.span)).collect::<Vec<_>>()
    };
    assert_eq!(groups(1), [("count".into(), Some(3..5)), ("unit".into(), None)]);
    assert_eq!(groups(3), [("level".into(), Some(7..8))]);
}

#[test]
fn long_patterns_are_cut_and_endless_lookahead_is_given_up() {
    let words: Vec<String> = (0..500).map(|it| format!("é{it}x{it}")).collect();
    let long = spec(&format!(r#"(name: "Word", regex: "{}")"#, words.join("|")));
    let remainder = &trace(&long, "é1x1", 0, 0).step.live.first[0];
    assert!(remainder.pattern.ends_with('…') && remainder.pattern.len() < 410);
    assert!(remainder.rule.written.ends_with('…'));

    let costly = spec(r#"(name: "A", regex: "a+(?=a*b)"), (name: "Run", regex: "a+")"#);
    let compiled = lexgen_core::compile(costly).unwrap();
    let lexer = compiled.tables().lex_bytes(&[b'a'; 7000]).with_skipped();
    assert!(compiled.trace(lexer, Question { part: None, step: 0 }).is_err());
}
