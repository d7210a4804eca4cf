//! The lowest floor: bytes as text. It knows nothing of lexing.

pub(crate) mod input;
pub(crate) mod line_ends;
pub(crate) mod locator;
pub(crate) mod mark;
pub(crate) mod meter;
pub(crate) mod position;
pub(crate) mod trusted;
pub(crate) mod utf8;
