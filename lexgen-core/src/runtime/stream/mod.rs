//! Lexing input that arrives in chunks.

mod buffer;
#[cfg(feature = "alloc")]
mod old_openers;

use core::{fmt, marker::PhantomData, ops::Range, task::Poll};

use self::buffer::Buffer;
#[cfg(feature = "alloc")]
use self::old_openers::OldOpeners;
use super::cursor::control::{ControlError, Request};
use super::cursor::item::{Item, LexError, Token};
use super::engine::grammar::Grammar;
use super::engine::machine::Machine;
#[cfg(feature = "alloc")]
use super::explain::Explanation;
use super::pieces::{AllPieces, Scope, TokensOnly};
use super::steer::{Steer, Steerable, steering_methods};
use super::text::line_ends::LineEnds;
use super::text::locator::LineCounter;
use super::text::position::Position;
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::input::utf8;

/// Why a [`Stream`] took no input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamError {
    /// One token, with its lookahead, does not fit in the buffer.
    TokenTooLong {
        /// Where the token starts.
        start: usize,
        /// The stream's limit, or the size of the buffer that it was lent.
        limit: usize,
    },
    /// [`Stream::finish`] has been called.
    Finished,
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TokenTooLong { start, limit } => write!(
                f,
                "the token at byte {start}, with its lookahead, is longer than the limit of \
                 {limit} bytes"
            ),
            Self::Finished => f.write_str("the stream has been finished"),
        }
    }
}

impl core::error::Error for StreamError {}

/// A lexer that is pushed its input. It yields the same items however the input is cut.
///
/// Alternate [`push`](Self::push) with taking items until there are none; after the last chunk
/// call [`finish`](Self::finish) and take the rest. Offsets count from the start of the stream.
/// On a 32-bit target they wrap at 2³², as lines and columns do. [`true_offset`](Self::true_offset)
/// gives an offset in full.
///
/// A token that spans chunks is not read again for each. The buffer grows for a long token and shrinks
/// again. If one token with its lookahead passes the limit, which is 256 MiB unless you choose another, you
/// get [`StreamError::TokenTooLong`].
///
/// `next` gives `None` both when it needs more input and at the end. [`poll_next`](Self::poll_next) tells
/// the two apart.
///
/// It gives plain kinds and runs no callback, since your own tokens may borrow text that it drops. To make a
/// value, take an item's [`bytes`](Self::bytes) before the next push.
///
/// To be independent of the cuts, change the mode before any input or just after taking an item.
///
/// ```
/// # let spec = r#"(name: "Words", rules: [(name: "Word", regex: "[a-z]+"), (regex: " ", skip: true)])"#;
/// # let tables = lexgen_core::compile(spec)?.into_tables();
/// let mut buffer = [0; 64];
/// let mut stream = lexgen_core::runtime::Stream::with_buffer(&tables, &mut buffer);
/// let mut spans = Vec::new();
/// for mut chunk in [&b"one t"[..], b"wo three"] {
///     while !chunk.is_empty() {
///         chunk = &chunk[stream.push(chunk)?..];
///         spans.extend(stream.by_ref().flatten().map(|token| token.span()));
///     }
/// }
/// stream.finish();
/// spans.extend(stream.flatten().map(|token| token.span()));
/// assert_eq!(spans, [0..3, 4..7, 8..13]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stream<'b, G, V = TokensOnly> {
    grammar: G,
    buffer: Buffer<'b>,
    /// The offset of the buffer's first byte.
    front: u64,
    complete: bool,
    /// Whether items were asked for, and ran out, since input last came.
    drained: bool,
    /// The index of lexed text that may not be dropped yet.
    pinned: Option<usize>,
    lines: LineCounter,
    #[cfg(feature = "alloc")]
    old_openers: OldOpeners,
    machine: Machine,
    scope: PhantomData<V>,
}

/// What [`Stream::count_tokens`] passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many tokens there were.
    pub tokens: usize,
    /// The error after them, unless the items ran out.
    pub error: Option<LexError>,
}

#[cfg(feature = "alloc")]
impl<G: Grammar> Stream<'static, G> {
    /// The limit of [`new`](Self::new): 256 MiB.
    pub const DEFAULT_LIMIT: usize = 256 << 20;

    /// As [`with_limit`](Self::with_limit), with [`Self::DEFAULT_LIMIT`].
    pub fn new(grammar: G) -> Self {
        Self::with_limit(grammar, Self::DEFAULT_LIMIT)
    }

    /// A stream whose buffer grows and shrinks with its tokens. One token with its lookahead may
    /// take up to `limit` bytes.
    pub fn with_limit(grammar: G, limit: usize) -> Self {
        Self::over(grammar, Buffer::owned(limit))
    }
}

impl<'b, G: Grammar> Stream<'b, G> {
    /// A stream that needs no allocator. The buffer must hold the longest token with its
    /// lookahead, and 8 bytes more.
    pub fn with_buffer(grammar: G, buffer: &'b mut [u8]) -> Self {
        Self::over(grammar, Buffer::borrowed(buffer))
    }

    fn over(grammar: G, buffer: Buffer<'b>) -> Self {
        Self {
            buffer,
            front: 0,
            complete: false,
            drained: true,
            pinned: None,
            lines: LineCounter::new(grammar.tables().utf8),
            #[cfg(feature = "alloc")]
            old_openers: OldOpeners::default(),
            machine: Machine::new(grammar.tables(), Input { bytes: &[], complete: false }, false),
            grammar,
            scope: PhantomData,
        }
    }

    /// Yields skipped text too, so that the items cover the rest of the input exactly.
    pub fn with_skipped(mut self) -> Stream<'b, G, AllPieces> {
        self.machine.keep_skipped();
        Stream {
            grammar: self.grammar,
            buffer: self.buffer,
            front: self.front,
            complete: self.complete,
            drained: self.drained,
            pinned: self.pinned,
            lines: self.lines,
            #[cfg(feature = "alloc")]
            old_openers: self.old_openers,
            machine: self.machine,
            scope: PhantomData,
        }
    }
}

impl<G: Grammar, V: Scope> Stream<'_, G, V> {
    /// Has [`locate`](Self::locate) count lines as [`Locator::with_lone_cr`](super::Locator::with_lone_cr)
    /// does. Call it before any input.
    #[must_use]
    pub fn with_lone_cr(mut self) -> Self {
        self.lines.count_lone_cr();
        self
    }

    /// Takes as much of `chunk` as fits, and returns how many bytes that is. It is 0 only if the
    /// chunk is empty or items are waiting to be taken.
    ///
    /// # Errors
    /// See [`StreamError`]. Nothing is taken, and the stream can still be finished.
    pub fn push(&mut self, chunk: &[u8]) -> Result<usize, StreamError> {
        if chunk.is_empty() {
            return Ok(0);
        }
        let room = self.room(chunk.len())?;
        let len = chunk.len().min(room.len());
        room[..len].copy_from_slice(&chunk[..len]);
        self.commit(len);
        Ok(len)
    }

    /// Says that the input has ended, which lets the last items out.
    pub fn finish(&mut self) {
        self.complete = true;
    }

    /// As `next`, but `Pending` if it takes more input to tell, and `Ready(None)` only when the
    /// stream is finished and all items are out.
    #[inline(always)]
    pub fn poll_next(&mut self) -> Poll<Option<<Self as Iterator>::Item>> {
        match self.next() {
            None if !self.complete => Poll::Pending,
            item => Poll::Ready(item),
        }
    }

    /// Takes items up to the next error, faster than iterating does.
    pub fn count_tokens(&mut self) -> Tally {
        let input = Input { bytes: self.buffer.held(), complete: self.complete };
        let (tokens, error) =
            self.machine.count::<G, V::Label<G::Kind>>(&self.grammar, input, true);
        if error.is_none() {
            self.note_drained();
        }
        Tally { tokens, error: error.map(|error| error.shifted(self.offset_of(0))) }
    }

    steering_methods!();

    /// How far the input has been matched.
    pub fn offset(&self) -> usize {
        self.offset_of(self.machine.cursor().pos())
    }

    /// The whole of an offset that may have wrapped. It must lie less than 4 GiB back.
    pub fn true_offset(&self, offset: usize) -> u64 {
        let len = self.buffer.held().len();
        let distance_back = self.offset_of(len).wrapping_sub(offset);
        self.front.wrapping_add(len as u64).wrapping_sub(distance_back as u64)
    }

    /// The bytes at `span`, if they are still held. An item's are until the next push.
    pub fn bytes(&self, span: Range<usize>) -> Option<&[u8]> {
        self.buffer.held().get(self.index_of(span.start)..self.index_of(span.end))
    }

    /// The position of the character at `offset`, if it is still held. It costs what
    /// [`Locator`](super::Locator)'s does.
    #[inline]
    pub fn locate(&mut self, offset: usize) -> Option<Position> {
        let index = self.index_of(offset);
        let mut window = self.buffer.held();
        // What comes next decides whether a last CR ends its line.
        let is_undecided = !self.complete
            && self.line_ends() == LineEnds::LfOrLoneCr
            && index == window.len()
            && window.ends_with(b"\r");
        if index > window.len() || is_undecided {
            return None;
        }
        if self.grammar.tables().utf8 && !self.complete && window.len() - index < utf8::MAX_CHAR_LEN
        {
            window = &window[..utf8::whole_len(window)];
        }
        Some(self.lines.locate(window, index.min(window.len())))
    }

    /// The offsets of the bytes that are held.
    pub fn held(&self) -> Range<usize> {
        self.offset_of(0)..self.offset_of(self.buffer.held().len())
    }

    /// The matches that pushed the open modes, outermost first. The error at the end of the input
    /// may point to one of them, long after its text has gone.
    pub fn openers(&self) -> impl Iterator<Item = Range<usize>> {
        let openers = self.machine.cursor().openers().flatten();
        openers.map(|span| self.offset_of(span.start)..self.offset_of(span.end))
    }

    /// Explains the error just read, as `Tables::explain` does.
    #[cfg(feature = "alloc")]
    pub fn explain(&self, error: &LexError) -> Explanation {
        let text_at =
            |span: Range<usize>| self.old_openers.text(&span).or_else(|| self.bytes(span));
        let opener = error.opener().and_then(text_at);
        self.grammar.tables().explain_within(self.buffer.held(), self.offset_of(0), opener, error)
    }

    pub(crate) fn line_ends(&self) -> LineEnds {
        self.lines.line_ends
    }

    #[inline(always)]
    fn offset_of(&self, index: usize) -> usize {
        (self.front as usize).wrapping_add(index)
    }

    fn index_of(&self, offset: usize) -> usize {
        offset.wrapping_sub(self.front as usize)
    }

    #[cfg(feature = "std")]
    pub(super) fn is_finished(&self) -> bool {
        self.complete
    }

    /// The free end of the buffer, after making what room can be made for about `wanted` bytes.
    pub(super) fn room(&mut self, wanted: usize) -> Result<&mut [u8], StreamError> {
        if self.complete {
            return Err(StreamError::Finished);
        }
        self.drop_lexed_text();
        let needed = self.first_needed();
        let too_long =
            StreamError::TokenTooLong { start: self.offset_of(needed), limit: self.buffer.limit() };
        match self.buffer.room(needed, wanted) {
            [] if self.drained || self.pinned.is_some() => Err(too_long),
            room => Ok(room),
        }
    }

    pub(super) fn commit(&mut self, len: usize) {
        self.buffer.commit(len);
        self.drained &= len == 0;
    }

    #[inline(always)]
    fn note_drained(&mut self) {
        self.drained = true;
        self.pinned = None;
    }

    fn first_needed(&self) -> usize {
        self.pinned.unwrap_or(self.machine.cursor().item_start())
    }

    fn drop_lexed_text(&mut self) {
        let input = Input { bytes: self.buffer.held(), complete: false };
        let mut count = self.buffer.spare_front(self.first_needed());
        if self.grammar.tables().utf8 {
            count = utf8::char_start(input.bytes, count);
        }
        if count > 0 {
            #[cfg(feature = "alloc")]
            {
                self.old_openers =
                    self.old_openers.renewed(self.openers(), |span| self.bytes(span));
            }
            self.lines.slide(input.bytes, count);
            self.machine.drop_front(self.grammar.tables(), input, count);
            self.buffer.drop_front(count);
            self.front = self.front.wrapping_add(count as u64);
            self.pinned = self.pinned.map(|index| index - count);
        }
    }
}

/// For finding a token's groups, which may have to read further ahead than the lexer did.
#[cfg(feature = "compiler")]
impl<G: Grammar> Stream<'_, G> {
    pub(crate) fn parts(&self) -> (&G, &super::cursor::Cursor, Input<'_>) {
        let input = Input { bytes: self.buffer.held(), complete: self.complete };
        (&self.grammar, self.machine.cursor(), input)
    }

    /// Keeps the text from this offset on, until it is called with `None`.
    pub(crate) fn pin(&mut self, offset: Option<usize>) {
        self.pinned = offset.map(|offset| self.index_of(offset));
    }
}

/// Hooks for tests.
#[cfg(feature = "internals")]
impl<G: Grammar> Stream<'_, G> {
    /// Bytes read so far, repeats included.
    pub fn steps(&self) -> usize {
        self.machine.steps()
    }

    /// Makes a new stream use these instructions.
    pub fn force_simd(&mut self, simd: super::engine::simd::Simd) {
        self.machine.force(Some(simd));
    }

    /// Makes a new stream count from `offset`, so that offsets wrap without gigabytes of input.
    pub fn start_counting_at(&mut self, offset: u64) {
        self.front = offset;
    }
}

impl<G: Grammar, V: Scope> Steerable for Stream<'_, G, V> {
    fn current_mode(&self) -> ModeId {
        self.machine.cursor().mode()
    }

    fn pushed_modes(&self) -> usize {
        self.machine.cursor().depth()
    }

    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        let request = match request {
            Request::Unread { item } => {
                Request::Unread { item: self.index_of(item.start)..self.index_of(item.end) }
            }
            other => other,
        };
        let input = Input { bytes: self.buffer.held(), complete: self.complete };
        self.machine.carry_out(self.grammar.tables(), input, request)?;
        self.drained = false;
        Ok(())
    }
}

impl<G: Grammar, V: Scope> Iterator for Stream<'_, G, V> {
    type Item = Item<V::Label<G::Kind>>;

    /// The next item, or `None` if it takes more input to tell, or all are out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let input = Input { bytes: self.buffer.held(), complete: self.complete };
        // Each answer is made anew, or a token would be copied with all of an error's room.
        match self.machine.next::<G, V::Label<G::Kind>>(&self.grammar, &input) {
            Some(Ok(Token { kind, start, end })) => {
                Some(Ok(Token { kind, start: self.offset_of(start), end: self.offset_of(end) }))
            }
            Some(Err(error)) => Some(Err(error.shifted(self.offset_of(0)))),
            None => {
                self.note_drained();
                None
            }
        }
    }
}

impl<G, V> fmt::Debug for Stream<'_, G, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("held", &self.buffer.held().len()).finish_non_exhaustive()
    }
}
