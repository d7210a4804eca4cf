//! Sorts modes into families, and makes a plan for each.
//!
//! Any choice of families, word bytes and blanks is right, since each meaning is then proved against
//! the automaton. A poor choice only leaves more to the automaton.

mod blanks;
mod families;
mod hash;
mod merge;
mod outlines;
mod sketch;
mod verdict;
mod words;

use alloc::{vec, vec::Vec};

use self::families::find_families;
use self::merge::merge;
use self::sketch::Sketch;
use super::{PlanId, Plans};
use crate::automaton::description::Automaton;
use crate::automaton::ids::ModeId;
use crate::automaton::walker::Walker;

/// How many words are looked at in all, which bounds the time to load tables.
const MOST_VISITS: usize = 300_000;

/// The modes that are `left_out` get no plan.
pub(crate) fn find_plans(automaton: &Automaton, left_out: &[ModeId]) -> Plans {
    let walker = Walker::new(automaton);
    let mut plans = Vec::new();
    let mut by_mode = vec![PlanId::NONE.0; automaton.modes.len()];
    let mut visits = MOST_VISITS;
    for family in find_families(&walker, left_out) {
        let mut sketches: Vec<Sketch> = Vec::new();
        for member in &family.members {
            let mut sketch = Sketch::new(&walker, &family, member, &mut visits);
            if let Some(heir) = sketches.iter().find(|it| Some(it.mode) == member.heir) {
                sketch.inherit(&walker, &family, member, heir);
            }
            let place = sketches.partition_point(|it| it.mode < member.id);
            sketches.insert(place, sketch);
        }
        if let Some(plan) = merge(&walker, &family, &sketches) {
            sketches.iter().for_each(|it| by_mode[it.mode.index()] = plans.len() as u8);
            plans.push(plan);
        }
    }
    Plans::new(plans, by_mode)
}
