//! The shipped grammars.

use std::fs;

use lexgen_tests::engines::by_plain_loop;
use lexgen_tests::{corpus, for_all, generated};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::sample::{Index, select};

use crate::engines::assert_all_give;
use crate::{grammar, read, shown, shown_bytes};

#[test]
fn each_grammar_is_free_of_warnings_and_lexes_its_sample_however_it_was_saved() {
    for path in corpus::files("grammars", "ron") {
        let (name, compiled) = (
            path.file_stem().unwrap().to_str().unwrap(),
            lexgen_core::compile_file(&path).unwrap(),
        );
        assert!(compiled.warnings().is_empty(), "{}", compiled.warnings());
        let mut samples = fs::read_dir(corpus::path("grammars/samples"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let sample =
            fs::read_to_string(samples.find(|it| it.file_stem().unwrap() == name).unwrap())
                .unwrap();
        let tokens = |text: &str| {
            let tokens = compiled.tables().lex(text).map(Result::unwrap);
            tokens.map(|it| (it.kind, it.text(text).replace("\r\n", "\n"))).collect::<Vec<_>>()
        };
        let mut saved = tokens(&format!("\u{FEFF}{}", sample.replace('\n', "\r\n")));
        // PHP prints the mark, as any text outside its tags.
        if name == "php" {
            assert_eq!(
                saved.remove(0),
                (compiled.tables().kind("Html").unwrap(), "\u{FEFF}".into())
            );
        }
        assert_eq!(saved, tokens(&sample), "{name}");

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
            "--[[a]]x --[=b\n[=[]]]=]] [=====[]]]=====] [[",
            "Name(x) LongString([=[]]]=]) RBracket(]) LongString([=====[]]]=====]) !([[)",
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

fn assert_shown(name: &str, cases: &[(&str, &str)]) {
    let tables = grammar(name);
    for (text, expected) in cases {
        assert_eq!(shown(&tables, text), *expected);
    }
}

#[test]
fn a_splice_anywhere_in_c_changes_no_kind() {
    let tables = grammar("c");
    let text = read("grammars/samples/c.c").replace("\\\n", "")
        + r#"/* x */ a... %:%: u8"\n" \u00e9 1e+5"#;
    let kinds = |text: &str| tables.lex(text).map(|item| item.unwrap().kind).collect::<Vec<_>>();
    let splices = select(vec!["\\\n", "\\\r\n", "\\ \n", "\\\n\\\n"]);
    for_all(300, vec((any::<Index>(), splices), 1..200), |mut splices| {
        let mut spliced = text.clone();
        splices.sort_by_key(|(at, _)| std::cmp::Reverse(at.index(text.len())));
        splices.iter().for_each(|(at, splice)| spliced.insert_str(at.index(text.len()), splice));
        assert_eq!(kinds(&spliced), kinds(&text));
        let expected = by_plain_loop(&tables, spliced.as_bytes());
        assert_all_give(generated::modules("c")[0], spliced.as_bytes(), &[50], &expected);
    });
    assert_shown(
        "c",
        &[
            ("/* x *\\\n/ in\\\nt\\\n b; /* y */", "Int(in\\\nt) Ident(b) Semicolon(;)"),
            ("a don't /* b\nc ''", "Ident(a) Ident(don) !('t /* b) Ident(c) !('')"),
        ],
    );
}

#[test]
fn a_bad_byte_in_a_comment_or_string_is_one_error() {
    for (name, wrappers) in [
        ("c", &["/* @ */", "// @", "\"@\""][..]),
        ("javascript", &["/* @ */", "// @", "'@'", "`@`"]),
        ("json", &["\"@\""]),
        ("python", &["# @", "'@'", "'''@'''"]),
        ("python312", &["# @", "'@'"]),
        ("rust", &["/* /* @ */ */", "// @", "\"@\"", "r#\"@\"#"]),
        ("sql", &["/* @ */", "-- @", "'@'"]),
        ("toml", &["# @", "'@'"]),
    ] {
        let tables = grammar(name);
        for wrapper in wrappers {
            let (before, after) = wrapper.split_once('@').unwrap();
            let text = [before.as_bytes(), b"1 \xA9 2", after.as_bytes()].concat();
            let expected = format!("!({})", text.escape_ascii());
            assert_eq!(shown_bytes(&tables, &text), expected, "{name}");
        }
    }
    assert_eq!(shown_bytes(&grammar("lua"), b"--\xA9\n[[\xFF\0]]"), r"LongString([[\xff\x00]])");
}

#[test]
fn a_lone_cr_ends_a_line() {
    for (name, sample) in
        [("c", "c.c"), ("python", "python.py"), ("python312", "python312.py"), ("sql", "sql.sql")]
    {
        let tables = grammar(name);
        let text = read(&format!("grammars/samples/{sample}"));
        assert!(tables.lex(&text.replace('\n', "\r")).eq(tables.lex(&text)), "{name}");
    }
}

#[test]
fn lua_refuses_what_lua_does() {
    assert_shown(
        "lua",
        &[
            ("#!/usr/bin/lua\n#t", "Hash(#) Name(t)"),
            ("\u{FEFF}#!lua\né", "!(é)"),
            (
                "1..2 3y 0x 0xe+1 1 ..2",
                "!(1..2) !(3y) !(0x) Number(0xe) Plus(+) Number(1) Number(1) DotDot(..) Number(2)",
            ),
            (
                r#""\q" "\300" "\2550" "\\300""#,
                r#"!("\q") !("\300") String("\2550") String("\\300")"#,
            ),
            ("'a\\\n\rb' 'c\n[[d", "String('a\\\n\rb') !('c) !([[d)"),
        ],
    );
}

#[test]
fn long_brackets_and_raw_strings_go_up_to_level_255() {
    let (lua, rust) = (grammar("lua"), grammar("rust"));
    for level in [0, 1, 13, 255] {
        let long = format!("[{0}[ ]={0}] ]{0}]", "=".repeat(level));
        assert_eq!(shown(&lua, &format!("--{long}{long}")), format!("LongString({long})"));
        let raw = format!("r{0}\"\\\"{0}", "#".repeat(level));
        let expected = format!("RawStr(b{raw}x) RawStr({raw})");
        assert_eq!(shown(&rust, &format!("b{raw}x {raw}")), expected);
    }
    let opener = format!("r{}\"", "#".repeat(256));
    assert_eq!(shown(&rust, &opener), format!("!({opener})"));
    assert_eq!(lua.kind("Plus").unwrap().index(), 29);
}

#[test]
fn sql_is_cut_as_sqlite_cuts_it() {
    assert_shown(
        "sql",
        &[
            ("0x1F<<1_0>>2==3", "Int(0x1F) Shl(<<) Int(1_0) Shr(>>) Int(2) Eq(==) Int(3)"),
            (
                "a->b->>[c d]::e",
                "Ident(a) Arrow(->) Ident(b) LongArrow(->>) QuotedIdent([c d]) ColonColon(::) Ident(e)",
            ),
            ("ſelect 1a x'0' /* open", "Ident(ſelect) !(1a) !(x'0')"),
        ],
    );
}

#[test]
fn postgres_is_cut_as_its_own_scanner_cuts_it() {
    assert_shown(
        "postgres",
        &[
            ("$a$ $$ $b$ $a$/* /* */ */E'\\''", r"String($a$ $$ $b$ $a$) String(E'\'')"),
            (
                "a[$1::int]",
                "Ident(a) LBracket([) Parameter($1) ColonColon(::) Ident(int) RBracket(])",
            ),
            (
                "*- @- @--\n+/**/1..2",
                "Star(*) Minus(-) Operator(@-) Operator(@) Plus(+) Int(1) DotDot(..) Int(2)",
            ),
            ("'a' --\n'b' 'c' 1_ $$", "String('a' --\n'b') String('c') !(1_) !($$)"),
            ("SELECT only pragma", "Select(SELECT) Reserved(only) Ident(pragma)"),
        ],
    );
}

#[test]
fn a_bad_json_string_is_one_error() {
    assert_shown(
        "json",
        &[
            (r#"["a\qb", "c"]"#, r#"LBracket([) !("a\qb") Comma(,) String("c") RBracket(])"#),
            ("\"a\tb\" \"1, 2\n3", "!(\"a\tb\") !(\"1, 2) Number(3)"),
        ],
    );
}

#[test]
fn rust_reserves_what_edition_2024_does() {
    assert_shown(
        "rust",
        &[
            (r##"gen a"b" #"c"# x"##, r##"Reserved(gen) !(a) Str("b") !(#"c"#) Ident(x)"##),
            (r#"0x 1e 0x1e+1 'ab' "c"#, r#"!(0x) !(1e) Int(0x1e) Plus(+) Int(1) !('ab') !("c)"#),
        ],
    );
}

#[test]
fn python_f_strings_come_in_pieces_from_3_12_on() {
    assert_shown("python", &[("012 1a f'{a}' 'b", "!(012) !(1a) String(f'{a}') !('b)")]);
    assert_shown(
        "python312",
        &[
            (
                r#"f"a{{{d["k"]!r:>{w}}""#,
                r#"FStringStart(f") FStringMiddle(a{{) LBrace({) Name(d) LBracket([) String("k") RBracket(]) Bang(!) Name(r) Colon(:) FStringMiddle(>) LBrace({) Name(w) RBrace(}) RBrace(}) FStringEnd(")"#,
            ),
            (
                r"f'{a:=5}\N{DASH}' rt'\N{(b:=1)}'",
                r"FStringStart(f') LBrace({) Name(a) Colon(:) FStringMiddle(=5) RBrace(}) FStringMiddle(\N{DASH}) FStringEnd(') TStringStart(rt') FStringMiddle(\N) LBrace({) LParen(() Name(b) ColonEq(:=) Int(1) RParen()) RBrace(}) FStringEnd(')",
            ),
            ("f'a}\nb", "FStringStart(f') FStringMiddle(a) !(}) !() Newline(\n) Name(b)"),
        ],
    );
}

#[test]
fn javascript_templates_nest() {
    assert_shown(
        "javascript",
        &[
            (
                "`a${{b:`$`}}c${d}`",
                "TemplateHead(`a${) LBrace({) Ident(b) Colon(:) Template(`$`) RBrace(}) TemplateMiddle(}c${) Ident(d) TemplateTail(}`)",
            ),
            (
                "#a?.b?.5:1_0n 1_ 3in",
                "PrivateIdent(#a) QuestionDot(?.) Ident(b) Question(?) Number(.5) Colon(:) BigInt(1_0n) !(1_) !(3in)",
            ),
        ],
    );
}

#[test]
fn toml_tells_keys_from_values() {
    assert_shown(
        "toml",
        &[
            (
                "1.5=1.5\ntrue={1=[true,01]}",
                "BareKey(1) Dot(.) BareKey(5) Eq(=) Float(1.5) Newline(\n) BareKey(true) Eq(=) LBrace({) BareKey(1) Eq(=) LBracket([) True(true) Comma(,) !(01) RBracket(]) RBrace(})",
            ),
            (
                r#"'a'=2001-02-03 04:05 "\q""#,
                r#"QuotedKey('a') Eq(=) DateTime(2001-02-03 04:05) !("\q")"#,
            ),
        ],
    );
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

#[test]
fn c_has_the_numbers_and_signs_of_c23() {
    assert_shown(
        "c",
        &[
            (
                "1'000'000 0x1'f' 1 '0'",
                "Number(1'000'000) Number(0x1'f) CharConstant(' 1 ') Number(0) !(')",
            ),
            (
                "[[a::b]] u8'a' nullptr",
                "LBracket([) LBracket([) Ident(a) ColonColon(::) Ident(b) RBracket(]) RBracket(]) CharConstant(u8'a') Nullptr(nullptr)",
            ),
        ],
    );
}

#[test]
fn rust_tells_a_shebang_from_an_attribute() {
    assert_shown(
        "rust",
        &[
            (
                "\u{FEFF}#!/usr/bin/env -S cargo '\r\na",
                "Shebang(#!/usr/bin/env -S cargo ') Ident(a)",
            ),
            ("#! [a]", "Hash(#) Bang(!) LBracket([) Ident(a) RBracket(])"),
            ("\n#!a", "Hash(#) Bang(!) Ident(a)"),
        ],
    );
}

#[test]
fn postgres_reads_the_rows_and_commands_of_a_dump() {
    assert_shown(
        "postgres",
        &[
            (
                "\\set a 'b\r\nCOPY t FROM stdin;\r\n'\t\\N\r\n\\.\r\n1",
                "Command(\\set a 'b) Ident(COPY) Ident(t) From(FROM) Ident(stdin) Semicolon(;) Rows('\t\\N\r\n) Command(\\.) Int(1)",
            ),
            (
                "copy t from 'f';\n1",
                "Ident(copy) Ident(t) From(from) String('f') Semicolon(;) Int(1)",
            ),
        ],
    );
}

#[test]
fn go_puts_semicolons_in() {
    assert_shown(
        "go",
        &[
            ("a +\nb // c\n\n)", "Ident(a) Plus(+) Ident(b) Semicolon(\n) RParen()) Semicolon()"),
            ("return /*\n*/ 1; if\n", "Return(return) Semicolon() Int(1) Semicolon(;) If(if)"),
            ("0x1p-2i 09 '\\u12'\n", "Imaginary(0x1p-2i) !(09) !('\\u12') Semicolon(\n)"),
        ],
    );
}

#[test]
fn php_has_heredocs_holes_and_the_text_around_it() {
    assert_shown(
        "php",
        &[
            (
                "a<?php <<<A\n {$b[<<<'B'\nA\nB]}\nAA\n A;?>c",
                "Html(a) OpenTag(<?php ) HeredocStart(<<<A\n) Text( ) HoleStart({) Variable($b) LBracket([) HeredocStart(<<<'B'\n) Text(A\n) HeredocEnd(B) RBracket(]) RBrace(}) Text(\nAA\n) HeredocEnd( A) Semicolon(;) CloseTag(?>) Html(c)",
            ),
            (
                r#"<?= "$a->b->c $" // ?>"#,
                r#"EchoTag(<?=) Quote(") Variable($a) Arrow(->) Name(b) Text(->c $) Quote(") CloseTag(?>)"#,
            ),
        ],
    );
}
