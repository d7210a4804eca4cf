//! The pattern parser, and the matcher against the lexer. The input is a pattern, a NUL and a text.
#![no_main]

use lexgen_core::{Regex, RuleBuilder, SpecBuilder};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let ((pattern, text), limits) =
        (input.split_once('\0').unwrap_or((input, "ab")), lexgen_fuzz::small_limits());
    let spec = SpecBuilder::new("Fuzz").rule(RuleBuilder::regex(pattern).name("It"));
    let lexer = lexgen_core::compile_with(spec.to_string(), &limits);
    let regex = match Regex::with_limits(pattern, &limits) {
        Ok(regex) if lexer.is_ok() => regex,
        other => return drop(other.map_err(|errors| errors.to_string())),
    };
    let matched = regex.is_match(text);
    assert_eq!(Regex::new(&regex.to_string()).unwrap().is_match(text), matched);
    assert!(regex.find_iter(text).all(|span| regex.captures_at(text, span).is_some()));
    let whole =
        lexer.unwrap().tables().lex(text).flatten().any(|token| token.span() == (0..text.len()));
    assert_eq!(whole, matched && !text.is_empty());
});
