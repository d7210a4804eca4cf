//! The tables, as a module writes them.

use crate::automaton::cells::Cells;
use crate::automaton::closer::Closer;
use crate::automaton::echoes::{Echo, EchoId, Echoes, Memo};
#[cfg(feature = "alloc")]
use crate::automaton::explain::continuation_cache::ContinuationCache;
#[cfg(feature = "alloc")]
use crate::automaton::explain::everyday::EverydayNames;
use crate::automaton::extras::{Extras, OnRules, Script};
use crate::automaton::fingerprint::Fingerprint;
use crate::automaton::groups::{Groups, Part};
use crate::automaton::ids::{Action, ActionId, ModeId, Then};
#[cfg(feature = "alloc")]
use crate::automaton::lanes::cache::LaneCache;
use crate::automaton::plan::effect::{Column, Effect, Effects};
use crate::automaton::plan::{
    Dictionary, Keyword, Meaning, Plans, RunBytes, Spoilers, WindowPlan, key_of,
};
use crate::automaton::runs::{ByteSet, Run, Runs};
use crate::automaton::store::{Joined, Store, Texts};
use crate::automaton::tables::Tables;
use crate::automaton::trie::Trie;

/// The fields of [`Tables`] and of its parts, which see.
#[allow(missing_docs)]
pub struct Layout {
    pub utf8: bool,
    pub fingerprint: u64,
    pub kinds: Joined,
    pub modes: Joined,
    pub messages: Joined,
    pub actions: &'static [Action],
    pub byte_classes: [u16; 256],
    pub trie: &'static [u16],
    pub trie_high: &'static [u16],
    pub contexts: &'static [u8],
    pub starts: &'static [u32],
    pub rows: &'static [u16],
    pub rows_high: &'static [u16],
    pub choices: &'static [(u16, u32)],
    pub backtrack_limit: usize,
    pub keeps_mark: bool,
    pub errors_span_prefix: bool,
    pub on_rules: &'static [OnRules],
    pub scripts: &'static [Script],
    pub steps: &'static [Then],
    pub closers: &'static [Option<Closer>],
    pub memos: &'static [Option<Memo>],
    pub echoes: &'static [Echo],
    pub echoes_by_mode: &'static [EchoId],
    pub echo_ends: &'static [u32],
    pub gate: Option<ActionId>,
    pub outranked: &'static [EchoId],
    pub echo_starts: &'static [u32],
    pub other_stops: &'static [u32],
    pub runs: &'static [Run],
    pub run_numbers: &'static [u8],
    pub held_runs: &'static [Option<Run>],
    pub plans: &'static [WindowPlan],
    pub plan_by_mode: &'static [u8],
    pub everyday_names: Joined,
    pub name_by_action: &'static [u16],
    pub name_by_mode: &'static [u16],
    pub name_by_state: &'static [u16],
}

impl Layout {
    pub const fn into_tables(self) -> Tables {
        Tables {
            utf8: self.utf8,
            kind_count: self.kinds.1.len(),
            mode_count: self.modes.1.len(),
            kinds: Texts::Static(self.kinds),
            modes: Texts::Static(self.modes),
            messages: Texts::Static(self.messages),
            actions: Store::Static(self.actions),
            class_count: self.contexts.len(),
            byte_classes: self.byte_classes,
            trie: Trie(Cells {
                low: Store::Static(self.trie),
                high: Store::Static(self.trie_high),
            }),
            contexts: Store::Static(self.contexts),
            context_count: self.starts.len() / self.modes.1.len(),
            starts: Store::Static(self.starts),
            rows: Cells { low: Store::Static(self.rows), high: Store::Static(self.rows_high) },
            choices: Store::Static(self.choices),
            backtrack_limit: self.backtrack_limit,
            extras: Extras {
                keeps_mark: self.keeps_mark,
                errors_span_prefix: self.errors_span_prefix,
                on_rules: Store::Static(self.on_rules),
                scripts: Store::Static(self.scripts),
                steps: Store::Static(self.steps),
                closers: Store::Static(self.closers),
                memos: Store::Static(self.memos),
                echoes: Echoes {
                    all: Store::Static(self.echoes),
                    by_mode: Store::Static(self.echoes_by_mode),
                    ends: Store::Static(self.echo_ends),
                    gate: self.gate,
                    outranked: Store::Static(self.outranked),
                },
            },
            echo_starts: Store::Static(self.echo_starts),
            other_stops: Store::Static(self.other_stops),
            fingerprint: Fingerprint(self.fingerprint),
            #[cfg(feature = "alloc")]
            everyday: EverydayNames {
                texts: Texts::Static(self.everyday_names),
                by_action: Store::Static(self.name_by_action),
                by_mode: Store::Static(self.name_by_mode),
                by_state: Store::Static(self.name_by_state),
            },
            #[cfg(feature = "alloc")]
            continuation_cache: ContinuationCache::new(),
            #[cfg(feature = "alloc")]
            lane_cache: LaneCache::new(),
            runs: Runs::new(
                Store::Static(self.runs),
                Store::Static(self.run_numbers),
                Store::Static(self.held_runs),
                self.contexts.len(),
            ),
            plans: Plans::of_module(self.plans, self.plan_by_mode),
        }
    }
}

/// The fields of [`Groups`], which see.
#[allow(missing_docs)]
pub struct GroupsLayout {
    pub utf8: bool,
    pub run_starts: &'static [u32],
    pub run_classes: &'static [u16],
    pub contexts: &'static [u8],
    pub context_count: usize,
    pub starts: &'static [u16],
    pub next: &'static [u16],
    pub accepts: &'static [u8],
    pub parts: &'static [Part],
}

impl GroupsLayout {
    pub const fn into_groups(self) -> Groups {
        Groups {
            utf8: self.utf8,
            run_starts: Store::Static(self.run_starts),
            run_classes: Store::Static(self.run_classes),
            contexts: Store::Static(self.contexts),
            context_count: self.context_count,
            starts: Store::Static(self.starts),
            next: Store::Static(self.next),
            accepts: Store::Static(self.accepts),
            parts: Store::Static(self.parts),
        }
    }
}

/// The fields of a [`WindowPlan`], which see.
#[allow(missing_docs)]
pub struct PlanLayout {
    pub word: ByteSet,
    pub has_wide_words: bool,
    pub blank: ByteSet,
    pub drops_blanks: bool,
    pub blank_spoilers: Option<Spoilers>,
    pub firsts: [u32; 256],
    pub followers: [u16; 256],
    pub keywords: &'static [Keyword],
    pub displacements: &'static [u16],
    pub multiplier: u64,
    pub ignores_case: bool,
    pub family: &'static [ModeId],
    pub kind_count: usize,
    pub effects: &'static [Effect],
    pub blank_column: u16,
}

impl PlanLayout {
    pub const fn into_plan(self) -> WindowPlan {
        let mut firsts = [Meaning::UNKNOWN; 256];
        let mut byte = 0;
        while byte < firsts.len() {
            firsts[byte] = Meaning::unpack(self.firsts[byte]);
            byte += 1;
        }
        WindowPlan::new(
            RunBytes::new(
                self.word,
                self.has_wide_words,
                self.blank,
                self.drops_blanks,
                self.blank_spoilers,
                &firsts,
            ),
            firsts,
            self.followers,
            Dictionary::new(
                Store::Static(self.keywords),
                Store::Static(self.displacements),
                self.multiplier,
                self.ignores_case,
            ),
            Effects::new(
                Store::Static(self.effects),
                self.kind_count,
                self.family,
                Column(self.blank_column),
            ),
        )
    }
}

/// A hash table from the slot, text and meaning of each keyword.
pub const fn keyword_slots<const N: usize>(mut words: &[(usize, &[u8], u32)]) -> [Keyword; N] {
    let mut slots = [Keyword::VACANT; N];
    while let &[(slot, text, meaning), ref rest @ ..] = words {
        slots[slot] = Keyword::new(key_of(text), Meaning::unpack(meaning));
        words = rest;
    }
    slots
}

/// The kind of each slot's keyword. Where that is no plain token, it is any kind.
pub const fn keyword_kinds<K: Copy, const N: usize>(slots: &[Keyword; N], kinds: &[K]) -> [K; N] {
    let mut by_slot = [kinds[0]; N];
    let mut slot = 0;
    while slot < N {
        let column = slots[slot].meaning.column.index();
        if column < kinds.len() {
            by_slot[slot] = kinds[column];
        }
        slot += 1;
    }
    by_slot
}
