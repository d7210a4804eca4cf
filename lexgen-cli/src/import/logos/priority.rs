//! The priorities that logos gives to patterns.

use regex_syntax::ast::{self, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Hir, HirKind};

/// A rule's priority in logos.
#[derive(Clone, Copy)]
pub struct Ranked {
    /// Up to 0.13.
    pub early: usize,
    /// From 0.14 on.
    pub late: usize,
}

/// From 0.14 on: two for each character of the shortest match.
pub fn late_priority(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(text) => {
            2 * str::from_utf8(&text.0).map_or(text.0.len(), |it| it.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(it) => late_priority(&it.sub).saturating_mul(it.min as usize),
        HirKind::Capture(group) => late_priority(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(late_priority).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(late_priority).min().unwrap_or(0),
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
