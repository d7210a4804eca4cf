//! Steps on the fast path: families of modes, handing over, and a parser that steers or peeks.

use lexgen_core::Backend;
use lexgen_tests::engines::{Control, Subject, by_plain_loop};
use lexgen_tests::language::{source, stepped};
use lexgen_tests::{corpus, for_all, generated};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::engines::assert_all_give;
use crate::{read, tables_of};

fn controls() -> impl Strategy<Value = Vec<Control>> {
    let control = prop_oneof![
        6 => (0..4usize).prop_map(Control::Take),
        6 => Just(Control::Peek),
        1 => Just(Control::Save),
        1 => Just(Control::Restore),
        1 => (0..3usize).prop_map(Control::Extend),
        1 => (0..3usize).prop_map(Control::Shrink),
        1 => Just(Control::Push),
        1 => Just(Control::Pop),
        1 => Just(Control::Switch),
    ];
    vec(control, 0..150)
}

fn assert_like_the_plain_loop(
    subject: &dyn Subject,
    input: &[u8],
    chunk: usize,
    controls: &[Control],
) {
    assert_all_give(subject, input, &[chunk], &by_plain_loop(subject.tables(), input));
    for mode in subject.tables().modes() {
        assert_eq!(subject.wrong_paths(mode, input), [""; 0], "from {mode:?}");
    }
    assert_eq!(subject.drive(input, controls, false), subject.drive(input, controls, true));
}

#[test]
fn random_languages_with_steps_are_lexed_as_by_the_plain_loop() {
    for_all(
        250,
        (stepped(), vec(source(), 4), 1..300usize, controls()),
        |(spec, inputs, chunk, controls)| {
            let tables = tables_of(spec);
            inputs
                .iter()
                .for_each(|input| assert_like_the_plain_loop(&&tables, input, chunk, &controls));
        },
    );
}

#[test]
fn modules_of_random_languages_are_steered_as_the_plain_loop_is() {
    for (index, spec) in corpus::languages().iter().enumerate() {
        println!("{spec}");
        let module = generated::modules(&format!("language-{index}"))[0];
        for_all(30, (source(), controls()), |(input, controls)| {
            assert_like_the_plain_loop(module, &input, 70, &controls);
        });
    }
}

#[test]
fn the_usual_steps_never_leave_the_fast_path() {
    let text =
        "let x = f(a, [1, 2]) + x / \"b\" \n\n  g(x) // c\n  y = /r/ + { z: 3 }\n".repeat(50);
    for subject in generated::modules("semicolons") {
        assert_like_the_plain_loop(subject, text.as_bytes(), 50, &[]);
        assert!(subject.steps(text.as_bytes()) < 20);
        assert!((&subject.tables()).steps(text.as_bytes()) < 20);
    }
}

#[test]
fn modes_that_cut_text_alike_share_one_scanner() {
    for spec in ["tests/specs/semicolons.ron", "grammars/toml.ron", "grammars/python312.ron"] {
        let module = lexgen_core::compile(read(spec)).unwrap().to_rust(Backend::Auto);
        assert_eq!(module.matches("take_slice").count(), 1, "{spec}");
    }
}

#[test]
fn held_text_is_passed_over_only_where_no_match_could_end_it() {
    let held = select(
        &[
            "[^*]+", "[^*/]+", r"[^*]", r"\*", "[*/]", r"\*[^/]", r"[^*]*\*", r"a+b?", "[^é]+",
            r"\b[ab]", "/+a",
        ][..],
    );
    let other = select(
        &[
            r#"literal: "/*", more: true, then: Push("inner")"#,
            r#"name: "Word", regex: "ab+|é""#,
            r#"regex: " +", skip: true"#,
        ][..],
    );
    let text = r"(/\*|\*/|\*|/|a|b| |é|[ab ]{30,40}){0,60}";
    for_all(500, (vec(held, 1..4), vec(other, 0..2), text), |(held, others, text)| {
        let held = held.iter().map(|pattern| format!("(regex: {pattern:?}, more: true),"));
        let rules: String = others.iter().map(|rule| format!("({rule}),")).chain(held).collect();
        let tables = tables_of(format!(
            r#"(name: "Held", rules: [(literal: "/*", more: true, then: Push("inner")), (name: "Any", regex: ".")],
            modes: {{"inner": [(name: "Comment", literal: "*/", then: Pop), {rules}]}})"#
        ));
        assert_like_the_plain_loop(&&tables, text.as_bytes(), 50, &[]);
    });
}
