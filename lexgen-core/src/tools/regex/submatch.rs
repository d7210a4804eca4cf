//! Submatches by the POSIX rules.
//!
//! The answer is the POSIX value of Sulzmann and Lu: each part of a sequence, and each round of a
//! repetition, takes the longest text that lets the rest match, and the first alternative that
//! fits wins. It is found from the top down. Derivatives of the rest, read backwards, mark where a
//! part may end; derivatives of the part, read forwards, find the last such mark that it reaches.
//! Unlike bit-coded derivatives, these can be cached in the lazy DFA, merge their counts, and take
//! intersections and assertions in their stride. The tests compare the two.

use std::ops::Range;

use super::lazy::{FREE_WORK, Lazy};
use super::search::Outcomes;
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Count, Expr, Form};
use crate::compiler::term::Direction;

struct Splitter<'s> {
    lazy: &'s mut Lazy,
    text: &'s [u8],
    groups: Vec<Option<Range<usize>>>,
}

/// The span of each group of `expr`, which matches `text[span]`. Group 0 is the whole.
pub(super) fn groups(
    lazy: &mut Lazy,
    expr: &Expr,
    text: &[u8],
    span: Range<usize>,
) -> Vec<Option<Range<usize>>> {
    let mut splitter = Splitter { lazy, text, groups: vec![None; 1 + expr.groups()] };
    splitter.groups[0] = Some(span.clone());
    splitter.split(expr, 1, span);
    splitter.groups
}

/// Each part, with the number of its first group.
fn numbered(parts: &[Expr], first_group: usize) -> impl Iterator<Item = (&Expr, usize)> {
    parts.iter().scan(first_group, |next, part| {
        Some((part, std::mem::replace(next, *next + part.groups())))
    })
}

impl Splitter<'_> {
    /// Records the groups of `expr`, which matches `span`. The first has the number `group`.
    fn split(&mut self, expr: &Expr, group: usize, span: Range<usize>) {
        if expr.groups() == 0 {
            return;
        }
        deeper(|| match expr.form() {
            Form::Group(body, _) => {
                self.groups[group] = Some(span.clone());
                self.split(body, group + 1, span);
            }
            Form::Either(parts) => {
                let fits =
                    |(part, _): &(&Expr, usize)| self.lazy.matches(part, self.text, span.clone());
                if let Some((part, group)) = numbered(parts, group).find(fits) {
                    self.split(part, group, span);
                }
            }
            Form::Both(parts) => numbered(parts, group)
                .for_each(|(part, group)| self.split(part, group, span.clone())),
            Form::Sequence(parts) => self.sequence(parts, group, span),
            Form::Repeat(body, count) | Form::LazyRepeat(body, count) => {
                if let Some(round) = self.last_round(body, *count, span) {
                    self.split(body, group, round);
                }
            }
            // What a negated pattern matches is no part of the text.
            Form::Not(_) | Form::Lookahead { .. } | Form::Set(_) | Form::Assert(_) => {}
            Form::InOrder(_) => {}
        });
    }

    fn sequence(&mut self, parts: &[Expr], group: usize, mut span: Range<usize>) {
        let needed = parts.iter().rposition(|part| part.groups() > 0).map_or(0, |last| last + 1);
        for (index, (part, group)) in numbered(&parts[..needed], group).enumerate() {
            let end = match &parts[index + 1..] {
                [] => span.end,
                rest => self.longest_before(part, || Expr::sequence(rest.to_vec()), span.clone()),
            };
            self.split(part, group, span.start..end);
            span.start = end;
        }
    }

    /// Where the longest match of `part` ends that leaves the rest of `span` to `rest`.
    fn longest_before(
        &mut self,
        part: &Expr,
        rest: impl FnOnce() -> Expr,
        span: Range<usize>,
    ) -> usize {
        // A part that can end in only one place needs no look at the rest.
        let mut ends = 0;
        let count_end = |_| {
            ends += 1;
            true
        };
        self.lazy.load(part, Direction::Forward);
        let mut end = self.lazy.longest(self.text, span.clone(), count_end, &mut Outcomes::new());
        if ends > 1 {
            let may_end = self.lazy.starts(&rest(), self.text, span.clone());
            self.lazy.load(part, Direction::Forward);
            end = self.lazy.longest(
                self.text,
                span.clone(),
                |at| may_end.contains(at),
                &mut Outcomes::new(),
            );
        }
        end.unwrap_or(span.start)
    }

    /// The text of a repetition's last round, if it has any.
    fn last_round(
        &mut self,
        body: &Expr,
        count: Count,
        span: Range<usize>,
    ) -> Option<Range<usize>> {
        let empty = span.end..span.end;
        let may_end_empty = count.max > 0 && self.lazy.matches(body, self.text, empty.clone());
        if span.is_empty() {
            return may_end_empty.then_some(empty);
        }
        // The greediest rounds with the count set aside take one pass, and mostly meet the count.
        let may_end = self.lazy.starts(
            &Expr::new(Form::Repeat(body.clone(), Count::STAR)),
            self.text,
            span.clone(),
        );
        self.lazy.load(body, Direction::Forward);
        let (mut last, mut rounds, failures) = (span.start..span.start, 0u32, &mut Outcomes::new());
        while last.end < span.end {
            let end = self.lazy.longest(
                self.text,
                last.end..span.end,
                |at| may_end.contains(at),
                failures,
            );
            (last, rounds) =
                (last.end..end.filter(|&end| end > last.end)?, rounds.saturating_add(1));
        }
        if (count.min..=count.max).contains(&rounds) {
            return Some(last);
        } else if rounds < count.min && may_end_empty {
            return Some(empty);
        }
        let mut last = span.start..span.start;
        let mut left = count;
        self.lazy.free_work = 0;
        while left.max > 0 && (last.end < span.end || left.min > 0) && !self.lazy.is_spent() {
            // Each round may read all that is left.
            self.lazy.spend(span.end - last.end);
            left = left.less_one();
            let rest = || Expr::new(Form::Repeat(body.clone(), left));
            last = last.end..self.longest_before(body, rest, last.end..span.end);
        }
        self.lazy.free_work = FREE_WORK;
        Some(last)
    }
}
