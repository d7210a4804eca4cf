//! What the targets share.

use std::fmt::Debug;

use lexgen_core::Limits;
use lexgen_core::runtime::{Document, Grammar, Item, LexError, Lexer, Simd, Stream, TokenList};

/// Low enough that a refusal is quick.
pub fn small_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.states, limits.work, limits.expansion, limits.repetition) = (300, 100_000, 20_000, 40);
    limits
}

/// All that can be told of each item.
fn details<K: Debug + PartialEq>(items: Vec<Item<K>>) -> Vec<impl PartialEq + Debug> {
    let detail = |error: LexError| (error.mode(), error.opener(), error);
    items.into_iter().map(|item| item.map_err(detail)).collect()
}

/// Checks that every engine gives the plain loop's items.
pub fn assert_engines_agree<G: Grammar + Copy>(grammar: G, input: &[u8], chunk: usize) {
    let lexer = || Lexer::from_bytes(grammar, input);
    let mut plain = lexer();
    plain.force_plain();
    assert!(lexer().with_skipped().eq(plain.clone().with_skipped()));
    let mut list = TokenList::new();
    lexgen_core::internals::with_lanes_of(chunk + 1, || lexer().collect_into(&mut list).unwrap());
    let listed = (0..list.len()).map(|index| (list.kinds()[index], list.span(index)));
    assert!(listed.eq(plain.clone().map(|item| match item {
        Ok(token) => (Some(token.kind), token.span()),
        Err(error) => (None, error.span()),
    })));
    let expected = details(plain.collect());
    let check = |items: Vec<Item<G::Kind>>| assert_eq!(details(items), expected);
    check(lexer().collect());
    for simd in Simd::available() {
        let mut lexer = lexer();
        lexer.force_simd(simd);
        check(lexer.collect());
    }

    let mut wandering = lexer();
    let mut items: Vec<_> = wandering.by_ref().take(chunk).collect();
    let checkpoint = wandering.save();
    wandering.by_ref().for_each(drop);
    wandering.restore(&checkpoint);
    items.extend(wandering);
    check(items);

    let mut stream = Stream::with_limit(grammar, input.len() + 16);
    let mut streamed = Vec::new();
    let mut rest = input;
    while !rest.is_empty() {
        rest = &rest[stream.push(&rest[..rest.len().min(chunk + 1)]).unwrap()..];
        streamed.extend(stream.by_ref());
    }
    stream.finish();
    streamed.extend(stream);
    check(streamed);

    let cut = chunk.min(input.len() / 2);
    let mut document = Document::new(grammar, &[&input[..cut], &input[2 * cut..]].concat());
    document.edit(input, cut..cut).unwrap();
    check(document.items(0..document.len()).collect());
}
