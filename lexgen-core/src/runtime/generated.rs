//! What generated modules call. Not for use by hand.
//!
//! Modules that users have committed must keep compiling, so nothing here may change or go. A new
//! table layout gets a new struct beside [`LayoutV1`].

pub use super::engine::grammar::Scanned;
pub use super::engine::simd::runs::{skip_until, skip_while};
pub use super::groups::{GroupsV2, Part};
use super::tables::Tables;
use super::tables::extras::Extras;
pub use super::tables::extras::{OnRules, Script};
use super::tables::fingerprint::Fingerprint;
use super::tables::hints::Hints;
pub use super::tables::hints::{ByteSet, LineComment, Plan, Reading, Run, Screen, Word};
use super::tables::ids::ModeId;
pub use super::tables::ids::{Outcome, StoredAction as Action, Then};
#[cfg(feature = "alloc")]
use super::tables::prospect_cache::ProspectCache;
use super::tables::store::{Store, Texts};
pub use super::tables::unpack::{unpack_u16, unpack_u32};
pub use super::typed::make::Make;
pub use super::typed::plain::take_one;
pub use super::typed::source::Typed;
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

/// What a version 2 module adds to speed up the engines. A later runtime may ignore it.
#[allow(missing_docs)]
pub struct HintsV2 {
    pub runs: &'static [Run],
    pub run_numbers: &'static [u8],
    pub plans: &'static [Plan],
    pub plan_numbers: &'static [u8],
    pub slots: &'static [u16],
    pub words: &'static [Word],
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
        self.with(ExtrasV2::NONE, Hints::NONE)
    }

    pub const fn into_tables_with(self, hints: HintsV2) -> Tables {
        self.into_tables_with_extras(ExtrasV2::NONE, hints)
    }

    /// For version 3: as [`Self::into_tables_with_extras`], for `contain_invalid_utf8`.
    pub const fn into_tables_containing_invalid(self, extras: ExtrasV2, hints: HintsV2) -> Tables {
        let mut tables = self.into_tables_with_extras(extras, hints);
        tables.extras.contains_invalid = tables.utf8;
        tables
    }

    pub const fn into_tables_with_extras(self, extras: ExtrasV2, hints: HintsV2) -> Tables {
        self.with(
            extras,
            Hints {
                runs: Store::Static(hints.runs),
                run_numbers: Store::Static(hints.run_numbers),
                plans: Store::Static(hints.plans),
                plan_numbers: Store::Static(hints.plan_numbers),
                slots: Store::Static(hints.slots),
                words: Store::Static(hints.words),
            },
        )
    }

    const fn with(self, extras: ExtrasV2, hints: Hints) -> Tables {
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
                contains_invalid: false,
                on_rules: Store::Static(extras.on_rules),
                scripts: Store::Static(extras.scripts),
                steps: Store::Static(extras.steps),
            },
            other_stops: Store::Static(extras.other_stops),
            fingerprint,
            #[cfg(feature = "alloc")]
            prospect_cache: ProspectCache::new(),
            hints,
        }
    }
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
