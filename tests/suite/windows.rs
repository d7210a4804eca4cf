//! The window scanner, on the shipped grammars and on random specs that look like real languages.

use lexgen_tests::engines::{Subject, by_plain_loop};
use lexgen_tests::language::source;
use lexgen_tests::{corpus, for_all, generated, is_thorough, language, skeleton};
use proptest::collection::vec;
use proptest::sample::{select, subsequence};
use proptest::strategy::Strategy;

use crate::engines::assert_all_give;
use crate::{grammar, read, spec, tables_of};

#[test]
fn random_languages_are_lexed_as_by_the_plain_loop() {
    for_all(400, (language::spec(), vec(source(), 8), 1..300usize), |(spec, inputs, chunk)| {
        let tables = tables_of(spec);
        for input in inputs {
            assert_all_give(&&tables, &input, &[chunk], &by_plain_loop(&tables, &input));
        }
    });
}

#[test]
fn random_words_are_lexed_as_by_the_plain_loop() {
    let head =
        select(&["", "a", "ab", "_", "_a", "A", "ba1", "aaaaaaaab", "[ab]", "(?i-u:ab)"][..]);
    let tail =
        select(&["b", "1", r"\w*", r"[a-z]\w*", r"[^\Wb]\w*", "[ab1]+", "[A-Za-z0-9_]*", "é"][..]);
    let name = select(
        &[
            r"[\w--\d]\w*",
            "[A-Za-z_][A-Za-z0-9_]*",
            r"[^\x00-@\[-^`{-\x7F][^\x00-/:-@\[-^`{-\x7F]*",
        ][..],
    );
    let text = "([abAB_1zé]{1,4} |a{7,9}[b1]{0,2} ){100}";
    for_all(300, (vec((head, tail), 1..5), name, text), |(parts, name, text)| {
        let patterns = parts.iter().map(|(head, tail)| format!("{head}{tail}"));
        let rule = |(index, pattern)| format!("(name: \"K{index}\", regex: {pattern:?}),");
        let rules: String =
            patterns.chain([name, " +", "."].map(String::from)).enumerate().map(rule).collect();
        let tables = tables_of(spec(&rules));
        assert_all_give(
            &&tables,
            text.as_bytes(),
            &[100],
            &by_plain_loop(&tables, text.as_bytes()),
        );
    });
}

#[test]
fn strings_and_numbers_in_a_spec_with_no_names_are_lexed_as_by_the_plain_loop() {
    let patterns = [
        r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e-?[0-9]+)?",
        "[0-9]+",
        r"[0-9]+\.[0-9]*",
        r"\.[0-9]+",
        r"0[0-7]+",
        r"[0-9]+(?!\.)",
        r"-[1-9][0-9]*(\.[0-9a-f]+)?",
        r#""[^"]*""#,
        r#""([^"\\\n]|\\.)+""#,
        r#""([^"]|"")*""#,
        r#""[ -!#-~]*""#,
        "'[^'é]*'e?",
        "#.*",
        "[-.,e]",
        r"\x00",
    ];
    let text =
        r#"(-|0|[1-9]{1,3}|[0-9]{15,70}|\.|e|,| | |\n|"|"[a-f é]{0,40}"|'|\\|#|é|\x00){0,150}"#;
    let chosen = subsequence(patterns.to_vec(), 1..6).prop_shuffle();
    for_all(600, (chosen, text, 1..300usize), |(patterns, text, chunk)| {
        let rule = |(index, pattern)| format!("(name: \"K{index}\", regex: {pattern:?}),");
        let rules: String = patterns.into_iter().enumerate().map(rule).collect();
        let tables = tables_of(spec(&(rules + r#"(regex: "[ \n]+", skip: true)"#)));
        assert_all_give(
            &&tables,
            text.as_bytes(),
            &[chunk],
            &by_plain_loop(&tables, text.as_bytes()),
        );
    });
}

#[test]
fn the_shipped_grammars_are_lexed_rightly_on_any_mix_of_pieces() {
    for name in ["c", "json", "lua", "python", "rust", "sql", "template"] {
        let module = generated::modules(name)[0];
        for_all(100, source(), |input| {
            assert_all_give(module, &input, &[100], &by_plain_loop(module.tables(), &input));
        });
    }
}

#[test]
fn slices_and_blanks_longer_than_many_windows_come_out_whole() {
    let tables = grammar("c");
    for unit in ["a", " ", "1", "=", "\"a\"", "\\\n"] {
        for (times, quote) in [(62, ""), (63, ""), (64, ""), (8190, ""), (9000, "\""), (70_000, "")]
        {
            let text = format!("x {quote}{}{quote} y", unit.repeat(times));
            assert_all_give(
                &&tables,
                text.as_bytes(),
                &[5000],
                &by_plain_loop(&tables, text.as_bytes()),
            );
        }
    }
}

#[test]
fn blanks_that_a_rule_may_take_in_are_lexed_as_by_the_plain_loop() {
    let taker = select(&[r"[ \t]*\n", " +é", " +$", r" +(?=;)", r"\t+ ;", "^ +#", " {3}a"][..]);
    let text = r"( {0,3}(a|ab|;|\t|\n|é|#)| {60,70}| ab){0,60} {0,2}";
    for_all(400, (vec(taker, 1..3), text, 1..200usize), |(takers, text, chunk)| {
        let rule = |(index, pattern)| format!("(name: \"K{index}\", regex: {pattern:?}),");
        let rules: String = takers.into_iter().enumerate().map(rule).collect();
        let rest = r#"(regex: r"[ \t]+", skip: true),
            (name: "Name", regex: "[a-z]+"), (name: "Sign", regex: "[;é#\n]")"#;
        let tables = tables_of(spec(&(rules + rest)));
        let input = text.as_bytes();
        assert_all_give(&&tables, input, &[chunk], &by_plain_loop(&tables, input));
    });
}

#[test]
fn a_keyword_that_goes_on_past_its_word_is_found_whatever_follows() {
    for longer in ["order by", "order(", "orderliness"] {
        let tables = tables_of(spec(&format!(
            r#"(regex: " +", skip: true), (name: "Longer", literal: {longer:?}),
            (name: "Order", literal: "order"), (name: "Name", regex: "[a-z]+"), (name: "Sign", regex: ".")"#
        )));
        let input = "order by order( order orderliness other by other( ".repeat(4).into_bytes();
        assert_all_give(&&tables, &input, &[100], &by_plain_loop(&tables, &input));
    }
}

#[test]
fn no_name_is_taken_for_a_vacant_slot_of_the_keywords() {
    let tables = tables_of(
        r#"(name: "Test", input: Bytes, rules: [(name: "If", literal: "if"),
        (name: "Name", regex: r"[a-z\x80-\xFF]+"), (name: "Other", regex: r"[\x00 ]")])"#,
    );
    let input = [&[0xFF; 8][..], b" \0", &[0xFF; 7], b" "].concat().repeat(5);
    assert_all_give(&&tables, &input, &[100], &by_plain_loop(&tables, &input));
}

#[test]
fn ordinary_source_never_leaves_the_fast_path() {
    let text = read("lexgen-core/src/compiler/term/construct.rs");
    generated::modules("rust").iter().for_each(|it| assert!(it.steps(text.as_bytes()) < 100));
}

#[test]
fn thousands_of_keywords_in_any_case_are_all_found() {
    let word = |index: usize| format!("k{}w{}", index * 7919 % 10_007, "x".repeat(index % 5));
    let rule = |it| format!("(name: \"K{it}\", literal: {:?}, ignore_ascii_case: true),", word(it));
    let keywords: String = (0..2500).map(rule).collect();
    let rest = r#"(regex: " +", skip: true), (name: "Name", regex: "[A-Za-z][A-Za-z0-9]*")"#;
    let tables = tables_of(spec(&(keywords + rest)));
    let forms = |it| format!("{0} {1} {0}y ", word(it), word(it).to_uppercase());
    let text: String = (0..2500).map(forms).collect();
    let kinds: Vec<usize> = tables.lex(&text).map(|item| item.unwrap().kind.index()).collect();
    assert!(kinds.into_iter().eq((0..2500).flat_map(|it| [it, it, 2500])));
}

#[test]
fn no_byte_outside_ascii_is_taken_for_the_one_without_its_high_bit() {
    let tables = tables_of(
        r#"(name: "Test", input: Bytes, rules: [(regex: " +", skip: true),
        (name: "If", literal: "if"), (name: "Int", literal: "int"), (name: "Del", regex: r"i\x7F"),
        (name: "Name", regex: r"[a-z\x7F-\xFF]+")])"#,
    );
    for word in [&b"if"[..], b"int", b"i\x7F"] {
        for (at, byte) in (0..word.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
            let mut input = [word, b" "].concat();
            input[at] = byte;
            assert_all_give(&&tables, &input, &[100], &by_plain_loop(&tables, &input));
        }
    }
}

/// One state in `every` is visited, or with `LEXGEN_THOROUGH` forty times as many.
fn assert_skeleton_passes(subject: &dyn Subject, every: usize) {
    let every = if is_thorough() { every.div_ceil(40) } else { every };
    skeleton::for_each_input(subject.tables(), every, |mode, input| {
        let wrong = subject.wrong_paths(mode, input);
        assert!(wrong.is_empty(), "{wrong:?} in {mode:?} on \"{}\"", input.escape_ascii());
    });
}

#[test]
fn a_mode_that_is_only_included_gets_no_window_and_can_still_be_entered() {
    let module = lexgen_core::compile(crate::read("grammars/sql.ron")).unwrap();
    assert_eq!(module.to_rust(lexgen_core::Backend::Auto).matches("take_slice").count(), 1);
    let text = crate::read("grammars/samples/sql.sql").repeat(9);
    let common = generated::sql_auto::modes::COMMON;
    assert_eq!(generated::modules("sql")[0].wrong_paths(common, text.as_bytes()), [""; 0]);
}

fn shipped_grammars() -> impl Iterator<Item = &'static dyn Subject> {
    let paths = corpus::files("grammars", "ron").into_iter();
    paths.map(|path| generated::modules(path.file_stem().unwrap().to_str().unwrap())[0])
}

#[test]
fn every_byte_after_every_state_of_the_shipped_grammars_as_modules() {
    shipped_grammars().for_each(|module| assert_skeleton_passes(module, 37));
}

#[test]
fn every_byte_after_every_state_of_the_shipped_grammars_as_tables() {
    // The modules have the same plans, and are checked on more states.
    shipped_grammars().for_each(|module| assert_skeleton_passes(&module.tables(), 317));
}

#[test]
fn every_byte_after_every_state_of_random_languages_as_tables() {
    for_all(15, language::spec(), |spec| assert_skeleton_passes(&&tables_of(spec), 7));
}

#[test]
fn modules_of_random_languages_lex_as_the_plain_loop_does() {
    for (index, spec) in corpus::languages().iter().enumerate() {
        println!("{spec}");
        let module = generated::modules(&format!("language-{index}"))[0];
        assert_skeleton_passes(module, 3);
        for_all(30, source(), |input| {
            assert_all_give(module, &input, &[100], &by_plain_loop(module.tables(), &input));
        });
    }
}
