//! Remembers what can follow a state, since errors keep arising in the same few. It needs a lock,
//! so without `std` it remembers nothing.

use alloc::{string::String, vec::Vec};
use core::ops::RangeInclusive;
#[cfg(feature = "std")]
use std::{collections::BTreeMap, sync::Mutex, sync::PoisonError};

use crate::automaton::ids::KindId;

/// What a search from a state is for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Goal {
    /// The nearest match that is no error. Kinds are not gathered.
    AnyMatch,
    /// Every match that is no error.
    Token,
    /// Every match that leaves the mode.
    Pop,
}

#[derive(Clone, Default)]
pub(crate) struct Continuations {
    pub kinds: Vec<KindId>,
    /// The characters that lead on from the state itself.
    pub expected: Vec<RangeInclusive<char>>,
    /// A shortest text that meets the goal.
    pub completion: Option<String>,
    /// How many of its first characters every shortest text has. The others are only examples.
    pub certain_len: usize,
    /// What the shortest texts start with.
    pub first_choices: Vec<RangeInclusive<char>>,
}

pub(crate) struct ContinuationCache {
    #[cfg(feature = "std")]
    known: Mutex<BTreeMap<(u32, Goal), Continuations>>,
}

impl ContinuationCache {
    pub const fn new() -> Self {
        Self {
            #[cfg(feature = "std")]
            known: Mutex::new(BTreeMap::new()),
        }
    }

    #[cfg(feature = "std")]
    pub fn get_or_insert_with(
        &self,
        state: u32,
        goal: Goal,
        work_out: impl FnOnce() -> Continuations,
    ) -> Continuations {
        const MOST_ENTRIES: usize = 1024;
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == MOST_ENTRIES {
            known.clear();
        }
        known.entry((state, goal)).or_insert_with(work_out).clone()
    }

    #[cfg(not(feature = "std"))]
    pub fn get_or_insert_with(
        &self,
        _state: u32,
        _goal: Goal,
        work_out: impl FnOnce() -> Continuations,
    ) -> Continuations {
        work_out()
    }
}

impl Clone for ContinuationCache {
    fn clone(&self) -> Self {
        Self::new()
    }
}
