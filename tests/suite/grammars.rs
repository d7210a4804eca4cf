//! The shipped grammars.

use std::fs;

use lexgen_tests::engines::by_plain_loop;
use lexgen_tests::{corpus, generated};

use crate::engines::assert_all_give;
use crate::{grammar, shown};

#[test]
fn each_grammar_is_free_of_warnings_and_lexes_its_sample_however_it_was_saved() {
    for path in corpus::files("grammars", "ron") {
        let (name, compiled) = (
            path.file_stem().unwrap().to_str().unwrap(),
            lexgen_core::compile(fs::read(&path).unwrap()).unwrap(),
        );
        assert!(compiled.warnings().is_empty(), "{}", compiled.warnings());
        let mut samples = fs::read_dir(corpus::path("grammars/samples"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let sample =
            fs::read_to_string(samples.find(|it| it.file_stem().unwrap() == name).unwrap())
                .unwrap();
        let kinds = |text: &str| {
            compiled.tables().lex(text).map(|item| item.unwrap().kind).collect::<Vec<_>>()
        };
        assert_eq!(
            kinds(&format!("\u{FEFF}{}", sample.replace('\n', "\r\n"))),
            kinds(&sample),
            "{name}"
        );

        let long = sample.repeat(60_000 / sample.len());
        let expected = by_plain_loop(compiled.tables(), long.as_bytes());
        generated::modules(name)
            .into_iter()
            .for_each(|module| assert_all_give(module, long.as_bytes(), &[9001], &expected));
    }
}

#[test]
fn the_hard_tokens_come_out_right() {
    for (name, text, expected) in [
        (
            "rust",
            "1..2 1.max 1. 1e3",
            "Int(1) DotDot(..) Int(2) Int(1) Dot(.) Ident(max) Float(1.) Float(1e3)",
        ),
        ("rust", r"'a 'a' '\'' r#in", r"Lifetime('a) Char('a') Char('\'') RawIdent(r#in)"),
        (
            "rust",
            r###"br##"a"#"## /*/* */*/ /*"###,
            r###"RawStr(br##"a"#"##) BlockComment(/*/* */*/) !(/*)"###,
        ),
        (
            "c",
            "a+++b 1e+5.x %:%: u8\"\\\"\" /* x",
            "Ident(a) PlusPlus(++) Plus(+) Ident(b) Number(1e+5.x) HashHash(%:%:) String(u8\"\\\"\") !(/* x)",
        ),
        (
            "python",
            "1if 0x_f Rb'''a''b''' ...",
            "Int(1) If(if) Int(0x_f) String(Rb'''a''b''') Ellipsis(...)",
        ),
        (
            "lua",
            "--[[a]]x --[=b\n[=[]]]=]] [=====[",
            "Name(x) LongString([=[]]]=]) RBracket(]) LongStringOpen([=====[)",
        ),
        (
            "sql",
            "sElEcT 'a''b' selects X'0a'",
            "Select(sElEcT) String('a''b') Ident(selects) Blob(X'0a')",
        ),
        (
            "template",
            r#""$${{"a"}}""#,
            r#"StringStart(") Text($) HoleStart(${) LBrace({) StringStart(") Text(a) StringEnd(") RBrace(}) HoleEnd(}) StringEnd(")"#,
        ),
        ("json", "01 -", "Number(0) Number(1) !(-)"),
    ] {
        assert_eq!(shown(&grammar(name), text), expected);
    }
}

#[test]
fn a_preprocessor_can_ask_for_a_header_name() {
    use generated::c_auto::{Kind, lex, modes};
    let mut lexer = lex("#include <a//b.h> <");
    lexer.nth(1);
    lexer.push_mode(modes::HEADER_NAME).unwrap();
    assert_eq!(
        lexer.map(|item| item.unwrap().kind).collect::<Vec<_>>(),
        [Kind::HeaderName, Kind::Lt]
    );
}
