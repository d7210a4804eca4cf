//! An `extern crate` that paths go through, forbidden lints, and all of `Source`.
#![forbid(unsafe_code, unused_imports)]
#![cfg_attr(not(test), forbid(dead_code))]

extern crate logos;
extern crate logos as other_name;

#[forbid(unused_must_use)]
mod words;

pub fn count(text: String) -> usize {
    words::all(&text).len()
}

#[test]
fn a_string_is_lexed() {
    use words::Word::{Loud, Plain};
    assert_eq!(words::all(&"ab!!ab".to_owned()), [Some(Loud(true)), Some(Plain)]);
}
