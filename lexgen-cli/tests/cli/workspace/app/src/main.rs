use logos::{Lexer, Logos};

// The word logos:: in a comment or a string stays.
const ORIGIN: &str = "logos::Logos";

fn count_errors<'s, T: Logos<'s>>(lexer: Lexer<'s, T>) -> usize {
    lexer.filter(Result::is_err).count()
}

fn main() {
    println!("{}", count_errors(syntax::Token::lexer(ORIGIN)));
}

#[test]
fn generic_code_takes_another_crates_lexer() {
    assert_eq!(count_errors(syntax::Token::lexer("a ? b")), 1);
}
