//! What a callback returns to skip text.

use super::lexer::{Lexer, Logos};

/// A callback returns this to skip the text that its rule matched.
pub struct Skip;

/// A callback returns this if it skips only some texts.
pub enum Filter<T> {
    /// Gives a token with this value.
    Emit(T),
    /// Skips the text.
    Skip,
}

/// As [`Filter`], for a callback that may also fail.
pub enum FilterResult<T, E> {
    /// Gives a token with this value.
    Emit(T),
    /// Skips the text.
    Skip,
    /// Gives this error.
    Error(E),
}

/// A callback that always skips. A rule with `skip: true` does the same, and faster.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}
