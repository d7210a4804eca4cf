//! How a committed module knows, as it is compiled, that its spec has changed.

/// A hash of a spec's file that its line ends and byte-order mark do not change. rustc interprets
/// this, so it makes no calls.
pub const fn spec_print(file: &[u8]) -> u64 {
    const PRIME: u64 = (1 << 55) - 55;
    let (mut rest, is_utf16) = match file {
        [0xFF, 0xFE, rest @ ..] | [0xFE, 0xFF, rest @ ..] => (rest, true),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => (rest, false),
    };
    let mut print = 1;
    let mut is_after_cr = false;
    while let &[byte, ref tail @ ..] = rest {
        rest = tail;
        if is_utf16 && byte == 0 {
            continue;
        }
        if byte != b'\n' || !is_after_cr {
            print = (print * 257 + if byte == b'\r' { b'\n' } else { byte } as u64) % PRIME;
        }
        is_after_cr = byte == b'\r';
    }
    print
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_how_a_spec_was_saved_does_not_count() {
        let plain = spec_print(b"a\n\nb");
        for same in
            [&b"a\r\n\r\nb"[..], b"a\r\rb", b"\xEF\xBB\xBFa\n\r\nb", b"\xFF\xFEa\0\r\0\n\0\n\0b\0"]
        {
            assert_eq!(spec_print(same), plain);
        }
        for other in [&b"a\nb"[..], b"b\n\na", b"a\n\nb ", b"\0a\n\nb", b"a\r\nb"] {
            assert_ne!(spec_print(other), plain);
        }
    }
}
