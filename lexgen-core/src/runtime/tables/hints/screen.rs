//! Makes a plan's [`Screen`] from its verdicts.

use alloc::vec::Vec;

use super::dictionary::{Entry, KEY_LEN, OtherWords};
use super::meaning::{Buckets, Verdict};
use super::shapes::Roles;
use super::{CASE_BIT, Screen};
use crate::runtime::tables::walker::{has, members};

const ALL_LENGTHS: u8 = u8::MAX;
const ONE_BYTE: u8 = 1;
const NO_PAIR: u8 = u8::MAX;

pub(super) struct Verdicts {
    /// By first byte.
    pub defaults: [Option<Verdict>; 128],
    /// First bytes with no default, though most of their words are ordinary names. Only a screen can
    /// tell those apart, since it goes by the second byte too.
    pub partial: Vec<(u8, OtherWords)>,
    /// They overrule the defaults.
    pub entries: Vec<Entry>,
    /// Whether an entry stands for its later letters in either case.
    pub folds: bool,
    /// A word byte that is in no entry, and that all characters outside ASCII are treated as.
    pub wide_letter: Option<u8>,
}

pub(super) fn screen(verdicts: &Verdicts, roles: &Roles, kind_count: usize) -> Screen {
    let fits = |verdict: &Verdict| u8::try_from(verdict.action.0).is_ok();
    let mut ordinary = verdicts.defaults;
    let mut first_lengths = [0; 128];
    let mut second_lengths = [ONE_BYTE; 128];
    members(roles.right).for_each(|byte| second_lengths[usize::from(byte)] = ALL_LENGTHS);
    let mut mark_second = |second: u8, lengths: u8| {
        second_lengths[usize::from(second)] |= lengths;
        second_lengths[usize::from(second ^ CASE_BIT)] |= if verdicts.folds { lengths } else { 0 };
    };
    for &(first, OtherWords { verdict, odd_seconds }) in &verdicts.partial {
        ordinary[usize::from(first)] = Some(verdict);
        first_lengths[usize::from(first)] = !ONE_BYTE;
        members(odd_seconds).for_each(|second| mark_second(second, ALL_LENGTHS));
    }
    for Entry { text, verdict } in &verdicts.entries {
        let first = usize::from(text[0]);
        let length = 1 << (text.len().min(KEY_LEN) - 1);
        if text.len() == 1 && !has(roles.word, text[0]) {
            // A sign is ordinarily alone.
            ordinary[first] = *verdict;
            first_lengths[first] |= !ONE_BYTE;
            continue;
        }
        first_lengths[first] |= length;
        if let Some(&second) = text.get(1) {
            mark_second(second, length);
        }
    }
    let ordinary = ordinary.map(|verdict| verdict.filter(fits));
    let exits = ordinary.iter().flatten().map(|verdict| verdict.exits).collect();
    let buckets = Buckets::new(exits, kind_count, u8::BITS);
    let meanings = ordinary.map(|verdict| buckets.encode(verdict));
    let mut next_buckets: [u8; 128] = core::array::from_fn(|byte| buckets.of_byte[byte] as u8);
    next_buckets[0x7F] |= buckets.of_byte[0xFF] as u8;
    let mut screen = Screen {
        actions: meanings.map(|meaning| (meaning >> 16) as u8),
        exits: meanings.map(|meaning| meaning as u8),
        next_buckets,
        wide_letter: verdicts.wide_letter.unwrap_or(0),
        first_lengths,
        second_lengths,
        pair_shifts: [0; 128],
        pair_firsts: [NO_PAIR; 128],
        pair_actions: [0; 128],
    };
    for (first, ordinary) in (0..).zip(ordinary) {
        // A pair is checked against its first byte's exits, so it may have no others.
        let pair = |entry: &Entry| {
            let (&[own, second], Some(verdict)) = (&entry.text[..], entry.verdict) else {
                return None;
            };
            let is_covered = ordinary?.covers(Verdict { action: ordinary?.action, ..verdict });
            let is_token = verdict.action.index() < kind_count && fits(&verdict);
            // DEL stands for every byte outside ASCII too.
            let is_pair = own == first && second != 0x7F && is_covered && is_token;
            is_pair.then_some((second, verdict.action.0 as u8))
        };
        add_pairs(
            &mut screen,
            first,
            &verdicts.entries.iter().filter_map(pair).collect::<Vec<_>>(),
        );
    }
    screen
}

/// Finds free slots for the two-byte tokens that start with `first`, if it can.
fn add_pairs(screen: &mut Screen, first: u8, seconds_and_actions: &[(u8, u8)]) {
    let slot = |shift: u8, second: u8| usize::from(shift + second) % 128;
    let is_free = |&shift: &u8| {
        seconds_and_actions
            .iter()
            .all(|&(second, _)| screen.pair_firsts[slot(shift, second)] == NO_PAIR)
    };
    let Some(shift) = (0..128).find(is_free) else { return };
    screen.pair_shifts[usize::from(first)] = shift;
    for &(second, action) in seconds_and_actions {
        screen.pair_firsts[slot(shift, second)] = first;
        screen.pair_actions[slot(shift, second)] = action;
    }
}
