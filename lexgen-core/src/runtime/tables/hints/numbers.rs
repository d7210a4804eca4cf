//! Finds whether numbers such as `-12.5` can be cut as one slice.

use super::meaning::Verdict;
use super::shapes::{Mode, Shapes};
use crate::runtime::tables::walker::{Bytes, States, Walker, has, members};

const ZERO: Bytes = 1 << b'0';
const DIGITS: Bytes = 0x3FF << b'0';

/// The verdicts on the forms that are joined.
#[derive(Default)]
pub(super) struct Numbers {
    /// A minus and a whole number.
    pub negative: Option<Verdict>,
    /// A whole number, negative too if those are joined, with a point and more digits.
    pub fraction: Option<Verdict>,
}

impl Numbers {
    pub fn new(mode: &Mode<'_>, shapes: &Shapes) -> Self {
        Self::find(mode, shapes).unwrap_or_default()
    }

    fn find(mode: &Mode<'_>, shapes: &Shapes) -> Option<Self> {
        let walker = mode.walker;
        let roles = &shapes.roles;
        if roles.digit != DIGITS {
            return None;
        }
        let firsts = members(DIGITS & !ZERO).map(|digit| mode.first(digit));
        let mut wholes = walker.closure(firsts.collect::<Option<States>>()?, DIGITS)?;
        wholes.insert(mode.first(b'0')?);

        let mut negative = None;
        if is_free_opener(shapes, b'-')
            && let Some(signed) = mode.first(b'-').and_then(|it| wholes_after(walker, &[it].into()))
        {
            negative = Verdict::of_all(walker, &signed, roles.word);
            wholes.extend(signed.into_iter().filter(|_| negative.is_some()));
        }

        let after_point = walker.successors(&wholes, 1 << b'.');
        let fractions = walker.closure(walker.successors(&after_point, DIGITS), DIGITS);
        let is_sign = !has(roles.word | roles.blank | roles.quote, b'.');
        let fraction =
            fractions.filter(|_| is_sign).and_then(|it| Verdict::of_all(walker, &it, roles.word));
        Some(Self { negative, fraction })
    }
}

/// Where `0`, or digits that start with another, lead from `states`.
fn wholes_after(walker: &Walker<'_>, states: &States) -> Option<States> {
    let mut wholes = walker.closure(walker.successors(states, DIGITS & !ZERO), DIGITS)?;
    wholes.extend(walker.successors(states, ZERO));
    Some(wholes)
}

/// Whether `byte` is an opener that neither starts a comment nor is relied on to stop a gap.
fn is_free_opener(shapes: &Shapes, byte: u8) -> bool {
    let comment = shapes.commenting.as_ref();
    let gaps = shapes.skipped_blanks.iter().chain(comment.map(|it| &it.verdict));
    has(shapes.roles.opener, byte)
        && comment.is_none_or(|it| it.first != byte)
        && gaps.into_iter().all(|gap| !has(gap.exits.ascii, byte))
}
