// The test makes this a link to the file of another crate.
pub mod token;

#[test]
fn the_enum_has_its_lexer() {
    use logos::Logos;
    assert_eq!(token::Token::lexer("b").next(), Some(Ok(token::Token::B)));
}
