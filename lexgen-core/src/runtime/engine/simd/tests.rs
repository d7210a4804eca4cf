//! Compares each kernel with the portable one. Each input has an allocation of its own, so valgrind
//! sees any overrun.

use super::Simd;
use super::kernel::{Heads, Job, Kernel, Legend, Masks, Packed, WINDOW};
use crate::runtime::tables::Tables;
use crate::runtime::tables::hints::{Plan, Run, role};

const SPEC: &str = r#"(name: "T", rules: [
    (name: "If", literal: "if"), (name: "Word", regex: r"[\p{L}_]\w*"), (name: "Int", regex: "[0-9]+"),
    (name: "Dots", regex: r"\.|\.\.\.|->|-"), (name: "Text", regex: r"'([^'\\\n]|\\.)*'"),
    (regex: r"/\*(?~\*/)\*/", skip: true), (regex: "[ \n]+", skip: true), (name: "Line", regex: "//.*"),
])"#;

fn tables() -> Tables {
    crate::compile(SPEC).unwrap().into_tables()
}

fn random(mut seed: u64) -> impl Iterator<Item = u64> {
    std::iter::repeat_with(move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        seed ^ seed >> 32
    })
}

fn text(len: usize) -> Box<[u8]> {
    let pieces =
        "if,ab,ifs,1,23, , ,\n,.,..,-,>,','x y',\\,/*,//,*/,*,é,語,?,longer_than_a_key".split(',');
    let pieces: Vec<&str> = pieces.collect();
    let chosen = random(len as u64).map(|number| pieces[number as usize % pieces.len()]);
    chosen.flat_map(str::bytes).take(len).collect()
}

fn legend(plan: &Plan) -> Legend<'_> {
    Legend {
        roles: &plan.readings[0].roles,
        wide_roles: role::WORD | role::QUOTED,
        comment_first: plan.comment.first,
        comment_second: plan.comment.second.unwrap(),
        any_second: 0,
        comment_ends: &plan.comment.ends,
    }
}

struct Classify<'j>(&'j [u8], usize, &'j Plan);

impl Job for Classify<'_> {
    type Output = [(Masks, u64, u64); 2];

    fn run<K: Kernel>(self, kernel: K) -> Self::Output {
        let mut window = kernel.no_window();
        [self.1, self.0.len().min(self.1 + WINDOW)].map(|pos| {
            let masks = kernel.classify(&mut window, &self.0[pos..], &legend(self.2));
            (masks, kernel.prefix_parity(masks.blank), kernel.places_of(&window, b'.'))
        })
    }
}

#[test]
fn windows_are_classified_alike_for_every_byte_and_length() {
    let tables = tables();
    let plan = tables.hints.plan(0).unwrap();
    for bytes in (0..140).map(text).chain([(0..=255).collect()]) {
        for (pos, simd) in
            (0..=bytes.len()).flat_map(|pos| Simd::available().map(move |it| (pos, it)))
        {
            let classify = |simd: Simd| simd.run(Classify(&bytes, pos, plan));
            assert_eq!(classify(simd), classify(Simd::PORTABLE), "{simd:?} at {pos}");
        }
    }
}

#[test]
fn runs_end_where_a_byte_loop_does_or_at_a_bridge() {
    let tables = tables();
    let twin = |bytes: &[u8], run: &Run, wide: bool| {
        let passes = |&at: &usize| {
            let is_bridged = bytes.get(at + 1).is_some_and(|&next| run.harmless.contains(next));
            run.loops.contains(bytes[at])
                || wide && !bytes[at].is_ascii()
                || is_bridged && run.bridges.contains(bytes[at])
        };
        (0..bytes.len()).take_while(passes).count()
    };
    assert!(tables.hints.runs.len() >= 5);
    for (run, len) in tables.hints.runs.iter().flat_map(|run| (0..140).map(move |len| (run, len))) {
        let member = (0..0x80).rfind(|&byte| run.loops.contains(byte)).unwrap();
        let bytes: Box<[u8]> = std::iter::repeat_n(member, len).chain(text(len % 13)).collect();
        for (simd, wide) in Simd::available().flat_map(|simd| [(simd, false), (simd, true)]) {
            let (end, expected) = (simd.skip_run(&bytes, 0, run, wide), twin(&bytes, run, wide));
            assert!(
                end == expected || end < expected && run.bridges.contains(bytes[end]),
                "{simd:?}"
            );
        }
    }
}

struct Pack<'j>(u64, &'j Plan);

impl Job for Pack<'_> {
    type Output = ();

    fn run<K: Kernel>(self, kernel: K) {
        let (bits, text) = (self.0, (100..165).collect::<Vec<u8>>());
        let mut window = kernel.no_window();
        kernel.classify(&mut window, &text, &legend(self.1));
        let ([mut starts, mut ends], [mut firsts, mut seconds, mut nexts]) =
            ([[0; WINDOW]; 2], [[0; WINDOW]; 3]);
        let out = Packed {
            starts: &mut starts,
            ends: &mut ends,
            firsts: &mut firsts,
            seconds: &mut seconds,
            nexts: &mut nexts,
        };
        kernel.pack(&window, 100, bits, bits, out);
        for (index, place) in
            (0..64).filter(|bit| bits >> bit & 1 == 1).map(|bit| 100 + bit).enumerate()
        {
            assert_eq!([starts[index], ends[index]], [u16::from(place); 2]);
            assert_eq!([firsts[index], seconds[index] - 1, nexts[index]], [place; 3]);
        }
    }
}

#[test]
fn bits_become_their_positions_and_bytes() {
    let tables = tables();
    for bits in random(1).take(300).flat_map(|bits| [bits, bits & bits >> 9]).chain([0, u64::MAX]) {
        Simd::available().for_each(|simd| simd.run(Pack(bits, tables.hints.plan(0).unwrap())));
    }
}

struct Screening<'j>(Heads<'j>, &'j Plan);

impl Job for Screening<'_> {
    type Output = (u64, [u8; WINDOW]);

    fn run<K: Kernel>(self, kernel: K) -> Self::Output {
        let mut actions = [0; WINDOW];
        (kernel.screen(self.0, &self.1.screen, 2, &mut actions), actions)
    }
}

#[test]
fn slices_are_screened_alike() {
    let tables = tables();
    for len in 300..400 {
        let text = text(len);
        let column =
            |from: usize| -> [u8; WINDOW] { text[from..from + WINDOW].try_into().unwrap() };
        let lengths = column(200).map(|byte| 1 + byte % 8 % (len % 8 + 1) as u8);
        let firsts = column(0).map(|byte| byte & 0x7F);
        let heads =
            Heads { firsts: &firsts, seconds: &column(1), nexts: &column(100), lengths: &lengths };
        let screen = |simd: Simd| simd.run(Screening(heads, tables.hints.plan(0).unwrap()));
        Simd::available().for_each(|simd| assert_eq!(screen(simd), screen(Simd::PORTABLE)));
    }
}

#[test]
fn every_kernel_lexes_as_the_plain_loop_does_at_every_length() {
    let tables = tables();
    for bytes in (0..300).chain([1000, 5000, 20_000]).map(text) {
        let mut plain = tables.lex_bytes(&bytes);
        plain.force_plain();
        let expected: Vec<_> = plain.collect();
        for simd in Simd::available() {
            let mut lexer = tables.lex_bytes(&bytes);
            lexer.force_cut(simd);
            assert_eq!(lexer.collect::<Vec<_>>(), expected, "{simd:?}, {} bytes", bytes.len());
        }
    }
}
