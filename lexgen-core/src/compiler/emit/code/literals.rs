//! Bytes and sets of them, as Rust.

/// `bytes` must ascend.
pub(super) fn ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    bytes.chunk_by(|&a, &b| a + 1 == b).map(|run| (run[0], run[run.len() - 1])).collect()
}

pub(super) fn byte_literal(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".into(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("0x{byte:02X}"),
    }
}

pub(super) fn range_array(ranges: &[(u8, u8)]) -> String {
    let pairs: Vec<String> = ranges
        .iter()
        .map(|&(low, high)| format!("({}, {})", byte_literal(low), byte_literal(high)))
        .collect();
    format!("[{}]", pairs.join(", "))
}

/// A pattern for `bytes`. Listed `one_by_one`, they let rustc turn a `match` into a single jump.
pub(super) fn alternatives(bytes: &[u8], one_by_one: bool) -> String {
    let spell = |(low, high): (u8, u8)| match high - low {
        0 => vec![byte_literal(low)],
        ..32 if one_by_one => (low..=high).map(byte_literal).collect(),
        _ => vec![format!("{}..={}", byte_literal(low), byte_literal(high))],
    };
    ranges(bytes).into_iter().flat_map(spell).collect::<Vec<_>>().join(" | ")
}

/// A word for a byte, in capitals.
pub(super) fn byte_name(byte: u8) -> String {
    const SIGNS: &str = "BANG QUOTE HASH DOLLAR PERCENT AMPERSAND APOSTROPHE LPAREN RPAREN STAR PLUS \
        COMMA MINUS DOT SLASH COLON SEMICOLON LESS EQUALS GREATER QUESTION AT LBRACKET BACKSLASH \
        RBRACKET CARET UNDERSCORE BACKTICK LBRACE BAR RBRACE TILDE";
    let mut signs = (0..0x80).filter(u8::is_ascii_punctuation).zip(SIGNS.split(' '));
    match signs.find(|&(sign, _)| sign == byte) {
        Some((_, name)) => name.into(),
        None if byte.is_ascii_alphanumeric() => char::from(byte.to_ascii_uppercase()).into(),
        None => format!("X{byte:02X}"),
    }
}
