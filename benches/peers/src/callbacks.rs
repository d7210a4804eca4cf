//! The parts of Rust's tokens that logos needs code for.

/// The length of a block comment after its opening `/*`.
pub fn comment_len(rest: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 1);
    while depth > 0 && at < rest.len() {
        (at, depth) = match rest[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}

/// Whether `integer` and the dot after it make a float, as in `1.` but not `1..2` or `1.max(2)`.
#[inline]
pub fn is_bare_float(integer: &[u8], rest: &[u8]) -> bool {
    matches!(rest, [b'.', next, ..] if !next.is_ascii_alphabetic() && !b"._".contains(next))
        && !integer.iter().any(u8::is_ascii_alphabetic)
}
