//! Makes a plan for each mode that has names or blanks.
//!
//! Any choice of word bytes and blanks is right, since each meaning is then proved against the
//! automaton. A poor choice only leaves more to the automaton.

mod blanks;
mod hash;
mod verdict;
mod words;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use self::blanks::{find_blanks, spoilers};
use self::hash::{MOST_KEYWORDS, dictionary};
use self::verdict::{FollowerBits, Followers, Verdict};
use self::words::{Family, WordFinder};
use super::{Keyword, Meaning, PlanId, Plans, RunBytes, WindowPlan, key_of};
use crate::automaton::description::{Automaton, StateId};
use crate::automaton::ids::{ClassId, Then};
use crate::automaton::runs::ByteSet;
use crate::automaton::walker::{Bytes, States, Walker, has, members};

/// Only the first modes get one, since each takes some kilobytes.
const MOST_PLANS: usize = 32;
/// How many words are looked at in all, which bounds the time to load tables.
const MOST_VISITS: usize = 300_000;

pub(crate) fn find_plans(automaton: &Automaton) -> Plans {
    let walker = Walker::new(automaton);
    let mut plans = Vec::new();
    let mut visits = MOST_VISITS;
    let mut known: BTreeMap<&[StateId], u8> = BTreeMap::new();
    let by_mode = automaton.starts.chunks(automaton.context_count()).map(|starts| {
        *known.entry(starts).or_insert_with(|| {
            if plans.len() < MOST_PLANS {
                if let Some(plan) = plan(&walker, &starts.iter().copied().collect(), &mut visits) {
                    plans.push(plan);
                    return plans.len() as u8 - 1;
                }
            }
            PlanId::NONE.0
        })
    });
    let by_mode = by_mode.collect();
    let first = plans.first().cloned().unwrap_or(WindowPlan::EMPTY);
    Plans { by_mode, first, plans: plans.into_iter().collect() }
}

/// For the mode with these start states: one for each sort of text before a match.
fn plan(walker: &Walker<'_>, starts: &States, visits: &mut usize) -> Option<WindowPlan> {
    if is_left_at_once(walker, starts) {
        return None;
    }
    let after = |byte: u8| walker.successors(starts, &[walker.classes[usize::from(byte)]]);
    let mut bits = FollowerBits::new();
    let mut firsts = [Meaning::UNKNOWN; 256];
    let mut keywords = Vec::new();

    let mut finder = WordFinder::new(walker, starts);
    let word = finder.as_ref().map_or(Followers::default(), |it| it.bytes);
    if let Some(finder) = &mut finder {
        for first in members(word.ascii) {
            // A list of words takes about a visit for each state. A pattern may take any number.
            let allowance = (*visits).min(64 + 2 * walker.automaton.state_count());
            let mut left = allowance;
            let family = finder.family(first, after(first), &mut left);
            *visits -= allowance - left;
            let has_room = |it: &Family| keywords.len() + it.entries.len() <= MOST_KEYWORDS;
            if let Some(Family { usual, entries }) = family.filter(has_room) {
                firsts[usize::from(first)] = bits.encode_run(usual);
                let keyword = |(key, verdict)| Keyword::new(key, bits.encode(verdict));
                keywords.extend(entries.into_iter().map(keyword));
            }
        }
        if word.wide {
            if let Some(family) =
                finder.family(0x80, walker.successors(starts, &walker.wide), visits)
            {
                firsts[0x80..].fill(bits.encode_run(family.usual));
            }
        }
    }

    // NUL pads a window, so it is in no run.
    let blanks = find_blanks(walker, starts, !(word.ascii | 1));
    if word.ascii == 0 && blanks.bytes == 0 {
        return None;
    }
    let joining = Followers { ascii: blanks.bytes, wide: false };
    for first in members(blanks.bytes) {
        let states = walker.closure(after(first), &walker.classes_of(blanks.bytes));
        if let Some(verdict) = states.and_then(|it| Verdict::of_all(walker, &it, joining)) {
            firsts[usize::from(first)] = bits.encode_run(verdict);
        }
    }
    // Any other byte may be a match alone. If it makes runs, that is so only where the run ends.
    for first in 0..0x80u8 {
        if firsts[usize::from(first)].is_of_run() {
            continue;
        }
        let own_run = [word, joining].into_iter().find(|run| has(run.ascii, first));
        let verdict = Verdict::of_all(walker, &after(first), own_run.unwrap_or_default());
        firsts[usize::from(first)] = bits.encode(verdict);
    }
    let signs = !(word.ascii | blanks.bytes | 1);
    for first in members(signs) {
        keywords.extend(pairs(walker, first, &after(first), signs, &mut bits));
    }

    let mut run_bytes = RunBytes::new(
        ByteSet::of(|byte| has(word.ascii, byte)),
        word.wide,
        ByteSet::of(|byte| has(blanks.bytes, byte)),
        blanks.are_dropped,
        &firsts,
    );
    run_bytes.blank_spoilers = spoilers(walker, starts, blanks);
    let dictionary = dictionary(&keywords, finder.is_some_and(|it| it.ignores_case))?;
    Some(WindowPlan::new(run_bytes, firsts, bits.by_byte(), dictionary))
}

/// Whether every match pops the mode, so that no window would serve for a second.
fn is_left_at_once(walker: &Walker<'_>, starts: &States) -> bool {
    let automaton = walker.automaton;
    let classes: Vec<ClassId> = automaton.alphabet.classes().collect();
    walker.closure(starts.clone(), &classes).is_some_and(|states| {
        let mut choices = states.iter().flat_map(|state| &automaton.accepts[state.index()]);
        choices.all(|choice| automaton.actions[choice.action.index()].then == Then::Pop)
    })
}

/// The tokens of two `signs` that start with `first`, which leads to `states`.
fn pairs(
    walker: &Walker<'_>,
    first: u8,
    states: &States,
    signs: Bytes,
    bits: &mut FollowerBits,
) -> Vec<Keyword> {
    /// More than this are a pattern, such as the start of a comment.
    const MOST_PAIRS: usize = 8;
    let pair = |second: u8| {
        let after = walker.successors(states, &[walker.classes[usize::from(second)]]);
        let verdict = Verdict::of_all(walker, &after, Followers::default())?;
        verdict.is_plain_token(walker).then_some((key_of(&[first, second]), verdict))
    };
    let mut found: Vec<(u64, Verdict)> = members(signs).filter_map(pair).collect();
    if found.len() > MOST_PAIRS {
        found.clear();
    }
    found.into_iter().map(|(key, verdict)| Keyword::new(key, bits.encode(Some(verdict)))).collect()
}
