//! The plain loop: finds the longest match at one position, a character at a time, and passes
//! through runs with vectors. Without those it is the reference for the other engines.

use super::simd::Simd;
use crate::automaton::ids::{ActionId, ClassId, Row};
use crate::automaton::input::Input;
use crate::automaton::tables::{Accept, Point, Symbol, Tables, Undecided};
use crate::runtime::text::trusted::Trusted;

/// The answer depends on input that has not arrived.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NeedsInput;

/// A walk through the automaton from one position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    /// Of the longest match.
    pub action: Option<ActionId>,
    /// Where that ends; with none, where the scan began.
    pub end: usize,
    /// The last point on its path before the dead state.
    pub last: Point,
    /// The offset of the furthest character that the answer depends on.
    pub reach: usize,
}

/// The plain loop needs more input or more than one character of lookahead, or has met invalid
/// UTF-8 that a match may hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct GaveUp {
    pub reach: usize,
}

#[derive(Clone, Copy)]
pub(super) struct PlainLoop<'t> {
    pub tables: &'t Tables,
    /// Without it, runs are read a character at a time.
    pub simd: Option<Simd>,
}

impl PlainLoop<'_> {
    #[inline(always)]
    pub fn scan(
        self,
        input: Input<'_>,
        trusted: &mut Trusted,
        start: Point,
    ) -> Result<Scan, GaveUp> {
        let Point { mut pos, mut state } = start;
        let (mut action, mut end) = (None, pos);
        loop {
            let Symbol { class, len } = self.read(input, pos)?;
            let next = self.tables.next(state, class);
            if next == Row::DEAD {
                return Ok(Scan { action, end, last: Point { pos, state }, reach: pos });
            }
            state = next;
            pos = self.skip_run(input.bytes, trusted, Point { pos: pos + len, state }, len);
            match self.tables.accept(state) {
                Accept::Never => {}
                Accept::Always(sure) => (action, end) = (Some(sure), pos),
                Accept::Choice(first) => {
                    let choice = self.tables.choose(first, self.read(input, pos)?.class);
                    if let Some(chosen) = choice.map_err(|Undecided| GaveUp { reach: pos })? {
                        (action, end) = (Some(chosen), pos);
                    }
                }
            }
        }
    }

    /// Passes over the state's run, if it has one. The character before took `last_len` bytes.
    #[inline(always)]
    pub fn skip_run(
        self,
        bytes: &[u8],
        trusted: &mut Trusted,
        at: Point,
        last_len: usize,
    ) -> usize {
        let (Some(simd), Some(run)) = (self.simd, self.tables.runs.of(at.state)) else {
            return at.pos;
        };
        if last_len > 1 && run.wide {
            trusted.check_from(bytes, at.pos);
        }
        let (limit, wide) = match trusted.end_from(at.pos) {
            Some(end) if run.wide && end < bytes.len() => (&bytes[..end], true),
            end => (bytes, run.wide && end.is_some()),
        };
        simd.skip_run(limit, at.pos, run, wide)
    }

    #[inline(always)]
    fn read(self, input: Input<'_>, pos: usize) -> Result<Symbol, GaveUp> {
        if pos < input.bytes.len() && input.bytes[pos] < 0x80 {
            let class = ClassId(self.tables.byte_classes[input.bytes[pos] as usize]);
            return Ok(Symbol { class, len: 1 });
        }
        self.tables.read_harmless(input, pos).ok_or(GaveUp { reach: pos })
    }
}
