//! The `.lxt` file format, as `docs/tables.md` describes it.

mod soundness;
#[cfg(feature = "build")]
mod writing;

use alloc::{string::String, vec::Vec};
use core::fmt;

use self::soundness::{divides_soundly, empty_matches_end, is_well_formed, remembers_soundly};
use super::capture::Capture;
use super::case::Case;
use super::closer::{Closer, MOST_HOLES};
use super::description::{Alphabet, Automaton, Choice, GivenNames, StateId};
use super::echoes::{Echo, EchoId, Echoes, MAX_ECHOES, Memo, TextName};
use super::extras::{Duties, Extras, OnRules, Scripts};
use super::groups::{Groups, MOST_PARTS, MOST_STATES, Part};
use super::ids::{Action, ActionId, ClassId, MAX_ACTIONS, Outcome, Then};

const MAGIC: &[u8; 8] = b"\x89LXT\r\n\x1a\n";
/// Tables are written as the earliest version that can hold them, which older releases read.
const FIRST_VERSION: u32 = 1;
const EXTRAS_VERSION: u32 = 2;
const INVALID_UTF8_VERSION: u32 = 3;
const ERROR_SPAN_VERSION: u32 = 4;
const UNTIL_VERSION: u32 = 5;
const CALLED_VERSION: u32 = 6;
const CLOSER_CASE_VERSION: u32 = 7;
const REMEMBER_VERSION: u32 = 8;
const VERSION: u32 = REMEMBER_VERSION;
const HEADER_LEN: usize = 20;

pub(crate) const MAX_MODES: usize = 256;
pub(crate) const MAX_CLASSES: usize = 60_000;
/// Keeps every offset into the laid-out tables within 32 bits.
pub(crate) const MAX_CELLS: usize = 1 << 30;
const MAX_CONTEXTS: usize = 8;
/// The tag of a script, after those of the single changes of mode.
const SCRIPT: usize = 4;
const SCRIPT_WITH_CLOSER: usize = 5;
const SCRIPT_WITH_CLOSER_IN_ANY_CASE: usize = 6;
/// It can hold all that the others do, and groups whose place varies.
const FULL_SCRIPT: usize = 7;

/// Why [`Tables::from_bytes`](crate::runtime::Tables::from_bytes) refused a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start as a table file does.
    NotTables,
    /// The file has this format version, which is newer than this release.
    NewerVersion(u32),
    /// The file is shorter than its header says.
    Truncated,
    /// The file is damaged in the part named.
    Damaged(&'static str),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotTables => f.write_str("not a lexgen table file"),
            Self::NewerVersion(found) => write!(
                f,
                "the tables have format version {found}, newer than version {VERSION}, which \
                 this release reads; upgrade lexgen or rebuild them from the spec"
            ),
            Self::Truncated => f.write_str("the table file is truncated"),
            Self::Damaged(part) => write!(f, "the table file is damaged ({part})"),
        }
    }
}

impl core::error::Error for LoadError {}

/// CRC-32, as in zlib. A crate for it would be one more for every program that loads tables.
fn checksum(bytes: &[u8]) -> u32 {
    let table: [u32; 256] = core::array::from_fn(|byte| {
        (0..8).fold(byte as u32, |crc, _| crc >> 1 ^ ((crc & 1) * 0xEDB8_8320))
    });
    !bytes.iter().fold(!0, |crc: u32, &byte| table[usize::from(crc as u8 ^ byte)] ^ crc >> 8)
}

/// Makes a file's header fit its body, so that tests and fuzzers can get past the checksum.
#[cfg(all(feature = "compiler", feature = "internals"))]
pub fn reseal(file: &mut [u8]) {
    if let Some((header, body)) = file.split_at_mut_checked(HEADER_LEN) {
        let version = u32::from(header[MAGIC.len()]).clamp(FIRST_VERSION, VERSION);
        header.copy_from_slice(&writing::header(version, body));
    }
}

/// How many bytes a state's number takes.
fn state_width(state_count: usize) -> usize {
    match state_count {
        ..=0x100 => 1,
        0x101..=0x1_0000 => 2,
        _ => 4,
    }
}

#[cfg(feature = "build")]
pub(crate) use writing::encode;

struct Fields<'b> {
    rest: &'b [u8],
    /// What is being read, for the error.
    part: &'static str,
    version: u32,
    scripts: Scripts,
}

impl Fields<'_> {
    fn require(&self, condition: bool) -> Result<(), LoadError> {
        if condition { Ok(()) } else { Err(LoadError::Damaged(self.part)) }
    }

    /// A number of `width` bytes that must be less than `bound`.
    fn below(&mut self, bound: usize, width: usize) -> Result<usize, LoadError> {
        self.require(width <= self.rest.len())?;
        let (bytes, rest) = self.rest.split_at(width);
        self.rest = rest;
        let value = bytes.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte));
        self.require(value < bound).map(|()| value)
    }

    /// Every item takes at least a byte, so a false count cannot exhaust memory.
    fn list<T>(
        &mut self,
        most: usize,
        mut item: impl FnMut(&mut Self) -> Result<T, LoadError>,
    ) -> Result<Vec<T>, LoadError> {
        (0..self.below(most + 1, 4)?).map(|_| item(self)).collect()
    }

    fn text(&mut self) -> Result<String, LoadError> {
        String::from_utf8(self.bytes()?).map_err(|_| LoadError::Damaged(self.part))
    }

    fn bytes(&mut self) -> Result<Vec<u8>, LoadError> {
        self.list(MAX_CELLS, |fields| Ok(fields.below(256, 1)? as u8))
    }

    fn count(&mut self) -> Result<u32, LoadError> {
        Ok(self.below(MAX_CELLS, 4)? as u32)
    }

    fn action(&mut self, kinds: usize, modes: usize, messages: usize) -> Result<Action, LoadError> {
        let outcome = match self.below(5, 1)? {
            0 => Outcome::Token(self.below(kinds, 2)? as u16),
            1 => self.below(1, 2).map(|_| Outcome::Skip(None))?,
            2 => Outcome::Skip(Some(self.below(kinds, 2)? as u16)),
            3 => self.below(1, 2).map(|_| Outcome::More)?,
            _ => Outcome::Error(self.below(messages, 2)? as u16),
        };
        let last_tag = match self.version {
            ..EXTRAS_VERSION => SCRIPT - 1,
            EXTRAS_VERSION..UNTIL_VERSION => SCRIPT,
            UNTIL_VERSION..CLOSER_CASE_VERSION => SCRIPT_WITH_CLOSER,
            CLOSER_CASE_VERSION => SCRIPT_WITH_CLOSER_IN_ANY_CASE,
            _ => FULL_SCRIPT,
        };
        let tag = self.below(last_tag + 1, 1)?;
        let then = if tag >= SCRIPT { self.script(tag, modes)? } else { self.step(tag, modes)? };
        Ok(Action { outcome, then })
    }

    fn step(&mut self, tag: usize, modes: usize) -> Result<Then, LoadError> {
        let mode = self.below(modes, 1)? as u8;
        Ok([Then::Stay, Then::Push(mode), Then::Pop, Then::Switch(mode)][tag])
    }

    fn flag(&mut self) -> Result<bool, LoadError> {
        Ok(self.below(2, 1)? == 1)
    }

    /// A flag, and then the item if that is set.
    fn optional<T>(
        &mut self,
        item: impl FnOnce(&mut Self) -> Result<T, LoadError>,
    ) -> Result<Option<T>, LoadError> {
        self.flag()?.then(|| item(self)).transpose()
    }

    fn character(&mut self) -> Result<char, LoadError> {
        char::from_u32(self.count()?).ok_or(LoadError::Damaged(self.part))
    }

    fn case(&mut self, is_ignored: bool) -> Result<Case, LoadError> {
        let fold = |fields: &mut Self| Ok((fields.character()?, fields.character()?));
        let folds = if is_ignored { self.list(MAX_CELLS, fold)? } else { Vec::new() };
        Ok(Case { is_ignored, folds: folds.into_iter().collect() })
    }

    fn closer(&mut self, tag: usize) -> Result<Closer, LoadError> {
        let text = self.bytes()?.into_iter().collect();
        let holes = self.list(MOST_HOLES, Self::count)?.into_iter().collect();
        let (capture, ignores_case) = match tag {
            FULL_SCRIPT => (self.capture()?, self.flag()?),
            _ => (self.margins()?, tag == SCRIPT_WITH_CLOSER_IN_ANY_CASE),
        };
        Ok(Closer { text, holes, capture, case: self.case(ignores_case)? })
    }

    fn script(&mut self, tag: usize, modes: usize) -> Result<Then, LoadError> {
        let duties = match tag {
            SCRIPT => Duties { gives_back: self.count()?, ..Duties::default() },
            FULL_SCRIPT => Duties {
                gives_back: self.count()?,
                closer: self.optional(|fields| fields.closer(tag))?,
                memo: self.optional(Self::memo)?,
            },
            _ => Duties { closer: Some(self.closer(tag)?), ..Duties::default() },
        };
        let steps = self.list(MAX_CELLS, |fields| {
            let tag = fields.below(SCRIPT, 1)?;
            fields.step(tag, modes)
        })?;
        self.require(!steps.contains(&Then::Stay))?;
        self.require(duties.gives_back == 0 || duties.closer.is_none())?;
        let add = if tag == FULL_SCRIPT { Scripts::add_script } else { Scripts::add };
        Ok(add(&mut self.scripts, duties, &steps))
    }

    fn extras(&mut self, modes: usize, actions: usize) -> Result<Extras, LoadError> {
        let keeps_mark = self.flag()?;
        let action = |fields: &mut Self| Ok((fields.below(actions + 1, 2)? as u16).checked_sub(1));
        let on_rules = self.list(modes, |fields| {
            Ok(OnRules { end: action(fields)?, no_match: action(fields)?, other: action(fields)? })
        })?;
        self.require(on_rules.is_empty() || on_rules.len() == modes)?;
        Ok(core::mem::take(&mut self.scripts).into_extras(keeps_mark, on_rules))
    }

    fn margins(&mut self) -> Result<Capture, LoadError> {
        Ok(Capture::Margins(self.count()?, self.count()?))
    }

    fn capture(&mut self) -> Result<Capture, LoadError> {
        if self.flag()? { self.groups().map(Capture::of) } else { self.margins() }
    }

    fn groups(&mut self) -> Result<Groups, LoadError> {
        let (alphabet, contexts) = self.alphabet()?;
        let context_count = contexts.iter().max().map_or(1, |&last| usize::from(last) + 1);
        let accepts = self.list(MOST_STATES, |fields| Ok(fields.below(256, 1)? as u8))?;
        let state = |fields: &mut Self| Ok(fields.below(accepts.len(), 2)? as u16);
        let starts = self.list(MAX_CELLS, state)?;
        let next = (0..accepts.len() * contexts.len()).map(|_| state(self));
        let groups = Groups {
            utf8: alphabet.utf8,
            run_starts: alphabet.runs.iter().map(|&(first, _)| first).collect(),
            run_classes: alphabet.runs.iter().map(|&(_, class)| class.0).collect(),
            context_count,
            next: next.collect::<Result<_, _>>()?,
            parts: self.list(MOST_PARTS, Self::group_part)?.into_iter().collect(),
            starts: starts.into_iter().collect(),
            contexts: contexts.into_iter().collect(),
            accepts: accepts.into_iter().collect(),
        };
        self.require(divides_soundly(&groups)).map(|()| groups)
    }

    fn group_part(&mut self) -> Result<Part, LoadError> {
        let tag = self.below(7, 1)?;
        let mut number = || self.below(1 << 16, 2).map(|number| number as u16);
        Ok(match tag {
            0 => Part::Plain,
            1 => Part::Mismatch,
            2 => Part::Group { number: 0, body: number()? },
            3 => Part::Both { first: number()?, second: number()? },
            4 => Part::Either { test: number()?, then: number()?, otherwise: number()? },
            5 => Part::Sequence {
                head: number()?,
                head_piece: number()?,
                tail: number()?,
                tail_piece: number()?,
            },
            _ => Part::Rounds { piece: number()?, last: number()? },
        })
    }

    fn memo(&mut self) -> Result<Memo, LoadError> {
        Ok(Memo { name: TextName(self.below(256, 1)? as u8), capture: self.capture()? })
    }

    fn echoes(&mut self, modes: usize, actions: &[Action]) -> Result<Echoes, LoadError> {
        let action = |fields: &mut Self| Ok(ActionId(fields.below(actions.len(), 2)? as u16));
        let all = self.list(MAX_ECHOES, |fields| {
            let (name, ignores_case) = (TextName(fields.below(256, 1)? as u8), fields.flag()?);
            let case = fields.case(ignores_case)?;
            Ok(Echo { name, case, is_shortest: fields.flag()?, action: action(fields)? })
        })?;
        if all.is_empty() {
            return Ok(Echoes::NONE);
        }
        let echo = |fields: &mut Self| Ok(EchoId(fields.below(all.len(), 1)? as u8));
        let lists =
            (0..modes).map(|_| self.list(MAX_ECHOES, echo)).collect::<Result<Vec<_>, _>>()?;
        let gate = action(self)?;
        // Engines would differ on a gate that some of them could follow.
        self.require(matches!(actions[gate.index()].then, Then::Script(_)))?;
        let outranked = self.list(MAX_ACTIONS, echo)?.into_iter().collect();
        Ok(Echoes { outranked, ..Echoes::new(all, &lists, gate) })
    }

    fn everyday_names(&mut self, actions: usize, modes: usize) -> Result<GivenNames, LoadError> {
        let texts = self.list(MAX_ACTIONS, Self::text)?;
        if texts.is_empty() {
            return Ok(GivenNames::default());
        }
        let mut numbers = |count: usize| -> Result<Vec<u16>, LoadError> {
            (0..count).map(|_| Ok(self.below(texts.len() + 1, 2)? as u16)).collect()
        };
        Ok(GivenNames { by_action: numbers(actions)?, by_mode: numbers(modes)?, texts })
    }

    fn alphabet(&mut self) -> Result<(Alphabet, Vec<u8>), LoadError> {
        let utf8 = self.flag()?;
        let contexts = self.list(MAX_CLASSES, |fields| Ok(fields.below(MAX_CONTEXTS, 1)? as u8))?;
        let mut alphabet = Alphabet { utf8, class_count: contexts.len(), runs: Vec::new() };
        let values = alphabet.last_value() as usize + 1;
        alphabet.runs = self.list(values, |fields| {
            let first = fields.below(values, 4)? as u32;
            let class = fields.below(contexts.len(), 2)?;
            fields.require(class >= Alphabet::FIRST_CLASS).map(|()| (first, ClassId(class as u16)))
        })?;
        self.require(alphabet.runs.first().is_some_and(|&(first, _)| first == 0))?;
        self.require(alphabet.runs.is_sorted_by(|a, b| a.0 < b.0))?;
        Ok((alphabet, contexts))
    }
}

fn checked_body(bytes: &[u8]) -> Result<Fields<'_>, LoadError> {
    if bytes.is_empty() || !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
        return Err(LoadError::NotTables);
    }
    let word = |at: usize| {
        let field = bytes.get(at..).and_then(<[u8]>::first_chunk);
        field.map(|&field| u32::from_le_bytes(field)).ok_or(LoadError::Truncated)
    };
    let version = word(8)?;
    match version {
        0 => return Err(LoadError::Damaged("version")),
        FIRST_VERSION..=VERSION => {}
        newer => return Err(LoadError::NewerVersion(newer)),
    }
    let (len, sum) = (word(12)? as usize, word(16)?);
    match &bytes[HEADER_LEN..] {
        body if body.len() < len => Err(LoadError::Truncated),
        body if body.len() > len => Err(LoadError::Damaged("length")),
        body if checksum(body) != sum => Err(LoadError::Damaged("checksum")),
        rest => Ok(Fields { rest, part: "names", version, scripts: Scripts::default() }),
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<Automaton, LoadError> {
    let fields = &mut checked_body(bytes)?;
    let name = fields.text()?;
    let kinds = fields.list(MAX_ACTIONS, Fields::text)?;
    let modes = fields.list(MAX_MODES, Fields::text)?;
    let messages = fields.list(MAX_ACTIONS, Fields::text)?;
    fields.require(!modes.is_empty())?;

    fields.part = "actions";
    let actions =
        fields.list(MAX_ACTIONS, |f| f.action(kinds.len(), modes.len(), messages.len()))?;
    let plain = |kind: usize| Action { outcome: Outcome::Token(kind as u16), then: Then::Stay };
    fields.require((0..kinds.len()).all(|kind| actions.get(kind) == Some(&plain(kind))))?;

    fields.part = "classes";
    let (alphabet, contexts) = fields.alphabet()?;

    fields.part = "states";
    let class_count = alphabet.class_count;
    let state_count = fields.below(MAX_CELLS / (class_count + 1) + 1, 4)?;
    fields.require(state_count > StateId::HOLDS.index())?;
    let width = state_width(state_count);
    let state = |fields: &mut Fields<'_>| Ok(StateId(fields.below(state_count, width)? as u32));
    let starts = fields.list(MAX_MODES * MAX_CONTEXTS, state)?;
    let context_count = starts.len() / modes.len();
    fields.require(starts.len() == context_count * modes.len())?;
    fields.require(contexts.iter().all(|&context| usize::from(context) < context_count))?;
    let next = (0..state_count * class_count).map(|_| state(fields)).collect::<Result<_, _>>()?;
    let choice = |fields: &mut Fields<'_>| {
        let action = ActionId(fields.below(actions.len(), 2)? as u16);
        let probe = state(fields)?;
        fields.require(probe != StateId::DEAD).map(|()| Choice { action, probe })
    };
    let accepts =
        (0..state_count).map(|_| fields.list(MAX_ACTIONS, choice)).collect::<Result<_, _>>()?;

    let mut extras = Extras::NONE;
    let mut other_stops = Vec::new();
    if fields.version >= EXTRAS_VERSION {
        fields.part = "`on` rules";
        extras = fields.extras(modes.len(), actions.len())?;
        other_stops = fields.list(starts.len(), state)?;
        let has_other = extras.on_rules.iter().any(|rules| rules.other.is_some());
        fields.require(other_stops.len() == if has_other { starts.len() } else { 0 })?;
        fields.require(empty_matches_end(&extras, &actions))?;
        fields.part = "`until` rules";
        fields
            .require(extras.closers.iter().flatten().all(|it| it.is_well_formed(alphabet.utf8)))?;
        fields.part = "states";
    }
    if fields.version >= INVALID_UTF8_VERSION {
        // It asked for invalid UTF-8 to be contained, as that now always is.
        fields.below(1 + usize::from(alphabet.utf8), 1)?;
    }
    if fields.version >= ERROR_SPAN_VERSION {
        extras.errors_span_prefix = fields.flag()?;
    }
    let mut everyday = GivenNames::default();
    if fields.version >= CALLED_VERSION {
        fields.part = "everyday names";
        everyday = fields.everyday_names(actions.len(), modes.len())?;
        fields.part = "states";
    }
    let mut echo_starts = Vec::new();
    if fields.version >= REMEMBER_VERSION {
        fields.part = "remembered text";
        extras.echoes = fields.echoes(modes.len(), &actions)?;
        fields.require(remembers_soundly(&extras, alphabet.utf8))?;
        if let count @ 1.. = extras.echoes.all.len() {
            let count = starts.len() + 2 * count * context_count;
            echo_starts = (0..count).map(|_| state(fields)).collect::<Result<_, _>>()?;
        }
        fields.part = "states";
    }
    fields.require(fields.rest.is_empty())?;

    let automaton = Automaton {
        name,
        kinds,
        modes,
        messages,
        actions,
        alphabet,
        contexts,
        starts,
        next,
        accepts,
        extras,
        everyday,
        other_stops,
        echo_starts,
    };
    fields.require(is_well_formed(&automaton)).map(|()| automaton)
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use super::*;

    #[test]
    fn the_checksum_is_crc32() {
        assert_eq!(checksum(b"123456789"), 0xCBF4_3926);
    }

    /// The linear-time guard would take what it knows of the one for the other.
    #[test]
    fn a_state_that_both_reads_and_probes_is_refused() {
        let spec = r#"(name: "T", rules: [(name: "A", regex: "a(?=b)")])"#;
        let mut automaton = decode(&crate::compile(spec).unwrap().to_lxt()).unwrap();
        automaton
            .accepts
            .iter_mut()
            .flatten()
            .for_each(|choice| choice.probe = automaton.starts[0]);
        assert_eq!(decode(&encode(&automaton)), Err(LoadError::Damaged("states")));
    }
}
