//! Each witness shows what its message claims, by the oracle.

use lexgen_core::{Code, Comparison, Diagnostic, Inquiry, compile};
use lexgen_tests::model::{self, Mode, Outcome, Pattern, Spec};
use lexgen_tests::oracle::{self, Text};
use lexgen_tests::{for_all, for_most};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{read, spec};

/// The witness as an input, and the index at which its token starts.
fn staged(diagnostic: &Diagnostic) -> (Text, usize) {
    let before = diagnostic
        .message
        .split_once("` after `")
        .map_or("", |(_, rest)| rest.split('`').next().unwrap());
    let before = before.replace(r"\n", "\n").replace(r"\r", "\r");
    (
        Text::new((before.clone() + diagnostic.witness.as_ref().unwrap()).as_bytes()),
        before.chars().count(),
    )
}

/// The index of the rule that a label points to, in a spec with one mode.
fn rule_at(spec: &Spec, diagnostic: &Diagnostic, label: usize) -> usize {
    spec.to_string()[..diagnostic.labels[label].span.start].matches('\n').count() - 1
}

#[test]
fn a_shadowed_rule_matches_its_witness_and_never_wins() {
    for_all(800, (model::spec_with_modes(1), vec(model::text(5), 30)), |(spec, texts)| {
        let (compiled, rules) = (compile(spec.to_string()).unwrap(), &spec.modes[0].rules);
        for warning in compiled.warnings().iter().filter(|it| it.code == Code::ShadowedRule) {
            let rule = rule_at(&spec, warning, 0);
            if rule >= rules.len() {
                let is_all_matched = |text: &String| {
                    text.is_empty() || Text::new(text.as_bytes()).winner(rules, 0).is_some()
                };
                assert!(spec.modes[0].on_other.is_some() && texts.iter().all(is_all_matched));
                continue;
            }
            let (text, at) = staged(warning);
            assert!(!text.rule_ends(&rules[rule], at).is_empty());
            assert_eq!(text.winner(rules, at).unwrap().0, rule_at(&spec, warning, 1));
            for text in texts.iter().map(|text| Text::new(text.as_bytes())) {
                assert!(
                    (0..text.offsets.len())
                        .all(|at| text.winner(rules, at).is_none_or(|(winner, _)| winner != rule))
                );
            }
        }
    });
}

#[test]
fn overlaps_and_unmatched_inputs_are_real_and_none_is_missed() {
    for_all(400, (model::spec_with_modes(1), vec(model::text(4), 20)), |(spec, texts)| {
        let (compiled, rules) = (compile(spec.to_string()).unwrap(), &spec.modes[0].rules);
        let overlap = |text: &Text, at, a: usize, b: usize| {
            text.rule_ends(&rules[a], at)
                .iter()
                .any(|end| text.rule_ends(&rules[b], at).contains(end))
        };
        let (overlaps, unmatched) =
            (compiled.inquire(Inquiry::Overlaps), compiled.inquire(Inquiry::Unmatched));
        let pairs: Vec<_> = overlaps
            .iter()
            .map(|note| (rule_at(&spec, note, 1), rule_at(&spec, note, 0)))
            .collect();
        for (note, &(a, b)) in overlaps.iter().zip(&pairs) {
            let (text, at) = staged(note);
            assert!(overlap(&text, at, a, b));
        }
        if unmatched[0].witness.is_some() {
            let (text, at) = staged(&unmatched[0]);
            assert_eq!(text.winner(rules, at), None);
        }
        for sample in texts.iter().filter(|text| !text.is_empty()) {
            let text = Text::new(sample.as_bytes());
            for (a, b) in (0..rules.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
                assert!(pairs.contains(&(a, b)) || !overlap(&text, 0, a, b));
            }
            let shortest =
                unmatched[0].witness.as_ref().map_or(usize::MAX, |it| it.chars().count());
            let is_matched = text.winner(rules, 0).is_some() || spec.modes[0].on_other.is_some();
            assert!(is_matched || shortest <= sample.chars().count());
        }
    });
}

#[test]
fn diff_is_right_whichever_way_it_answers() {
    let change = (any::<proptest::sample::Index>(), 0..9, model::mode(1));
    for_most(
        600,
        (model::spec(), change, vec(model::input(4, 3), 20)),
        |(old, (index, how, mut other), inputs)| {
            let (mut new, index) = (old.clone(), index.index(old.modes[0].rules.len()));
            let mut extra = other.rules.remove(0);
            let rule = &mut new.modes[0].rules[index];
            let has_group = |rule: &model::Rule| matches!(&rule.context, model::Context::Until(it) if it.len() > 1);
            match how {
                // An `until` with a group needs the pattern that it was made with.
                0 if has_group(rule) => {}
                3 if has_group(&extra) => {}
                0 => rule.pattern = Pattern::Repeat(rule.pattern.clone().into(), 1, None),
                1 => rule.shortest ^= true,
                2 => new.modes[0].rules.push(extra),
                3 => rule.context = extra.context,
                4 => new.keep_bom ^= true,
                5 => new.modes[0] = Mode { rules: old.modes[0].rules.clone(), ..other },
                6 => {
                    let last = new.modes.last_mut().unwrap();
                    last.on_end = last.on_no_match.take();
                }
                7 => new.modes[0].rules.reverse(),
                _ => {
                    extra.action.outcome = Outcome::Skip;
                    new.modes[0].rules.insert(0, extra);
                }
            }
            let (old_lexer, new_lexer) =
                (compile(old.to_string()).ok()?, compile(new.to_string()).ok()?);
            let messages = |lexer: &lexgen_core::Compiled, input: &[u8]| {
                lexer.tables().lex_bytes(input).filter_map(Result::err).collect::<Vec<_>>()
            };
            let differ = |input: &[u8]| {
                let compared = |spec| {
                    let items = oracle::lex(spec, input).into_iter();
                    items.map(|(what, start, end)| {
                        (what.map_err(|it| (it.kind, it.message)), start, end)
                    })
                };
                compared(&old).ne(compared(&new))
                    || messages(&old_lexer, input) != messages(&new_lexer, input)
            };
            match old_lexer.compare(&new_lexer) {
                Comparison::Equivalent => assert!(!inputs.iter().any(|input| differ(input))),
                Comparison::Different(input) => assert!(differ(&input)),
                Comparison::Undecided(reason) if reason.contains("`until`") => {}
                verdict => assert!(old.modes.len() > 1, "{verdict:?}"),
            }
            Some(())
        },
    );
}

#[test]
fn diff_sees_through_how_skipped_text_is_cut() {
    let compare = |old: &str, new: &str| compile(old).unwrap().compare(&compile(new).unwrap());
    for (name, from, to) in [
        ("c", r"\x0C]+|{splice}", r"\x0C]|{splice}"),
        ("json", r"\r]+", r"\r]"),
        ("rust", "Pattern_White_Space}+", "Pattern_White_Space}+|  "),
    ] {
        let old = read(&format!("grammars/{name}.ron"));
        assert!(old.contains(from));
        assert_eq!(compare(&old, &old.replace(from, to)), Comparison::Equivalent, "{name}");
    }
    let number = |pattern: &str| spec(&format!("(name: \"N\", regex: {pattern:?})"));
    assert_eq!(
        compare(&number("[0-9][0-9_]*"), &number("[0-9](_?[0-9])*")),
        Comparison::Different(b"0_".into())
    );
    let template = read("grammars/template.ron");
    assert!(matches!(
        compare(&template, &template.replace(r"\s+", r"\s")),
        Comparison::Undecided(_)
    ));
    let bytes = number("1").replace("rules", "input: Bytes, rules");
    assert_eq!(compare(&number("1"), &bytes), Comparison::Different("é".into()));
}

#[test]
fn unbounded_backing_up_is_found_only_where_it_can_happen() {
    let notes = |rules: &str| {
        compile(spec(rules))
            .unwrap()
            .inquire(Inquiry::Backup)
            .iter()
            .map(|it| it.witness.clone().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(notes(r#"(name: "Arrow", regex: "=+>"), (name: "Eq", literal: "=")"#), ["=="]);
    assert!(
        notes(r#"(name: "Arrow", regex: "={1,9}>"), (name: "Word", regex: "[a-z]+")"#).is_empty()
    );
}

#[test]
fn a_rules_error_differs_from_a_built_in_one_that_reads_the_same() {
    let old = lexgen_core::compile(crate::spec(r#"(name: "A", literal: "a")"#)).unwrap();
    let rules = r#"(name: "A", literal: "a"), (literal: "b", error: "unexpected `b`")"#;
    let new = lexgen_core::compile(crate::spec(rules)).unwrap();
    assert_eq!(old.compare(&new), Comparison::Different(b"b".to_vec()));
}
