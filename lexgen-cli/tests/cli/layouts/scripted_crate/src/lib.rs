use logos::Logos;

#[derive(Logos, Debug, PartialEq)]
pub enum Token {
    #[token("a")]
    A,
}

#[test]
fn the_script_still_runs() {
    assert_eq!(Token::lexer(env!("TEXT")).next(), Some(Ok(Token::A)));
}
