use logos::Logos;

/// The tokens of a small language.
#[derive(Logos, Debug, PartialEq)]
#[logos(extras = usize)]
#[logos(skip r"[ \t]+")]
#[logos(subpattern digits = "[0-9][0-9_]*")]
pub enum Token<'src> {
    /// Letters, digits and dashes.
    #[regex("[a-z0-9-]+", priority = 1)]
    Name(&'src str),
    // Listed after names, though it wins over them.
    #[regex("(?&digits)", |lex| lex.slice().parse().ok())]
    Int(u8),
    #[token("let", ignore(case))]
    Let,
    #[token("=")]
    #[token(":=")]
    Eq,
    #[regex(r#""[^"]*""#, |lex| lex.slice().to_string())]
    Text(String),
    #[regex("#[^\n]*", logos::skip)]
    Comment,
    #[token("\n", newline)]
    Newline,
    Eof,
}
