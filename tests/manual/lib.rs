//! The manual's `rust` blocks, as doctests. Its commands are run by lexgen-cli/tests/cli/manual.rs,
//! and the tutorial by tutorial.rs beside that.

pub mod calc {
    include!(concat!(env!("OUT_DIR"), "/shipped/calc.rs"));
}

pub mod json {
    include!(concat!(env!("OUT_DIR"), "/shipped/json.rs"));
}

pub mod python {
    include!(concat!(env!("OUT_DIR"), "/shipped/python.rs"));
}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/recipes.md")]
#[doc = include_str!("../../docs/runtime.md")]
struct Manual;
