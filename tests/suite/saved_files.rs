//! Input as people really save it: with a byte-order mark, or with CR LF.

use lexgen_core::runtime::{Document, Tables};
use lexgen_core::{Comparison, compile};
use lexgen_tests::engines::by_plain_loop;

use crate::engines::assert_all_give;
use crate::{shown, spec, spec_with, tables_of};

const FIELD: &str = r#"(name: "Field", regex: r"[^,\n]+"), (name: "Comma", literal: ",")"#;

fn assert_lexes(tables: &Tables, text: &str, expected: &str) {
    assert_eq!(shown(tables, text).replace('\u{FEFF}', "^"), expected);
    assert_all_give(&tables, text.as_bytes(), &[1], &by_plain_loop(tables, text.as_bytes()));
}

#[test]
fn no_broad_pattern_takes_the_mark() {
    let broad = [
        "[^,]",
        ".",
        r"\S",
        r"\P{Cn}",
        r"[a-z\p{Cf}]",
        r"[a-z\x{FE70}-\x{FEFF}]",
        r"[a-z\x{FEFF}-\x{FFFF}]",
    ];
    for class in broad {
        let tables = tables_of(spec(&format!(r#"(name: "A", regex: r"{class}+")"#)));
        assert_lexes(&tables, "\u{FEFF}id", "A(id)");
        assert_lexes(&tables, "\u{FEFF}\u{FEFF}i\u{FEFF}d", "A(^i^d)");
    }
}

#[test]
fn a_rule_that_spells_the_mark_out_gets_it() {
    for (rule, text, expected) in [
        (r#"literal: "\u{FEFF}""#, "\u{FEFF}ab", "A(^) Word(ab)"),
        (r#"regex: r"[\s\uFEFF]+""#, "\u{FEFF} ab", "A(^ ) Word(ab)"),
        (r##"regex: r"\A\x{FEFF}?#.*""##, "\u{FEFF}#ab", "A(^#ab)"),
        (r##"regex: r"\A\x{FEFF}?#.*""##, "\u{FEFF}ab", "Word(ab)"),
    ] {
        let rules = format!(r#"(name: "A", {rule}), (name: "Word", regex: "[a-z]+")"#);
        assert_lexes(&tables_of(spec(&rules)), text, expected);
    }
}

#[test]
fn only_the_mode_that_lexing_starts_in_can_spell_it_out() {
    let tables = tables_of(spec_with(FIELD, r#""other": [(name: "Mark", literal: "\u{FEFF}")]"#));
    assert_lexes(&tables, "\u{FEFF}id", "Field(id)");
    let mut lexer = tables.lex("\u{FEFF}");
    lexer.switch_mode(tables.mode("other").unwrap()).unwrap();
    assert_eq!(tables.kind_name(lexer.next().unwrap().unwrap().kind), "Mark");
}

#[test]
fn the_mark_is_skipped_however_the_lexer_comes_to_the_start() {
    let tables = tables_of(spec(FIELD));
    let text = "\u{FEFF}id,id";
    let mut lexer = tables.lex(text);
    let start = lexer.save();
    assert_eq!(lexer.peek().unwrap().unwrap().span(), 3..5);
    assert_eq!(lexer.nth(1).unwrap().unwrap().span(), 5..6);
    lexer.restore(&start);
    assert_eq!(lexer.next().unwrap().unwrap().span(), 3..5);
    lexer.seek(0).unwrap();
    assert_eq!(lexer.next().unwrap().unwrap().span(), 3..5);

    let mut document = Document::new(&tables, "id,id");
    document.edit(text, 0..0).unwrap();
    assert!(document.items(0..document.len()).eq(tables.lex(text)));
}

#[test]
fn diff_tells_a_kept_mark_from_a_skipped_one() {
    let kept = compile(spec(FIELD).replace("rules", "keep_bom: true, rules")).unwrap();
    let verdict = compile(spec(FIELD)).unwrap().compare(&kept);
    assert_eq!(verdict, Comparison::Different("\u{FEFF}".into()));
}

#[test]
fn a_line_ends_before_cr_lf_in_text_unless_the_pattern_says_otherwise() {
    let with = |end: &str| {
        spec(&format!(
            r#"(name: "End", regex: "a{end}"), (name: "A", literal: "a"), (regex: r"\s", skip: true)"#
        ))
    };
    let text = "a\r\na a\n";
    assert_lexes(&tables_of(with("(?m:$)")), text, "End(a) A(a) End(a)");
    assert_lexes(&tables_of(with("(?m-R:$)")), text, "A(a) A(a) End(a)");
    let bytes = with("(?m:$)").replace("rules", "input: Bytes, rules");
    assert_lexes(&tables_of(bytes), text, "A(a) A(a) End(a)");
    assert_eq!(lexgen_core::Regex::new("a(?m:$)").unwrap().find(text), Some(5..6));
}
