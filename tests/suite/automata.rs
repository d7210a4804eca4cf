//! The size of automata, and the limits on it.

use lexgen_core::{Backend, Code, Limits, compile, compile_with};

use crate::{read, shown, spec, tables_of};

fn one_rule(pattern: &str) -> String {
    spec(&format!("(name: \"Big\", regex: {pattern:?})"))
}

/// { u#w#v$w : w is k bits; u, v over 0, 1 and # }, from section 5.2 of Owens, Reppy and Turon.
#[test]
fn the_papers_language_minimises_to_the_published_sizes() {
    for (k, derived, minimal) in [(2, 147, 106), (3, 4370, 3057)] {
        let words = (0..1 << k).map(|w| format!(r"[01#]*#{w:0k$b}#[01#]*\${w:0k$b}"));
        let stats = compile(one_rule(&words.collect::<Vec<_>>().join("|"))).unwrap().stats();
        assert_eq!((stats.derivative_states, stats.minimal_states), (derived, minimal));
    }
}

#[test]
fn states_that_can_never_accept_are_pruned() {
    let stats = compile(one_rule("x|a(b*{&}(bb)*b{&}(bb)*)")).unwrap().stats();
    assert!(stats.derivative_states > 2);
    assert_eq!((stats.minimal_states, stats.byte_classes), (2, 2));
}

#[test]
fn neighbouring_counts_merge() {
    assert!(compile(one_rule("[01]{0,15}1[01]{0,15}")).unwrap().stats().derivative_states < 300);
}

#[test]
fn the_same_spec_always_gives_the_same_bytes() {
    let text = read("grammars/rust.ron");
    let [first, second] = [text.clone(), format!("\u{FEFF}{}", text.replace('\n', "\r\n"))]
        .map(|text| compile(text).unwrap());
    assert!(
        first.to_lxt() == second.to_lxt()
            && first.to_rust(Backend::Auto) == second.to_rust(Backend::Auto)
    );
}

#[test]
fn each_limit_refuses_and_names_what_is_at_fault() {
    let doubling: String =
        (1..=40).map(|it| format!(r#""f{it}": "{{f{0}}}{{f{0}}}","#, it - 1)).collect();
    let chain: String = (1..=5000).map(|it| format!(r#""f{it}": "{{f{}}}","#, it - 1)).collect();
    let with_fragments = |all: &str, last| {
        one_rule(last).replace("rules", &format!(r#"fragments: {{"f0": "a", {all}}}, rules"#))
    };
    let mut limits = Limits::default();
    (limits.states, limits.work) = (20_000, 4_000_000);
    for (spec, message) in [
        (
            spec(r#"(name: "Small", regex: "[ab]+"), (name: "Big", regex: "[ab]*a[ab]{40}")"#),
            "rule `Big` needs too many states",
        ),
        (one_rule("x(?=[ab]*a[ab]{40}c)"), "rule `Big` needs too many states"),
        (one_rule(&"a?b?".repeat(50_000)), "rule `Big` takes too much work to compile"),
        (one_rule(&("(".repeat(100_000) + &")".repeat(100_000))), "nested too deeply"),
        (one_rule(&format!("a{}", "*".repeat(100_000))), "nested too deeply"),
        (one_rule("a{9876543210}"), "this count is too large"),
        (
            with_fragments(&doubling, "{f40}"),
            "rule `Big` is too large with its fragments written out",
        ),
        (with_fragments(&chain, "{f5000}"), "nested too deeply"),
        (one_rule(&format!("[{}]", r"\p{L}".repeat(100_000))), "too many large classes"),
        (" ".repeat(5 << 20), "the spec is too large"),
    ] {
        let errors = compile_with(spec, &limits).unwrap_err();
        assert!(
            errors.iter().any(|it| it.code == Code::LimitExceeded && it.message.contains(message)),
            "{errors}"
        );
        assert!(errors.to_string().len() < 100_000);
    }
}

#[test]
fn raised_limits_overflow_no_stack() {
    let mut limits = Limits::default();
    limits.nesting = usize::MAX;
    let pattern = "(?:a|b".repeat(20_000) + &")".repeat(20_000);
    assert_eq!(compile_with(one_rule(&pattern), &limits).unwrap().tables().lex("bba").count(), 1);
    assert!(
        compile(spec(&format!("(name: {}{})", "[".repeat(100_000), "]".repeat(100_000)))).is_err()
    );
    let long = "ab".repeat(10_000);
    assert_eq!(shown(&tables_of(one_rule(&long)), &long), format!("Big({long})"));
}
