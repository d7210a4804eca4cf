//! A part of a pattern as a spec writes it, with what must be known of the text that it matches.

use std::collections::BTreeSet;

use super::byte_set::ByteSet;

/// Past this many different lengths, they count as endless.
const MOST_LENGTHS: usize = 8;

/// How tightly a piece's text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Choice,
    Sequence,
    Atom,
}

#[derive(Clone)]
pub struct Piece {
    pub text: String,
    pub binding: Binding,
    /// Those of its matches; `None` if they are many.
    pub lengths: Option<BTreeSet<usize>>,
    pub is_nullable: bool,
    /// The bytes that are a match on their own.
    pub singles: ByteSet,
    /// Its one match, but for the case that the whole scanner ignores.
    pub literal: Option<Vec<u8>>,
    /// The definition that it is just a use of.
    pub definition: Option<String>,
    pub has_letters: bool,
}

impl Piece {
    /// One of `set`, which `text` stands for.
    pub fn one_of(set: ByteSet, text: String) -> Self {
        let letters = set.members().filter(u8::is_ascii_alphabetic).count();
        Self {
            binding: Binding::Atom,
            lengths: Some(BTreeSet::from_iter((set != ByteSet::EMPTY).then_some(1))),
            is_nullable: false,
            singles: set,
            literal: None,
            definition: None,
            has_letters: letters > 0 || text.starts_with("[^"),
            text,
        }
    }

    pub fn empty() -> Self {
        Self {
            text: String::new(),
            binding: Binding::Sequence,
            lengths: Some([0].into()),
            is_nullable: true,
            singles: ByteSet::EMPTY,
            literal: Some(Vec::new()),
            definition: None,
            has_letters: false,
        }
    }

    /// The same, written as one atom.
    pub fn written_as(self, text: String) -> Self {
        Self { text, binding: Binding::Atom, ..self }
    }

    fn bound(&self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.clone() }
    }

    /// Its text, fit to have more before or after it.
    pub fn in_sequence(&self) -> String {
        self.bound(Binding::Sequence)
    }

    pub fn then(mut self, next: Self) -> Self {
        if self.text.is_empty() {
            return next;
        }
        if self.binding == Binding::Choice {
            self.text = self.in_sequence();
        }
        self.text += &next.in_sequence();
        let singles_beside = |piece: &Self, other: &Self| {
            if other.is_nullable { piece.singles } else { ByteSet::EMPTY }
        };
        Self {
            binding: Binding::Sequence,
            lengths: sums(&self.lengths, &next.lengths),
            is_nullable: self.is_nullable && next.is_nullable,
            singles: singles_beside(&self, &next).union(singles_beside(&next, &self)),
            literal: self.literal.zip(next.literal).map(|(mut head, tail)| {
                head.extend(tail);
                head
            }),
            definition: None,
            has_letters: self.has_letters || next.has_letters,
            text: self.text,
        }
    }

    pub fn or(self, other: Self) -> Self {
        let lengths = self.lengths.zip(other.lengths).map(|(own, other)| &own | &other);
        Self {
            text: self.text + "|" + &other.text,
            binding: Binding::Choice,
            lengths: lengths.filter(|lengths| lengths.len() <= MOST_LENGTHS),
            is_nullable: self.is_nullable || other.is_nullable,
            singles: self.singles.union(other.singles),
            literal: None,
            definition: None,
            has_letters: self.has_letters || other.has_letters,
        }
    }

    /// `most` is not less than `least`, and not 0.
    pub fn repeated(self, least: usize, most: Option<usize>) -> Self {
        let count = match (least, most) {
            (0, None) => "*".into(),
            (1, None) => "+".into(),
            (0, Some(1)) => "?".into(),
            (_, None) => format!("{{{least},}}"),
            (_, Some(most)) if most == least => format!("{{{least}}}"),
            (_, Some(most)) => format!("{{{least},{most}}}"),
        };
        Self {
            text: self.bound(Binding::Atom) + &count,
            // A second count straight after it could read as laziness.
            binding: Binding::Sequence,
            lengths: self.repeated_lengths(least, most),
            is_nullable: self.is_nullable || least == 0,
            singles: if least <= 1 || self.is_nullable { self.singles } else { ByteSet::EMPTY },
            literal: None,
            definition: None,
            has_letters: self.has_letters,
        }
    }

    fn repeated_lengths(&self, least: usize, most: Option<usize>) -> Option<BTreeSet<usize>> {
        let own = self.lengths.as_ref()?;
        match (own.first().zip(own.last()), most) {
            (None, _) => Some(BTreeSet::from_iter((least == 0).then_some(0))),
            (Some((_, 0)), _) => Some([0].into()),
            (Some((shortest, longest)), Some(most))
                if shortest == longest && most - least < MOST_LENGTHS =>
            {
                (least..=most).map(|count| count.checked_mul(*shortest)).collect()
            }
            (_, Some(most)) if most <= MOST_LENGTHS => {
                let powers = std::iter::successors(Some(Some([0].into())), |it| {
                    Some(sums(it, &self.lengths))
                });
                let all: Vec<BTreeSet<usize>> =
                    powers.take(most + 1).skip(least).collect::<Option<_>>()?;
                Some(all.into_iter().flatten().collect())
                    .filter(|it: &BTreeSet<usize>| it.len() <= MOST_LENGTHS)
            }
            _ => None,
        }
    }

    pub fn is_one_byte(&self) -> bool {
        self.lengths.as_ref().is_some_and(|lengths| lengths.iter().eq(&[1]))
    }
}

fn sums(
    first: &Option<BTreeSet<usize>>,
    second: &Option<BTreeSet<usize>>,
) -> Option<BTreeSet<usize>> {
    if [first, second].iter().any(|it| it.as_ref().is_some_and(BTreeSet::is_empty)) {
        return Some(BTreeSet::new());
    }
    let (first, second) = first.as_ref().zip(second.as_ref())?;
    let sums = first.iter().flat_map(|a| second.iter().map(|b| a.checked_add(*b)));
    sums.collect::<Option<BTreeSet<usize>>>().filter(|sums| sums.len() <= MOST_LENGTHS)
}
