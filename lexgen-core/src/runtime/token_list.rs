//! All the items of an input, in arrays that can be used again for the next.

use alloc::vec::Vec;
use core::convert::identity;
use core::fmt;
use core::ops::{ControlFlow, Range};

use super::cursor::item::{LexError, Token};
use super::engine::found::Label;
use super::engine::grammar::Grammar;
use super::engine::lanes::Turn;
use super::engine::lanes::stretch::{Columns, Stretch};
use super::engine::machine::Machine;
use crate::automaton::input::Input;

/// The ordinary lexer is given room for at most this many items at a time.
const MOST_ROOM: usize = 256;
/// In bytes, with the blanks after it. It tells how many items come before an offset.
const USUAL_ITEM_LEN: usize = 8;

/// The items of one input as parallel arrays, from [`Lexer::collect_into`](super::Lexer::collect_into)
/// or [`WithSkipped::collect_into`](super::WithSkipped::collect_into).
///
/// ```
/// # let spec = r#"(name: "Words", rules: [(name: "Word", regex: "[a-z]+"), (regex: " ", skip: true)])"#;
/// # let tables = lexgen_core::compile(spec)?.into_tables();
/// let mut list = lexgen_core::runtime::TokenList::new();
/// tables.lex("one ? two").collect_into(&mut list)?;
/// assert_eq!((list.starts(), list.ends()), (&[0, 4, 6][..], &[3, 5, 9][..]));
/// assert_eq!((list.kinds()[1], list.errors()[0].start), (None, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct TokenList<K> {
    len: usize,
    arrays: Arrays<K>,
    errors: Vec<LexError>,
}

/// They have one length. Past a list's own they are only room, so that items are written with no check each.
#[derive(Clone)]
struct Arrays<K> {
    kinds: Vec<Option<K>>,
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl<K> Arrays<K> {
    /// Grows them, if need be, to have these slots.
    #[inline]
    fn room(&mut self, slots: Range<usize>) -> Columns<'_, Option<K>> {
        if self.kinds.len() < slots.end {
            self.grow(slots.end);
        }
        let (starts, ends) = (&mut self.starts[slots.clone()], &mut self.ends[slots.clone()]);
        Columns { labels: &mut self.kinds[slots], starts, ends }
    }

    #[inline(never)]
    fn grow(&mut self, len: usize) {
        self.kinds.resize_with(len, || None);
        self.starts.resize(len, 0);
        self.ends.resize(len, 0);
    }
}

/// The input has 4 GiB or more, so its offsets do not fit a [`TokenList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputTooLong;

impl fmt::Display for InputTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the input is too long for 32-bit offsets")
    }
}

impl core::error::Error for InputTooLong {}

impl<K> TokenList<K> {
    /// An empty list, which has allocated nothing.
    pub const fn new() -> Self {
        let arrays = Arrays { kinds: Vec::new(), starts: Vec::new(), ends: Vec::new() };
        Self { len: 0, arrays, errors: Vec::new() }
    }

    /// How many items there are, errors included.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Each item's kind, or `None` for an error.
    pub fn kinds(&self) -> &[Option<K>] {
        &self.arrays.kinds[..self.len]
    }

    /// The offset of each item's first byte.
    pub fn starts(&self) -> &[u32] {
        &self.arrays.starts[..self.len]
    }

    /// The offset just past each item's last byte.
    pub fn ends(&self) -> &[u32] {
        &self.arrays.ends[..self.len]
    }

    /// The span of the item with this index.
    ///
    /// # Panics
    /// If there is no such item.
    pub fn span(&self, index: usize) -> Range<usize> {
        self.starts()[index] as usize..self.ends()[index] as usize
    }

    /// The errors, in order: one for each `None` among the kinds.
    pub fn errors(&self) -> &[LexError] {
        &self.errors
    }

    /// Holds the rest of the machine's items, in place of what it held; or else is left as it is.
    #[inline(always)]
    pub(super) fn fill<G: Grammar>(
        &mut self,
        grammar: &G,
        input: Input<'_>,
        machine: &mut Machine,
    ) -> Result<(), InputTooLong>
    where
        K: Label<G::Kind>,
    {
        u32::try_from(input.bytes.len()).map_err(|_| InputTooLong)?;
        self.clear();
        let mut lanes = machine.lanes(grammar.tables(), input);
        loop {
            match machine.leap(grammar.tables(), input, &mut lanes, usize::MAX) {
                Turn::Lanes(stretch) => self.add(grammar, stretch),
                Turn::Lexer { until } => loop {
                    if self.read(grammar, &input, machine, until).is_break() {
                        return Ok(());
                    } else if machine.cursor().pos() >= until {
                        break;
                    }
                },
            }
        }
    }

    /// Its items, among which there must be no error.
    #[inline(always)]
    pub(super) fn tokens(&self) -> impl Iterator<Item = Token<K>>
    where
        K: Copy,
    {
        let places = self.starts().iter().zip(self.ends());
        self.kinds().iter().zip(places).map(|(kind, (&start, &end))| Token {
            kind: kind.expect("there is no error"),
            start: start as usize,
            end: end as usize,
        })
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
        self.errors.clear();
    }

    #[inline(always)]
    pub(super) fn add<G: Grammar>(&mut self, grammar: &G, stretch: Stretch<'_>)
    where
        K: Label<G::Kind>,
    {
        let room = self.arrays.room(self.len..self.len + stretch.room());
        self.len += stretch.write(|index| grammar.kind_at(index), identity, room);
    }

    /// Adds some items by the ordinary lexer, to about `until`. It breaks at the end of the input.
    #[inline(always)]
    fn read<G: Grammar>(
        &mut self,
        grammar: &G,
        input: &Input<'_>,
        machine: &mut Machine,
        until: usize,
    ) -> ControlFlow<()>
    where
        K: Label<G::Kind>,
    {
        let pos = machine.cursor().pos();
        let room = expected_items(until - pos).min(input.bytes.len() - pos + 1);
        let room = self.arrays.room(self.len..self.len + room);
        let (count, flow) = read_items(grammar, input, machine, room, identity, &mut self.errors);
        self.len += count;
        flow
    }
}

/// How many items the ordinary lexer is to read at once, to come about `len` bytes further.
#[inline(always)]
pub(super) fn expected_items(len: usize) -> usize {
    (len / USUAL_ITEM_LEN + 1).min(MOST_ROOM)
}

/// Fills the columns by the ordinary lexer, and returns how many items they got. It breaks at the end of
/// the input.
#[inline(always)]
pub(super) fn read_items<G: Grammar, L: Label<G::Kind>, T>(
    grammar: &G,
    input: &Input<'_>,
    machine: &mut Machine,
    Columns { labels, starts, ends }: Columns<'_, T>,
    encode: impl Fn(Option<L>) -> T,
    errors: &mut Vec<LexError>,
) -> (usize, ControlFlow<()>) {
    let (mut count, mut flow) = (0, ControlFlow::Continue(()));
    for ((label, start), end) in labels.iter_mut().zip(starts).zip(ends) {
        match machine.next::<G, L>(grammar, input) {
            Some(Ok(token)) => {
                (*label, *start, *end) =
                    (encode(Some(token.kind)), token.start as u32, token.end as u32)
            }
            Some(Err(error)) => {
                (*label, *start, *end) = (encode(None), error.start as u32, error.end as u32);
                errors.push(error);
            }
            None => {
                flow = ControlFlow::Break(());
                break;
            }
        }
        count += 1;
    }
    (count, flow)
}

impl<K: PartialEq> PartialEq for TokenList<K> {
    fn eq(&self, other: &Self) -> bool {
        (self.kinds(), self.starts(), self.ends(), self.errors())
            == (other.kinds(), other.starts(), other.ends(), other.errors())
    }
}

impl<K: Eq> Eq for TokenList<K> {}

impl<K: fmt::Debug> fmt::Debug for TokenList<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenList")
            .field("kinds", &self.kinds())
            .field("starts", &self.starts())
            .field("ends", &self.ends())
            .field("errors", &self.errors)
            .finish()
    }
}

impl<K> Default for TokenList<K> {
    fn default() -> Self {
        Self::new()
    }
}
