//! Finds where a run of `Other` text ends, by trying the mode's stop probe at each character.

use super::plain::{GaveUp, PlainLoop};
use super::simd::Simd;
use crate::automaton::ids::{ModeId, Row};
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Symbol, Tables};
use crate::runtime::text::trusted::Trusted;

/// How many bytes the probes of one run may together read past the backtrack limit. That is enough
/// for most of the matches that end a run, and a constant, so time stays linear.
const SPARE_BYTES: usize = 200;

/// The search for the end of one run.
pub(super) struct RunSearch<'s> {
    /// Without it, the text is read a character at a time.
    simd: Option<Simd>,
    pub tables: &'s Tables,
    pub input: Input<'s>,
    pub mode: ModeId,
    trusted: &'s mut Trusted,
    spare_bytes: usize,
    /// No character past this offset has had a say so far.
    pub reach: usize,
    /// Bytes read so far, repeats included.
    pub steps: usize,
}

impl<'s> RunSearch<'s> {
    pub fn new(
        simd: Option<Simd>,
        tables: &'s Tables,
        input: Input<'s>,
        mode: ModeId,
        trusted: &'s mut Trusted,
    ) -> Self {
        Self { simd, tables, input, mode, trusted, spare_bytes: SPARE_BYTES, reach: 0, steps: 0 }
    }

    /// The run has come as far as `pos`. Where the probe needs more input, or reads too far, this
    /// gives up at the character that it was tried at.
    #[inline(never)]
    pub fn find_end(&mut self, mut pos: usize) -> Result<usize, GaveUp> {
        let Self { simd, tables, input, mode, .. } = *self;
        let plain = PlainLoop { tables, simd };
        let mut last_len = 1;
        loop {
            let stop = tables.other_stop(mode, &input.bytes[..pos]);
            let at = Point { pos, state: stop };
            pos = plain.skip_run(input.bytes, self.trusted, at, last_len);
            self.steps += pos - at.pos;
            match self.try_probe(stop, pos).ok_or(GaveUp { reach: pos })? {
                Verdict::Ends => return Ok(pos),
                Verdict::GoesOn { len } => last_len = len,
            }
            pos += last_len;
        }
    }

    /// Tries the probe `stop` at `pos`. `None` if it comes to no verdict.
    #[inline(always)]
    fn try_probe(&mut self, stop: Row, pos: usize) -> Option<Verdict> {
        let Self { tables, input, .. } = *self;
        let Symbol { class, len } = tables.read(input, pos)?;
        let mut state = tables.next(stop, class);
        let mut ahead = pos + len;
        let limit = pos + tables.backtrack_limit;
        while state > tables.holds() && ahead < limit + self.spare_bytes {
            let Some(symbol) = tables.read(input, ahead) else { break };
            state = tables.next(state, symbol.class);
            ahead += symbol.len;
        }
        self.spare_bytes = self.spare_bytes.saturating_sub(ahead.saturating_sub(limit));
        self.reach = self.reach.max(ahead);
        self.steps += ahead - pos;
        match state {
            Row::DEAD => Some(Verdict::GoesOn { len }),
            _ => (state == tables.holds()).then_some(Verdict::Ends),
        }
    }
}

enum Verdict {
    Ends,
    /// Past a character of this length.
    GoesOn {
        len: usize,
    },
}
