//! Lexing an `io::Read`.

use core::fmt;
use std::io::{self, Read};

use super::cursor::control::{ControlError, Request};
use super::cursor::item::Item;
use super::engine::grammar::Grammar;
use super::pieces::{Scope, TokensOnly};
use super::steer::{Steer, Steerable, steering_methods};
use super::stream::{Stream, StreamError};
use crate::automaton::ids::ModeId;

/// The size of the first read. Later ones grow with the input, so a small file costs little.
const FIRST_READ: usize = 2 << 10;

/// Why a [`Reader`] could not go on.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// Reading failed. Nothing is lost: the next call reads again.
    Io(io::Error),
    /// A token outgrew the buffer. No items follow.
    Stream(StreamError),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Stream(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for ReadError {}

/// A [`Stream`] that feeds itself from a source. After a read error, the next call reads again, and no
/// token is lost. It lexes the bytes as they are; for UTF-16, wrap the source in `decode_utf16`.
///
/// ```
/// # let spec = r#"(name: "Words", rules: [(name: "Word", regex: "[a-z]+"), (regex: " ", skip: true)])"#;
/// # let tables = lexgen_core::compile(spec)?.into_tables();
/// use lexgen_core::runtime::{Reader, Stream};
///
/// let mut reader = Reader::new(Stream::new(&tables), "one two".as_bytes());
/// let token = reader.nth(1).unwrap()??;
/// assert_eq!(reader.stream().bytes(token.span()), Some(&b"two"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Reader<'b, G, R, V = TokensOnly> {
    stream: Stream<'b, G, V>,
    source: R,
    overflowed: bool,
}

impl<'b, G: Grammar, R: Read, V: Scope> Reader<'b, G, R, V> {
    /// Lexes `source`, which needs no buffering of its own.
    pub fn new(stream: Stream<'b, G, V>, source: R) -> Self {
        Self { stream, source, overflowed: false }
    }

    /// The stream, for the text and position of the item just read, or to take the items that
    /// need no more reading.
    pub fn stream(&mut self) -> &mut Stream<'b, G, V> {
        &mut self.stream
    }

    /// Reads from the source once. Returns false if there can be no more items beyond those that
    /// the stream already has. Iterating does this as needed.
    ///
    /// # Errors
    /// See [`ReadError`].
    #[inline(never)]
    pub fn refill(&mut self) -> Result<bool, ReadError> {
        if self.stream.is_finished() || self.overflowed {
            return Ok(false);
        }
        let so_far = self.stream.held().end;
        let wanted = FIRST_READ.saturating_sub(so_far).max(so_far.saturating_mul(3));
        let outcome = match self.stream.room(wanted) {
            Ok([]) => return Ok(true),
            Ok(room) => self.source.read(room),
            // A token that just fits is no fault if the input ends with it.
            Err(too_long) => match self.source.read(&mut [0]) {
                Ok(1..) => {
                    self.overflowed = true;
                    return Err(ReadError::Stream(too_long));
                }
                outcome => outcome,
            },
        };
        match outcome {
            Ok(0) => self.stream.finish(),
            Ok(len) => self.stream.commit(len),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(ReadError::Io(error)),
        }
        Ok(true)
    }

    steering_methods!();
}

impl<G: Grammar, R, V: Scope> Steerable for Reader<'_, G, R, V> {
    fn current_mode(&self) -> ModeId {
        self.stream.current_mode()
    }

    fn pushed_modes(&self) -> usize {
        self.stream.pushed_modes()
    }

    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.stream.carry_out(request)
    }
}

impl<G: Grammar, R: Read, V: Scope> Iterator for Reader<'_, G, R, V> {
    type Item = Result<Item<V::Label<G::Kind>>, ReadError>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            // As in the stream, each answer is made anew.
            match self.stream.next() {
                Some(Ok(token)) => return Some(Ok(Ok(token))),
                Some(Err(error)) => return Some(Ok(Err(error))),
                None => {}
            }
            match self.refill() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
