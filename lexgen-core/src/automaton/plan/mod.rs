//! What the window scanner knows of some modes, worked out from the automaton beforehand.
//!
//! The scanner sees text as *slices*: a run of word bytes, a run of blanks, or any one other byte.
//! A plan says which match a slice is, and after which bytes that does not hold. It serves a *family*:
//! modes that cut text alike, so that a step between them keeps the window.
//!
//! Lexing is right without a plan. Generated modules write plans through safe functions, so nothing
//! unsafe may rely on their values.

pub(crate) mod effect;
#[cfg(feature = "alloc")]
pub(crate) mod find;
mod meaning;
#[cfg(feature = "alloc")]
pub(crate) mod outline;

#[cfg(feature = "alloc")]
use self::effect::Column;
use self::effect::Effects;
pub(crate) use self::meaning::Meaning;
#[cfg(feature = "alloc")]
use self::outline::{Fillings, Outline};
use super::ids::ModeId;
use super::runs::ByteSet;
use super::store::Store;

/// How many of a word's bytes are in its key.
pub(crate) const KEY_LEN: usize = 8;

/// The bit in which the two cases of a letter differ.
const CASE_BIT: u8 = 0x20;

/// A slot of the hash table of the words that mean something else than their first byte suggests,
/// and of the signs of two bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keyword {
    /// As bytes, so that a slot needs no padding.
    pub(crate) key: [u8; KEY_LEN],
    pub(crate) meaning: Meaning,
}

impl Keyword {
    /// No slice has this key, since none that starts with NUL goes on.
    pub(crate) const VACANT: Self = Self::new(u64::MAX << 8, Meaning::UNKNOWN);

    pub(crate) const fn new(key: u64, meaning: Meaning) -> Self {
        Self { key: key.to_le_bytes(), meaning }
    }

    #[inline(always)]
    pub(crate) const fn key(&self) -> u64 {
        u64::from_le_bytes(self.key)
    }
}

/// The key of a word of up to [`KEY_LEN`] bytes. No word holds NUL, so a key tells its length.
pub(crate) const fn key_of(word: &[u8]) -> u64 {
    match word {
        [] => 0,
        [first, rest @ ..] => *first as u64 | key_of(rest) << 8,
    }
}

/// The bits of a longer word's first bytes that are in its key. The NUL that this leaves before the
/// last tells it from every shorter word.
const LONG_KEY: u64 = 0xFF00_FFFF_FFFF_FFFF;

/// The bytes before which a run of blanks may be more than a silent skip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spoilers {
    /// Those in ASCII.
    pub ascii: ByteSet,
    /// Every byte outside ASCII.
    pub wide: bool,
}

/// Which bytes make runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RunBytes {
    pub word: ByteSet,
    /// Whether all bytes outside ASCII are word bytes too. If not, none is.
    pub has_wide_words: bool,
    /// Whether words are names, and not text that may hold spaces. If not, direct code does better
    /// than a window.
    pub has_names: bool,
    pub blank: ByteSet,
    /// Whether blanks may be passed over unread.
    pub drops_blanks: bool,
    /// If not, they may be still in a window where none of these follows one.
    pub blank_spoilers: Option<Spoilers>,
    /// The first bytes of the runs that the plan names.
    pub named: ByteSet,
    pub names_wide_words: bool,
    /// Set if the plan has outlines.
    #[cfg(feature = "alloc")]
    pub fillings: Option<Fillings>,
    /// The same sets as a table, for processors with no vectors: a bit for each [`Role`].
    pub roles: [u8; 256],
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    Word,
    Blank,
    Named,
    #[cfg(feature = "alloc")]
    FirstFilling,
    #[cfg(feature = "alloc")]
    SecondFilling,
}

#[cfg(feature = "alloc")]
impl Role {
    pub const FILLINGS: [Self; 2] = [Self::FirstFilling, Self::SecondFilling];
}

impl RunBytes {
    #[cfg(feature = "alloc")]
    fn fill_with(&mut self, fillings: Fillings) {
        self.fillings = Some(fillings);
        for (filling, role) in fillings.iter().zip(Role::FILLINGS) {
            for (byte, roles) in (0..=u8::MAX).zip(&mut self.roles) {
                let is_in =
                    if byte.is_ascii() { filling.ascii.contains(byte) } else { filling.wide };
                *roles |= u8::from(is_in) << role as u8;
            }
        }
    }

    pub const fn new(
        word: ByteSet,
        has_wide_words: bool,
        blank: ByteSet,
        drops_blanks: bool,
        blank_spoilers: Option<Spoilers>,
        firsts: &[Meaning; 256],
    ) -> Self {
        let mut named = ByteSet::EMPTY;
        let mut roles = [0; 256];
        let mut index = 0;
        while index < roles.len() {
            let byte = index as u8;
            let is_word = if byte.is_ascii() { word.contains(byte) } else { has_wide_words };
            let is_named = firsts[index].is_of_run();
            roles[index] = (is_word as u8) << Role::Word as u8
                | (blank.contains(byte) as u8) << Role::Blank as u8
                | (is_named as u8) << Role::Named as u8;
            if is_named && byte.is_ascii() {
                named = named.with(byte);
            }
            index += 1;
        }
        let names_wide_words = firsts[0x80].is_of_run();
        let has_names = u128::from_ne_bytes(word.0) != 0 && !word.contains(b' ');
        Self {
            word,
            has_wide_words,
            has_names,
            blank,
            drops_blanks,
            blank_spoilers,
            named,
            names_wide_words,
            #[cfg(feature = "alloc")]
            fillings: None,
            roles,
        }
    }
}

/// A perfect hash table of keywords.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dictionary {
    /// Its length is a power of two, and at least 2.
    pub slots: Store<Keyword>,
    /// Moves the keys of each bucket to free slots. Empty if there are few keys, and else of a
    /// length that is a power of two.
    pub displacements: Store<u16>,
    pub multiplier: u64,
    shift: u32,
    /// By a word's length less one, the bits of its first bytes that are in its key.
    key_masks: [u64; 65],
}

impl Dictionary {
    /// Even if it `ignores_case`, the first byte of a key keeps its case, so that no sign or blank can
    /// have the key of a word.
    pub const fn new(
        slots: Store<Keyword>,
        displacements: Store<u16>,
        multiplier: u64,
        ignores_case: bool,
    ) -> Self {
        let case_bits = if ignores_case { u64::from_le_bytes([CASE_BIT; 8]) << 8 } else { 0 };
        let mut key_masks = [LONG_KEY & !case_bits; 65];
        let mut len = 1;
        while len <= KEY_LEN {
            key_masks[len - 1] = u64::MAX >> (8 * (KEY_LEN - len)) & !case_bits;
            len += 1;
        }
        let shift = Self::shift_for(slots.as_slice().len());
        Self { slots, displacements, multiplier, shift, key_masks }
    }

    const fn shift_for(slot_count: usize) -> u32 {
        u64::BITS - (slot_count | 2).ilog2()
    }

    /// `shift` is for the number of slots.
    #[inline(always)]
    fn slot_of(hash: u64, shift: u32, displacements: &[u16]) -> usize {
        let home = (hash >> shift) as usize;
        match displacements.len() {
            0 => home,
            count => home ^ usize::from(displacements[Self::bucket_of(hash, count)]),
        }
    }

    #[inline(always)]
    const fn bucket_of(hash: u64, bucket_count: usize) -> usize {
        (hash >> 32) as usize & (bucket_count - 1)
    }

    #[cfg(feature = "build")]
    pub fn ignores_case(&self) -> bool {
        self.key_masks[KEY_LEN - 1] != u64::MAX
    }

    /// Looks up the slice that `head` starts with, which has `later` bytes after its first.
    #[inline(always)]
    pub fn look_up(&self, head: u64, later: usize) -> Option<Lookup> {
        self.look_up_key(head & self.key_masks[later])
    }

    #[inline(always)]
    pub fn look_up_key(&self, key: u64) -> Option<Lookup> {
        let hash = key.wrapping_mul(self.multiplier);
        let slot = Self::slot_of(hash, self.shift, &self.displacements);
        let keyword = self.slots.get(slot)?;
        Some(Lookup { slot, is_keyword: keyword.key() == key, meaning: keyword.meaning })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lookup {
    pub slot: usize,
    pub is_keyword: bool,
    /// If it is no keyword, that of some other word.
    pub meaning: Meaning,
}

/// How the window scanner reads the modes of one family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WindowPlan {
    pub(crate) run_bytes: RunBytes,
    /// The meaning of a slice that is no keyword, by its first byte.
    pub(crate) firsts: [Meaning; 256],
    /// For each byte, the sets that it is in. NUL stands for the end of the input too.
    pub(crate) followers: [u16; 256],
    pub(crate) dictionary: Dictionary,
    pub(crate) effects: Effects,
    /// By first byte. Empty if it has none.
    #[cfg(feature = "alloc")]
    pub(crate) outlines: Store<Option<Outline>>,
    /// Whether a keyword may be spoilt by a byte that its first byte's meaning allows.
    pub(crate) keywords_have_own_followers: bool,
}

/// Adds to each first byte's meaning the followers that spoil its keywords, so that one early test
/// serves all its words. `None` if that would leave common words to the automaton.
const fn cover_keywords(
    mut firsts: [Meaning; 256],
    mut keywords: &[Keyword],
    followers: &[u16; 256],
) -> Option<[Meaning; 256]> {
    let common = followers[b' ' as usize];
    while let [keyword, rest @ ..] = keywords {
        let first = &mut firsts[keyword.key[0] as usize];
        if first.is_of_run() {
            if keyword.meaning.unless & !first.unless & common != 0 {
                return None;
            }
            first.unless |= keyword.meaning.unless;
        }
        keywords = rest;
    }
    Some(firsts)
}

impl WindowPlan {
    /// Leaves everything to the automaton.
    #[cfg(feature = "alloc")]
    pub(crate) const EMPTY: Self = {
        let firsts = [Meaning::UNKNOWN; 256];
        Self::new(
            RunBytes::new(ByteSet::EMPTY, false, ByteSet::EMPTY, false, None, &firsts),
            firsts,
            [Meaning::EVERY_BYTE; 256],
            Dictionary::new(Store::Static(&[]), Store::Static(&[]), 0, false),
            Effects::new(Store::Static(&[]), 0, &[], Column::NONE),
        )
    };

    /// A clone, as a constant.
    #[cfg(feature = "alloc")]
    const fn borrowed(&'static self) -> Self {
        let dictionary = Dictionary {
            slots: Store::Static(self.dictionary.slots.as_slice()),
            displacements: Store::Static(self.dictionary.displacements.as_slice()),
            ..self.dictionary
        };
        let effects =
            Effects { table: Store::Static(self.effects.table.as_slice()), ..self.effects };
        Self { dictionary, effects, outlines: Store::Static(&[]), ..*self }
    }

    pub(crate) const fn new(
        run_bytes: RunBytes,
        firsts: [Meaning; 256],
        followers: [u16; 256],
        dictionary: Dictionary,
        effects: Effects,
    ) -> Self {
        let (firsts, keywords_have_own_followers) =
            match cover_keywords(firsts, dictionary.slots.as_slice(), &followers) {
                Some(covering) => (covering, false),
                None => (firsts, true),
            };
        Self {
            run_bytes,
            firsts,
            followers,
            dictionary,
            effects,
            #[cfg(feature = "alloc")]
            outlines: Store::Static(&[]),
            keywords_have_own_followers,
        }
    }

    #[inline(always)]
    pub(crate) fn first(&self, byte: u8) -> Meaning {
        self.firsts[usize::from(byte)]
    }

    /// Whether a word is named with no displacement, and no second test of what follows it.
    #[inline(always)]
    pub(crate) fn is_simple(&self) -> bool {
        !self.keywords_have_own_followers && self.dictionary.displacements.is_empty()
    }

    /// Whether a slice has this meaning when `next` follows it.
    #[inline(always)]
    pub(crate) fn holds_before(&self, meaning: Meaning, next: u8) -> bool {
        self.allows(meaning.unless, next)
    }

    /// Whether `next` is in none of these sets of followers.
    #[inline(always)]
    pub(crate) fn allows(&self, unless: u16, next: u8) -> bool {
        unless & self.followers[usize::from(next)] == 0
    }
}

/// An index into [`Plans::plans`], or past them all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct PlanId(pub u8);

impl PlanId {
    pub const NONE: Self = Self(u8::MAX);
}

/// The plan of each mode that has one.
#[derive(Clone)]
pub(crate) struct Plans {
    pub plans: Store<WindowPlan>,
    /// Each mode's [`PlanId`]. Modes past its end have no plan.
    pub by_mode: Store<u8>,
    /// A copy of the first plan, if there is any. With no pointer to follow, each token comes sooner.
    /// That matters for loaded tables, so a program that can load none is spared it.
    #[cfg(feature = "alloc")]
    pub first: WindowPlan,
}

impl Plans {
    #[cfg(feature = "alloc")]
    pub fn new(plans: alloc::vec::Vec<WindowPlan>, by_mode: alloc::vec::Vec<u8>) -> Self {
        let first = plans.first().cloned().unwrap_or(WindowPlan::EMPTY);
        Self { plans: Store::Owned(plans.into()), by_mode: Store::Owned(by_mode.into()), first }
    }

    /// The modes that have this plan, in order.
    #[cfg(feature = "build")]
    pub fn family(&self, id: PlanId) -> alloc::vec::Vec<ModeId> {
        let modes = (0..self.by_mode.len()).map(|index| ModeId(index as u8));
        modes.filter(|&mode| self.id_of(mode) == id).collect()
    }

    pub const fn of_module(plans: &'static [WindowPlan], by_mode: &'static [u8]) -> Self {
        Self {
            plans: Store::Static(plans),
            by_mode: Store::Static(by_mode),
            #[cfg(feature = "alloc")]
            first: if let Some(plan) = plans.first() { plan.borrowed() } else { WindowPlan::EMPTY },
        }
    }

    #[inline(always)]
    pub fn id_of(&self, mode: ModeId) -> PlanId {
        self.by_mode.get(mode.index()).map_or(PlanId::NONE, |&index| PlanId(index))
    }

    #[inline(always)]
    pub fn get(&self, id: PlanId) -> Option<&WindowPlan> {
        #[cfg(feature = "alloc")]
        match id.0 {
            0 => return Some(&self.first),
            _ => super::hint::rarely(),
        }
        self.plans.get(usize::from(id.0))
    }
}
