//! A parser's control over the lexer.

use lexgen_core::runtime::{ControlError, Indenter, Layout, ModeId, Reader, Role, Steer, Stream};
use lexgen_tests::engines::{Control, Subject};
use lexgen_tests::{corpus, for_all, generated, model};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{grammar, spec, tables_of};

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
        1 => (0..5usize).prop_map(Control::Shrink),
        4 => proptest::sample::select(simple.to_vec()),
    ];
    vec(control, 1..60)
}

#[test]
fn a_clone_outlives_a_lexer_that_owns_memory() {
    let rules = r#"(name: "In", literal: "(", then: Push("main")), (name: "Out", literal: ")", then: Pop),
        (name: "Arrow", regex: "=+>"), (name: "Eq", literal: "=")"#;
    let tables = crate::tables_of(crate::spec(rules));
    let text = "(".repeat(9) + &"=".repeat(50) + &")".repeat(9) + "=>";
    let all: Vec<_> = tables.lex(&text).collect();
    for taken in 0..all.len() {
        let mut lexer = tables.lex(&text);
        lexer.by_ref().take(taken).for_each(drop);
        let clone = lexer.clone();
        drop(lexer);
        assert!(clone.eq(all[taken..].iter().cloned()));
    }
}

#[test]
fn loaded_tables_are_steered_as_the_plain_loop_is() {
    for_all(150, (model::spec(), model::input(80, 9), controls()), |(spec, input, controls)| {
        let (tables, input) = (&tables_of(spec), input.repeat(40));
        assert_eq!(tables.drive(&input, &controls, false), tables.drive(&input, &controls, true));
    });
}

#[test]
fn generated_modules_are_steered_as_the_plain_loop_is() {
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

#[test]
fn tokens_and_errors_shrink_and_extend() {
    let tables = grammar("calc");
    let mut lexer = tables.lex("aéb ?? 1");
    let mut token = Box::new(lexer.next().unwrap().unwrap());
    for too_much in [2, 5, usize::MAX] {
        assert_eq!(lexer.shrink(&mut token, too_much), Err(ControlError::BadOffset));
    }
    assert_eq!(lexer.shrink(&mut token, 1).map(|()| token.span()), Ok(0..3));
    assert_eq!(lexer.next().unwrap().unwrap().span(), 3..4);
    assert_eq!(lexer.shrink(&mut token, 1), Err(ControlError::NotLastToken));

    let mut error = lexer.next().unwrap().unwrap_err();
    assert_eq!(lexer.extend(&mut error, 3).map(|()| error.span()), Ok(5..9));
    assert_eq!(lexer.shrink(&mut error, 2).map(|()| error.span()), Ok(5..7));
    assert_eq!(lexer.next().unwrap().unwrap().span(), 8..9);
}

#[test]
fn the_last_error_can_give_back_its_held_text() {
    let tables = grammar("rust");
    let mut lexer = tables.lex("/* a");
    let mut error = lexer.next().unwrap().unwrap_err();
    lexer.shrink(&mut error, 2).unwrap();
    lexer.pop_mode().unwrap();
    assert_eq!(lexer.map(|item| item.unwrap().span()).next(), Some(3..4));
}

const TWO_MODES: &str = r#"(name: "Two", allow: ["unreachable-mode"],
    rules: [
        (name: "Word", regex: "[a-z]+"), (name: "Newline", literal: "\n"), (regex: " ", skip: true),
        (name: "Quote", literal: "'", then: Switch("letters")),
    ],
    modes: {"letters": [(name: "Letter", regex: "[a-z]")]},
)"#;

#[test]
fn everything_that_lexes_is_steered_alike() {
    fn ends<S: Steer>(mut it: S, mode: ModeId, next: impl Fn(&mut S) -> usize) -> [usize; 3] {
        let first = next(&mut it);
        it.push_mode(mode).unwrap();
        assert_eq!((it.mode(), it.depth()), (mode, 1));
        let second = next(&mut it);
        it.pop_mode().unwrap();
        [first, second, next(&mut it)]
    }
    let (tables, text) = (tables_of(TWO_MODES), "\nabc");
    let mode = tables.mode("letters").unwrap();
    let mut stream = Stream::new(&tables);
    stream.push(text.as_bytes()).unwrap();
    stream.finish();
    let reader = Reader::new(Stream::new(&tables), text.as_bytes());
    let indenter = Indenter::new(tables.lex(text), text, |_| Role::Trivia);
    let all = [
        ends(tables.lex(text), mode, |it| it.next().unwrap().unwrap().end),
        ends(tables.lex(text).with_skipped(), mode, |it| it.next().unwrap().unwrap().end),
        ends(stream, mode, |it| it.next().unwrap().unwrap().end),
        ends(reader, mode, |it| it.next().unwrap().unwrap().unwrap().end),
        ends(indenter, mode, |it| it.next().unwrap().unwrap().end),
    ];
    assert_eq!(all, [[1, 2, 4]; 5]);
}

#[test]
fn a_stream_that_waits_inside_a_token_starts_it_again_in_the_new_mode() {
    let tables = tables_of(TWO_MODES);
    let mut stream = Stream::new(&tables);
    stream.push(b"ab").unwrap();
    assert_eq!(stream.next(), None);
    stream.switch_mode(tables.mode("letters").unwrap()).unwrap();
    assert_eq!(stream.flatten().map(|token| token.end).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn a_change_of_mode_after_an_indent_applies_to_the_lines_first_token() {
    let tables = tables_of(TWO_MODES);
    let after_indent = |text| {
        let role =
            |kind| if tables.kind_name(kind) == "Newline" { Role::Newline } else { Role::Other };
        let mut indenter = Indenter::new(tables.lex(text), text, role);
        assert_eq!(indenter.nth(2).unwrap().unwrap().kind, Layout::Indent);
        let outcome = indenter.switch_mode(tables.mode("letters").unwrap());
        (outcome, indenter.next().unwrap().unwrap().text(text))
    };
    assert_eq!(after_indent("a\n bc"), (Ok(()), "b"));
    assert_eq!(after_indent("a\n 'bc"), (Err(ControlError::AlreadyRead), "'"));
}

#[test]
fn the_opener_is_right_after_any_jumps_between_checkpoints() {
    let tables = grammar("template");
    let text = vec(("[{}]", 1..9usize), 1..12).prop_map(|runs| {
        runs.iter().map(|(brace, count)| brace.repeat(*count)).collect::<String>()
    });
    for_all(500, (text, vec(any::<proptest::sample::Index>(), 1..6)), |(text, jumps)| {
        let mut lexer = tables.lex(&text);
        let last = |lexer: &mut _| {
            Iterator::last(lexer)
                .map(|it: lexgen_core::runtime::Item<_>| it.map_err(|it| it.opener()))
        };
        let expected = last(&mut lexer.clone());
        let checkpoints: Vec<_> =
            std::iter::from_fn(|| Some(lexer.save()).filter(|_| lexer.next().is_some())).collect();
        for jump in jumps {
            lexer.restore(jump.get(&checkpoints));
            assert_eq!(last(&mut lexer), expected);
        }
    });
}

#[test]
fn a_steered_lexer_keeps_its_openers_across_a_checkpoint() {
    let tables = grammar("template");
    let mut lexer = tables.lex("a{ {{{{{ } {} }}}}");
    let mut first = lexer.next().unwrap().unwrap();
    lexer.extend(&mut first, 1).unwrap();
    lexer.nth(4);
    let checkpoint = lexer.save();
    lexer.nth(2);
    lexer.restore(&checkpoint);
    assert_eq!(lexer.by_ref().take(6).flatten().count(), 6);
    lexer.switch_mode(tables.mode("string").unwrap()).unwrap();
    assert_eq!(lexer.last().unwrap().unwrap_err().opener(), Some(3..4));
}

#[test]
fn a_checkpoint_from_another_input_or_spec_is_refused_at_once() {
    let tables = tables_of(spec(r#"(name: "Any", regex: ".")"#));
    let mut lexer = tables.lex("abcd");
    lexer.next();
    let checkpoint = lexer.save();
    for text in ["éé", "abc", "abce", ""] {
        assert_eq!(tables.lex(text).try_restore(&checkpoint), Err(ControlError::ForeignCheckpoint));
    }
    let other = grammar("calc");
    assert_eq!(other.lex("abcd").try_restore(&checkpoint), Err(ControlError::ForeignCheckpoint));
    assert!(std::panic::catch_unwind(|| other.lex("abcd").restore(&checkpoint)).is_err());

    let (copy, text) = (tables.clone(), String::from("abcd"));
    assert_eq!(copy.lex(&text).try_restore(&checkpoint), Ok(()));
    assert_eq!(other.lex("1").try_restore(&generated::calc_auto::lex("1").save()), Ok(()));
}
