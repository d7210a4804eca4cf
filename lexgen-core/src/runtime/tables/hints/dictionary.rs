//! Lists the words that do not mean what an ordinary name does, and hashes them.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::meaning::Verdict;
use super::shapes::Mode;
use super::{EVERY_BYTE, Meaning, Word};
use crate::runtime::tables::automaton::StateId;
use crate::runtime::tables::walker::{Bytes, members};

/// A slice this long or longer has only its first bytes in its key.
pub(super) const KEY_LEN: usize = 8;
/// How many words that start with one byte are looked at.
const MOST_VISITS: usize = 4000;
/// The same, once the words of [`MOST_PATTERNS`] first bytes have proved to be a pattern and no list.
const FEW_VISITS: usize = 64;
const MOST_PATTERNS: usize = 4;

/// A slice's text, and its verdict; with none it is scanned.
pub(super) struct Entry {
    pub text: Vec<u8>,
    pub verdict: Option<Verdict>,
}

/// The words with some first byte that have no [`Entry`].
#[derive(Clone, Copy)]
pub(super) struct OtherWords {
    pub verdict: Verdict,
    /// Nothing is known of those with one of these second bytes, such as `_1` beside `_a`.
    pub odd_seconds: Bytes,
}

pub(super) struct WordFinder<'m> {
    mode: &'m Mode<'m>,
    word: Bytes,
    /// The word bytes that have keys of their own, when they do not come first.
    distinct: Bytes,
    /// On an ordinary name with the first byte in hand.
    name: Option<Verdict>,
    patterns: usize,
    /// Whether all words through a state are ordinary names.
    is_ordinary: BTreeMap<StateId, bool>,
}

impl<'m> WordFinder<'m> {
    pub fn new(mode: &'m Mode<'m>, word: Bytes, distinct: Bytes) -> Self {
        Self { mode, word, distinct, name: None, patterns: 0, is_ordinary: BTreeMap::new() }
    }

    /// Adds entries for words that start with `first`, and says what the others are.
    pub fn add_words(&mut self, first: u8, entries: &mut Vec<Entry>) -> Option<OtherWords> {
        let mut pending = vec![(vec![first], self.mode.first(first)?)];
        // A name's kind may go by its first byte, as with `_a`, `$a` and `A`.
        let name = self.mode.name_after(&[first]);
        let name = name.and_then(|state| Verdict::of(self.mode.walker, state, self.word));
        if name != self.name {
            self.name = name;
            self.is_ordinary.clear();
        }
        let most_visits = if self.patterns < MOST_PATTERNS { MOST_VISITS } else { FEW_VISITS };
        let mut found = Vec::new();
        let mut odd_seconds: Bytes = 0;
        let mut done = 0;
        while let Some((text, state)) = pending.get(done).cloned() {
            if pending.len() > most_visits {
                self.patterns += 1;
                found.truncate(FEW_VISITS / 8);
                // Only `first` alone is sure to have been kept.
                odd_seconds |= pending[1..].iter().fold(0, |set, (text, _)| set | 1 << text[1]);
                break;
            }
            done += 1;
            if text.len() == KEY_LEN {
                found.push(Entry { text, verdict: None });
                continue;
            }
            for byte in members(self.distinct) {
                let next = self.mode.walker.step(state, byte);
                if self.leads_to_names(next, 0) {
                    continue;
                } else if next == StateId::DEAD || next == state {
                    odd_seconds |= 1 << text.get(1).unwrap_or(&byte);
                } else {
                    pending.push(([&text[..], &[byte]].concat(), next));
                }
            }
            found.push(Entry { text, verdict: Verdict::of(self.mode.walker, state, self.word) });
        }
        found.retain(|entry| match (name, entry.verdict) {
            (Some(name), Some(verdict)) => !name.covers(verdict),
            (name, verdict) => name.is_some() || verdict.is_some(),
        });
        entries.extend(found);
        name.map(|verdict| OtherWords { verdict, odd_seconds })
    }

    /// It errs toward false, which only costs entries.
    fn leads_to_names(&mut self, state: StateId, depth: usize) -> bool {
        const DEEPEST: usize = 40;
        if let Some(&known) = self.is_ordinary.get(&state) {
            return known;
        }
        self.is_ordinary.insert(state, false);
        let walker = self.mode.walker;
        let verdict = Verdict::of(walker, state, self.word);
        let mut last = state;
        let answer = depth < DEEPEST
            && self.name.zip(verdict).is_some_and(|(name, own)| name.covers(own))
            && members(self.word).map(|byte| walker.step(state, byte)).all(|next| {
                let is_repeat = core::mem::replace(&mut last, next) == next;
                is_repeat || next == state || self.leads_to_names(next, depth + 1)
            });
        self.is_ordinary.insert(state, answer);
        answer
    }
}

/// Word 0 is for empty slots, and word 1 for those where keys collide. No slice has their key.
pub(super) const RESERVED_WORDS: [Word; 2] = [
    Word { key: u64::MAX, meaning: EVERY_BYTE as Meaning, on_miss: 0 },
    Word { key: u64::MAX, meaning: EVERY_BYTE as Meaning, on_miss: EVERY_BYTE as Meaning },
];
const COLLISION: u16 = 1;

pub(super) struct Hashed {
    pub multiplier: u64,
    pub slot_bits: u8,
    pub slots: Vec<u16>,
}

/// Hashes `words[first..]`, with the multiplier that leaves the fewest keys in a collision.
pub(super) fn hash(words: &[Word], first: usize) -> Hashed {
    const MOST_WORK: usize = 200_000;
    let count = words.len() - first;
    let slot_bits = (count * count / 8).max(16).next_power_of_two().ilog2().min(15) as u8;
    let slot = |word: &Word, multiplier: u64| {
        (word.key.wrapping_mul(multiplier) >> (64 - slot_bits)) as usize
    };
    let mut taken_in = vec![usize::MAX; 1 << slot_bits];
    let mut multiplier: u64 = 0x9E37_79B9_7F4A_7C15;
    let mut best = (usize::MAX, multiplier);
    for round in 0..=MOST_WORK / count.max(1) {
        let collides = |word: &&Word| {
            core::mem::replace(&mut taken_in[slot(word, multiplier)], round) == round
        };
        best = best.min((words[first..].iter().filter(collides).count(), multiplier));
        if let (0, _) = best {
            break;
        }
        multiplier = multiplier
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407)
            | 1;
    }
    let (_, multiplier) = best;
    let mut slots = vec![0; 1 << slot_bits];
    for (index, word) in words.iter().enumerate().skip(first) {
        let slot = &mut slots[slot(word, multiplier)];
        *slot = u16::try_from(index).ok().filter(|_| *slot == 0).unwrap_or(COLLISION);
    }
    Hashed { multiplier, slot_bits, slots }
}
