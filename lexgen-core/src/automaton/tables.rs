//! The automaton, laid out for the engines.

use core::fmt;
use core::ops::Range;

use super::cells::Cells;
use super::closer::Closer;
use super::echoes::{EchoId, Half};
#[cfg(feature = "alloc")]
use super::explain::everyday::{EverydayNames, NameId};
use super::extras::Extras;
use super::fingerprint::Fingerprint;
use super::ids::{Action, ActionId, ClassId, KindId, MAX_ACTIONS, ModeId, Row, StartId, Then};
use super::input::Input;
use super::input::mark;
use super::input::meter::count_read;
use super::input::utf8::{self, Decoded};
use super::plan::Plans;
use super::runs::Runs;
use super::store::{Store, Texts};
use super::trie::Trie;

/// A compiled spec: all that is needed to lex. Tables are `Send + Sync`.
///
/// Get them from a `.lxt` file with `Tables::from_bytes`, from spec text with
/// `lexgen_core::compile`, or from a generated module's `tables()`.
#[derive(Clone)]
pub struct Tables {
    pub(crate) utf8: bool,
    pub(crate) kind_count: usize,
    pub(crate) mode_count: usize,
    pub(crate) kinds: Texts,
    pub(crate) modes: Texts,
    pub(crate) messages: Texts,
    pub(crate) actions: Store<Action>,
    pub(crate) class_count: usize,
    /// The class of each byte that is a whole character.
    pub(crate) byte_classes: [u16; 256],
    pub(crate) trie: Trie,
    /// For each class, what assertions can know about the position that follows it.
    pub(crate) contexts: Store<u8>,
    pub(crate) context_count: usize,
    /// The start state for each mode and context.
    pub(crate) starts: Store<u32>,
    /// For each state, its successor on each class and then its [`Accept`] word, padded to whole
    /// [steps](Row::STEP).
    pub(crate) rows: Cells,
    /// Lists of (action, probe), each ended by a probe of [`Row::DEAD`].
    pub(crate) choices: Store<(u16, u32)>,
    /// How many bytes a scan may read in vain before the linear-time guard takes note.
    pub(crate) backtrack_limit: usize,
    pub(crate) extras: Extras,
    /// Beside `starts`: the probe that holds where a run of `Other` text ends. Empty if no mode has
    /// such a rule.
    pub(crate) other_stops: Store<u32>,
    /// Empty if there are no [echoes](super::echoes). Else as `starts` but with no gates, and then the same
    /// for each half of each echo.
    pub(crate) echo_starts: Store<u32>,
    pub(crate) runs: Runs,
    pub(crate) plans: Plans,
    pub(crate) fingerprint: Fingerprint,
    #[cfg(feature = "alloc")]
    pub(crate) everyday: EverydayNames,
    #[cfg(feature = "alloc")]
    pub(crate) continuation_cache: super::explain::continuation_cache::ContinuationCache,
    #[cfg(feature = "alloc")]
    pub(crate) lane_cache: super::lanes::cache::LaneCache,
}

/// A point on a path through the automaton: it is in `state`, and reads next at `pos`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Point {
    pub pos: usize,
    pub state: Row,
}

/// A character, as the automaton sees it.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub class: ClassId,
    pub len: usize,
}

/// An action that applies if `probe`, run over the text after the match, reaches [`Tables::holds`].
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub action: ActionId,
    pub probe: Row,
}

/// What matches if the token ends in a given state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accept {
    Never,
    Always(ActionId),
    /// The first of the choices from this index on whose probe accepts the text that follows.
    Choice(usize),
}

impl Accept {
    const FIRST_CHOICE: u32 = MAX_ACTIONS as u32 + 1;

    #[cfg(feature = "alloc")]
    pub fn to_word(self) -> u32 {
        match self {
            Self::Never => 0,
            Self::Always(action) => u32::from(action.0) + 1,
            Self::Choice(index) => Self::FIRST_CHOICE + index as u32,
        }
    }

    #[inline(always)]
    pub fn from_word(word: u32) -> Self {
        match word {
            0 => Self::Never,
            1..Self::FIRST_CHOICE => Self::Always(ActionId((word - 1) as u16)),
            _ => Self::Choice((word - Self::FIRST_CHOICE) as usize),
        }
    }
}

/// One character of lookahead was not enough to choose an action.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Undecided;

impl Tables {
    /// Whether the spec reads `Utf8`, not `Bytes`.
    pub fn is_utf8(&self) -> bool {
        self.utf8
    }

    /// All kinds, in order.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = KindId> + use<> {
        (0..self.kind_count as u16).map(KindId)
    }

    /// The kind with this name.
    pub fn kind(&self, name: &str) -> Option<KindId> {
        self.kinds.position(name).map(|index| KindId(index as u16))
    }

    /// The name of a kind; empty if these tables have no such kind.
    pub fn kind_name(&self, kind: KindId) -> &str {
        self.kinds.get(kind.index()).unwrap_or_default()
    }

    /// All modes, in order.
    pub fn modes(&self) -> impl ExactSizeIterator<Item = ModeId> + use<> {
        (0..self.modes.len()).map(|index| ModeId(index as u8))
    }

    /// The mode with this name.
    pub fn mode(&self, name: &str) -> Option<ModeId> {
        self.modes.position(name).map(|index| ModeId(index as u8))
    }

    /// The name of a mode; empty if these tables have no such mode.
    pub fn mode_name(&self, mode: ModeId) -> &str {
        self.modes.get(mode.index()).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn has_mode(&self, mode: ModeId) -> bool {
        mode.index() < self.mode_count
    }

    /// The class of a byte taken as a whole character.
    #[inline(always)]
    pub(crate) fn byte_class(&self, byte: u8) -> ClassId {
        ClassId(self.byte_classes[usize::from(byte)])
    }

    /// The character at `at`, or `None` if that needs more input.
    #[inline(always)]
    pub(crate) fn read(&self, input: Input<'_>, at: usize) -> Option<Symbol> {
        match input.bytes.get(at) {
            Some(&byte) if byte.is_ascii() || !self.utf8 => {
                Some(Symbol { class: self.byte_class(byte), len: 1 })
            }
            Some(_) => self.read_wide(&input.bytes[at..], input.complete),
            None => input.complete.then_some(Symbol { class: ClassId::END, len: 0 }),
        }
    }

    pub(crate) fn read_wide(&self, bytes: &[u8], complete: bool) -> Option<Symbol> {
        let (value, len) = match *bytes {
            // Most alphabets take two bytes, which are quick to check.
            [lead @ 0xC2..=0xDF, tail @ 0x80..=0xBF, ..] => {
                (u32::from(lead & 0x1F) << 6 | u32::from(tail & 0x3F), 2)
            }
            _ => match utf8::decode(bytes) {
                Decoded::Char(value, len) => (value, len),
                Decoded::Short if !complete => return None,
                _ => (char::REPLACEMENT_CHARACTER.into(), 1),
            },
        };
        Some(Symbol { class: self.trie.class_of(value), len })
    }

    /// As [`Self::read`], but `None` too at a byte that would make its item an error.
    #[inline(always)]
    pub(crate) fn read_harmless(&self, input: Input<'_>, at: usize) -> Option<Symbol> {
        let symbol = self.read(input, at)?;
        let spoils = symbol.len == 1 && self.utf8 && !input.bytes[at].is_ascii();
        (!spoils).then_some(symbol)
    }

    /// The last point before the dead state, on the path that goes through `at`.
    pub(crate) fn end_of_path(&self, input: Input<'_>, mut at: Point) -> Point {
        while let Some(Symbol { class, len }) = self.read(input, at.pos) {
            count_read(len);
            match self.next(at.state, class) {
                state if state <= self.holds() => break,
                state => at = Point { pos: at.pos + len, state },
            }
        }
        at
    }

    /// A byte of invalid UTF-8 is read as U+FFFD, and makes its whole item an error. Only the slow path
    /// checks for that, so no other engine may pass such a byte.
    #[cold]
    fn invalid_class(&self) -> ClassId {
        self.trie.class_of(char::REPLACEMENT_CHARACTER.into())
    }

    #[inline(always)]
    pub(crate) fn skips_mark(&self) -> bool {
        self.utf8 && !self.extras.keeps_mark
    }

    /// Whether the rules of `mode` may take a byte-order mark at the start of the input.
    #[cold]
    pub(crate) fn spells_out_mark(&self, mode: ModeId) -> bool {
        let start = self.ungated_start(self.start_after(mode, &[]));
        mark::is_spelled_out(|c| self.next(start, self.trie.class_of(c.into())))
    }

    /// Which start state applies in `mode` after the text `before`.
    #[inline(always)]
    pub(crate) fn start_after(&self, mode: ModeId, before: &[u8]) -> StartId {
        if self.context_count == 1 {
            return StartId::new(mode, 0, 1);
        }
        let class = match before.last() {
            None => ClassId::END,
            Some(&byte) if byte.is_ascii() || !self.utf8 => self.byte_class(byte),
            Some(_) => utf8::decode_last(before)
                .map_or_else(|| self.invalid_class(), |c| self.trie.class_of(c)),
        };
        self.start_in(mode, self.contexts[class.index()])
    }

    #[inline]
    pub(crate) fn start_in(&self, mode: ModeId, context: u8) -> StartId {
        StartId::new(mode, context, self.context_count)
    }

    #[inline(always)]
    pub(crate) fn action(&self, id: ActionId) -> Action {
        self.actions[id.index()]
    }

    /// What the action's match goes on to, if its rule has `until`.
    #[inline(always)]
    pub(crate) fn closer(&self, id: ActionId) -> Option<&Closer> {
        self.extras.closer(self.action(id).then)
    }

    #[inline]
    pub(crate) fn start(&self, id: StartId) -> Row {
        Row(self.starts[id.index()])
    }

    /// Where the rules that are no echoes start.
    #[inline]
    pub(crate) fn ungated_start(&self, id: StartId) -> Row {
        self.echo_starts.get(id.index()).map_or_else(|| self.start(id), |&row| Row(row))
    }

    /// Where this half of an echo starts after the text `before`.
    pub(crate) fn half_start(&self, echo: EchoId, half: Half, before: &[u8]) -> Row {
        let context = self.start_after(ModeId::MAIN, before).index();
        Row(self.echo_starts[half.row(echo, self.mode_count) * self.context_count + context])
    }

    /// Where the match at `span` ends once `then` has given its trailing context back. Even with
    /// damaged tables, one character stays.
    #[inline]
    pub(crate) fn end_without_context(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        then: Then,
    ) -> usize {
        let mut end = span.end;
        for _ in 0..self.extras.gives_back(then) {
            let last = if self.utf8 { utf8::char_start(bytes, end - 1) } else { end - 1 };
            if last <= span.start {
                break;
            }
            end = last;
        }
        end
    }

    /// The probe that holds if a run of `Other` text ends after the text `before`.
    #[inline]
    pub(crate) fn other_stop(&self, mode: ModeId, before: &[u8]) -> Row {
        Row(self.other_stops[self.start_after(mode, before).index()])
    }

    /// The state of a probe whose lookahead holds, whatever follows.
    #[inline]
    pub(crate) fn holds(&self) -> Row {
        Row(Row::steps(self.class_count))
    }

    #[inline(always)]
    pub(crate) fn next(&self, state: Row, class: ClassId) -> Row {
        Row(self.rows.get(state.cell(class.index())))
    }

    #[inline(always)]
    pub(crate) fn accept(&self, state: Row) -> Accept {
        Accept::from_word(self.rows.get(state.cell(self.class_count)))
    }

    pub(crate) fn choice(&self, index: usize) -> Option<Candidate> {
        let (action, probe) = self.choices[index];
        (Row(probe) != Row::DEAD)
            .then_some(Candidate { action: ActionId(action), probe: Row(probe) })
    }

    /// The action, among the choices from `index` on, for a token that ends before class `ahead`.
    #[inline(never)]
    pub(crate) fn choose(
        &self,
        mut index: usize,
        ahead: ClassId,
    ) -> Result<Option<ActionId>, Undecided> {
        while let Some(Candidate { action, probe }) = self.choice(index) {
            match self.next(probe, ahead) {
                Row::DEAD => index += 1,
                verdict if verdict == self.holds() => return Ok(Some(action)),
                _ => return Err(Undecided),
            }
        }
        Ok(None)
    }

    pub(crate) fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.class_count as u16).map(ClassId)
    }
}

#[cfg(feature = "alloc")]
impl Tables {
    pub(crate) fn is_of_module(&self) -> bool {
        matches!(self.actions, Store::Static(_))
    }

    pub(crate) fn state_count(&self) -> usize {
        self.rows.low.len() / Row::STEP / Row::steps(self.class_count) as usize
    }

    /// Whether these tables have such a state. One from an error may come from other tables.
    pub(crate) fn has_state(&self, state: Row) -> bool {
        self.state_index(state) < self.state_count() && state.0 % Row::steps(self.class_count) == 0
    }

    pub(crate) fn state_index(&self, state: Row) -> usize {
        (state.0 / Row::steps(self.class_count)) as usize
    }

    pub(crate) fn name_of_state(&self, state: Row) -> Option<NameId> {
        NameId::from_number(*self.everyday.by_state.get(self.state_index(state))?)
    }

    /// Whether nearly any text could go on from here, as inside a string or a comment.
    pub(crate) fn is_inside_text(&self, state: Row) -> bool {
        let printable = b' '..=b'~';
        let goes_on = |&byte: &u8| self.next(state, self.byte_class(byte)) != Row::DEAD;
        printable.clone().filter(goes_on).count() > printable.len() * 3 / 4
    }

    /// Every action that may apply to a token that ends in `state`.
    pub(crate) fn actions_at(&self, state: Row) -> impl Iterator<Item = Action> {
        let (always, choices) = match self.accept(state) {
            Accept::Never => (None, 0..0),
            Accept::Always(action) => (Some(action), 0..0),
            Accept::Choice(first) => (None, first..self.choices.len()),
        };
        let chosen = choices.map_while(|index| self.choice(index)).map(|choice| choice.action);
        always.into_iter().chain(chosen).map(|action| self.action(action))
    }
}

impl fmt::Debug for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tables")
            .field("kinds", &self.kind_count)
            .field("modes", &self.modes.len())
            .field("classes", &self.class_count)
            .finish_non_exhaustive()
    }
}
