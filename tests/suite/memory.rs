//! How much is allocated at the peak.

use lexgen_core::Regex;
use lexgen_core::runtime::{Document, Reader, Stream};

use crate::{grammar, read, spec, tables_of};

fn peak(work: impl FnOnce()) -> usize {
    allocation_counter::measure(work).bytes_max as usize
}

#[test]
fn a_document_takes_at_most_four_times_its_text() {
    let far = tables_of(spec(r#"(name: "A", regex: r"<[^>]*>|\[[^\]]*\]|(a{30})+b")"#));
    let markup = tables_of(read("tests/specs/markup.ron"));
    for (tables, unit, typed) in [
        (grammar("rust"), read("grammars/samples/rust.txt"), "/*"),
        (grammar("rust"), ";".into(), "/*"),
        (grammar("rust"), "\";;;;;;;;;;;;;;;;;;;;;;;;;;;;;".into(), "\""),
        (grammar("json"), "?".into(), "\""),
        (grammar("template"), "{".repeat(250) + &"}".repeat(245), "{"),
        (grammar("template"), "{".repeat(255) + &"}".repeat(255), "{"),
        (far.clone(), "<[".into(), "x"),
        (markup.clone(), "{@}".into(), "<"),
        (markup, "<=".into(), "{"),
    ] {
        let text = unit.repeat(500_000 / unit.len());
        let edited = format!("{typed}{text}");
        let bytes = peak(|| {
            let mut document = Document::new(&tables, &text);
            document.edit(&edited, 0..0).unwrap();
            document.edit(&text, 0..typed.len()).unwrap();
        });
        assert!(bytes <= 4 * text.len(), "{unit:.20}: {bytes} bytes");
    }
}

#[test]
fn a_series_of_searches_takes_about_as_much_as_its_text() {
    let (regex, text) = (Regex::new("(?:a{100})*b|a").unwrap(), "a".repeat(100_000));
    assert!(peak(|| assert_eq!(regex.find_iter(&text).count(), text.len())) < 3 * text.len());
}

#[test]
fn a_reader_of_a_tiny_file_takes_a_tiny_buffer() {
    let tables = grammar("json");
    assert!(peak(|| assert_eq!(Reader::new(Stream::new(&tables), &b"[1]"[..]).count(), 3)) <= 4096);
}

#[test]
fn iterating_allocates_only_for_modes_pushed_more_than_four_deep() {
    let tables = grammar("template");
    let bytes_for = |unit: &str| {
        let text = unit.repeat(500) + "?";
        peak(|| assert!(tables.lex(&text).flatten().count() > 500))
    };
    assert_eq!(bytes_for(r#"f("a ${ g("b ${c}") }") "#), 0);
    assert!(bytes_for(&read("grammars/samples/template.txt")) <= 128);
}
