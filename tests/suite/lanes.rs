//! Lanes: the same items as the plain loop's, for the text that they should take and for what misleads them.
//!
//! `Subject::lex_every_way` runs narrow lanes too, so every case and every random spec tries them.

use lexgen_core::internals::{LaneUse, lane_use_by, with_lanes_of};
use lexgen_core::runtime::{
    AllPieces, Batches, Columns, MAX_MODE_DEPTH, ModeId, Steer, Stream, Tables, TokenList,
    TokensOnly,
};
use lexgen_tests::engines::{Subject, counted};
use lexgen_tests::language::{self, source};
use lexgen_tests::{corpus, for_all, model};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{grammar, read, spec, spec_with, tables_of};

const WORDS: &str = r#"(name: "Word", regex: r"[\p{L}_]\w*"), (regex: r"\s+", skip: true), (name: "Sign", regex: "[;=]"),"#;

fn widths() -> impl Strategy<Value = usize> {
    prop_oneof![3 => 1..12usize, 1 => 12..200usize]
}

fn assert_right_from_each_mode(tables: &Tables, input: &[u8], width: usize) {
    for mode in tables.modes() {
        let wrong = tables.wrong_lanes(mode, input, width);
        assert_eq!(wrong, [""; 0], "{} from {mode:?}", input.escape_ascii());
    }
}

fn use_by_a_list(tables: &Tables, input: &[u8]) -> LaneUse {
    lane_use_by(|| tables.lex_bytes(input).collect_into(&mut TokenList::new()).unwrap())
}

/// The percentage of the input that lanes take, once it is known that they take it rightly.
fn percent_taken(tables: &Tables, input: &[u8]) -> usize {
    assert_eq!(tables.wrong_lanes(ModeId::MAIN, input, 500), [""; 0]);
    100 * with_lanes_of(500, || use_by_a_list(tables, input)).taken / input.len()
}

#[test]
fn random_specs_give_the_plain_loops_items_in_narrow_lanes() {
    let inputs = vec((model::input(40, 12), widths()), 4);
    for_all(500, (model::spec_with_any_errors(), inputs), |(spec, inputs)| {
        let tables = tables_of(spec);
        inputs
            .iter()
            .for_each(|(input, width)| assert_right_from_each_mode(&tables, input, *width));
    });
}

#[test]
fn random_languages_give_the_plain_loops_items_in_narrow_lanes() {
    let specs = prop_oneof![language::spec(), language::stepped()];
    for_all(300, (specs, vec((source(), widths()), 4)), |(spec, inputs)| {
        let tables = tables_of(spec);
        inputs
            .iter()
            .for_each(|(input, width)| assert_right_from_each_mode(&tables, input, *width));
    });
}

/// Between two batches, one item is read alone or the lexer is steered to where it is.
macro_rules! assert_batches_are_right {
    ($scope:ty, $tables:expr, $input:expr, $rooms:expr, $plain:expr) => {{
        let (mut batches, mut plain) = (Batches::<$scope>::new($tables, $input), $plain);
        for (turn, &room) in $rooms.iter().cycle().enumerate() {
            let (mut labels, mut starts, mut ends) =
                (vec![None; room], vec![0; room], vec![0; room]);
            let columns = Columns { labels: &mut labels, starts: &mut starts, ends: &mut ends };
            let mut errors = Vec::new();
            let count = batches.fill(columns, |label| label, &mut errors).unwrap();
            let mut errors = errors.into_iter();
            let item = |at: usize| {
                let (start, end) = (starts[at] as usize, ends[at] as usize);
                let token = labels[at].map(|kind| lexgen_core::runtime::Token { kind, start, end });
                token.ok_or_else(|| errors.next().filter(|it| it.span() == (start..end)).unwrap())
            };
            let items: Vec<_> = (0..count).map(item).collect();
            assert_eq!(items, plain.by_ref().take(room).collect::<Vec<_>>());
            match turn % 4 {
                _ if count < room => break,
                1 => assert_eq!(batches.next(), plain.next()),
                3 => assert_eq!(batches.switch_mode(ModeId::MAIN), plain.switch_mode(ModeId::MAIN)),
                _ => assert_eq!((batches.offset(), batches.mode()), (plain.offset(), plain.mode())),
            }
        }
    }};
}

#[test]
fn batches_of_any_size_give_the_plain_loops_items() {
    let specs = prop_oneof![
        language::spec(),
        language::stepped(),
        model::spec_with_any_errors().prop_map(|it| it.to_string())
    ];
    let rooms = vec(prop_oneof![1..5usize, 70..200usize], 3);
    for_all(
        150,
        (specs, source(), model::input(40, 12), rooms, widths()),
        |(spec, source, other, rooms, width)| {
            let (tables, input) =
                (tables_of(spec), [source.clone(), other.clone()].concat().repeat(12));
            let plain = || {
                let mut lexer = tables.lex_bytes(&input);
                lexer.force_plain();
                lexer
            };
            with_lanes_of(width, || {
                assert_batches_are_right!(TokensOnly, &tables, &input, rooms, plain());
                assert_batches_are_right!(
                    AllPieces,
                    &tables,
                    &input,
                    rooms,
                    plain().with_skipped()
                );
            });
        },
    );
}

#[test]
fn batches_keep_their_lanes() {
    let (tables, text) = (grammar("c"), read("grammars/samples/c.c").repeat(40));
    let used = with_lanes_of(500, || {
        lane_use_by(|| {
            let mut batches = Batches::<TokensOnly>::new(&tables, text.as_bytes());
            let (mut labels, mut starts, mut ends) = ([None; 999], [0; 999], [0; 999]);
            let mut fill = || {
                let columns = Columns { labels: &mut labels, starts: &mut starts, ends: &mut ends };
                batches.fill(columns, |label| label, &mut Vec::new()).unwrap()
            };
            while fill() > 0 {}
        })
    });
    assert!(used.taken > text.len() * 8 / 10 && used.stepped < text.len() * 12 / 10, "{used:?}");
}

#[test]
fn a_fixed_closer_ends_its_match_at_its_first_place() {
    let rule = select(
        &[r#"name: "Text""#, "skip: true", "more: true", r#"name: "Text", then: Push("main")"#][..],
    );
    for_all(
        300,
        ("[ab>]{1,4}", rule, "[ab<>\n é]{0,200}", widths()),
        |(closer, rule, text, width)| {
            let rules = format!(
                r#"(literal: "<", until: "{closer}", {rule}), (name: "Any", regex: r"\b\w|[^<]")"#
            );
            assert_right_from_each_mode(&tables_of(spec(&rules)), text.as_bytes(), width);
        },
    );
}

#[test]
fn the_samples_of_the_shipped_grammars_are_taken_in_lanes() {
    for entry in std::fs::read_dir(corpus::path("grammars/samples")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let (tables, sample) = (grammar(name), std::fs::read_to_string(&path).unwrap());
        let text = sample.repeat(20_000 / sample.len() + 1);
        for text in [text.replace('\n', "\r\n"), format!("\u{FEFF}{text}"), text] {
            let percent = percent_taken(&tables, text.as_bytes());
            // The other samples are packed with the rare things that mislead a lane.
            let is_ordinary = ["c", "calc", "json", "python", "sql"].contains(&name);
            assert!(percent >= if is_ordinary { 90 } else { 1 }, "{name}: {percent}%");
        }
    }
}

#[test]
fn steps_held_text_anchors_and_wide_names_stay_in_lanes() {
    let comment =
        r#"(literal: "/*", more: true, then: Push("deeper")), (regex: "[^*/]+|[*/]", more: true),"#;
    for (rules, modes, line) in [
        (r#"(name: "Open", literal: "(", then: Switch("in"))"#, r#""in": [(name: "Close", regex: r"[a-z]*\)", then: Switch("main"))]"#.into(), "f(x) = y;"),
        (r#"(name: "Int", regex: "[0-9]+", then: Switch("after"))"#, r#""after": [(name: "Unit", literal: "m"), (on: NoMatch, skip: true, then: Switch("main"))]"#.into(), "x = 12m 3;"),
        (r#"(name: "Int", regex: "[0-9]+", then: Push("after"))"#, r#""after": [(name: "Unit", literal: "m"), (on: NoMatch, skip: true, then: Pop)]"#.into(), "x = 12m 3;"),
        (r#"(name: "Open", literal: "<", then: Push("text"))"#, r#""text": [(name: "Text", regex: "[^>]+"), (name: "Close", literal: ">", then: Pop)]"#.into(), "x = <a é>;"),
        (
            r#"(literal: "/*", more: true, then: Push("comment"))"#,
            format!(r#""comment": [(literal: "*/", skip: true, then: Pop), {comment}], "deeper": [(literal: "*/", more: true, then: Pop), {comment}]"#),
            "x /* a /* b */ c */ = y;",
        ),
        (r#"(literal: "/*", until: "*/", skip: true)"#, String::new(), "x /* a ** b */ = y;"),
        (r#"(name: "Heading", regex: "(?m:^)%"), (name: "Rest", literal: "%")"#, String::new(), "% x % y;"),
        (r#"(name: "Call", regex: r"![a-z]+(?=;)"), (name: "Not", regex: "![a-z]*")"#, String::new(), "!f !g;"),
        ("", String::new(), "имя = 名前;"),
    ] {
        let tables = tables_of(spec_with(&format!("{WORDS} {rules}"), &modes));
        let percent = percent_taken(&tables, format!("{line}\n").repeat(2000).as_bytes());
        assert!(percent >= 98, "{rules}: {percent}%");
    }
}

#[test]
fn what_lanes_cannot_read_does_not_cost_them_the_text_around_it() {
    let rules =
        r#"(name: "Dots", regex: r"\.|\.\.\."), (name: "Tag", regex: "@[a-z]+", trailing: ";")"#;
    let tables = tables_of(spec(&format!("{WORDS} {rules}")));
    for odd in [&b"?"[..], b"..", b"@ab;", "é×".as_bytes(), b"\xFF", b"a\xE5\x90", b"\x80\x80b"] {
        let text = [&b"some = words;\n".repeat(20), odd, b"\n"].concat().repeat(100);
        let percent = percent_taken(&tables, &text);
        assert!(percent >= 94, "{odd:?}: {percent}%");
    }
}

#[test]
fn a_block_may_start_with_a_character_that_lanes_cannot_tell_from_others() {
    // `é` and `×` share their first byte.
    let tables = tables_of(spec(WORDS));
    for width in 1..20 {
        assert_right_from_each_mode(&tables, "éa;×b;éé c;".as_bytes(), width);
    }
}

#[test]
fn the_limit_on_pushed_modes_holds_in_lanes() {
    let rules = r#"(name: "Open", literal: "(", then: Push("main")), (name: "Close", literal: ")", then: Pop),
        (literal: "<", more: true, then: Push("held")), (regex: "\n", skip: true)"#;
    let modes = r#""held": [(literal: "<", more: true, then: Push("held")), (literal: ">", more: true, then: Pop),
        (name: "Tag", literal: ".", then: Pop)]"#;
    let tables = tables_of(spec_with(rules, modes));
    for depth in MAX_MODE_DEPTH - 4..MAX_MODE_DEPTH + 2 {
        let text = "(\n".repeat(depth) + &"<<>.\n<.()\n".repeat(30) + &")\n".repeat(depth / 2);
        for width in [3, 40, 500] {
            assert_right_from_each_mode(&tables, text.as_bytes(), width);
        }
    }
}

/// Texts on which nearly every lane starts wrongly, or gets nowhere.
fn misleading(len: usize) -> Vec<(Tables, Vec<u8>)> {
    let quoted = spec(&format!(r#"{WORDS} (name: "Text", regex: "'[^']*'")"#));
    let arrows = spec(r#"(name: "Arrow", regex: "=+>"), (name: "Eq", literal: "=")"#);
    let cases = [
        (&quoted, &b"';\nx' "[..]),
        (&quoted, &[b"'", &b"a;\n".repeat(30_000)[..], b"' "].concat()),
        (&quoted, b"a?"),
        (&quoted, b"a\xFF"),
        (&arrows, b"="),
    ];
    cases.map(|(spec, unit)| (tables_of(spec), unit.repeat(len / unit.len()))).into()
}

#[test]
fn misled_lanes_read_no_byte_more_than_a_few_times() {
    for (tables, text) in misleading(200_000) {
        assert_right_from_each_mode(&tables, &text[..20_000], 64);
        let used = with_lanes_of(4096, || use_by_a_list(&tables, &text));
        assert!(used.stepped <= 3 * text.len(), "{:?}: {used:?}", &text[..4]);
    }
}

#[test]
fn lanes_give_way_where_they_do_not_pay_and_come_back() {
    for (tables, text) in misleading(2_000_000) {
        let used = lane_use_by(|| _ = tables.lex_bytes(&text).count());
        assert!(used.stepped <= text.len() / 20, "{:?}: {used:?}", &text[..4]);
        // A stream's count stops at each error, and the next begins a block again.
        let used = lane_use_by(|| _ = counted(Stream::new(&tables), &text, 50_000));
        assert!(used.stepped <= text.len() / 10, "{:?} in a stream: {used:?}", &text[..4]);
    }
    let (tables, text) = misleading(1_000_000).swap_remove(1);
    let code = b"a = b;\n".repeat(600_000);
    assert!(use_by_a_list(&tables, &[&text[..], &code].concat()).taken >= code.len() / 2);
}

#[test]
fn a_program_that_lexes_little_builds_no_table() {
    let (tables, sample) = (grammar("rust"), read("grammars/samples/rust.txt"));
    let text = sample.repeat(8_000 / sample.len() + 1);
    let uses: Vec<usize> =
        (0..100).map(|_| use_by_a_list(&tables, text.as_bytes()).stepped).collect();
    assert!(uses[0] == 0 && uses.iter().any(|&stepped| stepped > 0), "{uses:?}");
}

#[test]
fn lanes_take_fixed_memory() {
    let (tables, text) = (grammar("calc"), "1 + (x * 23)\n".repeat(300_000));
    assert!(lane_use_by(|| _ = tables.lex(&text).count()).taken > text.len() / 2);
    let peak = allocation_counter::measure(|| assert_eq!(tables.lex(&text).count(), 7 * 300_000));
    assert!(peak.bytes_max < 100_000, "{peak:?}");
}

#[test]
fn threads_share_one_table() {
    let (tables, text) = (grammar("calc"), "1 + (x * 23)\n".repeat(50_000));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(tables.lex(&text).count(), 7 * 50_000));
        }
    });
}

#[test]
fn a_list_that_is_used_again_equals_a_new_one() {
    let (tables, mut used, mut new) = (grammar("calc"), TokenList::new(), TokenList::new());
    tables.lex(&"1 ? 2 ".repeat(500)).collect_into(&mut used).unwrap();
    tables.lex("x + 1").collect_into(&mut used).unwrap();
    tables.lex("x + 1").collect_into(&mut new).unwrap();
    assert_eq!((&used, used.len(), format!("{used:?}")), (&new, 3, format!("{new:?}")));
}
