//! Finds a perfect hash of keywords: by one multiplication for a few, and with a displacement for
//! each bucket for many (Belazzougui, Botelho and Dietzfelbinger, "Hash, displace, and compress").

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use crate::automaton::plan::{Dictionary, Keyword};

/// A displacement has 16 bits, and a third of the slots may have to stay free.
pub(super) const MOST_KEYS: usize = MOST_KEYWORDS + (1 << 12);
/// Of one mode, which leaves room for its signs.
pub(super) const MOST_KEYWORDS: usize = 1 << 15;
/// A table with no displacements needs about the square of its keys over 16, and may be this large.
const MOST_DIRECT_SLOTS: usize = 1024;
const DIRECT_TRIES: usize = 20_000;
const DISPLACED_TRIES: usize = 100;

/// Odd numbers, the same on every run.
fn multipliers() -> impl Iterator<Item = u64> {
    let next = |last: &u64| Some(last.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(2));
    core::iter::successors(Some(0x9E37_79B9_7F4A_7C15), next)
}

/// `None` if no hash was found, which takes keys that were chosen to that end.
pub(super) fn dictionary(keywords: &[Keyword], ignores_case: bool) -> Option<Dictionary> {
    let count = keywords.len();
    let direct_slots = (count * count / 16).max(2 * count).max(2).next_power_of_two();
    let (slot_count, multiplier, displacements) =
        if let Some(multiplier) = direct_multiplier(keywords, direct_slots) {
            (direct_slots, multiplier, Vec::new())
        } else {
            let slot_count = (count + count / 2).next_power_of_two();
            multipliers().take(DISPLACED_TRIES).find_map(|multiplier| {
                Some((slot_count, multiplier, displace(keywords, slot_count, multiplier)?))
            })?
        };
    let mut slots = vec![Keyword::VACANT; slot_count];
    for keyword in keywords {
        let hash = keyword.key().wrapping_mul(multiplier);
        slots[Dictionary::slot_of(hash, Dictionary::shift_for(slot_count), &displacements)] =
            *keyword;
    }
    let slots = slots.into_iter().collect();
    let displacements = displacements.into_iter().collect();
    Some(Dictionary::new(slots, displacements, multiplier, ignores_case))
}

fn direct_multiplier(keywords: &[Keyword], slot_count: usize) -> Option<u64> {
    if slot_count > MOST_DIRECT_SLOTS {
        return None;
    }
    let shift = Dictionary::shift_for(slot_count);
    // For each slot, the last multiplier that put a key there.
    let mut taken_by = vec![0; slot_count];
    multipliers().take(DIRECT_TRIES).find(|&multiplier| {
        keywords.iter().all(|keyword| {
            let slot = (keyword.key().wrapping_mul(multiplier) >> shift) as usize;
            core::mem::replace(&mut taken_by[slot], multiplier) != multiplier
        })
    })
}

/// Places the fullest buckets first, while there is most room.
fn displace(keywords: &[Keyword], slot_count: usize, multiplier: u64) -> Option<Vec<u16>> {
    let bucket_count = slot_count / 2;
    let mut homes: Vec<Vec<usize>> = vec![Vec::new(); bucket_count];
    for keyword in keywords {
        let hash = keyword.key().wrapping_mul(multiplier);
        let home = (hash >> Dictionary::shift_for(slot_count)) as usize;
        let bucket = &mut homes[Dictionary::bucket_of(hash, bucket_count)];
        if bucket.contains(&home) {
            return None;
        }
        bucket.push(home);
    }
    let mut order: Vec<usize> = (0..bucket_count).collect();
    order.sort_by_key(|&bucket| Reverse(homes[bucket].len()));
    let mut is_taken = vec![false; slot_count];
    let mut displacements = vec![0; bucket_count];
    for bucket in order {
        let fits = |&by: &usize| homes[bucket].iter().all(|home| !is_taken[home ^ by]);
        let displacement = (0..slot_count).find(fits)?;
        homes[bucket].iter().for_each(|home| is_taken[home ^ displacement] = true);
        displacements[bucket] = displacement as u16;
    }
    Some(displacements)
}
