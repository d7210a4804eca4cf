//! Relexing after edits.

use lexgen_core::internals::with_lanes_of;
use lexgen_core::runtime::{ControlError, Document};
use lexgen_tests::engines::{Fault, Items, items};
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
        (model::spec_with_any_errors(), model::input(60, 9), 1..30usize, edits),
        |(spec, input, times, edits)| {
            let (tables, mut text) = (&tables_of(spec), input.repeat(times));
            let mut document = with_lanes_of(times * times, || Document::new(tables, &text));
            for (at, len, inserted) in edits {
                let (old, old_len, start) =
                    (items(&tables, tables.lex_bytes(&text)), text.len(), at.index(text.len() + 1));
                let replaced = start..text.len().min(start + len);
                text.splice(replaced.clone(), inserted);
                let change = document.edit(&text, replaced).unwrap();
                let new = items(&tables, tables.lex_bytes(&text));
                assert_eq!(items(&tables, document.items(0..document.len())), new);

                // An opener may change though the error that names it does not.
                let moved = |items: &[(Result<String, Fault>, usize, usize)], by: usize| -> Items {
                    let strip = |fault| Fault { opener: None, ..fault };
                    let moved = |(what, start, end): (Result<_, _>, usize, usize)| {
                        (what.map_err(strip), start.wrapping_add(by), end.wrapping_add(by))
                    };
                    items.iter().cloned().map(moved).collect()
                };
                assert_eq!(old[..change.removed.start], new[..change.inserted.start]);
                assert_eq!(
                    moved(&old[change.removed.end..], text.len().wrapping_sub(old_len)),
                    moved(&new[change.inserted.end..], 0)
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
fn skipped_text_and_modes_are_those_of_the_plain_loop() {
    let edits = vec((any::<Index>(), 0..4usize, model::input(2, 20)), 0..5);
    for_all(
        300,
        (model::spec_with_any_errors(), model::input(60, 9), 1..20usize, edits),
        |(spec, input, times, edits)| {
            let hands_over = spec.to_string().contains("NoMatch");
            let (tables, mut text) = (&tables_of(spec), input.repeat(times));
            let mut document =
                with_lanes_of(times * times, || Document::new(tables, &text)).with_skipped();
            for (at, len, inserted) in edits {
                let start = at.index(text.len() + 1);
                let replaced = start..text.len().min(start + len);
                text.splice(replaced.clone(), inserted);
                document.edit(&text, replaced).unwrap();
            }
            let mut lexer = tables.lex_bytes(&text);
            lexer.force_plain();
            let (mut lexer, fresh) = (lexer.with_skipped(), Document::new(tables, &text));
            let mut stored = document.items(0..document.len());
            loop {
                let (start, mode) = (lexer.offset(), lexer.mode());
                let (item, end) = (lexer.next(), lexer.offset());
                assert_eq!(stored.next(), item);
                if start < end {
                    // A mode that hands over is left before the item begins.
                    let expected = if hands_over { fresh.mode_at(start) } else { mode };
                    assert_eq!([start, end - 1].map(|at| document.mode_at(at)), [expected; 2]);
                    assert!(end < text.len() || document.mode_at(end) == lexer.mode());
                } else if item.is_none() {
                    break;
                }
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

#[test]
fn a_document_can_start_in_a_mode() {
    let tables = grammar("template");
    let string = tables.mode("string").unwrap();
    let mut document = Document::with_mode(&tables, "a b", string).unwrap();
    document.edit("+a b", 0..0).unwrap();
    assert_eq!(items(&&tables, document.items(0..9)), [(Ok("Text".into()), 0, 4)]);
    let calc = grammar("calc");
    assert_eq!(Document::with_mode(&calc, "", string).unwrap_err(), ControlError::UnknownMode);
}

#[test]
fn the_opener_follows_edits_far_from_the_end() {
    let (tables, mut text) =
        (grammar("template"), format!("{0}{{ {0}{{}} {0}", "a + ".repeat(500)));
    let mut document = Document::new(&tables, &text);
    for (at, inserted, opener) in
        [(0, "xy", 2002..2003), (3000, "{", 3000..3001), (3500, "}", 2002..2003)]
    {
        text.insert_str(at, inserted);
        document.edit(&text, at..at).unwrap();
        let last = document.items(document.len() - 1..document.len()).next().unwrap();
        assert_eq!(last.unwrap_err().opener(), Some(opener));
    }
}

#[test]
fn long_editing_leaves_no_crumbs_of_segments() {
    let (tables, mut text) = (grammar("calc"), "a + ".repeat(2000));
    let mut document = Document::new(&tables, &text);
    for round in 0..3000 {
        let at = round * 7919 % (text.len() / 4) * 4;
        let (replaced, inserted) = if round % 3 == 0 { (at..at + 4, "") } else { (at..at, "b * ") };
        text.replace_range(replaced.clone(), inserted);
        document.edit(&text, replaced).unwrap();
    }
    let fresh = Document::new(&tables, &text).segment_count();
    assert!((fresh / 2..=2 * fresh).contains(&document.segment_count()));
}
