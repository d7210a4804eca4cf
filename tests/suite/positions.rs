//! From lines and columns to offsets, and spans cut at their line ends.

use lexgen_core::runtime::{Column, Locator};
use lexgen_tests::for_all;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

fn text() -> impl Strategy<Value = String> {
    let pieces = vec(select(vec!["a", "é", "𝄞", "\n", "\r\n", "\r", "some words "]), 0..600);
    (select(vec!["", "\u{FEFF}"]), pieces)
        .prop_map(|(mark, pieces)| mark.to_owned() + &pieces.concat())
}

fn locator(text: &str, lone_cr: bool) -> Locator<'_> {
    if lone_cr { Locator::new(text).with_lone_cr() } else { Locator::new(text) }
}

/// The start and the text of each line, without its end and without a byte-order mark.
fn lines_of(text: &str, lone_cr: bool) -> Vec<(usize, &str)> {
    let (mut lines, mut start) =
        (Vec::new(), text.len() - text.trim_start_matches('\u{FEFF}').len());
    for (at, c) in text.char_indices() {
        if c == '\n' || c == '\r' && lone_cr && !text[at..].starts_with("\r\n") {
            let line = &text[start..at];
            lines.push((
                start,
                if c == '\n' { line.strip_suffix('\r').unwrap_or(line) } else { line },
            ));
            start = at + 1;
        }
    }
    [lines, vec![(start, &text[start..])]].concat()
}

#[test]
fn a_line_and_a_column_give_their_offset_whatever_was_asked_before() {
    let questions =
        vec((any::<Index>(), 1..30usize, any::<bool>(), prop::option::of(any::<Index>())), 1..20);
    for_all(200, (text(), any::<bool>(), questions), |(text, lone_cr, questions)| {
        let (mut locator, lines) = (locator(&text, lone_cr), lines_of(&text, lone_cr));
        for (line, column, in_utf16, before) in questions {
            let before = before.map(|at| locator.locate(at.index(text.len() + 1)).line);
            let line = before.unwrap_or(1 + line.index(lines.len() + 1));
            let expected = lines.get(line - 1).map_or(text.len(), |&(start, line)| {
                let width = |text: &str| {
                    if in_utf16 { text.encode_utf16().count() } else { text.chars().count() }
                };
                let ends = (0..=line.len()).filter(|&end| line.is_char_boundary(end));
                start + ends.take_while(|&end| width(&line[..end]) < column).last().unwrap()
            });
            let column = if in_utf16 { Column::Utf16(column) } else { Column::Chars(column) };
            assert_eq!(locator.offset_at(line, column), expected, "{line} {column:?}");
        }
    });
    assert_eq!(Locator::new(b"\n\xFF\xC3\xA9a").offset_at(2, Column::Bytes(4)), 4);
    assert_eq!(Locator::new("ab").offset_at(0, Column::Chars(0)), 0);
}

#[test]
fn a_span_is_cut_at_its_line_ends() {
    for_all(
        200,
        (text(), any::<bool>(), any::<Index>(), 0..80usize),
        |(text, lone_cr, at, len)| {
            let text = text.trim_start_matches('\u{FEFF}');
            let boundary = |at: usize| {
                (0..=at.min(text.len())).rfind(|&it| text.is_char_boundary(it)).unwrap()
            };
            let start = boundary(at.index(text.len() + 1));
            let end = boundary(start + len);
            let parts =
                lines_of(text, lone_cr).into_iter().zip(1..).map(|((from, line), number)| {
                    (number, from.max(start)..(from + line.len()).min(end))
                });
            let mut locator = locator(text, lone_cr);
            let found =
                locator.lines(start..end).map(|it| (it.end.line, it.start.offset..it.end.offset));
            assert_eq!(
                Vec::from_iter(found),
                Vec::from_iter(parts.filter(|(_, part)| !part.is_empty()))
            );
        },
    );
}
