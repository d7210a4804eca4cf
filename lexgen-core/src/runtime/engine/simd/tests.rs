//! Compares each kernel with the portable one. Each input has an allocation of its own, so valgrind
//! sees any overrun.

use super::Simd;
use super::kernel::{Job, Kernel, skip_bytewise};
use super::masks::{Masks, WINDOW};
use super::portable::Portable;
use crate::automaton::runs::ByteSet;
use crate::automaton::tables::Tables;
use crate::runtime::TokenList;
use crate::runtime::engine::lanes::hooks::{lane_use_by, with_lanes_of};

const RULES: &str = r#"
    (name: "If", literal: "if"), (name: "Int", regex: "[0-9]+"), (name: "Dots", regex: r"\.|\.\.\.|->|-"),
    (name: "Text", regex: r"'([^'\\\n]|\\.)*'"), (name: "Line", regex: "//.*"),
    (regex: r"/\*(?~\*/)\*/", skip: true), (regex: "[ \n]+", skip: true),"#;

/// With names that may hold some characters outside ASCII, and all.
fn tables() -> [Tables; 2] {
    [r"[\p{L}_]\w*", r"[^\x00-`{-\x7F][^\x00-/:-`{-\x7F]*"].map(|name| {
        let spec = format!(r#"(name: "T", rules: [{RULES} (name: "Word", regex: r"{name}")])"#);
        crate::compile(spec).unwrap().into_tables()
    })
}

fn text(len: usize) -> Box<[u8]> {
    let pieces = "if,ab,ifs,1,23, , ,\n,.,..,-,>,','x y',\\,/*,//,*/,*,é,語,?,longer_than_a_key";
    let pieces: Vec<&str> = pieces.split(',').collect();
    let random = std::iter::successors(Some(len as u64), |seed| {
        Some(seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407))
    });
    let chosen = random.map(|number| pieces[(number >> 33) as usize % pieces.len()]);
    chosen.flat_map(str::bytes).take(len).collect()
}

struct Members([u8; 32], ByteSet);

impl Job for Members {
    type Output = [u32; 2];

    fn run<K: Kernel>(self, kernel: K) -> [u32; 2] {
        [kernel.members(&self.0, &self.1), kernel.wide(&self.0)]
    }
}

#[test]
fn every_byte_is_found_in_just_its_own_sets() {
    for (member, first) in (0..0x80).flat_map(|it| (0..=255).step_by(31).map(move |at| (it, at))) {
        let bytes = std::array::from_fn(|at| u8::wrapping_add(first, at as u8));
        let job = || Members(bytes, ByteSet::EMPTY.with(member));
        Simd::available().for_each(|simd| assert_eq!(simd.run(job()), job().run(Portable)));
    }
}

#[test]
fn windows_are_classified_alike_at_every_place_and_length() {
    for tables in tables() {
        let sets = &tables.plans.plans[0].run_bytes;
        for len in 0..WINDOW + 20 {
            let text = text(len);
            for (pos, is_whole) in (0..=len).flat_map(|pos| [(pos, false), (pos, true)]) {
                let mut outcomes = Simd::available().map(|simd| {
                    let mut masks = Masks::new(is_whole);
                    masks.leave_for(pos);
                    (simd.classify(&mut masks, sets, &text), masks)
                });
                let twin = outcomes.next().unwrap();
                outcomes.for_each(|outcome| assert_eq!(outcome, twin));
            }
        }
    }
}

#[test]
fn runs_end_where_the_byte_loop_stops_or_past_harmless_bridges() {
    let [tables, _] = tables();
    for (run, len) in tables.runs.runs.iter().flat_map(|run| (0..100).map(move |len| (run, len))) {
        let text = text(len);
        for (simd, pos) in Simd::available().flat_map(|simd| (0..=len).map(move |at| (simd, at))) {
            let end = simd.skip_run(&text, pos, run, run.wide);
            let mut twin = skip_bytewise(&text, pos, run, run.wide);
            while twin < end && run.bridges.contains(text[twin]) {
                assert!(run.harmless.contains(text[twin + 1]));
                twin = skip_bytewise(&text, twin + 1, run, run.wide);
            }
            assert_eq!(end, twin);
        }
    }
}

#[test]
fn whole_inputs_are_lexed_as_by_the_plain_loop() {
    for tables in tables() {
        for text in (0..200).map(text) {
            let mut plain = tables.lex_bytes(&text);
            plain.force_plain();
            for simd in Simd::available() {
                let mut lexer = tables.lex_bytes(&text);
                lexer.force_simd(simd);
                assert!(lexer.eq(plain.clone()));
            }
        }
    }
}

#[test]
fn lanes_list_what_the_plain_loop_does() {
    for (tables, simd) in tables().iter().flat_map(|it| Simd::available().map(move |by| (it, by))) {
        let used = lane_use_by(|| {
            for (text, width) in (0..200).map(|it| (text(it * 7), 1 + it % 150)) {
                let (mut lexer, mut plain) = (tables.lex_bytes(&text), tables.lex_bytes(&text));
                lexer.force_simd(simd);
                plain.force_plain();
                let [list, expected] = [lexer, plain].map(|lexer| {
                    let mut list = TokenList::new();
                    with_lanes_of(width, || lexer.collect_into(&mut list)).unwrap();
                    list
                });
                assert_eq!(list, expected);
            }
        });
        assert!(used.taken > used.stepped / 10, "{used:?}");
    }
}
