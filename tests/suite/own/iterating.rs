use lexgen_core::internals::{lane_use_by, with_lanes_of};
use lexgen_core::runtime::{ControlError, ErrorKind, Piece};
use lexgen_tests::{for_all, share_of};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::sample::Index;

use super::notes::{self, Kind};
use super::{Shown, State, Token, input, shown};

#[test]
fn bytes_give_text_and_an_invalid_byte_is_one_error() {
    let mut tokens = notes::tokens_bytes(b"a \xFF \xC3\xA9 '\xFEb' `x\xFF` 3:a\xFFb `y` 7");
    let mut seen = Vec::new();
    while let Some(item) = tokens.next() {
        let rest = tokens.remainder();
        seen.push((item.map(|it| it.kind).map_err(|it| it.kind), tokens.text(), rest));
    }
    let invalid = |byte| Err(ErrorKind::InvalidUtf8(byte));
    assert_eq!(
        seen[..6],
        [
            (Ok(Token::Word("a")), "a", " "),
            (invalid(0xFF), "", " é '"),
            (Ok(Token::Word("é")), "é", " '"),
            (Ok(Token::Quote), "'", ""),
            (invalid(0xFE), "", "' `x"),
            (Ok(Token::Quote), "'", " `x"),
        ]
    );
    assert_eq!(
        seen[seen.len() - 3..],
        [
            (invalid(0xFF), "3:a", " `y` 7"),
            (Ok(Token::Raw("y")), "`y`", " 7"),
            (Ok(Token::Int(7)), "7", "")
        ]
    );
    assert_eq!(tokens.input(), "a ");
}

#[test]
fn valid_bytes_give_what_text_does() {
    for_all(100, input(0..300), |bytes| {
        let text = String::from_utf8_lossy(&bytes);
        assert!(notes::tokens_bytes(&*text).map(shown).eq(notes::tokens(&text).map(shown)));
    });
}

#[test]
fn the_kind_is_that_of_the_rule_which_gave_the_last_item() {
    let mut tokens = notes::tokens("if 1..# 300 ?");
    assert_eq!((tokens.peek().is_some(), tokens.kind()), (true, None));
    let mut kinds = Vec::new();
    while tokens.next().is_some() {
        tokens.peek();
        kinds.push(tokens.kind());
    }
    let made = [Kind::If, Kind::Range, Kind::Dot, Kind::Dot, Kind::Hash].map(Some);
    assert_eq!((kinds, tokens.kind()), ([&made[..], &[None; 2]].concat(), None));
}

#[test]
fn skipped_text_has_its_kind_whoever_skipped_it() {
    let pieces = notes::tokens("\u{FEFF}a #/**/~").with_skipped().map(|it| it.unwrap().kind);
    let named = [Kind::Hash, Kind::Comment, Kind::Turn].map(|kind| Piece::Skipped(Some(kind)));
    let first = [Piece::Skipped(None), Piece::Token(Token::Word("a")), Piece::Skipped(None)];
    assert_eq!(Vec::from_iter(pieces), [first, named].concat());
}

#[test]
fn pieces_cover_the_input_and_their_tokens_are_the_usual_ones() {
    for_all(200, input(0..400), |bytes| {
        let (mut pieces, mut tokens) =
            (notes::tokens_bytes(&bytes).with_skipped(), notes::tokens_bytes(&bytes));
        let mut covered = 0;
        loop {
            let (peeked, piece) = (pieces.peek(), pieces.next());
            assert_eq!(peeked, piece);
            let Some(piece) = piece else { break };
            assert_eq!(std::mem::replace(&mut covered, pieces.span().end), pieces.span().start);
            let item = match piece {
                Ok(piece) => match piece.kind.clone() {
                    Piece::Token(token) => Ok(piece.with_kind(token)),
                    Piece::Skipped(_) => continue,
                },
                Err(error) => Err(error),
            };
            assert_eq!((Some(item), pieces.kind()), (tokens.next(), tokens.kind()));
            assert_eq!(pieces.state(), tokens.state());
        }
        assert_eq!((covered, tokens.next()), (bytes.len(), None));
    });
}

#[test]
fn what_is_saved_comes_back_with_its_state() {
    for_all(100, (input(1..300), vec((any::<Index>(), 0..40usize), 1..8)), |(bytes, jumps)| {
        let mut tokens = notes::tokens_bytes(&bytes);
        let (mut saved, mut steps) = (Vec::new(), Vec::new());
        let step = |tokens: &mut notes::Tokens<'_>| {
            let last =
                (tokens.span(), tokens.kind(), tokens.state().clone(), tokens.remainder().len());
            (last, tokens.next().map(shown))
        };
        while steps.last().is_none_or(|(_, item): &(_, Option<Shown>)| item.is_some()) {
            saved.push(tokens.save());
            steps.push(step(&mut tokens));
        }
        for (at, len) in jumps {
            tokens.restore(at.get(&saved));
            for expected in steps[at.index(steps.len())..].iter().take(len) {
                // An opener far out may be lost, since callbacks have steered.
                let (last, item) = step(&mut tokens);
                assert_eq!(last, expected.0);
                assert_eq!(item.map(|it| (it.0, it.1)), expected.1.clone().map(|it| (it.0, it.1)));
            }
        }
    });
    let mut other = notes::tokens("b").with_state(State { depth: 3 });
    assert_eq!(other.try_restore(&notes::tokens("a").save()), Err(ControlError::ForeignCheckpoint));
    assert_eq!(other.state().depth, 3);
}

#[test]
fn collecting_in_lanes_gives_what_a_loop_does() {
    let used = lane_use_by(|| {
        for_all(200, (input(0..600), 1..200usize, 0..3usize), |(mut bytes, width, taken)| {
            // Lanes stop at the first error.
            let early = bytes.len() * 3 / 4;
            for error in notes::tokens_bytes(&bytes.clone()).filter_map(Result::err) {
                bytes[error.start.min(early)..error.end.min(early)].fill(b' ');
            }
            let mut tokens = notes::tokens_bytes(&bytes);
            tokens.by_ref().take(taken).for_each(drop);
            tokens.peek();
            let expected: Vec<Shown> = tokens.clone().map(shown).collect();
            let collected: Vec<_> = with_lanes_of(width, || tokens.collect());
            assert_eq!(Vec::from_iter(collected.into_iter().map(shown)), expected);
        });
    });
    assert!(used.taken > share_of(25_000), "{used:?}");
}

#[test]
fn a_lexer_of_own_tokens_can_be_shared() {
    fn shareable<T: Send + Sync>() {}
    shareable::<(notes::Tokens<'_>, notes::Document<u8>)>();
}
