//! What is known of an error beyond its kind, for explaining it.

use core::ops::Range;

use crate::automaton::ids::{ActionId, Row, StartId};
use crate::automaton::tables::Point;

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    /// There is no more to say.
    Evident,
    /// The input ended in the mode that this match pushed.
    Opener(Range<usize>),
    NoMatch(FailedScan),
    /// An `error` rule matched.
    Rule {
        /// Of its message.
        index: u16,
        /// How far past the error's start its match began.
        held: u32,
        /// If it left pushed modes, where the text in them began.
        left_since: Option<usize>,
    },
    /// The closer of an `until` never came.
    Unclosed {
        /// The pattern's match.
        opener: Range<usize>,
        action: ActionId,
    },
}

/// A scan that found no match. With it an explanation need not read the text again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FailedScan {
    pub pos: usize,
    pub start: StartId,
    /// The furthest point that the scan is known to have reached.
    pub last: Point,
}

/// A [`Cause`] in 15 bytes with no padding. Every item is as large as an error, and a debug build
/// keeps several on the stack for each call of `next`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PackedCause {
    Evident,
    Opener(PackedOpener),
    NoMatch(PackedScan),
    Rule(PackedRule),
    Unclosed(PackedUnclosed),
}

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(crate) struct PackedUnclosed {
    /// How far past the error's start the opener began.
    held: u32,
    len: u32,
    action: ActionId,
}

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(crate) struct PackedRule {
    index: u16,
    held: u32,
    /// From the error's start, wrapping.
    left_since: usize,
}

impl PackedRule {
    /// No input is so long that this is a real distance.
    const NOT_LEFT: usize = 1 << (usize::BITS - 1);
}

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(crate) struct PackedOpener {
    start: usize,
    len: u32,
}

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(crate) struct PackedScan {
    /// How far past the error's start the scan began.
    held: u32,
    /// How far it came from there.
    read: u32,
    last_state: Row,
    start: StartId,
}

impl PackedCause {
    /// For an error that starts at `start`. A cause that spans 4 GiB is not kept.
    #[inline]
    pub fn new(cause: Cause, start: usize) -> Self {
        let distance = |from: usize, to: usize| u32::try_from(to.wrapping_sub(from)).ok();
        let packed = match cause {
            Cause::Evident => None,
            Cause::Opener(span) => distance(span.start, span.end)
                .map(|len| Self::Opener(PackedOpener { start: span.start, len })),
            Cause::NoMatch(FailedScan { pos, start: id, last }) => {
                distance(start, pos).zip(distance(pos, last.pos)).map(|(held, read)| {
                    Self::NoMatch(PackedScan { held, read, last_state: last.state, start: id })
                })
            }
            Cause::Rule { index, held, left_since } => {
                let left_since =
                    left_since.map_or(PackedRule::NOT_LEFT, |it| it.wrapping_sub(start));
                Some(Self::Rule(PackedRule { index, held, left_since }))
            }
            Cause::Unclosed { opener, action } => distance(start, opener.start)
                .zip(distance(opener.start, opener.end))
                .map(|(held, len)| Self::Unclosed(PackedUnclosed { held, len, action })),
        };
        packed.unwrap_or(Self::Evident)
    }

    /// For an error that starts at `start`. Offsets may have wrapped.
    #[inline]
    pub fn unpack(self, start: usize) -> Cause {
        match self {
            Self::Evident => Cause::Evident,
            Self::Opener(PackedOpener { start, len }) => {
                Cause::Opener(start..start.wrapping_add(len as usize))
            }
            Self::NoMatch(PackedScan { held, read, last_state, start: id }) => {
                let pos = start.wrapping_add(held as usize);
                let last = Point { pos: pos.wrapping_add(read as usize), state: last_state };
                Cause::NoMatch(FailedScan { pos, start: id, last })
            }
            Self::Rule(PackedRule { index, held, left_since }) => Cause::Rule {
                index,
                held,
                left_since: (left_since != PackedRule::NOT_LEFT)
                    .then_some(start.wrapping_add(left_since)),
            },
            Self::Unclosed(PackedUnclosed { held, len, action }) => {
                let start = start.wrapping_add(held as usize);
                Cause::Unclosed { opener: start..start.wrapping_add(len as usize), action }
            }
        }
    }

    /// For the error moved on by `by`.
    pub fn shifted(self, by: usize) -> Self {
        match self {
            Self::Opener(PackedOpener { start, len }) => {
                Self::Opener(PackedOpener { start: start.wrapping_add(by), len })
            }
            Self::Evident | Self::NoMatch(_) | Self::Rule(_) | Self::Unclosed(_) => self,
        }
    }
}
