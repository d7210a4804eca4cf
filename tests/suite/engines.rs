//! Every engine gives the right items.

use lexgen_core::runtime::Tables;
use lexgen_tests::engines::{Items, Subject, by_plain_loop};
use lexgen_tests::{corpus, for_all, generated, model, oracle, share_of};
use proptest::collection::vec;

use crate::{shown, spec, tables_of};

pub fn assert_all_give(subject: &dyn Subject, input: &[u8], chunks: &[usize], expected: &Items) {
    for (way, items) in subject.lex_every_way(input, chunks) {
        let at = items.iter().zip(expected).take_while(|(a, b)| a == b).count();
        assert_eq!(items.get(at), expected.get(at), "item {at} by {way}");
    }
}

#[test]
fn the_cases_pass_from_specs_tables_and_generated_modules() {
    for case in corpus::cases() {
        println!("{}", case.name);
        let compiled = lexgen_core::compile(&case.spec).unwrap();
        let loaded = Tables::from_bytes(&compiled.to_lxt()).unwrap();
        let expected = by_plain_loop(&loaded, &case.input);
        let outline = expected.iter().map(|(what, start, end)| (what.clone().ok(), *start, *end));
        assert_eq!(outline.collect::<Vec<_>>(), case.items);
        let long = case.input.repeat(share_of(20_000) / case.input.len().max(1));
        let long_items = by_plain_loop(&loaded, &long);
        let modules = if case.has_modules { generated::modules(&case.name) } else { Vec::new() };
        for subject in [&compiled.tables() as &dyn Subject, &&loaded].into_iter().chain(modules) {
            assert_all_give(subject, &case.input, &[1], &expected);
            assert_all_give(subject, &long, &[4099, 1], &long_items);
        }
    }
}

#[test]
fn random_specs_lex_as_the_oracle_does() {
    for_all(
        600,
        (model::spec(), vec(model::input(6, 12), 6), vec(1..5usize, 1..4)),
        |(spec, inputs, chunks)| {
            let tables =
                Tables::from_bytes(&lexgen_core::compile(spec.to_string()).unwrap().to_lxt())
                    .unwrap();
            for input in inputs {
                let expected = oracle::lex(&spec, &input);
                assert_eq!(by_plain_loop(&tables, &input), expected);
                assert_all_give(&&tables, &input, &chunks, &expected);
            }
        },
    );
}

#[test]
fn every_engine_equals_the_plain_loop_across_windows() {
    for_all(
        120,
        (model::spec_with_any_errors(), model::input(150, 700), 1..4usize, vec(1..9000usize, 1..4)),
        |(spec, input, times, chunks)| {
            let (tables, input) = (tables_of(spec), input.repeat(times));
            assert_all_give(&&tables, &input, &chunks, &by_plain_loop(&tables, &input));
        },
    );
}

#[test]
fn generated_modules_of_random_specs_lex_as_the_oracle_does() {
    for (index, spec) in corpus::random_specs().iter().enumerate() {
        println!("{spec}");
        let modules = generated::modules(&format!("random-{index}"));
        for_all(25, model::input(6, 8), |input| {
            let expected = oracle::lex(spec, &input);
            modules.iter().for_each(|&module| assert_all_give(module, &input, &[3], &expected));
        });
        for_all(2, (model::input(60, 300), model::text(60)), |(input, text)| {
            let input = [text.repeat(300).into_bytes(), input].concat();
            let expected = by_plain_loop(modules[0].tables(), &input);
            modules.iter().for_each(|&module| assert_all_give(module, &input, &[5000], &expected));
        });
    }
}

#[test]
fn very_long_tokens_come_out_whole() {
    for len in [7_900, 57_000, 65_530, 66_000, 200_000] {
        let text = format!("{}\"{}\" 1", "[1,2], ".repeat(2000), "é".repeat(len / 2));
        for module in generated::modules("json") {
            let expected = by_plain_loop(module.tables(), text.as_bytes());
            assert_eq!(expected[12_000], (Ok("String".into()), 14_000, 14_002 + len));
            assert_all_give(module, text.as_bytes(), &[50_000], &expected);
        }
    }
}

#[test]
fn automata_with_many_keywords_or_classes_lex_alike() {
    let word = |index: usize, first: u32, letters: usize| -> String {
        (1..9)
            .map(|at| {
                char::from_u32(first + ((index * at * 7919 + index / (at * at)) % letters) as u32)
                    .unwrap()
            })
            .collect()
    };
    for (count, first, letters) in [(4000, 'a' as u32, 26), (300, '一' as u32, 700)] {
        let words: Vec<String> = (0..count).map(|index| word(index, first, letters)).collect();
        let rules: String = words
            .iter()
            .enumerate()
            .map(|(index, word)| format!("(name: \"K{}\", literal: {word:?}),", index % 500))
            .collect();
        let tables = tables_of(spec(
            &(rules + r#"(name: "Word", regex: r"\b\w+"), (regex: " ", skip: true)"#),
        ));
        let text = words.join(" ") + &words.join("x ");
        let expected = by_plain_loop(&tables, text.as_bytes());
        assert_eq!((expected[1].0.as_deref(), expected.len()), (Ok("K1"), 2 * count - 1));
        assert_all_give(&&tables, text.as_bytes(), &[1000], &expected);
    }
}

#[test]
fn a_bytes_spec_may_tell_all_bytes_apart() {
    let rules: String =
        (0..=255).map(|byte| format!("(name: \"B{byte}\", regex: r\"\\x{byte:02x}+\"),")).collect();
    let tables = tables_of(format!("(name: \"All\", input: Bytes, rules: [{rules}])"));
    let input: Vec<u8> = (0..20_000).map(|at| (at / 2) as u8).collect();
    let expected =
        (0..10_000).map(|at| (Ok(format!("B{}", at % 256)), 2 * at, 2 * at + 2)).collect();
    assert_all_give(&&tables, &input, &[777], &expected);
}

#[test]
fn a_push_past_the_depth_limit_is_an_error_and_pushes_nothing() {
    let tables = tables_of(spec(
        r#"(name: "In", literal: "(", then: Push("main")), (name: "Out", literal: ")", then: Pop)"#,
    ));
    let expected = "In(() ".repeat(255) + "!(() " + &"Out()) ".repeat(255) + "!())";
    assert_eq!(shown(&tables, &("(".repeat(256) + &")".repeat(256))), expected);
}

#[test]
fn text_after_a_skipped_byte_order_mark_is_at_the_start() {
    let tables =
        tables_of(spec(r#"(name: "First", regex: r"\A#"), (name: "Hash", literal: "\x23")"#));
    assert_eq!(shown(&tables, "\u{FEFF}##"), "First(#) Hash(#)");
}

#[test]
fn lexers_are_small_and_tables_are_shareable() {
    fn shareable<T: Send + Sync + 'static>() {}
    shareable::<(Tables, lexgen_core::Compiled, lexgen_core::Regex, lexgen_core::runtime::LexError)>(
    );
    assert!(size_of::<lexgen_core::runtime::Lexer<'_, &Tables>>() <= 384);
    assert!(size_of::<Option<lexgen_core::runtime::Item<lexgen_core::runtime::KindId>>>() <= 56);
    assert_eq!(std::mem::offset_of!(lexgen_core::runtime::LexError, start), 0);
}
