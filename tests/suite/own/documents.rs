use std::ops::Range;

use lexgen_core::internals::{bytes_read_by, with_lanes_of};
use lexgen_core::runtime::{Change, Piece};
use lexgen_tests::for_all;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::notes::{self, Kind, modes};
use super::{RAW_CALLS, Shown, State, Token, input, shown};

fn keep(token: &Token<'_>) -> String {
    format!("{token:?}")
}

fn afresh(bytes: &[u8]) -> Vec<Shown> {
    let kept = notes::tokens_bytes(bytes).map(|item| item.map(|it| it.with_kind(keep(&it.kind))));
    kept.map(shown).collect()
}

fn pieces_afresh(bytes: &[u8]) -> Vec<Shown> {
    let kept = |piece: &Piece<Token<'_>, Kind>| match piece {
        Piece::Token(token) => Piece::Token(keep(token)),
        Piece::Skipped(kind) => Piece::Skipped(*kind),
    };
    let pieces = notes::tokens_bytes(bytes).with_skipped();
    pieces.map(|item| shown(item.map(|it| it.with_kind(kept(&it.kind))))).collect()
}

/// Those before the change are as they were, and those after it have only moved.
fn assert_told(change: Change, old: &[Shown], new: &[Shown], growth: usize) {
    let moved = |items: &[Shown], by: usize| -> Vec<(String, Range<usize>)> {
        let moved = |span: &Range<usize>| span.start.wrapping_add(by)..span.end.wrapping_add(by);
        items.iter().map(|(what, span, _)| (what.clone(), moved(span))).collect()
    };
    assert_eq!(moved(&old[..change.removed.start], 0), moved(&new[..change.inserted.start], 0));
    assert_eq!(moved(&old[change.removed.end..], growth), moved(&new[change.inserted.end..], 0));
}

#[test]
fn any_run_of_edits_gives_the_items_of_lexing_afresh() {
    let removed = prop_oneof![6 => 0..4usize, 1 => 0..900usize];
    let odd = prop::sample::select(vec!["`", "if", "$", "@", "(", ")", "#", "300", "~", "9:"]);
    let inserted = prop_oneof![input(0..3), odd.prop_map(|it| it.as_bytes().to_vec())];
    let edits = vec((prop::option::weighted(0.85, any::<Index>()), removed, inserted), 1..14);
    for_all(150, (input(0..1500), 1..300usize, edits), |(mut text, width, edits)| {
        let mut document =
            with_lanes_of(width, || notes::document_from(notes::tokens_bytes(&text), keep));
        let mut pieces = document.clone().with_skipped();
        let mut old = (afresh(&text), pieces_afresh(&text));
        for (at, len, inserted) in edits {
            let start = at.map_or(0, |at| at.index(text.len() + 1));
            let replaced = start..text.len().min(start + len);
            let growth = inserted.len().wrapping_sub(replaced.len());
            text.splice(replaced.clone(), inserted);
            let change = match std::str::from_utf8(&text) {
                Ok(text) => document.edit(text, replaced.clone()),
                Err(_) => document.edit_bytes(&text, replaced.clone()),
            };
            let change_of_pieces = pieces.edit_bytes(&text, replaced).unwrap();
            let new = (afresh(&text), pieces_afresh(&text));
            assert_eq!(Vec::from_iter(document.items(0..document.len()).map(shown)), new.0);
            assert_eq!(Vec::from_iter(pieces.items(0..pieces.len()).map(shown)), new.1);
            assert_told(change.unwrap(), &old.0, &new.0, growth);
            assert_told(change_of_pieces, &old.1, &new.1, growth);
            old = new;
        }
        let fresh = notes::document_from(notes::tokens_bytes(&text), keep);
        assert!(
            (0..=text.len()).rev().step_by(5).all(|at| document.mode_at(at) == fresh.mode_at(at))
        );
    });
}

#[test]
fn a_callback_that_looks_ahead_is_run_again_but_the_text_is_not_lexed_again() {
    let mut text = format!("`raw` {}", "if a . 7\n".repeat(110)).repeat(1000) + "300";
    let mut document = notes::document(&text, keep);
    let at = text.len() / 2 + "`raw` if ".len() - 1;
    text.insert(at, 'x');
    RAW_CALLS.set(0);
    let mut change = None;
    assert!(bytes_read_by(|| change = document.edit(&text, at..at).ok()) < 3000);
    assert_eq!(change.map(|it| (it.removed.len(), it.inserted.len())), Some((1, 1)));
    assert!((500..505).contains(&RAW_CALLS.get()));
}

#[test]
fn a_far_edit_reaches_the_callback_that_read_so_far() {
    let mut text = format!("$ ` {}", "a ".repeat(3000));
    let mut document = notes::document(&text, keep);
    let first = |document: &notes::Document<String>| {
        Vec::from_iter(document.items(0..2).map(|it| shown(it).0))
    };
    assert_eq!(first(&document), ["\"Last(true)\"", "never closed"]);
    text.push('$');
    document.edit(&text, text.len() - 1..text.len() - 1).unwrap();
    assert_eq!(first(&document), ["\"Last(false)\"", "never closed"]);
    text.push('`');
    document.edit(&text, text.len() - 1..text.len() - 1).unwrap();
    assert_eq!((document.len(), document.index_at(5000)), (2, 1));
}

#[test]
fn an_edit_reaches_every_callback_that_looks_back() {
    let mut text = format!("# {}", "a ".repeat(500)).repeat(30);
    let mut document = notes::document(&text, keep);
    text.insert_str(0, "if");
    document.edit(&text, 0..0).unwrap();
    assert_eq!(
        Vec::from_iter(document.items(0..document.len()).map(shown)),
        afresh(text.as_bytes())
    );
}

#[test]
fn a_document_starts_in_the_mode_and_state_of_its_tokens() {
    let mut tokens = notes::tokens("a~(").with_state(State { depth: 4 });
    tokens.switch_mode(modes::TURNED).unwrap();
    let mut document = notes::document_from(tokens, keep);
    document.edit("b~(", 0..1).unwrap();
    let kept: Vec<String> = document.items(0..2).map(|item| item.unwrap().kind).collect();
    assert_eq!(kept, ["Text(\"b\")", "Bracket { depth: 5 }"]);
}

#[test]
fn the_mode_at_an_offset_is_where_its_piece_began() {
    let text = "a\n/* */b 'c";
    let document = notes::document(text, |_| ());
    let (main, operand, string) = (modes::MAIN, modes::OPERAND, modes::STRING);
    let expected = [vec![main, operand], vec![main; 8], vec![string; 3]].concat();
    assert_eq!(Vec::from_iter((0..13).map(|at| document.mode_at(at))), expected);
}
