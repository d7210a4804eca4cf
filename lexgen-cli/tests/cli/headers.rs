//! What `build` writes for C. `bindings/c/tests/run` compiles and runs such headers.

use std::fs;

use crate::Folder;

fn header(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn names_start_with_the_files_or_with_a_prefix() {
    let folder = Folder::new();
    for (file, flag, kind) in [
        ("calc.h", "", "CALC_Int"),
        ("my-lang.lex.h", "", "MY_LANG_LEX_Int"),
        ("7up.h", "", "LEXER_7UP_Int"),
        ("lexgen.h", "", "LEXER_LEXGEN_Int"),
        ("calc.h", " --prefix other", "OTHER_Int"),
    ] {
        assert_eq!(folder.run(&format!("build grammars/calc.ron -o {file}{flag}"), "").status, 0);
        assert!(header(&folder, file).contains(&format!("\n    {kind},\n")), "{file}");
    }
    for flags in ["a.h --prefix 1*/", "a.h --prefix lexgen", "a.rs --yylex", "a.lxt --prefix a"] {
        assert_eq!(folder.run(&format!("build grammars/calc.ron -o {flags}"), "").status, 2);
    }
}

#[test]
fn a_header_is_checked_and_replaces_only_its_like() {
    let folder = Folder::new();
    let status =
        |flags: &str| folder.run(&format!("build grammars/calc.ron -o {flags}"), "").status;
    folder.write("mine.h", "int mine;");
    assert_eq!((status("mine.h"), &*header(&folder, "mine.h")), (2, "int mine;"));
    assert_eq!((status("a.h"), status("a.h --yylex --check"), status("a.h --yylex")), (0, 1, 0));
    folder.write("a.h", header(&folder, "a.h").replace('\n', "\r\n"));
    assert_eq!((status("a.h --yylex --check"), status("a.h")), (0, 0));
}

#[test]
fn a_kind_is_a_character_only_if_it_plainly_is_one() {
    let folder = Folder::new();
    for (rule, token) in [
        (r#"name: "Times", literal: "*""#, Some(r"LEXGEN_SIGN(Times, yyfirst)")),
        (r#"name: "Minus", literal: "-", trailing: "[0-9]""#, Some(r"LEXGEN_SIGN(Minus, yyfirst)")),
        (r#"name: "Apostrophe", literal: "'""#, Some(r"LEXGEN_SIGN(Apostrophe, '\'')")),
        (r#"name: "Newline", regex: r"\r?\n""#, Some(r"LEXGEN_SIGN(Newline, '\n')")),
        (r#"name: "ByteE9", regex: r"\xE9""#, Some(r"LEXGEN_SIGN(ByteE9, 233)")),
        (r#"name: "Char", regex: ".""#, Some(r"LEXGEN_SIGN(Char, yyfirst)")),
        (r#"name: "Echo", on: Other"#, Some("LEXGEN_ECHO")),
        (r#"name: "PLUS", literal: "+""#, Some("LEXGEN_TOKEN(PLUS)")),
        (r#"name: "Eq", literal: "==""#, Some("LEXGEN_TOKEN(Eq)")),
        (r#"name: "Return", regex: "(?i)return""#, Some("LEXGEN_TOKEN(Return)")),
        (r#"name: "Digit", regex: "[0-9]""#, Some("LEXGEN_TOKEN(Digit)")),
        (r#"name: "Char", regex: "'.'""#, Some("LEXGEN_TOKEN(Char)")),
        (r#"name: "Echo", literal: "echo""#, Some("LEXGEN_TOKEN(Echo)")),
        (r#"name: "Text", literal: "<", until: ">""#, Some("LEXGEN_TOKEN(Text)")),
        (r#"name: "Blank", literal: " ", skip: true"#, None),
    ] {
        folder.write("a.ron", format!("(name: \"*/\", input: Bytes, rules: [({rule})])"));
        assert_eq!(folder.run("build a.ron -o a.h --yylex", "").status, 0, "{rule}");
        let text = header(&folder, "a.h");
        let arm = text.lines().find(|line| line.starts_with("    case A_"));
        assert_eq!(
            arm.and_then(|it| it.split_once("return ")?.1.strip_suffix(';')),
            token,
            "{rule}"
        );
    }
}
