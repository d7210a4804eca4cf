//! The lowest floor: bytes as text. It knows nothing of lexing.

pub(crate) mod line_ends;
pub(crate) mod locator;
pub(crate) mod position;
pub(crate) mod trusted;
