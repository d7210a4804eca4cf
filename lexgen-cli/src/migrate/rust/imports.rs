//! Takes out the imports from `compat` that a migration has made needless. It reads migrated text.

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::TokenTree;

use crate::project::edits::Edits;
use crate::rust_source::tokens::{arguments, inside, is_sign, is_word, span_of, tokens_of, words};
use crate::rust_source::walk::{before_colons, each_run, trailing_attributes, walk};

/// A callback that only named one of these has become `skip: true`.
const SKIPPERS: [&str; 2] = ["skip", "Skip"];

/// Those of [`SKIPPERS`] that none of these texts uses by an import.
pub fn unused_skippers<'t>(texts: impl Iterator<Item = &'t str>) -> BTreeSet<&'static str> {
    let mut unused = BTreeSet::from(SKIPPERS);
    for tokens in texts.filter_map(|text| tokens_of(text).ok()) {
        let visit = |run: &[TokenTree], is_in_path: &mut bool| {
            for index in (0..run.len()).filter(|_| !*is_in_path) {
                unused.retain(|name| !is_word(&run[index], name) || !is_use_of_import(run, index));
            }
        };
        walk(&tokens, false, visit, |&outer, before| outer || before_colons(before).is_some());
    }
    unused
}

fn is_use_of_import(run: &[TokenTree], index: usize) -> bool {
    let is_member = run[..index].last().is_some_and(|last| is_sign(last, '.'));
    let starts_skip_line = matches!(run.get(index + 1), Some(TokenTree::Ident(_)));
    before_colons(&run[..index]).is_none() && !is_member && !starts_skip_line
}

/// Besides `unused`, a second `Logos` goes: the trait and the derive may have had an import each.
pub fn tidied(text: &str, unused: &BTreeSet<&str>) -> String {
    let mut edits = Edits::new(text);
    each_run(&tokens_of(text).unwrap_or_default(), |run| {
        let mut has_logos = false;
        let mut is_needless = |branch: &[TokenTree]| match branch {
            [name] if is_word(name, "Logos") => std::mem::replace(&mut has_logos, true),
            [name] => unused.contains(&*name.to_string()),
            _ => false,
        };
        for (statement, imported) in private_imports(run) {
            let listed = match imported {
                [TokenTree::Group(list)] => inside(list),
                _ => imported.to_vec(),
            };
            let spans: Vec<Range<usize>> = arguments(&listed).map(span_of).collect();
            let needless: Vec<bool> = arguments(&listed).map(&mut is_needless).collect();
            if !needless.is_empty() && needless.iter().all(|&it| it) {
                edits.remove(span_of(statement));
            } else {
                edits.remove_listed(&spans, |index| needless[index]);
            }
        }
    });
    edits.apply()
}

/// Each `use lexgen_core::compat::..;` with no `pub` or attribute, and what follows that path in it.
fn private_imports(run: &[TokenTree]) -> impl Iterator<Item = (&[TokenTree], &[TokenTree])> {
    const START: [&str; 7] = ["use", "lexgen_core", ":", ":", "compat", ":", ":"];
    let starts = (0..run.len()).filter(|&index| is_word(&run[index], "use"));
    starts.filter(|&index| trailing_attributes(&run[..index]).is_empty()).filter_map(|index| {
        let len = run[index..].iter().position(|token| is_sign(token, ';'))?;
        let (start, imported) = run[index..index + len].split_at_checked(START.len())?;
        (words(start) == START).then(|| (&run[index..=index + len], imported))
    })
}
