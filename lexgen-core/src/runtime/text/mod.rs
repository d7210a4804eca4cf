//! Text: UTF-8, the byte-order mark, lines and columns.

pub(crate) mod input;
pub(crate) mod lines;
pub(crate) mod utf8;
