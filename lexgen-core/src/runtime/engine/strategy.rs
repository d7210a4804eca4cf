//! Decides, from the input as it goes by, when the block engine is worth running.
//!
//! Each block is a trial. If lexing token by token would have been cheaper, the lexer does that
//! for a stretch, which grows with each loss in a row. Costs are rough processor cycles; they
//! affect speed only, never the items.

use super::block::{Block, Filled};
use super::simd::Simd;
use crate::runtime::tables::Tables;
use crate::runtime::text::input::Input;

/// With direct code at hand, inputs shorter than this never start the block engine.
const DIRECT_ONLY_BELOW: usize = 1024;
/// Longer ones start with this much direct code, so that the first token comes quickly.
const DIRECT_LEAD: usize = 64;

const PLAIN_PER_BYTE: usize = 8;
const BLOCK_PER_FOUR_BYTES: usize = 7;
const DIRECT_BYTES_PER_CYCLE: usize = 4;
/// Beyond what a token costs in the block engine.
const DIRECT_PER_TOKEN: usize = 3;
/// For each token, if no kind can be predicted from the last few. The cost goes with the square of
/// the share of surprises, since where kinds are erratic so are lengths.
const DIRECT_PER_SURPRISE: usize = 80;

const FIRST_STRETCH: usize = 8 << 10;
const MAX_DOUBLINGS: u32 = 8;
/// Judging direct code costs time, so a clear winner is left alone for this many blocks.
const BLOCKS_BETWEEN_SAMPLES: u8 = 24;
const LEAST_SAMPLE_BYTES: usize = 2048;
const SAMPLE_TOKENS: usize = 384;

#[derive(Clone)]
pub(super) struct Strategy {
    /// The first offset at which the block engine may be used, if it may at all.
    block_from: Option<usize>,
    /// Set by tests, to run the block engine this way whether it pays or not.
    forced: Option<Simd>,
    losses: u32,
    blocks_to_next_sample: u8,
    trial: Filled,
    /// Bytes of the trial block that the lexer did not take from it.
    wasted: usize,
}

impl Strategy {
    #[inline]
    pub fn new(tables: &Tables, input: Input<'_>, has_direct: bool) -> Self {
        let is_short = input.complete && input.bytes.len() < DIRECT_ONLY_BELOW;
        let block_from = match has_direct {
            _ if !tables.fused.is_present() => None,
            true if is_short => None,
            true => Some(DIRECT_LEAD),
            false => Some(0),
        };
        Self {
            block_from,
            forced: None,
            losses: 0,
            blocks_to_next_sample: 0,
            trial: Filled::default(),
            wasted: 0,
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn force(&mut self, block: Option<Simd>) {
        self.block_from = block.map(|_| 0);
        self.forced = block;
    }

    #[inline]
    pub fn allows_block(&self, pos: usize) -> bool {
        self.block_from.is_some_and(|from| pos >= from)
    }

    /// The part of the input that is left to the other engines.
    #[inline]
    pub fn before_block<'s>(&self, bytes: &'s [u8]) -> &'s [u8] {
        self.block_from.and_then(|from| bytes.get(..from)).unwrap_or(bytes)
    }

    pub fn drop_front(&mut self, count: usize) {
        self.block_from = self.block_from.map(|from| from.saturating_sub(count));
    }

    pub fn begin_trial(&mut self, pos: usize, filled: Filled) {
        self.trial = filled;
        self.wasted = 0;
        // A block that found no match must not read the same bytes again for each token in them.
        if filled.covered == 0 {
            self.block_from = self.block_from.map(|from| from.max(pos + filled.stepped));
        }
    }

    /// Lets off a block that the end of a chunk cut short.
    pub fn forget_trial(&mut self) {
        self.trial = Filled::default();
    }

    #[inline]
    pub fn waste(&mut self, bytes: usize) {
        self.wasted = self.wasted.saturating_add(bytes);
    }

    /// The instructions to run another block with, now that one has run out at `pos`; or `None`
    /// if that is unlikely to pay.
    pub fn next_block(&mut self, block: &mut Block, pos: usize, has_direct: bool) -> Option<Simd> {
        self.forced.or_else(|| self.judge_trial(block, pos, has_direct).then(Simd::best))
    }

    /// Whether the last block paid.
    fn judge_trial(&mut self, block: &mut Block, pos: usize, has_direct: bool) -> bool {
        let Filled { stepped, repaired, covered } = core::mem::take(&mut self.trial);
        if stepped == 0 {
            return true;
        }
        let cost = stepped * BLOCK_PER_FOUR_BYTES / 4 + repaired;
        // Work on an unfinished match is not lost if the next block carries it on.
        let covered = if block.is_paused() { covered.max(stepped) } else { covered };
        let mut rival = covered.saturating_sub(self.wasted) * PLAIN_PER_BYTE;
        if cost > rival {
            block.resize_for(0);
        } else if stepped < LEAST_SAMPLE_BYTES {
            return true;
        } else if has_direct && self.blocks_to_next_sample == 0 {
            rival = direct_cost(block, stepped);
            if cost > rival {
                block.resize_for(LEAST_SAMPLE_BYTES);
            } else if 3 * cost < 2 * rival {
                self.blocks_to_next_sample = BLOCKS_BETWEEN_SAMPLES;
            }
        }
        self.blocks_to_next_sample = self.blocks_to_next_sample.saturating_sub(1);
        if cost <= rival {
            self.losses = 0;
            return true;
        }
        self.block_from = Some(pos.saturating_add(FIRST_STRETCH << self.losses));
        self.losses = (self.losses + 1 + u32::from(cost > 2 * rival)).min(MAX_DOUBLINGS);
        false
    }
}

/// What direct code would have spent on the block. Its speed turns on branch prediction, so this
/// runs a small predictor over the kinds, counting misses once it has had half the sample to learn.
fn direct_cost(block: &Block, bytes: usize) -> usize {
    let tokens = block.marks().len();
    let sample = tokens.min(SAMPLE_TOKENS);
    let mut expected = [0; 256];
    let mut history = 0u64;
    let mut surprises = 0;
    for (index, mark) in block.marks()[..sample].iter().copied().enumerate() {
        let slot = &mut expected[(history.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize];
        surprises += usize::from(core::mem::replace(slot, mark) != mark && index >= sample / 2);
        history = history << 10 ^ u64::from(mark);
    }
    let mispredictions = tokens * surprises * surprises / sample.div_ceil(2).max(1).pow(2);
    bytes / DIRECT_BYTES_PER_CYCLE
        + tokens * DIRECT_PER_TOKEN
        + mispredictions * DIRECT_PER_SURPRISE
}
