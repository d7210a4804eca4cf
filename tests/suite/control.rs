//! A parser's control over the lexer.

use lexgen_core::runtime::{ControlError, ModeId};
use lexgen_tests::engines::{Control, Subject};
use lexgen_tests::{corpus, for_all, generated, model};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{grammar, tables_of};

fn controls() -> impl Strategy<Value = Vec<Control>> {
    let simple = [
        Control::Peek,
        Control::Save,
        Control::Restore,
        Control::Push,
        Control::Pop,
        Control::Switch,
    ];
    let control = prop_oneof![
        2 => (1..4usize).prop_map(Control::Take),
        2 => (1..400usize).prop_map(Control::Take),
        1 => (0..9usize).prop_map(Control::Extend),
        4 => proptest::sample::select(simple.to_vec()),
    ];
    vec(control, 1..60)
}

#[test]
fn the_block_engine_obeys_as_the_plain_loop_does() {
    for_all(150, (model::spec(), model::input(80, 9), controls()), |(spec, input, controls)| {
        let (tables, input) = (&tables_of(spec), input.repeat(40));
        assert_eq!(tables.drive(&input, &controls, false), tables.drive(&input, &controls, true));
    });
}

#[test]
fn generated_modules_obey_as_the_plain_loop_does() {
    for_all(
        200,
        (0..corpus::RANDOM_SPECS, model::input(80, 9), 1..40usize, controls()),
        |(index, input, times, controls)| {
            let input = input.repeat(times);
            for module in generated::modules(&format!("random-{index}")) {
                assert_eq!(
                    module.drive(&input, &controls, false),
                    module.drive(&input, &controls, true)
                );
            }
        },
    );
}

#[test]
fn a_refused_request_changes_nothing() {
    let (tables, other) = (grammar("calc"), grammar("template"));
    let mut lexer = tables.lex("a é b");
    let mut first = lexer.next().unwrap().unwrap();
    assert_eq!(lexer.extend(&mut first, 2), Err(ControlError::BadOffset));
    assert_eq!(lexer.extend(&mut first, usize::MAX), Err(ControlError::BadOffset));
    assert_eq!(lexer.pop_mode(), Err(ControlError::NothingToPop));
    assert_eq!(lexer.push_mode(other.mode("hole").unwrap()), Err(ControlError::UnknownMode));
    assert_eq!((lexer.remainder(), lexer.mode()), (" é b".as_bytes(), ModeId::MAIN));
    assert_eq!(lexer.extend(&mut first, 3).map(|()| first.span()), Ok(0..4));
    assert_eq!(lexer.next().unwrap().unwrap().span(), 5..6);
    assert_eq!(lexer.extend(&mut first, 0), Err(ControlError::NotLastToken));
}

#[test]
fn meddling_at_every_token_costs_little_more_than_the_plain_loop() {
    let (tables, text) = (grammar("c"), "x \" y + 12 z; ".repeat(40_000));
    let steps = |plain: bool, extra: usize| {
        let mut lexer = tables.lex(&text);
        if plain {
            lexer.force_plain();
        }
        while let Some(item) = lexer.peek().and(lexer.next()) {
            let _ = item.map(|mut token| lexer.extend(&mut token, extra));
        }
        lexer.steps()
    };
    for extra in [0, 2, 5000] {
        assert!(
            steps(false, extra)
                < steps(true, extra) + text.len() / 4 * if extra == 2 { 5 } else { 1 },
            "{extra}"
        );
    }
}

#[test]
fn a_lexer_that_has_ended_stays_ended_in_every_engine() {
    let controls = [Control::Take(9), Control::Push, Control::Take(9)];
    for module in generated::modules("calc") {
        for input in [&b""[..], b"1", b"1 "] {
            assert_eq!(module.drive(input, &controls, false)[4], "[]");
        }
    }
}
