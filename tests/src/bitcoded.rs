//! POSIX submatches by bit-coded derivatives (Sulzmann and Lu; Tan and Urban), as published and
//! with no simplification. It is the reference for the matcher's own method.

use std::ops::Range;

use crate::model::{Case, Pattern};
use crate::oracle::Text;

/// A pattern with the choices made so far: `false` for the left side or another round, `true` for
/// the right side or the end of a repetition.
#[derive(Clone)]
struct Coded(Vec<bool>, Shape);

#[derive(Clone)]
enum Shape {
    Empty,
    Atom(Pattern),
    Sum(Vec<Coded>),
    Pair(Box<[Coded; 2]>),
    Repeat(Box<Coded>, usize, Option<usize>),
}

impl Coded {
    fn new(pattern: &Pattern) -> Self {
        let shape = match pattern {
            Pattern::Group(body) => return Self::new(body),
            Pattern::Sequence(parts) => parts.iter().rfold(Shape::Empty, |rest, it| {
                Shape::Pair([Self::new(it), Self(vec![], rest)].into())
            }),
            Pattern::Either(parts) => Shape::Sum(vec![
                Self::new(&parts[0]).fuse(&[false]),
                Self::new(&parts[1]).fuse(&[true]),
            ]),
            Pattern::Repeat(body, min, max) => Shape::Repeat(Self::new(body).into(), *min, *max),
            atom => Shape::Atom(atom.clone()),
        };
        Self(Vec::new(), shape)
    }

    fn fuse(self, bits: &[bool]) -> Self {
        Self([bits, &self.0].concat(), self.1)
    }

    /// The choices by which it matches the empty string.
    fn empty_bits(&self) -> Option<Vec<bool>> {
        let rest = match &self.1 {
            Shape::Empty => Vec::new(),
            Shape::Atom(_) => return None,
            Shape::Sum(parts) => parts.iter().find_map(Self::empty_bits)?,
            Shape::Pair(parts) => [parts[0].empty_bits()?, parts[1].empty_bits()?].concat(),
            Shape::Repeat(_, 0, _) => vec![true],
            Shape::Repeat(body, min, _) => {
                [[vec![false], body.empty_bits()?].concat().repeat(*min), vec![true]].concat()
            }
        };
        Some([self.0.clone(), rest].concat())
    }

    /// `None` stands for the pattern that matches nothing.
    fn derive(&self, text: &Text, at: usize) -> Option<Self> {
        let shape = match &self.1 {
            Shape::Empty | Shape::Repeat(_, _, Some(0)) => return None,
            Shape::Atom(atom) => text.ends(atom, at, Case::Exact).first().map(|_| Shape::Empty)?,
            Shape::Sum(parts) => {
                Shape::Sum(parts.iter().filter_map(|it| it.derive(text, at)).collect())
            }
            Shape::Pair(parts) => {
                let stay = parts[0]
                    .derive(text, at)
                    .map(|first| Self(vec![], Shape::Pair([first, parts[1].clone()].into())));
                let go_on = parts[0]
                    .empty_bits()
                    .and_then(|bits| Some(parts[1].derive(text, at)?.fuse(&bits)));
                Shape::Sum(stay.into_iter().chain(go_on).collect())
            }
            Shape::Repeat(body, min, max) => {
                let rest =
                    Shape::Repeat(body.clone(), min.saturating_sub(1), max.map(|max| max - 1));
                Shape::Pair([body.derive(text, at)?.fuse(&[false]), Self(vec![], rest)].into())
            }
        };
        (!matches!(&shape, Shape::Sum(parts) if parts.is_empty()))
            .then(|| Self(self.0.clone(), shape))
    }
}

type Groups = Vec<Option<Range<usize>>>;

fn no_groups(pattern: &Pattern) -> Groups {
    vec![None; pattern.to_string().matches('(').count() - pattern.to_string().matches("(?").count()]
}

/// Follows the choices through the pattern from character `at`, and returns its groups.
fn decode(
    pattern: &Pattern,
    bits: &mut impl Iterator<Item = bool>,
    text: &Text,
    at: &mut usize,
) -> Groups {
    match pattern {
        Pattern::Group(body) => {
            let (start, inner) = (text.offsets[*at], decode(body, bits, text, at));
            [vec![Some(start..text.offsets[*at])], inner].concat()
        }
        Pattern::Sequence(parts) => {
            parts.iter().flat_map(|part| decode(part, bits, text, at)).collect()
        }
        Pattern::Either(parts) if bits.next().unwrap() => {
            [no_groups(&parts[0]), decode(&parts[1], bits, text, at)].concat()
        }
        Pattern::Either(parts) => {
            [decode(&parts[0], bits, text, at), no_groups(&parts[1])].concat()
        }
        Pattern::Repeat(body, _, max) => {
            let mut last = None;
            while !bits.next().unwrap() {
                last = Some(decode(body, bits, text, at));
            }
            // POSIX prefers an empty round to none at all.
            let empty = || {
                Coded::new(body)
                    .empty_bits()
                    .filter(|_| *max != Some(0))
                    .map(|it| decode(body, &mut it.into_iter(), text, at))
            };
            last.or_else(empty).unwrap_or_else(|| no_groups(body))
        }
        _ => {
            *at += 1;
            Vec::new()
        }
    }
}

/// The groups, from 1, if `pattern` matches all of `text`. It has no assertion or Boolean operator.
pub fn groups(pattern: &Pattern, text: &str) -> Option<Groups> {
    let text = Text::new(text.as_bytes());
    let last = (0..text.offsets.len() - 1)
        .try_fold(Coded::new(pattern), |coded, at| coded.derive(&text, at))?;
    Some(decode(pattern, &mut last.empty_bits()?.into_iter(), &text, &mut 0))
}
