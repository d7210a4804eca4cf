//! What streams add to lexing: bounded buffers, promptness, positions and read errors.

use std::io::{self, Read};
use std::task::Poll;

use lexgen_core::runtime::{Locator, ReadError, Reader, Stream, StreamError};
use lexgen_tests::engines::{items, streamed};
use lexgen_tests::{for_all, model};
use proptest::collection::vec;

use crate::{grammar, spec, tables_of};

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

#[test]
fn a_lone_cr_counts_as_an_lf_would_however_the_text_arrives() {
    let tables = tables_of(spec(r#"(name: "Any", regex: "(?s:.)")"#));
    for_all(200, ("[aé\r\n]{0,90}", vec(0..190usize, 12)), |(text, offsets)| {
        let with_lfs = text.replace("\r\n", " \n").replace('\r', "\n");
        let expected = |offset| Locator::new(&with_lfs).locate(offset);
        let mut locator = Locator::new(&text).with_lone_cr();
        offsets.into_iter().for_each(|offset| assert_eq!(locator.locate(offset), expected(offset)));

        let mut buffer = [0; 24];
        let mut stream = Stream::with_buffer(&tables, &mut buffer).with_lone_cr();
        for c in text.chars() {
            let mut rest = &c.to_string().into_bytes()[..];
            while !rest.is_empty() {
                rest = &rest[stream.push(rest).unwrap()..];
            }
            let token = stream.next().unwrap().unwrap();
            assert_eq!(stream.locate(token.start), Some(expected(token.start)));
            assert_eq!(stream.locate(token.end), (c != '\r').then(|| expected(token.end)));
        }
    });
}

#[test]
fn a_stream_and_a_locator_agree_inside_characters_and_in_any_order() {
    let tables = grammar("calc");
    for_all(200, (model::input(30, 5), vec(0..170usize, 20)), |(input, offsets)| {
        let mut stream = Stream::new(&tables);
        for byte in input.chunks(1) {
            stream.push(byte).unwrap();
            stream.locate(stream.held().end).unwrap();
        }
        stream.finish();
        for offset in offsets.into_iter().filter(|&offset| offset <= input.len()) {
            assert_eq!(stream.locate(offset), Some(Locator::new(&input).locate(offset)));
        }
    });
}

#[test]
fn polling_tells_a_wait_from_the_end() {
    let tables = grammar("json");
    let mut stream = Stream::new(&tables);
    stream.push(b"12").unwrap();
    assert_eq!(stream.poll_next(), Poll::Pending);
    stream.finish();
    assert!(matches!(stream.poll_next(), Poll::Ready(Some(Ok(token))) if token.end == 2));
    assert_eq!(stream.poll_next(), Poll::Ready(None));
}

#[test]
fn the_limit_counts_a_token_and_its_lookahead_and_nothing_else() {
    let tables = tables_of(spec(r#"(name: "Word", regex: "[a-z]+"), (regex: " ", skip: true)"#));
    let fits = |text: &str, limit: usize| {
        Reader::new(Stream::with_limit(&tables, limit), text.as_bytes()).all(|item| item.is_ok())
    };
    let long = "hello world ".repeat(100);
    assert!(fits(&long, 9) && fits(&long, 6) && !fits(&long, 5));
    assert!(fits("a hello", 5) && !fits("a hello", 4) && fits("", 0));
}

#[test]
fn the_buffer_shrinks_again_after_a_long_token() {
    let tables = grammar("json");
    let text = format!("\"{}\"{}", "x".repeat(2_100_000), "1,".repeat(1_500_000));
    let mut reader = Reader::new(Stream::new(&tables), text.as_bytes());
    reader.nth(2_500_000).unwrap().unwrap().unwrap();
    assert!(reader.stream().held().len() <= 128 << 10);
}

#[test]
fn a_stream_goes_on_when_its_offsets_wrap() {
    let (tables, text) = (grammar("template"), format!("{{ {} ? ", "ab \"c\" ".repeat(100)));
    let first = u64::MAX - 300;
    let mut buffer = [0; 40];
    let mut stream = Stream::with_buffer(&tables, &mut buffer);
    stream.start_counting_at(first);
    let mut reader = Reader::new(stream, text.as_bytes());
    let mut locator = Locator::new(&text);
    for expected in items(&&tables, tables.lex(&text)) {
        let item = reader.next().unwrap().unwrap();
        let (what, start, end) = items(&&tables, [item]).remove(0);
        let stream = reader.stream();
        let back = |offset: usize| stream.true_offset(offset).wrapping_sub(first) as usize;
        let opener =
            |fault: lexgen_tests::engines::Fault| fault.opener.map(|span| back(span.start));
        assert_eq!((back(start), back(end)), (expected.1, expected.2));
        assert_eq!(what.map_err(opener), expected.0.map_err(|it| it.opener.map(|span| span.start)));
        assert_eq!(stream.bytes(start..end), Some(&text.as_bytes()[expected.1..expected.2]));
        assert_eq!(stream.locate(start).unwrap().column, locator.locate(expected.1).column);
    }
    assert!(reader.next().is_none());
}

#[test]
fn a_stream_gives_the_same_skipped_text_however_it_is_cut() {
    let cases =
        (model::spec_with_any_errors(), model::input(60, 9), 1..9usize, vec(1..90usize, 1..4));
    for_all(300, cases, |(spec, input, times, chunks)| {
        let (tables, input) = (tables_of(spec), input.repeat(times));
        let (mut stream, mut pieces) = (Stream::new(&tables).with_skipped(), Vec::new());
        let (mut rest, mut chunks) = (&input[..], chunks.iter().cycle());
        while !rest.is_empty() {
            rest = &rest[stream.push(&rest[..rest.len().min(*chunks.next().unwrap())]).unwrap()..];
            pieces.extend(stream.by_ref());
        }
        stream.finish();
        pieces.extend(stream);
        assert_eq!(pieces, Vec::from_iter(tables.lex_bytes(&input).with_skipped()));
        let reader = Reader::new(Stream::new(&tables).with_skipped(), &input[..]);
        assert_eq!(pieces, Vec::from_iter(reader.map(Result::unwrap)));
    });
}
