//! `lex --format color`.

use crate::Folder;

/// The text without its colours.
fn plain(painted: &str) -> String {
    let mut pieces = painted.split("\x1b[");
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + piece.split_once('m').unwrap().1)
}

#[test]
fn tokens_are_told_apart_and_errors_are_marked() {
    let folder = Folder::new();
    let outcome =
        folder.run("lex grammars/template.ron --format color", b"a++ \x1b\xFF\r\n\"b\r\nc");
    assert_eq!(outcome.status, 1);
    assert!(outcome.err.contains("unexpected `\\u{1b}`"), "{}", outcome.err);
    insta::assert_snapshot!(outcome.out.replace('\x1b', "␛").replace('\r', "␍"));
}

#[test]
fn the_input_itself_is_printed_however_it_arrives() {
    let folder = Folder::new();
    let long = "é".repeat(200_000);
    let text = format!(
        "/* {long} */ \"{long}\"\r\n{}{}",
        "x = 1;\t// é\n".repeat(30_000),
        "\u{2003} ".repeat(100_000)
    );
    folder.write("spec.ron", r#"(name: "T", rules: [(regex: r"\s|/\*.*\*/", skip: true), (name: "Run", regex: r"\S+")])"#);
    folder.write("input", &text);
    let legend = "\n\nlegend: Run\nskipped text has no colour\n";
    for (args, input) in [("", &*text), (" input", "")] {
        let outcome = folder.run(&format!("lex spec.ron --format color{args}"), input);
        assert!(plain(&outcome.out) == text.clone() + legend);
    }
}
