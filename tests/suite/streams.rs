//! What streams add to lexing: bounded buffers, promptness, positions and read errors.

use std::io::{self, Read};

use lexgen_core::runtime::{Locator, ReadError, Reader, Stream, StreamError};
use lexgen_tests::engines::streamed;
use lexgen_tests::{for_all, model};
use proptest::collection::vec;

use crate::{grammar, tables_of};

#[test]
fn a_small_buffer_gives_the_same_items_and_positions_or_says_it_is_too_small() {
    for_all(
        400,
        (model::spec(), model::input(120, 20), 24..120usize, vec(1..50usize, 1..4)),
        |(spec, input, size, chunks)| {
            let (tables, mut buffer, mut locator) =
                (tables_of(spec), vec![0; size], Locator::new(&input));
            let (mut stream, mut whole) =
                (Stream::with_buffer(&tables, &mut buffer), tables.lex_bytes(&input));
            let (mut rest, mut chunks) = (&input[..], chunks.iter().cycle());
            loop {
                match stream.push(&rest[..rest.len().min(*chunks.next().unwrap())]) {
                    Ok(0) => stream.finish(),
                    Ok(len) => rest = &rest[len..],
                    Err(error) => {
                        return assert!(
                            matches!(error, StreamError::TokenTooLong { limit, .. } if limit == size)
                        );
                    }
                }
                while let Some(item) = stream.next() {
                    let (span, expected) = (
                        item.as_ref().map_or_else(|it| it.span(), |it| it.span()),
                        whole.next().unwrap(),
                    );
                    assert_eq!(
                        item.as_ref().err().map(|it| it.opener()),
                        expected.as_ref().err().map(|it| it.opener())
                    );
                    assert_eq!(item, expected);
                    assert_eq!(stream.bytes(span.clone()), Some(&input[span.clone()]));
                    assert_eq!(stream.locate(span.start), Some(locator.locate(span.start)));
                }
                if stream.push(b"").is_ok()
                    && rest.is_empty()
                    && stream.offset() == input.len()
                    && whole.peek().is_none()
                {
                    return;
                }
            }
        },
    );
}

#[test]
fn a_buffer_needs_only_the_longest_token_and_eight_bytes() {
    let (tables, text) = (grammar("json"), format!("\"😀{}😀\"", "x".repeat(90)).repeat(50));
    assert_eq!(
        streamed(&mut Stream::with_buffer(&tables, &mut [0; 108]), text.as_bytes(), &[13]).len(),
        50
    );
}

#[test]
fn a_token_that_nothing_can_extend_comes_out_at_once() {
    let tables = grammar("json");
    let mut stream = Stream::new(&tables);
    stream.push(b"[12").unwrap();
    assert_eq!(stream.by_ref().count(), 1);
    stream.push(b"]").unwrap();
    assert_eq!(
        stream.by_ref().flatten().map(|token| token.span()).collect::<Vec<_>>(),
        [1..3, 3..4]
    );
    stream.finish();
    assert_eq!(stream.push(b"1"), Err(StreamError::Finished));
}

#[test]
fn a_token_past_the_limit_is_a_clear_error() {
    let tables = grammar("json");
    let mut reader =
        Reader::new(Stream::with_limit(&tables, 1000), b"1 \"".chain(io::repeat(b'x')));
    assert_eq!(reader.next().unwrap().unwrap().unwrap().span(), 0..1);
    let error = reader.next().unwrap().unwrap_err().to_string();
    assert_eq!(
        error,
        "the token at byte 2, with its lookahead, is longer than the limit of 1000 bytes"
    );
    assert!(reader.next().is_none());
}

#[test]
fn a_read_error_is_reported_and_loses_no_token() {
    struct Flaky(Vec<io::Result<&'static str>>);
    impl Read for Flaky {
        fn read(&mut self, mut buffer: &mut [u8]) -> io::Result<usize> {
            self.0
                .pop()
                .unwrap_or(Ok(""))
                .and_then(|text| io::Write::write(&mut buffer, text.as_bytes()))
        }
    }
    let tables = grammar("json");
    let source = Flaky(vec![
        Ok("4 5"),
        Err(io::Error::other("lost")),
        Err(io::ErrorKind::Interrupted.into()),
        Ok("1 23"),
    ]);
    let seen = Reader::new(Stream::new(&tables), source).map(|item| match item {
        Ok(token) => format!("{:?}", token.unwrap().span()),
        Err(ReadError::Io(error)) => error.to_string(),
        Err(other) => panic!("{other}"),
    });
    assert_eq!(seen.collect::<Vec<_>>(), ["0..1", "lost", "2..5", "6..7"]);
}

#[test]
fn positions_are_right_in_any_order() {
    for_all(200, (model::text(40), vec(0..170usize, 12)), |(text, offsets)| {
        let mut locator = Locator::new(&text);
        for offset in offsets {
            let before = &text[..(0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap()];
            let (line, at) = (before.rsplit('\n').next().unwrap(), locator.locate(offset));
            let expected = [
                before.matches('\n').count(),
                line.chars().count(),
                line.len(),
                line.encode_utf16().count(),
            ];
            assert_eq!(
                [at.line, at.column, at.byte_column, at.utf16_column],
                expected.map(|count| count + 1)
            );
        }
    });
}
