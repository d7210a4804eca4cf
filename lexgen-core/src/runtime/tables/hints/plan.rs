//! Makes a [`Plan`] for each mode that suits one.

use alloc::vec::Vec;

use super::dictionary::{Entry, Hashed, KEY_LEN, RESERVED_WORDS, WordFinder, hash};
use super::meaning::{Buckets, Verdict};
use super::numbers::Numbers;
use super::screen::{Verdicts, screen};
use super::shapes::{Commenting, Mode, Quoting, Roles, Shapes};
use super::{CASE_BIT, FRACTION, LineComment, Plan, Reading, Word, role};
use crate::runtime::tables::automaton::Automaton;
use crate::runtime::tables::ids::ModeId;
use crate::runtime::tables::walker::{Bytes, Walker, bytes_where, has, members};

/// Only this many modes are tried, the first in the spec, since each plan takes some kilobytes.
const MOST_MODES: usize = 16;

/// No valid text has this byte, and elsewhere the comment is not wide and so is scanned.
const NO_COMMENT: LineComment =
    LineComment { first: 0xFF, second: None, ends: [0xFF; 16], wide: false, skipped: None };

pub(crate) struct Plans {
    pub plans: Vec<Plan>,
    pub numbers: Vec<u8>,
    pub slots: Vec<u16>,
    pub words: Vec<Word>,
}

pub(crate) fn find_plans(automaton: &Automaton) -> Plans {
    let walker = Walker::new(automaton);
    let mut all = Plans {
        plans: Vec::new(),
        numbers: Vec::new(),
        slots: Vec::new(),
        words: RESERVED_WORDS.into(),
    };
    for mode in 0..automaton.modes.len().min(MOST_MODES) {
        let plan = all.plan(&Mode::new(&walker, ModeId(mode as u8)));
        all.numbers.push(if plan.is_some() { all.plans.len() as u8 + 1 } else { 0 });
        all.plans.extend(plan);
    }
    all
}

impl Plans {
    /// `None` if no slice could be named.
    fn plan(&mut self, mode: &Mode<'_>) -> Option<Plan> {
        let shapes = Shapes::new(mode);
        let roles = shapes.roles;
        let folds = ignores_case(mode.walker, roles.word)
            && members(roles.right).all(|byte| byte != b' ' && !has(roles.right, byte ^ CASE_BIT));
        let numbers = Numbers::new(mode, &shapes);
        let verdicts = verdicts(mode, &shapes, &numbers, folds);
        let Verdicts { defaults, entries, .. } = &verdicts;
        let kind_count = mode.walker.automaton.kinds.len();
        let all = || defaults.iter().chain(entries.iter().map(|it| &it.verdict)).flatten();
        all().next()?;
        let exits = all().chain(&shapes.skipped_blanks).map(|it| it.exits).collect();
        let buckets = Buckets::new(exits, kind_count, u16::BITS);

        // The first byte keeps its case, so that it still tells a word from a sign.
        let case_bits = if folds { u64::from_le_bytes([CASE_BIT; 8]) << 8 } else { 0 };
        let key_masks: [u64; KEY_LEN + 1] =
            core::array::from_fn(|len| ((1u128 << (8 * len)) - 1) as u64 & !case_bits);
        let first_word = self.words.len();
        self.words.extend(entries.iter().map(|Entry { text, verdict }| {
            let bytes = text.iter().rev().fold(0, |key, &byte| key << 8 | u64::from(byte));
            Word {
                key: bytes & key_masks[text.len()],
                meaning: buckets.encode(*verdict),
                on_miss: 0,
            }
        }));
        let Hashed { multiplier, slot_bits, slots } = hash(&self.words, first_word);
        let first_slot = self.slots.len();
        self.slots.extend(slots);

        Some(Plan {
            readings: [shapes.quotings.first(), shapes.quotings.last()]
                .map(|quoting| reading(&roles, quoting, verdicts.wide_letter)),
            comment: shapes.commenting.as_ref().map_or(NO_COMMENT, |it| line_comment(it, &buckets)),
            has_names: shapes.name.is_some() && !has(roles.word, b' '),
            joins_point: numbers.fraction.is_some(),
            joins_minus: numbers.negative.is_some(),
            skipped_blanks: shapes.skipped_blanks.map(|it| buckets.of(it.exits)),
            screen: screen(&verdicts, &roles, kind_count),
            defaults: defaults.map(|verdict| buckets.encode(verdict)),
            buckets: buckets.of_byte,
            key_masks,
            multiplier,
            slot_bits,
            first_slot,
        })
    }
}

fn reading(roles: &Roles, quoting: Option<&Quoting>, wide_letter: Option<u8>) -> Reading {
    let quoted = if quoting.is_some_and(|it| it.wide) { role::QUOTED } else { 0 };
    Reading {
        roles: core::array::from_fn(|byte| roles.of(byte as u8, quoting)),
        wide_roles: quoted | if wide_letter.is_some() { role::WORD } else { role::OPENER },
        quote: quoting.map_or(0, |it| it.quote),
    }
}

fn line_comment(commenting: &Commenting, buckets: &Buckets) -> LineComment {
    let &Commenting { first, second, wide, verdict, is_droppable, .. } = commenting;
    let mut ends = NO_COMMENT.ends;
    members(commenting.ends).for_each(|byte| ends[usize::from(byte % 16)] = byte);
    LineComment {
        first,
        second,
        ends,
        wide,
        skipped: is_droppable.then(|| buckets.of(verdict.exits)),
    }
}

/// Whether the bytes of `set` that differ only in [`CASE_BIT`] are alike to the automaton. A space
/// would become NUL, which pads a key.
fn ignores_case(walker: &Walker<'_>, set: Bytes) -> bool {
    let class = |byte: u8| walker.classes[usize::from(byte)];
    let is_alike = |byte: u8| !has(set, byte ^ CASE_BIT) || class(byte) == class(byte ^ CASE_BIT);
    !has(set, b' ') && members(set).all(is_alike)
}

fn verdicts(mode: &Mode<'_>, shapes: &Shapes, numbers: &Numbers, folds: bool) -> Verdicts {
    let roles = shapes.roles;
    let is_twin = |byte: u8| folds && byte & CASE_BIT != 0 && has(roles.word, byte ^ CASE_BIT);
    let distinct = roles.word & !bytes_where(is_twin);
    let mut finder = WordFinder::new(mode, roles.word, distinct);
    let mut entries = Vec::new();
    let mut partial = Vec::new();
    let defaults: [Option<Verdict>; 128] = core::array::from_fn(|byte| match byte as u8 {
        FRACTION => numbers.fraction,
        b'-' if numbers.negative.is_some() => numbers.negative,
        byte if has(roles.digit, byte) => {
            mode.uniform(byte, roles.digit, roles.word).or_else(|| {
                // A lone `0` is common, and often differs from other numbers.
                let verdict = Verdict::of(mode.walker, mode.first(byte)?, roles.word);
                entries.push(Entry { text: [byte].into(), verdict });
                None
            })
        }
        byte if has(roles.word, byte) => {
            let others = finder.add_words(byte, &mut entries)?;
            if others.odd_seconds != 0 {
                partial.push((byte, others));
                return None;
            }
            Some(others.verdict)
        }
        byte if has(roles.blank, byte) => mode.uniform(byte, roles.blank, roles.blank),
        byte if has(roles.quote, byte) => {
            shapes.quotings.iter().find(|it| it.quote == byte).map(|it| it.verdict)
        }
        byte => shapes.commenting.as_ref().filter(|it| it.first == byte).map(|it| it.verdict),
    });
    for text in &shapes.signs {
        let joining = if has(roles.left, text[text.len() - 1]) { roles.right } else { 0 };
        let verdict = mode.walk(text).and_then(|state| Verdict::of(mode.walker, state, joining));
        entries.push(Entry { text: text.clone(), verdict });
    }
    let walker = mode.walker;
    let odd_seconds = partial.iter().flat_map(|(_, others)| members(others.odd_seconds));
    let notable = entries.iter().flat_map(|it| it.text.iter().copied()).chain(odd_seconds);
    let is_wide_letter = |&byte: &u8| {
        walker.wide == [walker.classes[usize::from(byte)]]
            && defaults[usize::from(byte)].is_some()
            && notable.clone().all(|own| own | CASE_BIT != byte | CASE_BIT)
    };
    let wide_letter = members(roles.word & !roles.digit).find(is_wide_letter);
    Verdicts { defaults, partial, entries, folds, wide_letter }
}
