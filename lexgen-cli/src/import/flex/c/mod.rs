//! As much of C as it takes to tell what a scanner's code does to its tokens.

pub mod expand;
pub mod headers;
pub mod known;
pub mod macros;
pub mod names;
pub mod statements;
pub mod tokens;
pub mod values;
