//! Lexing input that arrives in chunks.

use core::{fmt, ops::Range};

use crate::runtime::cursor::item::shifted;
use crate::runtime::engine::Machine;
use crate::runtime::text::input::Input;
use crate::runtime::text::locator::LineCounter;
use crate::runtime::text::utf8::MAX_CHAR_LEN;
use crate::runtime::text::utf8::{self, char_start};
use crate::runtime::{Grammar, Item, ModeId, Position};

/// The most lexed text that is kept, for showing errors in their line.
const HISTORY: usize = 128;
#[cfg(feature = "alloc")]
const FIRST_CAPACITY: usize = 128 << 10;

enum Buffer<'b> {
    Borrowed(&'b mut [u8]),
    /// With the size that it may grow to.
    #[cfg(feature = "alloc")]
    Growing(alloc::vec::Vec<u8>, usize),
}

impl Buffer<'_> {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Growing(bytes, _) => bytes,
        }
    }

    /// Grows, if it can, until `len` bytes fill no more than half of it.
    fn with_room_beyond(&mut self, #[allow(unused_variables)] len: usize) -> &mut [u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Growing(bytes, limit) => {
                bytes.resize(bytes.len().max(2 * len).max(FIRST_CAPACITY).min(*limit), 0);
                bytes
            }
        }
    }
}

/// Why a [`Stream`] took no input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamError {
    /// One token, with its lookahead, does not fit in the buffer.
    TokenTooLong {
        /// Where the token starts.
        start: usize,
        /// The size of the buffer.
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
pub struct Stream<'b, G> {
    grammar: G,
    buffer: Buffer<'b>,
    len: usize,
    complete: bool,
    /// Whether items were asked for, and ran out, since input last came.
    drained: bool,
    /// The position of the buffer's first byte.
    front: Position,
    lines: LineCounter,
    machine: Machine,
}

#[cfg(feature = "alloc")]
impl<G: Grammar> Stream<'static, G> {
    /// The size that the buffer of [`new`](Self::new) may grow to: 256 MiB.
    pub const DEFAULT_LIMIT: usize = 256 << 20;

    /// A stream whose buffer grows with the longest token, up to [`Self::DEFAULT_LIMIT`].
    pub fn new(grammar: G) -> Self {
        Self::with_limit(grammar, Self::DEFAULT_LIMIT)
    }

    /// A stream whose buffer grows with the longest token, up to `limit` bytes.
    pub fn with_limit(grammar: G, limit: usize) -> Self {
        Self::over(grammar, Buffer::Growing(alloc::vec::Vec::new(), limit))
    }
}

impl<'b, G: Grammar> Stream<'b, G> {
    /// A stream that allocates nothing. The buffer must hold the longest token with its
    /// lookahead, and 8 bytes more.
    pub fn with_buffer(grammar: G, buffer: &'b mut [u8]) -> Self {
        Self::over(grammar, Buffer::Borrowed(buffer))
    }

    fn over(grammar: G, buffer: Buffer<'b>) -> Self {
        let machine = Machine::new(&grammar, Input { bytes: &[], complete: false }, false);
        let (front, lines) = (Position::START, LineCounter::new(grammar.tables().utf8));
        Self { grammar, buffer, len: 0, complete: false, drained: true, front, lines, machine }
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
        let room = self.room()?;
        let len = chunk.len().min(room.len());
        room[..len].copy_from_slice(&chunk[..len]);
        self.commit(len);
        Ok(len)
    }

    /// Says that the input has ended, which lets the last items out.
    pub fn finish(&mut self) {
        self.complete = true;
    }

    /// How far the input has been matched.
    pub fn offset(&self) -> usize {
        self.front.offset + self.machine.place.pos
    }

    /// The mode that the next match will use.
    pub fn mode(&self) -> ModeId {
        self.machine.place.modes.current
    }

    /// The bytes at `span`, if they are still held. An item's are until the next push.
    pub fn bytes(&self, span: Range<usize>) -> Option<&[u8]> {
        let front = self.front.offset;
        self.window().get(span.start.checked_sub(front)?..span.end.checked_sub(front)?)
    }

    /// The line and column of `offset`, if it is still held. Ask in ascending order for linear time.
    pub fn locate(&mut self, offset: usize) -> Option<Position> {
        let mut window = &self.buffer.bytes()[..self.len];
        let index = offset.checked_sub(self.front.offset).filter(|&index| index <= self.len)?;
        if self.grammar.tables().utf8 && !self.complete {
            window = &window[..utf8::whole_len(window)];
        }
        Some(self.lines.locate(window, index.min(window.len())))
    }

    /// The offsets of the bytes that are held.
    pub fn held(&self) -> Range<usize> {
        self.front.offset..self.front.offset + self.len
    }

    #[cfg(all(feature = "compiler", feature = "internals"))]
    pub(crate) fn tables(&self) -> &crate::runtime::Tables {
        self.grammar.tables()
    }

    /// The matches that pushed the open modes, outermost first.
    #[cfg(all(feature = "compiler", feature = "internals"))]
    pub(crate) fn openers(&self) -> impl Iterator<Item = Range<usize>> {
        let at = |offset: usize| offset.wrapping_add(self.front.offset);
        self.machine.place.openers().map(move |span| at(span.start)..at(span.end))
    }

    #[cfg(feature = "std")]
    pub(super) fn is_finished(&self) -> bool {
        self.complete
    }

    /// Takes items up to the next error, and returns it with how many tokens came before.
    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn count_to_error(&mut self) -> (usize, Option<crate::runtime::LexError>) {
        let mut count = 0;
        loop {
            count += self.machine.pass_tokens(self.grammar.tables());
            match self.next() {
                Some(Ok(_)) => count += 1,
                ending => return (count, ending.and_then(Result::err)),
            }
        }
    }

    /// Bytes read so far, repeats included.
    #[cfg(feature = "internals")]
    pub fn steps(&self) -> usize {
        self.machine.scanner.steps
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        &self.buffer.bytes()[..self.len]
    }

    /// The free end of the buffer, after making what room can be made.
    pub(super) fn room(&mut self) -> Result<&mut [u8], StreamError> {
        if self.complete {
            return Err(StreamError::Finished);
        }
        if self.len == self.buffer.bytes().len() {
            self.drop_lexed_text();
            let limit = self.buffer.with_room_beyond(self.len.max(1)).len();
            if self.len == limit && self.drained {
                let start = self.front.offset + self.first_needed();
                return Err(StreamError::TokenTooLong { start, limit });
            }
        }
        Ok(&mut self.buffer.with_room_beyond(0)[self.len..])
    }

    pub(super) fn commit(&mut self, len: usize) {
        self.len += len;
        self.drained &= len == 0;
    }

    fn first_needed(&self) -> usize {
        self.machine.place.held.unwrap_or(self.machine.place.pos)
    }

    fn drop_lexed_text(&mut self) {
        // Assertions look one character back. More history must not crowd out new input.
        let needed = self.first_needed();
        let history = (needed / 8).clamp(MAX_CHAR_LEN, HISTORY);
        let mut count = needed.saturating_sub(history);
        if self.grammar.tables().utf8 {
            count = char_start(self.window(), count);
        }
        let Some(front) = self.locate(self.front.offset + count).filter(|_| count > 0) else {
            return;
        };
        let input = Input { bytes: &self.buffer.bytes()[..self.len], complete: false };
        self.lines.slide(input.bytes, count);
        self.machine.drop_front(self.grammar.tables(), input, count);
        self.buffer.with_room_beyond(0).copy_within(count..self.len, 0);
        (self.front, self.len) = (front, self.len - count);
    }
}

impl<G: Grammar> Iterator for Stream<'_, G> {
    type Item = Item<G::Kind>;

    /// The next item, or `None` if it takes more input to tell, or all are out.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.buffer.bytes().get(..self.len).unwrap_or_default();
        let Some(item) = self.machine.next(&self.grammar, Input { bytes, complete: self.complete })
        else {
            self.drained = true;
            return None;
        };
        Some(shifted(item, self.front.offset))
    }
}

impl<G> fmt::Debug for Stream<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("held", &self.len).finish_non_exhaustive()
    }
}
