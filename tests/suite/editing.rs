//! Relexing after edits.

use lexgen_core::runtime::Document;
use lexgen_tests::engines::items;
use lexgen_tests::{for_all, model};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{grammar, tables_of};

#[test]
fn any_run_of_edits_gives_the_items_of_lexing_afresh() {
    let edits = vec(
        (any::<Index>(), prop_oneof![4 => 0..4usize, 1 => 0..900usize], model::input(2, 20)),
        1..12,
    );
    for_all(
        300,
        (model::spec(), model::input(60, 9), 1..12usize, edits),
        |(spec, input, times, edits)| {
            let (tables, mut text) = (&tables_of(spec), input.repeat(times));
            let mut document = Document::new(tables, &text);
            for (at, len, inserted) in edits {
                let (old, old_len, start) =
                    (items(&tables, tables.lex_bytes(&text)), text.len(), at.index(text.len() + 1));
                let replaced = start..text.len().min(start + len);
                text.splice(replaced.clone(), inserted);
                let change = document.edit(&text, replaced).unwrap();
                let new = items(&tables, tables.lex_bytes(&text));
                assert_eq!(items(&tables, document.items(0..document.len())), new);

                let moved = |(kind, start, end): &(Option<String>, usize, usize)| {
                    (kind.clone(), start + text.len() - old_len, end + text.len() - old_len)
                };
                assert_eq!(old[..change.removed.start], new[..change.inserted.start]);
                assert_eq!(
                    old[change.removed.end..].iter().map(moved).collect::<Vec<_>>(),
                    new[change.inserted.end..]
                );
                assert_eq!(
                    document.index_at(start),
                    new.iter().take_while(|item| item.2 <= start).count()
                );
            }
        },
    );
}

#[test]
fn an_edit_reports_only_the_tokens_that_changed() {
    let (tables, mut text) = (grammar("rust"), "let abc = 1; ".repeat(1000));
    let mut document = Document::new(&tables, &text);
    text.replace_range(6505..6506, "x");
    let change = document.edit(&text, 6505..6506).unwrap();
    assert_eq!((change.removed, change.inserted), (2501..2502, 2501..2502));
    text.insert_str(13, "/*");
    let change = document.edit(&text, 13..13).unwrap();
    assert_eq!((change.removed, change.inserted), (5..5000, 5..6));
    assert!(document.edit(&text, 0..text.len() + 1).is_err() && document.edit("", 0..1).is_err());
}
