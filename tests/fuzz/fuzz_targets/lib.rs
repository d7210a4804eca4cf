//! What the targets share.

use lexgen_core::Limits;
use lexgen_core::runtime::{Document, Grammar, Lexer, Simd, Stream};

/// Low enough that a refusal is quick.
pub fn small_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.states, limits.work, limits.expansion, limits.repetition) = (300, 100_000, 20_000, 40);
    limits
}

/// Checks that every engine gives the plain loop's items.
pub fn assert_engines_agree<G: Grammar + Copy>(grammar: G, input: &[u8], chunk: usize) {
    let lexer = || Lexer::from_bytes(grammar, input);
    let mut plain = lexer();
    plain.force_plain();
    let expected: Vec<_> = plain.collect();
    assert!(lexer().eq(expected.iter().cloned()));
    for simd in Simd::available() {
        let mut lexer = lexer();
        lexer.force_block(simd);
        assert!(lexer.eq(expected.iter().cloned()));
    }

    let (mut stream, mut streamed, mut rest) =
        (Stream::with_limit(grammar, input.len() + 16), Vec::new(), input);
    while !rest.is_empty() {
        rest = &rest[stream.push(&rest[..rest.len().min(chunk + 1)]).unwrap()..];
        streamed.extend(stream.by_ref());
    }
    stream.finish();
    assert!(streamed.into_iter().chain(stream).eq(expected.iter().cloned()));

    let cut = chunk.min(input.len() / 2);
    let mut document = Document::new(grammar, &[&input[..cut], &input[2 * cut..]].concat());
    document.edit(input, cut..cut).unwrap();
    assert!(document.items(0..document.len()).eq(expected));
}
