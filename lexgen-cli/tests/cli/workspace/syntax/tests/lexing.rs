use syntax::{Logos, Mistake, Piece, Token};

#[test]
fn callbacks_make_values_and_count_lines() {
    let mut lexer = Token::lexer("a = 0x10 (* b *)\nON 7\n");
    let tokens: Result<Vec<_>, _> = lexer.by_ref().collect();
    let expected = [
        Token::Name("a"),
        Token::Equals,
        Token::Number(16),
        Token::Switch(true),
        Token::Number(7),
    ];
    assert_eq!((tokens.unwrap(), lexer.extras), (expected.into(), 2));
}

#[test]
fn errors_are_the_crates_own() {
    let errors: Vec<_> = Token::lexer("256 .. (*").map(Result::unwrap_err).collect();
    assert_eq!(
        errors,
        [Mistake::TooLarge, Mistake::Stray(4..6), Mistake::Unclosed]
    );
}

#[test]
fn strings_have_a_lexer_of_their_own() {
    let mut outer = Token::lexer(r#""a\"" b"#);
    assert_eq!(outer.next(), Some(Ok(Token::Quote)));
    let mut inner = outer.morph::<Piece>();
    let pieces: Vec<_> = inner.by_ref().take(3).flatten().collect();
    assert_eq!(pieces, [Piece::Text, Piece::Escape, Piece::End]);
    assert_eq!(inner.morph().next(), Some(Ok(Token::Name("b"))));
}
