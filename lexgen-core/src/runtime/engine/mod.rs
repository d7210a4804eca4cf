//! The engines. Each answers "which matches start here?", and [`machine`] puts one in charge.

mod bytewise;
mod cache;
mod cut;
mod filler;
pub(crate) mod grammar;
pub(crate) mod guard;
pub(crate) mod machine;
mod other;
mod plain;
pub(crate) mod scanner;
pub(crate) mod simd;
pub(crate) mod strategy;
