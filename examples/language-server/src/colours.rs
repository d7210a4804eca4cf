//! What the editor is told of each token.

use lsp_types::SemanticTokenType;

use crate::lexer::Token;

/// In the order of [`LEGEND`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Comment,
    Keyword,
    Variable,
    Type,
    Number,
    String,
    Operator,
}

pub const LEGEND: [SemanticTokenType; 7] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::TYPE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::OPERATOR,
];

impl Colour {
    pub fn of(token: &Token<'_>) -> Self {
        match token {
            Token::Keyword => Self::Keyword,
            Token::Name(name) if name.starts_with(char::is_uppercase) => Self::Type,
            Token::Name(_) => Self::Variable,
            Token::Number(_) => Self::Number,
            Token::Sign => Self::Operator,
            Token::Quote | Token::Text | Token::Raw(_) => Self::String,
        }
    }
}
