//! Ten times the input takes about ten times the steps.

use lexgen_core::internals::bytes_read_by;
use lexgen_core::runtime::{Document, Lexer, Locator, Simd, Stream, Tables};
use lexgen_core::{Backend, Inquiry, Regex};
use lexgen_tests::engines::{Subject, by_plain_loop, streamed};
use lexgen_tests::{corpus, for_all, generated, model};

use crate::{grammar, spec, tables_of};

/// Units to repeat, and an ending.
const HOSTILE: [(&str, &str); 10] = [
    ("=", ""),
    ("/* ", ""),
    ("x", ""),
    ("x", "y"),
    ("ww ", ""),
    ("w", " !"),
    ("q", ""),
    ("q", "r"),
    ("a", ""),
    ("=/*xa", ""),
];

const HOSTILE_MARKUP: [(&str, &str); 8] = [
    ("<", ""),
    ("=", ""),
    ("x", ""),
    ("x", "y"),
    ("w", ":"),
    ("<=w é", ""),
    ("<{}", ""),
    ("<{@###}", ""),
];

fn assert_linear(what: &str, steps: impl Fn(usize) -> usize) {
    let (small, large) = (steps(10_000), steps(100_000));
    assert!(large <= 13 * small + 500_000, "{what}: {small} steps, then {large}");
}

#[test]
fn every_engine_is_linear_on_hostile_input() {
    assert_engines_are_linear("backtracking", &HOSTILE);
}

#[test]
fn other_text_and_trailing_context_are_linear_too() {
    assert_engines_are_linear("markup", &HOSTILE_MARKUP);
}

fn assert_engines_are_linear(name: &str, hostile: &[(&str, &str)]) {
    let modules = generated::modules(name);
    let tables = modules[0].tables();
    for &(unit, ending) in hostile {
        let input = |times: usize| (unit.repeat(times) + ending).into_bytes();
        for module in &modules {
            assert_linear(unit, |times| module.steps(&input(times)));
            assert_eq!(module.lex(&input(3000)), by_plain_loop(tables, &input(3000)));
        }
        let forced = |force: &dyn Fn(&mut Lexer<&Tables>)| {
            assert_linear(unit, |times| {
                let input = input(times);
                let mut lexer = tables.lex_bytes(&input);
                force(&mut lexer);
                lexer.by_ref().for_each(drop);
                lexer.steps()
            });
        };
        forced(&|lexer| lexer.force_plain());
        for simd in Simd::available() {
            forced(&|lexer| lexer.force_simd(simd));
        }
        assert_linear(unit, |times| {
            let mut stream = Stream::new(tables);
            streamed(&mut stream, &input(times), &[7]);
            stream.steps()
        });
    }
}

#[test]
fn random_specs_are_linear_on_repetitive_input() {
    for_all(80, (model::spec(), model::text(3), model::text(2)), |(spec, unit, ending)| {
        let tables = &tables_of(spec);
        assert_linear("steps", |times| {
            Subject::steps(&tables, (unit.repeat(times) + &ending).as_bytes())
        });
    });
}

#[test]
fn a_token_over_many_chunks_is_read_once() {
    let (tables, text) = (grammar("json"), format!("\"{}\"", "é".repeat(200_000)));
    let mut stream = Stream::new(&tables);
    assert_eq!(streamed(&mut stream, text.as_bytes(), &[33]).len(), 1);
    assert!(stream.steps() < text.len() + 1000, "{}", stream.steps());
}

#[test]
fn the_guard_is_linear_in_the_size_of_the_spec_too() {
    for pattern in ["(a{K})+b", "a(?=(a{K})+b)", "a{K}a*b"] {
        for size in [10, 100, 1000] {
            let pattern = pattern.replace('K', &size.to_string());
            let rules = format!(r#"(name: "Long", regex: "{pattern}"), (name: "A", literal: "a")"#);
            let (tables, text) = (&tables_of(spec(&rules)), "a".repeat(3000));
            let steps = tables.steps(text.as_bytes());
            assert!(steps < (8 * size + 50) * text.len(), "{pattern}: {steps}");
        }
    }
}

#[test]
fn many_failing_paths_at_once_still_give_the_longest_match() {
    for pattern in ["(é{23})+b", "é(?=(é{23})+b)"] {
        let rules = format!(r#"(name: "Long", regex: "{pattern}"), (name: "One", regex: ".")"#);
        let tables = &tables_of(spec(&rules));
        let text: String =
            (0..12).map(|run| "é".repeat(90 + 17 * run) + ["b", "c"][run % 2]).collect();
        // A new lexer for each token has nothing remembered to go wrong.
        let mut expected = Vec::new();
        let mut start = 0;
        while let Some(Ok(token)) = tables.lex(&text[start..]).next() {
            expected.push((Ok(tables.kind_name(token.kind).into()), start, start + token.end));
            start += token.end;
        }
        crate::engines::assert_all_give(&tables, text.as_bytes(), &[77], &expected);
    }
}

#[test]
fn explaining_every_error_is_linear() {
    for (pattern, unit) in [("<[^>]*>", "<"), (r"<[^>]*>|\[[^\]]*\]", "<["), ("(a{20})+b", "a")] {
        // With an everyday name, the lexer itself asks where each scan ended.
        let rules = format!(r#"[(name: "Tag", regex: r"{pattern}")]"#);
        let tables = tables_of(format!(r#"(name: "T", called: {{"Tag": "tag"}}, rules: {rules})"#));
        assert_linear(pattern, |times| {
            let text = unit.repeat(times / 5);
            let errors = tables.lex(&text).filter_map(Result::err);
            bytes_read_by(|| errors.for_each(|error| drop(tables.explain(&text, &error))))
        });
    }
    let (tables, text) = (tables_of(spec(r#"(name: "Tag", regex: "<[^>]*>")"#)), "<".repeat(5000));
    let document = Document::new(&tables, &text);
    let errors = document.items(0..text.len()).filter_map(Result::err);
    assert!(bytes_read_by(|| errors.for_each(|error| drop(tables.explain(&text, &error)))) < 5000);
}

#[test]
fn finding_every_tokens_groups_is_linear() {
    let rules = r#"(name: "X", regex: "(?<g>x)(?=x*y)|(?<h>x)"), (name: "Y", literal: "y")"#;
    let compiled = lexgen_core::compile(spec(rules)).unwrap();
    for (ending, group) in [("y", "g"), ("", "h")] {
        assert_linear(group, |times| {
            let (text, mut groups) = ("x".repeat(times / 5) + ending, compiled.token_groups());
            let (mut lexer, mut finder) = (compiled.tables().lex(&text), groups.finder());
            bytes_read_by(|| {
                for _ in 0..times / 5 {
                    let token = lexer.next().unwrap().unwrap();
                    assert_eq!(
                        finder.in_lexer(&lexer, &token).unwrap().name(group),
                        Some(token.span())
                    );
                }
            })
        });
    }
}

#[test]
fn restoring_distant_checkpoints_in_turn_is_linear() {
    for module in generated::modules("backtracking") {
        for count in [2, 40] {
            assert_linear("checkpoints", |times| {
                let text = "=".repeat(times);
                let mut lexer = module.tables().lex(&text);
                let mut checkpoints = Vec::new();
                for _ in 0..count {
                    checkpoints.push(lexer.save());
                    lexer.nth(times / count - 1);
                }
                for checkpoint in checkpoints.iter().cycle().take(times / 10) {
                    lexer.restore(checkpoint);
                    lexer.next();
                }
                lexer.steps()
            });
        }
    }
}

#[test]
fn documents_are_linear_to_make_and_constant_to_edit() {
    for (name, hostile) in [("backtracking", &HOSTILE[..]), ("markup", &HOSTILE_MARKUP)] {
        let tables = generated::modules(name)[0].tables();
        for (unit, ending) in hostile {
            assert_linear(unit, |times| {
                let text = unit.repeat(times) + ending;
                bytes_read_by(|| drop(Document::new(tables, &text)))
            });
        }
    }
    let (tables, mut text) = (grammar("rust"), "let a = 1; ".repeat(20_000));
    let mut document = Document::new(&tables, &text);
    text.insert(100_000, 'x');
    assert!(bytes_read_by(|| drop(document.edit(&text, 100_000..100_000))) < 3000);
}

#[test]
fn locating_each_end_and_then_its_start_is_linear() {
    let tables = grammar("json");
    assert_linear("one long line", |times| {
        let text = "\"é\",".repeat(times);
        let (mut locator, mut stream) = (Locator::new(&text), Stream::new(&tables));
        let mut rest = text.as_bytes();
        bytes_read_by(|| {
            while !rest.is_empty() {
                rest = &rest[stream.push(rest).unwrap()..];
                while let Some(Ok(token)) = stream.next() {
                    for offset in [token.end, token.start] {
                        assert_eq!(stream.locate(offset), Some(locator.locate(offset)));
                    }
                }
            }
        })
    });
}

#[test]
fn a_series_of_searches_is_linear() {
    let regex = Regex::new("(?:a{30})*b|a").unwrap();
    assert_linear("find_iter", |times| {
        bytes_read_by(|| assert_eq!(regex.find_iter(&"a".repeat(times)).count(), times))
    });
}

fn needs_alloc(spec: &str) -> bool {
    let compiled = lexgen_core::compile(spec).unwrap();
    let has_note = !compiled.inquire(Inquiry::Alloc).is_empty();
    assert_eq!(compiled.to_rust(Backend::Tables).contains("require_alloc!"), has_note);
    has_note
}

#[test]
fn a_spec_needs_alloc_just_if_many_scans_can_be_failing_at_once() {
    let spec_of = |pattern: &str| {
        spec(&format!(r#"(name: "Long", regex: r"{pattern}"), (name: "One", regex: ".")"#))
    };
    for pattern in
        ["(a{100})+b", "a(?=(a{100})+b)", "a{100}a*b", "(a{40})+b|(a{40}a)+c", "é{100}b|<[^>]*>"]
    {
        assert!(needs_alloc(&spec_of(pattern)), "{pattern}");
    }
    for pattern in ["(a{50})+b", "(a{50})+b|(c{50})+d", "a{100}b", "a{100}b|<[^>]*>", "(xa{100})+b"]
    {
        assert!(!needs_alloc(&spec_of(pattern)), "{pattern}");
    }
}

#[test]
fn no_shipped_grammar_needs_alloc() {
    for path in corpus::files("grammars", "ron") {
        let notes = lexgen_core::compile_file(&path).unwrap().inquire(Inquiry::Alloc);
        assert!(notes.is_empty(), "{path:?}");
    }
}

#[test]
fn a_reporter_is_linear_in_whatever_order_it_is_asked() {
    let tables = tables_of(spec(r#"(name: "A", regex: r"<[^>]*>|é|\s")"#));
    for unit in ["é ? ", "é ?\n", "< ? ? "] {
        let read = |times: usize| {
            let text = format!("\u{FEFF}{}", unit.repeat(times / 10));
            let errors: Vec<_> = tables.lex(&text).filter_map(Result::err).collect();
            let reporter = tables.reporter("in", &text);
            let scattered = (0..errors.len()).map(|index| &errors[index * 7919 % errors.len()]);
            let read = bytes_read_by(|| scattered.for_each(|error| drop(reporter.report(error))));
            let last = errors.last().unwrap();
            let at = Locator::new(&text).locate(last.start);
            assert!(reporter.report(last).contains(&format!("in:{}:{}\n", at.line, at.column)));
            read
        };
        assert_linear(unit, read);
    }
}

#[test]
fn seeking_past_openers_that_are_never_closed_is_linear() {
    let tables = tables_of(spec(
        r#"(name: "Note", literal: "/*", until: "*/"), (literal: " ", skip: true),
        (name: "Here", regex: "<(?<tag>[0-9]+)>", until: "{tag};")"#,
    ));
    let units: [fn(usize) -> String; 3] =
        [|_| "/* ".into(), |index| format!("<{}> ", index % 5), |index| format!("<{index}> ")];
    for (unit, is_backwards) in units.into_iter().flat_map(|unit| [(unit, false), (unit, true)]) {
        assert_linear(&unit(0), |times| {
            let text: String = (0..times / 10).map(unit).chain(["<777> 777;".into()]).collect();
            let mut starts: Vec<usize> = text.match_indices(['/', '<']).map(|it| it.0).collect();
            if is_backwards {
                starts.reverse();
            }
            let mut lexer = tables.lex(&text);
            for start in starts {
                lexer.seek(start).unwrap();
                let closes =
                    ["<7>", "<77>", "<777>"].iter().any(|it| text[start..].starts_with(it));
                assert_eq!(lexer.next().unwrap().is_ok(), closes);
            }
            lexer.steps()
        });
    }
}
