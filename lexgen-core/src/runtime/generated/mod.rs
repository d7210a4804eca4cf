//! What generated modules call. Not for use by hand.
//!
//! Modules that users have committed must keep compiling, so nothing here may change or go. A new
//! table layout gets a new struct beside [`LayoutV1`].

mod retired;

pub use self::retired::{LineComment, Plan, Reading, Screen, Word};
pub use crate::runtime::engine::found::Scanned;
pub use crate::runtime::engine::simd::runs::{skip_far, skip_to_pair, skip_until, skip_while};
pub use crate::runtime::engine::window::view::{Slice, View};
pub use crate::runtime::groups::{GroupsV2, Part};
use crate::runtime::tables::Tables;
pub use crate::runtime::tables::closer::Closer;
#[cfg(feature = "alloc")]
use crate::runtime::tables::continuation_cache::ContinuationCache;
#[cfg(feature = "alloc")]
use crate::runtime::tables::everyday::EverydayNames;
use crate::runtime::tables::extras::Extras;
pub use crate::runtime::tables::extras::{OnRules, Script};
use crate::runtime::tables::fingerprint::Fingerprint;
use crate::runtime::tables::ids::ModeId;
pub use crate::runtime::tables::ids::{Outcome, StoredAction as Action, Then};
use crate::runtime::tables::plan::{Dictionary, Meaning, Plans, RunBytes, key_of};
pub use crate::runtime::tables::plan::{Keyword, WindowPlan};
use crate::runtime::tables::runs::Runs;
pub use crate::runtime::tables::runs::{ByteSet, Run};
use crate::runtime::tables::store::{Store, Texts};
pub use crate::runtime::tables::unpack::{unpack_u16, unpack_u32};
pub use crate::runtime::typed::make::Make;
pub use crate::runtime::typed::parse;
pub use crate::runtime::typed::plain::take_one;
pub use crate::runtime::typed::source::Typed;
pub use crate::runtime::typed::start::{LacksDefault, Start};
#[cfg(feature = "alloc")]
pub use alloc::string::String as OwnedText;
#[cfg(feature = "serde")]
pub use serde;

/// The fields of [`Tables`], which see. `wide_class` and the `fused` ones are ignored, and empty
/// from version 2 on.
#[allow(missing_docs)]
pub struct LayoutV1 {
    pub utf8: bool,
    pub kinds: &'static [&'static str],
    pub modes: &'static [&'static str],
    pub messages: &'static [&'static str],
    pub actions: &'static [Action],
    pub byte_classes: [u16; 256],
    pub trie: &'static [u16],
    pub wide_class: Option<u16>,
    pub contexts: &'static [u8],
    pub starts: &'static [u32],
    pub rows: &'static [u32],
    pub choices: &'static [(u16, u32)],
    pub patience: usize,
    pub fused_entries: &'static [u32],
    pub fused_starts: &'static [u16],
    pub fused_stops: &'static [(Option<u16>, u8, u8)],
}

/// What modules of versions 2 and 3 add to speed up the engines. All but the runs is ignored.
#[allow(missing_docs)]
pub struct HintsV2 {
    pub runs: &'static [Run],
    pub run_numbers: &'static [u8],
    pub plans: &'static [Plan],
    pub plan_numbers: &'static [u8],
    pub slots: &'static [u16],
    pub words: &'static [Word],
}

impl HintsV2 {
    const fn into_shortcuts(self) -> ShortcutsV4 {
        ShortcutsV4 { runs: self.runs, run_numbers: self.run_numbers, ..ShortcutsV4::NONE }
    }
}

/// What a version 4 module adds to speed up the engines. A later runtime may ignore it.
#[allow(missing_docs)]
pub struct ShortcutsV4 {
    pub runs: &'static [Run],
    pub run_numbers: &'static [u8],
    pub plans: &'static [WindowPlan],
    pub plan_by_mode: &'static [u8],
}

impl ShortcutsV4 {
    const NONE: Self = Self { runs: &[], run_numbers: &[], plans: &[], plan_by_mode: &[] };
}

/// The fields of a [`WindowPlan`], which see.
#[allow(missing_docs)]
pub struct PlanV4 {
    pub word: ByteSet,
    pub has_wide_words: bool,
    pub blank: ByteSet,
    pub drops_blanks: bool,
    pub firsts: [u32; 256],
    pub followers: [u16; 256],
    pub keywords: &'static [Keyword],
    pub displacements: &'static [u16],
    pub multiplier: u64,
    pub ignores_case: bool,
}

impl PlanV4 {
    pub const fn into_plan(self) -> WindowPlan {
        let mut firsts = [Meaning::UNKNOWN; 256];
        let mut byte = 0;
        while byte < firsts.len() {
            firsts[byte] = Meaning::unpack(self.firsts[byte]);
            byte += 1;
        }
        WindowPlan::new(
            RunBytes::new(self.word, self.has_wide_words, self.blank, self.drops_blanks, &firsts),
            firsts,
            self.followers,
            Dictionary::new(
                Store::Static(self.keywords),
                Store::Static(self.displacements),
                self.multiplier,
                self.ignores_case,
            ),
        )
    }
}

/// A hash table from the slot, text and meaning of each keyword.
pub const fn keyword_slots<const N: usize>(mut words: &[(usize, &[u8], u32)]) -> [Keyword; N] {
    let mut slots = [Keyword::VACANT; N];
    while let &[(slot, text, meaning), ref rest @ ..] = words {
        slots[slot] = Keyword { key: key_of(text), meaning: Meaning::unpack(meaning) };
        words = rest;
    }
    slots
}

/// The kind of each slot's keyword. Where there is none, it is any kind.
pub const fn keyword_kinds<K: Copy, const N: usize>(slots: &[Keyword; N], kinds: &[K]) -> [K; N] {
    let mut by_slot = [kinds[0]; N];
    let mut slot = 0;
    while slot < N {
        by_slot[slot] = kinds[slots[slot].meaning.action.index()];
        slot += 1;
    }
    by_slot
}

/// What a version 2 module adds to the rules of lexing, if its spec needs that.
#[allow(missing_docs)]
pub struct ExtrasV2 {
    pub keeps_mark: bool,
    pub on_rules: &'static [OnRules],
    pub scripts: &'static [Script],
    pub steps: &'static [Then],
    pub other_stops: &'static [u32],
}

impl ExtrasV2 {
    const NONE: Self =
        Self { keeps_mark: false, on_rules: &[], scripts: &[], steps: &[], other_stops: &[] };
}

impl LayoutV1 {
    pub const fn into_tables(self) -> Tables {
        self.into_tables_v4(ExtrasV2::NONE, false, ShortcutsV4::NONE)
    }

    pub const fn into_tables_with(self, hints: HintsV2) -> Tables {
        self.into_tables_with_extras(ExtrasV2::NONE, hints)
    }

    /// For version 3: as [`Self::into_tables_with_extras`], for `contain_invalid_utf8`.
    pub const fn into_tables_containing_invalid(self, extras: ExtrasV2, hints: HintsV2) -> Tables {
        self.into_tables_v4(extras, true, hints.into_shortcuts())
    }

    pub const fn into_tables_with_extras(self, extras: ExtrasV2, hints: HintsV2) -> Tables {
        self.into_tables_v4(extras, false, hints.into_shortcuts())
    }

    pub const fn into_tables_v4(
        self,
        extras: ExtrasV2,
        contains_invalid: bool,
        shortcuts: ShortcutsV4,
    ) -> Tables {
        let mut fingerprint = Fingerprint::of_automaton(&self.byte_classes, self.starts, self.rows);
        let mut kind = 0;
        while kind < self.kinds.len() && kind < Fingerprint::NAMES {
            fingerprint = fingerprint.with_text(self.kinds[kind]);
            kind += 1;
        }
        Tables {
            utf8: self.utf8,
            kinds: Texts::Static(self.kinds),
            modes: Texts::Static(self.modes),
            messages: Texts::Static(self.messages),
            actions: Store::Static(self.actions),
            class_count: self.contexts.len(),
            byte_classes: self.byte_classes,
            trie: Store::Static(self.trie),
            contexts: Store::Static(self.contexts),
            context_count: self.starts.len() / self.modes.len(),
            starts: Store::Static(self.starts),
            rows: Store::Static(self.rows),
            choices: Store::Static(self.choices),
            backtrack_limit: self.patience,
            extras: Extras {
                keeps_mark: extras.keeps_mark,
                contains_invalid: contains_invalid && self.utf8,
                errors_span_prefix: false,
                on_rules: Store::Static(extras.on_rules),
                scripts: Store::Static(extras.scripts),
                steps: Store::Static(extras.steps),
                closers: Store::Static(&[]),
            },
            other_stops: Store::Static(extras.other_stops),
            fingerprint,
            #[cfg(feature = "alloc")]
            everyday: EverydayNames::NONE,
            #[cfg(feature = "alloc")]
            continuation_cache: ContinuationCache::new(),
            runs: Runs::new(
                Store::Static(shortcuts.runs),
                Store::Static(shortcuts.run_numbers),
                self.contexts.len(),
            ),
            plans: Plans::of_module(shortcuts.plans, shortcuts.plan_by_mode),
        }
    }
}

impl Tables {
    /// For version 5: the same tables with `error_span: Prefix`.
    #[doc(hidden)]
    pub const fn with_prefix_errors(mut self) -> Self {
        self.extras.errors_span_prefix = true;
        self
    }

    /// For version 7: the same tables with each script's `until`.
    #[doc(hidden)]
    pub const fn with_closers(mut self, closers: &'static [Option<Closer>]) -> Self {
        #[allow(
            clippy::forget_non_drop,
            reason = "with `alloc`, a constant cannot drop the old list"
        )]
        core::mem::forget(core::mem::replace(&mut self.extras.closers, Store::Static(closers)));
        self
    }

    /// For version 8: the same tables with the spec's `called`, which only `alloc` has a use for.
    #[doc(hidden)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_mut, unused_variables))]
    pub const fn with_everyday_names(mut self, names: EverydayNamesV8) -> Self {
        // A constant cannot drop the old lists.
        #[cfg(feature = "alloc")]
        core::mem::forget(core::mem::replace(
            &mut self.everyday,
            EverydayNames {
                texts: Texts::Static(names.texts),
                by_action: Store::Static(names.by_action),
                by_mode: Store::Static(names.by_mode),
                by_state: Store::Static(names.by_state),
            },
        ));
        self
    }
}

/// What a version 8 module adds if its spec has `called`. A number counts `texts` from 1, and 0 is none.
#[allow(missing_docs)]
pub struct EverydayNamesV8 {
    pub texts: &'static [&'static str],
    pub by_action: &'static [u16],
    pub by_mode: &'static [u16],
    pub by_state: &'static [u16],
}

pub const fn mode_id(index: u8) -> ModeId {
    ModeId(index)
}

/// Which start state applies in `mode` after the text `before`.
#[inline]
pub fn entry(tables: &Tables, mode: ModeId, before: &[u8]) -> usize {
    tables.start_after(mode, before).index()
}

/// The length of the character that starts with `lead`, in valid UTF-8.
#[inline(always)]
pub const fn char_len(lead: u8) -> usize {
    if lead.is_ascii() { 1 } else { lead.leading_ones() as usize }
}

/// A table that says for each byte whether it lies in one of the inclusive `ranges`.
pub const fn byte_set(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut set = [false; 256];
    while let &[(low, high), ref rest @ ..] = ranges {
        let mut byte = low as usize;
        while byte <= high as usize {
            set[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    set
}

/// Keeps the items that it is given, if the `alloc` feature is on.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ($($item:item)*) => { $($item)* };
}

/// Keeps the items that it is given, if the `alloc` feature is on.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ($($item:item)*) => {};
}

/// Implements serde's traits for a generated `Kind`, by name, if the `serde` feature is on.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_for_kind {
    ($kind:ty, $kind_named:expr) => {
        const _: () = {
            use ::core::{fmt, result::Result};
            use $crate::runtime::generated::serde::{self, de};

            impl serde::Serialize for $kind {
                fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                    out.serialize_str(self.name())
                }
            }

            struct ByName;

            impl de::Visitor<'_> for ByName {
                type Value = $kind;

                fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str("the name of a kind of token")
                }

                fn visit_str<E: de::Error>(self, name: &str) -> Result<$kind, E> {
                    let unknown = || E::invalid_value(de::Unexpected::Str(name), &self);
                    $kind_named(name).ok_or_else(unknown)
                }
            }

            impl<'de> de::Deserialize<'de> for $kind {
                fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                    from.deserialize_str(ByName)
                }
            }
        };
    };
}

/// Implements serde's traits for a generated `Kind`, by name, if the `serde` feature is on.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_for_kind {
    ($kind:ty, $kind_named:expr) => {};
}
