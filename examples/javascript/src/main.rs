//! Tells a regex from a division by the token before it. That is a guess: docs/grammars.md says
//! where it takes a parser.

use std::error::Error;

use javascript::{Kind, Token};

mod javascript {
    include!(concat!(env!("OUT_DIR"), "/javascript.rs"));
}

/// Whether a `/` after this token most likely divides.
fn ends_operand(kind: Kind) -> bool {
    use Kind::*;
    let is_value = matches!(kind, Ident | PrivateIdent | This | Super | True | False | Null);
    let is_literal = matches!(kind, Number | BigInt | String | Regex | Template | TemplateTail);
    is_value || is_literal || matches!(kind, RParen | RBracket | PlusPlus | MinusMinus)
}

fn tokens(text: &str) -> Result<Vec<Token>, Box<dyn Error>> {
    let mut lexer = javascript::lex(text);
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(item) = lexer.next() {
        let mut token = item?;
        let is_slash = matches!(token.kind, Kind::Slash | Kind::SlashEq);
        if is_slash && !tokens.last().is_some_and(|last| ends_operand(last.kind)) {
            let len = token.span().len();
            lexer.shrink(&mut token, len)?;
            lexer.push_mode(javascript::modes::REGEX)?;
        } else {
            tokens.push(token);
        }
    }
    Ok(tokens)
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = "half = (a + b) / 2 / c; return /=[/]+/g.test(`${x / 2}/`)";
    for token in tokens(text)? {
        println!("{} {}", token.kind.name(), token.text(text));
    }
    Ok(())
}
