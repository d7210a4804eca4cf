//! Which characters are the same but for their case, as `(?i)` has it.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::CharSet;

/// Each set of several such characters, ascending.
static ORBITS: LazyLock<Vec<Vec<char>>> = LazyLock::new(|| {
    let Ok(HirKind::Class(Class::Unicode(cased))) =
        regex_syntax::parse(r"\p{Cased}").map(Hir::into_kind)
    else {
        unreachable!("regex-syntax is built with its Unicode tables")
    };
    let orbit_from = |lowest: char| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(lowest, lowest)]);
        class.case_fold_simple();
        let orbit: Vec<char> = members(&class).collect();
        (orbit.len() > 1 && orbit[0] == lowest).then_some(orbit)
    };
    members(&cased).filter_map(orbit_from).collect()
});

fn members(class: &ClassUnicode) -> impl Iterator<Item = char> {
    class.iter().flat_map(|range| range.start()..=range.end())
}

/// Each character outside ASCII that is a case of one in `set`, with its lowest case. They ascend,
/// and those that are their own lowest case are left out.
pub(crate) fn folds_for(set: &CharSet) -> Vec<(char, char)> {
    let orbits = ORBITS.iter().filter(|orbit| orbit.iter().any(|&c| set.contains(c.into())));
    let folds = orbits.flat_map(|orbit| orbit[1..].iter().map(|&c| (c, orbit[0])));
    let mut folds: Vec<(char, char)> = folds.filter(|(c, _)| !c.is_ascii()).collect();
    folds.sort_unstable();
    folds
}
