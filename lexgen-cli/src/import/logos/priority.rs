//! The priorities that logos gives to patterns.

use regex_syntax::ast::{self, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Hir, HirKind};

use crate::args::LogosVersion;

/// A way of giving priorities.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scheme {
    UpTo13,
    UpTo15,
    Latest,
}

impl Scheme {
    pub fn of(version: LogosVersion) -> Self {
        match version {
            LogosVersion::V12 | LogosVersion::V13 => Self::UpTo13,
            LogosVersion::V14 | LogosVersion::V15 => Self::UpTo15,
            LogosVersion::V16 => Self::Latest,
        }
    }
}

/// A rule's priority in each [`Scheme`].
#[derive(Clone, Copy)]
pub struct Ranked {
    pub up_to_13: usize,
    pub up_to_15: usize,
    pub latest: usize,
}

impl Ranked {
    pub fn under(self, scheme: Scheme) -> usize {
        match scheme {
            Scheme::UpTo13 => self.up_to_13,
            Scheme::UpTo15 => self.up_to_15,
            Scheme::Latest => self.latest,
        }
    }
}

/// From 0.14 on: two for each character of the shortest match, or if it `counts_bytes`, for each byte
/// of a literal.
pub fn late_priority(hir: &Hir, counts_bytes: bool) -> usize {
    let of = |part: &Hir| late_priority(part, counts_bytes);
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(text) => {
            let characters = std::str::from_utf8(&text.0).ok().filter(|_| !counts_bytes);
            2 * characters.map_or(text.0.len(), |it| it.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(it) => of(&it.sub).saturating_mul(it.min as usize),
        HirKind::Capture(group) => of(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(of).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(of).min().unwrap_or(0),
    }
}

/// Up to 0.13: a class counts one, and so does a letter whose case `folds`.
pub fn early_priority(ast: &Ast, folds: &mut bool) -> usize {
    let set =
        |flags: &ast::Flags, folds: bool| flags.flag_state(Flag::CaseInsensitive).unwrap_or(folds);
    match ast {
        Ast::Empty(_) | Ast::Assertion(_) => 0,
        Ast::Flags(it) => {
            *folds = set(&it.flags, *folds);
            0
        }
        Ast::Literal(it) if *folds && (it.c.is_lowercase() || it.c.is_uppercase()) => 1,
        Ast::Literal(_) => 2,
        Ast::Dot(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) | Ast::ClassBracketed(_) => 1,
        Ast::Repetition(it) => {
            let least = match it.op.kind {
                RepetitionKind::ZeroOrOne | RepetitionKind::ZeroOrMore => 0,
                RepetitionKind::OneOrMore => 1,
                RepetitionKind::Range(
                    RepetitionRange::Exactly(least)
                    | RepetitionRange::AtLeast(least)
                    | RepetitionRange::Bounded(least, _),
                ) => least,
            };
            early_priority(&it.ast, folds).saturating_mul(least as usize)
        }
        Ast::Group(it) => {
            early_priority(&it.ast, &mut it.flags().map_or(*folds, |flags| set(flags, *folds)))
        }
        Ast::Concat(it) => {
            it.asts.iter().map(|part| early_priority(part, folds)).fold(0, usize::saturating_add)
        }
        Ast::Alternation(it) => {
            it.asts.iter().map(|part| early_priority(part, folds)).min().unwrap_or(0)
        }
    }
}
