//! Files as people save them.

use std::fs;

use crate::Folder;

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    let utf8 = [&marked, &text.replace('\n', "\r\n"), text.trim_end()].map(Vec::from);
    [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)].into_iter().chain(utf8).collect()
}

#[test]
fn marks_line_ends_and_utf16_change_no_token() {
    let folder = Folder::new();
    let [spec, input] = ["grammars/json.ron", "grammars/samples/json.json"]
        .map(|name| fs::read_to_string(folder.path(name)).unwrap());
    let expected = folder.run("lex grammars/json.ron", &input).out;
    for (spec, input) in variants(&spec).into_iter().zip(variants(&input)) {
        let outcome = folder.write("spec.ron", spec).run("lex spec.ron", input);
        assert_eq!((outcome.status, &outcome.out), (0, &expected));
    }
}

#[test]
fn a_lone_cr_ends_a_line_on_request() {
    let folder = Folder::new();
    let run = |flags: &str, text: &str| folder.run(&format!("lex grammars/calc.ron{flags}"), text);
    assert_eq!(run("", "a\rb").out, "1:1 Ident \"a\"\n1:3 Ident \"b\"\n");
    for format in ["text", "jsonl", "color"] {
        let expected = run(&format!(" --format {format}"), "a\n\nb ? c\nd");
        let outcome = run(&format!(" --format {format} --lone-cr"), "a\r\rb ? c\rd");
        assert_eq!((outcome.out, outcome.err), (expected.out, expected.err));
    }
}

#[test]
fn a_bytes_spec_sees_the_file_as_it_is() {
    let folder = Folder::new();
    folder.write(
        "spec.ron",
        r#"(name: "B", input: Bytes, rules: [(name: "Byte", regex: "(?s:.)")])"#,
    );
    assert_eq!(folder.run("lex spec.ron --format count", b"\xFF\xFEa\0").out, "4\n");
}

#[test]
fn a_legacy_code_page_is_named_as_the_cause() {
    let outcome = Folder::new().run("lex grammars/json.ron --max-errors 1", b"\"caf\xE9\"");
    assert!(outcome.status == 1 && outcome.err.contains("encoding"), "{outcome:?}");
}

#[test]
fn damaged_tables_and_endless_tokens_are_refused() {
    let folder = Folder::new();
    folder.run("build grammars/json.ron -o json.lxt", "");
    let outcome = folder.run("lex json.lxt --max-token-bytes 100", "9".repeat(1000));
    assert!(
        outcome.status == 2 && outcome.err.contains("longer than the limit of 100 bytes"),
        "{outcome:?}"
    );
    let outcome = folder
        .write("cut.lxt", &fs::read(folder.path("json.lxt")).unwrap()[..99])
        .run("lex cut.lxt", "");
    assert_eq!(
        (outcome.status, outcome.err.as_str()),
        (2, "error: cut.lxt: the table file is truncated\n")
    );
}
