//! Lexes settings.
//!
//! ```
//! use logos::Logos;
//!
//! assert_eq!(syntax::Token::lexer("a = 1").count(), 3);
//! ```

mod lexer;

pub use lexer::quoted::Piece;
pub use lexer::{Mistake, Token};
pub use logos::{Logos, Span};
