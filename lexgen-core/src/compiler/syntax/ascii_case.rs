//! Folds the case of `A-Z` and `a-z` alone, in a class of Unicode characters.
//!
//! As under `(?i)`, each item is folded before it is negated or combined, so `[^a]` lacks `A` too.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::CharSet;

/// A bit for each of the 26 letters, which stands for both its cases.
type Letters = u32;

/// `exact` is the meaning of `atom`, which was parsed from `text`.
pub(super) fn fold(text: &str, atom: &Ast, exact: Hir) -> Hir {
    let item = match atom {
        Ast::Literal(it) => ClassSetItem::Literal((**it).clone()),
        Ast::ClassUnicode(it) => ClassSetItem::Unicode((**it).clone()),
        Ast::ClassBracketed(it) => ClassSetItem::Bracketed(it.clone()),
        // The rest have both cases of a letter, or neither.
        _ => return exact,
    };
    let letters = letters_of_item(text, &item);
    let mut class = members(exact);
    class.difference(&both_cases(Letters::MAX));
    class.union(&both_cases(letters));
    Hir::class(Class::Unicode(class))
}

fn both_cases(letters: Letters) -> ClassUnicode {
    let chosen = ('a'..='z').enumerate().filter(|(bit, _)| letters >> bit & 1 == 1);
    let cases = chosen.flat_map(|(_, letter)| [letter, letter.to_ascii_uppercase()]);
    ClassUnicode::new(cases.map(|c| ClassUnicodeRange::new(c, c)))
}

fn members(hir: Hir) -> ClassUnicode {
    match hir.into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        HirKind::Literal(bytes) => {
            let text = String::from_utf8_lossy(&bytes.0);
            ClassUnicode::new(text.chars().map(|c| ClassUnicodeRange::new(c, c)))
        }
        _ => ClassUnicode::empty(),
    }
}

fn letters_of_set(text: &str, set: &ClassSet) -> Letters {
    let operation = match set {
        ClassSet::Item(item) => return letters_of_item(text, item),
        ClassSet::BinaryOp(operation) => operation,
    };
    let left = letters_of_set(text, &operation.lhs);
    let right = letters_of_set(text, &operation.rhs);
    match operation.kind {
        ClassSetBinaryOpKind::Intersection => left & right,
        ClassSetBinaryOpKind::Difference => left & !right,
        ClassSetBinaryOpKind::SymmetricDifference => left ^ right,
    }
}

fn letters_of_item(text: &str, item: &ClassSetItem) -> Letters {
    match item {
        ClassSetItem::Bracketed(class) if class.negated => !letters_of_set(text, &class.kind),
        ClassSetItem::Bracketed(class) => letters_of_set(text, &class.kind),
        ClassSetItem::Union(union) => {
            union.items.iter().fold(0, |so_far, item| so_far | letters_of_item(text, item))
        }
        ClassSetItem::Ascii(class) => letters_of_leaf(text, item, class.negated),
        ClassSetItem::Unicode(class) => letters_of_leaf(text, item, class.is_negated()),
        _ => letters_of_leaf(text, item, false),
    }
}

/// A negated item keeps a letter only if it has both cases, and any other gains the missing one.
fn letters_of_leaf(text: &str, item: &ClassSetItem, is_negated: bool) -> Letters {
    let kind = ClassSet::Item(item.clone());
    let alone =
        Ast::class_bracketed(ast::ClassBracketed { span: *item.span(), negated: false, kind });
    let Ok(hir) = TranslatorBuilder::new().build().translate(text, &alone) else { return 0 };
    let set = CharSet::from(&members(hir));
    let from = |first: char| {
        let has = |bit: &u32| set.contains(u32::from(first) + bit);
        (0..26).filter(has).fold(0, |letters: Letters, bit| letters | 1 << bit)
    };
    if is_negated { from('a') & from('A') } else { from('a') | from('A') }
}
