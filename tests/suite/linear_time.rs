//! Ten times the input takes about ten times the steps.

use lexgen_core::runtime::{Simd, Stream};
use lexgen_tests::engines::{by_plain_loop, streamed};
use lexgen_tests::{for_all, generated, model};

use crate::{grammar, tables_of};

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

fn assert_linear(what: &str, steps: impl Fn(usize) -> usize) {
    let (small, large) = (steps(10_000), steps(100_000));
    assert!(large <= 13 * small + 500_000, "{what}: {small} steps, then {large}");
}

#[test]
fn every_engine_is_linear_on_hostile_input() {
    let modules = generated::modules("backtracking");
    let tables = modules[0].tables();
    for (unit, ending) in HOSTILE {
        let input = |times: usize| (unit.repeat(times) + ending).into_bytes();
        for module in &modules {
            assert_linear(unit, |times| module.steps(&input(times)));
            assert_eq!(module.lex(&input(3000)), by_plain_loop(tables, &input(3000)));
        }
        for simd in Simd::available().map(Some).chain([None]) {
            assert_linear(unit, |times| {
                let input = input(times);
                let mut lexer = tables.lex_bytes(&input);
                match simd {
                    Some(simd) => lexer.force_block(simd),
                    None => lexer.force_plain(),
                }
                lexer.by_ref().for_each(drop);
                lexer.steps()
            });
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
            lexgen_tests::engines::Subject::steps(
                &tables,
                (unit.repeat(times) + &ending).as_bytes(),
            )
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
