//! Invalid UTF-8. The oracle's properties cover its rules on every engine.

use lexgen_core::runtime::{ErrorKind, Stream, Tables};
use lexgen_core::{Comparison, compile};
use lexgen_tests::engines::{Subject, streamed};

use crate::{shown_bytes, spec, tables_of};

const RULES: &str = r#"(regex: r" |/\*(?~\*/)\*/", skip: true), (name: "Word", regex: "[a-z]+"),
    (name: "Text", regex: "'[^']*'"), (regex: "'[^']*", error: "never closed")"#;

#[test]
fn a_bad_byte_makes_one_error_of_its_comment_or_string() {
    let tables = tables_of(spec(RULES));
    assert_eq!(
        shown_bytes(&tables, b"/* \xA9 a \xE9 */ b 'c\xF0\x9F' d\xFFe '\xEF\xBF\xBD'"),
        r"!(/* \xa9 a \xe9 */) Word(b) !(\'c\xf0\x9f\') Word(d) !(\xff) Word(e) Text(\'\xef\xbf\xbd\')"
    );
    let unclosed = tables.lex_bytes(b"'\xA9").next().unwrap().unwrap_err();
    assert_eq!(unclosed.to_string(), "never closed");
}

#[test]
fn the_error_names_the_first_bad_byte_and_its_explanation_points_to_it() {
    let tables = tables_of(spec(RULES));
    let text = b"a /* \xC3\xA9 \xA9 \xE9 */";
    let error = tables.lex_bytes(text).find_map(Result::err).unwrap();
    assert_eq!((error.span(), &error.kind), (2..14, &ErrorKind::InvalidUtf8(0xA9)));
    assert_eq!(tables.explain(text, &error).failed, 8..9);
}

#[test]
fn many_bad_bytes_cost_linear_time() {
    let tables = tables_of(spec(RULES));
    for unit in [&b"/* \xFF"[..], b"'\xFF' ", b"/* a a a a a a a a"] {
        let text = [unit.repeat(20_000), vec![0xFF]].concat();
        let mut stream = Stream::new(&tables);
        streamed(&mut stream, &text, &[7]);
        let steps = (&tables).steps(&text).max(stream.steps());
        assert!(steps < 40 * text.len(), "{steps} steps for {}", unit.escape_ascii());
    }
}

#[test]
fn groups_and_diff_read_a_bad_byte_as_the_lexer_does() {
    let rules = r#"(name: "A", regex: "(?<before>a)(?=.b)"), (name: "A", regex: "(?<alone>a)")"#;
    let compiled = compile(spec(rules)).unwrap();
    let captures = compiled.token_groups().find(b"a\xFFb", "A", 0..1).unwrap();
    assert_eq!(captures.name("before"), Some(0..1));

    let with = |class: &str| compile(spec(&format!(r#"(name: "A", regex: r"a{class}")"#))).unwrap();
    let Comparison::Different(input) = with(".").compare(&with(r"[^\n\x{FFFD}]")) else { panic!() };
    assert_eq!(String::from_utf8_lossy(&input), "a\u{FFFD}");
}

#[test]
fn older_specs_and_tables_contain_it_too() {
    for value in [true, false] {
        let spec = spec(RULES).replace("rules:", &format!("contain_invalid_utf8: {value}, rules:"));
        assert_eq!(shown_bytes(&tables_of(spec), b"'\xE9 a' b"), r"!(\'\xe9 a\') Word(b)");
    }
    for file in [
        &include_bytes!("../fixtures/v4/tables.lxt")[..],
        include_bytes!("../fixtures/v6/tables.lxt"),
    ] {
        let tables = Tables::from_bytes(file).unwrap();
        assert_eq!(shown_bytes(&tables, b"'\xE9 a' b"), r"!(\'\xe9 a\') Name(b)");
    }
}
