//! What assertions can see: the sort of character on each side of a position.

use std::ops::{BitAnd, BitOr, Not};
use std::sync::LazyLock;

use regex_syntax::hir::{Class, HirKind, Look};

use super::CharSet;

/// All that an assertion can know about one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    /// The start or end of the input.
    Edge,
    /// Any other character, or a byte that is not valid UTF-8.
    Other,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A word character outside ASCII.
    WideWord,
}

static WORD: LazyLock<CharSet> =
    LazyLock::new(|| match regex_syntax::parse(r"\w").map(regex_syntax::hir::Hir::into_kind) {
        Ok(HirKind::Class(Class::Unicode(class))) => CharSet::from(&class),
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    });

impl Side {
    pub const ALL: [Self; 6] = [
        Self::Edge,
        Self::Other,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::AsciiWord,
        Self::WideWord,
    ];

    pub fn of(value: u32, utf8: bool) -> Self {
        match value {
            0x0A => Self::LineFeed,
            0x0D => Self::CarriageReturn,
            ..0x80 if regex_syntax::is_word_byte(value as u8) => Self::AsciiWord,
            0x80.. if utf8 && WORD.contains(value) => Self::WideWord,
            _ => Self::Other,
        }
    }

    /// The characters of this sort; none for `Edge` and `Other`, which is what the rest leave.
    pub fn members(self, utf8: bool) -> CharSet {
        match self {
            Self::LineFeed => CharSet::single(0x0A),
            Self::CarriageReturn => CharSet::single(0x0D),
            Self::AsciiWord => WORD.intersection(&CharSet::new([(0, 0x7F)])),
            Self::WideWord if utf8 => WORD.intersection(&CharSet::new([(0x80, char::MAX.into())])),
            _ => CharSet::new([]),
        }
    }
}

/// A set of (side before, side after) pairs: where something holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Contexts(u64);

/// Every assertion, as a pattern writes it.
const ASSERTIONS: [(Look, &str); 18] = [
    (Look::Start, r"\A"),
    (Look::End, r"\z"),
    (Look::StartLF, "(?m:^)"),
    (Look::EndLF, "(?m-R:$)"),
    (Look::StartCRLF, "(?mR:^)"),
    (Look::EndCRLF, "(?mR:$)"),
    (Look::WordUnicode, r"\b"),
    (Look::WordUnicodeNegate, r"\B"),
    (Look::WordStartUnicode, r"\b{start}"),
    (Look::WordEndUnicode, r"\b{end}"),
    (Look::WordStartHalfUnicode, r"\b{start-half}"),
    (Look::WordEndHalfUnicode, r"\b{end-half}"),
    (Look::WordAscii, r"(?-u:\b)"),
    (Look::WordAsciiNegate, r"(?-u:\B)"),
    (Look::WordStartAscii, r"(?-u:\b{start})"),
    (Look::WordEndAscii, r"(?-u:\b{end})"),
    (Look::WordStartHalfAscii, r"(?-u:\b{start-half})"),
    (Look::WordEndHalfAscii, r"(?-u:\b{end-half})"),
];

impl Contexts {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << 36) - 1);

    fn from_fn(holds: impl Fn(Side, Side) -> bool) -> Self {
        let pairs = Side::ALL.into_iter().flat_map(|before| Side::ALL.map(|after| (before, after)));
        Self(
            pairs
                .enumerate()
                .map(|(bit, (before, after))| u64::from(holds(before, after)) << bit)
                .sum(),
        )
    }

    #[inline]
    pub fn contains(self, before: Side, after: Side) -> bool {
        self.0 >> (before as usize * Side::ALL.len() + after as usize) & 1 == 1
    }

    /// Before LF, CR or the end: what `(?m:$)` means in a spec that reads text.
    pub fn line_end() -> Self {
        Self::from(Look::EndLF) | Self::from(Look::EndCRLF)
    }

    /// The same positions, with the text read backwards.
    pub fn reversed(self) -> Self {
        Self::from_fn(|before, after| self.contains(after, before))
    }

    /// The assertion that holds exactly here, if there is one.
    pub fn as_pattern(self) -> Option<&'static str> {
        let found = ASSERTIONS.iter().find(|&&(look, _)| Self::from(look) == self);
        found.map(|&(_, text)| text).or((self == Self::line_end()).then_some("(?m:$)"))
    }
}

impl From<Look> for Contexts {
    fn from(look: Look) -> Self {
        use Side::{AsciiWord, CarriageReturn, Edge, LineFeed, WideWord};
        let unicode = regex_syntax::hir::LookSet::singleton(look).contains_word_unicode();
        let word = |side: Side| side == AsciiWord || (unicode && side == WideWord);
        Self::from_fn(|before, after| {
            let inside_crlf = (before, after) == (CarriageReturn, LineFeed);
            match look {
                Look::Start => before == Edge,
                Look::End => after == Edge,
                Look::StartLF => matches!(before, Edge | LineFeed),
                Look::EndLF => matches!(after, Edge | LineFeed),
                Look::StartCRLF => {
                    matches!(before, Edge | LineFeed | CarriageReturn) && !inside_crlf
                }
                Look::EndCRLF => matches!(after, Edge | LineFeed | CarriageReturn) && !inside_crlf,
                Look::WordAscii | Look::WordUnicode => word(before) != word(after),
                Look::WordAsciiNegate | Look::WordUnicodeNegate => word(before) == word(after),
                Look::WordStartAscii | Look::WordStartUnicode => !word(before) && word(after),
                Look::WordEndAscii | Look::WordEndUnicode => word(before) && !word(after),
                Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !word(before),
                Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !word(after),
            }
        })
    }
}

impl BitAnd for Contexts {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Contexts {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Contexts {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ALL.0)
    }
}
