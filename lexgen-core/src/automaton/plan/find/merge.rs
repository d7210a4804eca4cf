//! Makes one plan of the sketches of a family's modes.

use alloc::{vec, vec::Vec};

use super::blanks::Dropping;
use super::families::Family;
use super::hash::{MOST_KEYS, dictionary};
use super::outlines::find_outlines;
use super::sketch::{Reading, Sketch, WIDE};
use super::verdict::{FollowerBits, Followers};
use crate::automaton::ids::ModeId;
use crate::automaton::plan::effect::{Column, Effect, Effects, Fate};
use crate::automaton::plan::{Keyword, Meaning, RunBytes, Spoilers, WindowPlan};
use crate::automaton::runs::ByteSet;
use crate::automaton::walker::{Bytes, Walker, has};

/// A new column is compared with so many of the first. Most keywords need their own anyway.
const COMPARED_COLUMNS: usize = 256;

struct Merger<'m> {
    sketches: &'m [Sketch],
    kind_count: usize,
    bits: FollowerBits,
    /// For each column past the plain ones, an effect for each mode.
    table: Vec<Effect>,
}

/// The `sketches` must be in the order of their modes. `None` if a plan would be of no use.
pub(super) fn merge(
    walker: &Walker<'_>,
    family: &Family,
    sketches: &[Sketch],
) -> Option<WindowPlan> {
    let kind_count = walker.automaton.kinds.len();
    let mut merger = Merger { sketches, kind_count, bits: FollowerBits::new(), table: vec![] };
    // The commonest slices come first, while there are bits enough to tell their followers apart.
    let mut firsts = [Meaning::UNKNOWN; 256];
    for first in (0..=usize::from(WIDE)).rev() {
        if let Some(run) = merger.meaning(&|sketch| sketch.runs[first]) {
            firsts[first] = Meaning { unless: run.unless | Meaning::RUN, ..run };
        }
    }
    merger.bits.seal();
    let wide = firsts[usize::from(WIDE)];
    firsts[WIDE.into()..].fill(wide);
    let mut keywords = merger.entries(&|first| firsts[usize::from(first)].is_of_run());
    for (first, meaning) in
        firsts[..WIDE.into()].iter_mut().enumerate().filter(|it| !it.1.is_of_run())
    {
        *meaning = merger.meaning(&|sketch| sketch.alone[first]).unwrap_or(Meaning::UNKNOWN);
    }
    keywords.extend(merger.entries(&|first| family.run_of(first) == Followers::default()));
    if firsts == [Meaning::UNKNOWN; 256] || keywords.len() > MOST_KEYS {
        return None;
    }
    let dictionary = dictionary(&keywords, family.words.ignores_case())?;

    let blank = merger.blank_column(&firsts);
    let modes: Vec<ModeId> = sketches.iter().map(|sketch| sketch.mode).collect();
    let row = |place: usize| merger.table.iter().skip(place).step_by(modes.len()).copied();
    let effects = Effects::new((0..modes.len()).flat_map(row).collect(), kind_count, &modes, blank);
    let (outlines, fillings) = match &family.members[..] {
        [only] if only.starts.len() == 1 && family.words.bytes.ascii == 0 => {
            find_outlines(walker, *only.starts.first()?, &mut merger.bits).unzip()
        }
        _ => (None, None),
    };
    let mut run_bytes = run_bytes(family, &firsts);
    if let Some(fillings) = fillings {
        run_bytes.fill_with(fillings);
    }
    let plan = WindowPlan::new(run_bytes, firsts, merger.bits.by_byte(), dictionary, effects);
    Some(WindowPlan { outlines: outlines.into_iter().flatten().collect(), ..plan })
}

fn run_bytes(family: &Family, firsts: &[Meaning; 256]) -> RunBytes {
    let set = |bytes: Bytes| ByteSet::of(|byte| has(bytes, byte));
    let (words, blanks) = (family.words.bytes, family.blanks);
    let spoilers = match blanks.dropping {
        Dropping::Unless(Followers { ascii, wide }) => Some(Spoilers { ascii: set(ascii), wide }),
        Dropping::Always | Dropping::Never => None,
    };
    let drops_blanks = blanks.dropping == Dropping::Always;
    RunBytes::new(set(words.ascii), words.wide, set(blanks.bytes), drops_blanks, spoilers, firsts)
}

impl Merger<'_> {
    /// The entries of all the modes, for the first bytes that are wanted.
    fn entries(&mut self, is_wanted: &dyn Fn(u8) -> bool) -> Vec<Keyword> {
        let sketches = self.sketches;
        let mut keywords = Vec::new();
        for (place, sketch) in sketches.iter().enumerate() {
            for &key in sketch.entries.keys() {
                let first = key as u8;
                if is_wanted(first)
                    && !sketches[..place].iter().any(|it| it.entries.contains_key(&key))
                {
                    let reading =
                        |it: &Sketch| *it.entries.get(&key).unwrap_or(&it.runs[usize::from(first)]);
                    keywords.push(Keyword::new(
                        key,
                        self.meaning(&reading).unwrap_or(Meaning::UNKNOWN),
                    ));
                }
            }
        }
        keywords
    }

    /// Of a slice that each mode reads so, if any does.
    fn meaning(&mut self, reading: &dyn Fn(&Sketch) -> Option<Reading>) -> Option<Meaning> {
        let mut effects = Vec::new();
        let mut unless = Followers::default();
        for reading in self.sketches.iter().map(reading) {
            effects.push(reading.map_or(Effect::UNKNOWN, |it| it.effect));
            unless = unless.union(reading.map(|it| it.unless).unwrap_or_default());
        }
        if effects.iter().all(|&effect| effect == Effect::UNKNOWN) {
            return None;
        }
        Some(Meaning { column: self.column(&effects)?, unless: self.bits.bit_for(unless) })
    }

    /// `None` if there is no room for another.
    fn column(&mut self, effects: &[Effect]) -> Option<Column> {
        if effects[0].fate == Fate::Token && self.is_one_with_no_step(effects) {
            return Some(Column(effects[0].kind));
        }
        let mut known = self.table.chunks(effects.len()).take(COMPARED_COLUMNS);
        let place = match known.position(|it| it == effects) {
            Some(place) => place,
            None if self.table.len() + effects.len() > Effects::MOST => return None,
            None => {
                self.table.extend_from_slice(effects);
                self.table.len() / effects.len() - 1
            }
        };
        u16::try_from(self.kind_count + place).ok().map(Column).filter(|&it| it != Column::NONE)
    }

    /// Whether each mode has the same fate and kind, and stays as it is.
    fn is_one_with_no_step(&self, effects: &[Effect]) -> bool {
        effects.iter().zip(self.sketches).all(|(effect, sketch)| {
            (effect.fate, effect.kind) == (effects[0].fate, effects[0].kind)
                && effect.stays_in(sketch.mode)
        })
    }

    /// See [`Effects::blank`]. Where names are looked up in the table, blanks are better so too.
    fn blank_column(&self, firsts: &[Meaning; 256]) -> Column {
        let [space, name] = [b' ', b'z'].map(|byte| firsts[usize::from(byte)].column);
        let place = space.index().checked_sub(self.kind_count);
        let effects = place.and_then(|place| self.table.chunks(self.sketches.len()).nth(place));
        let is_skip = |it: &[Effect]| it[0].fate < Fate::Dropped && self.is_one_with_no_step(it);
        if effects.is_some_and(is_skip) && name.index() < self.kind_count {
            space
        } else {
            Column::NONE
        }
    }
}
