//! `import`. `benches/imports` compares its results with logos, flex and lrlex themselves.

use std::fs;

use crate::{Folder, Outcome, root};

pub struct Imported {
    folder: Folder,
    pub outcome: Outcome,
}

/// Whatever is written must pass `check`.
pub fn import(file: &str, source: impl AsRef<[u8]>, flags: &str) -> Imported {
    import_in(Folder::new(), file, source, flags)
}

pub fn import_in(folder: Folder, file: &str, source: impl AsRef<[u8]>, flags: &str) -> Imported {
    let command = format!("import {file} -o out.ron {flags}");
    let outcome = folder.write(file, source).run(command.trim_end(), "");
    assert_eq!(folder.path("out.ron").exists(), outcome.status < 2, "{outcome:?}");
    if outcome.status < 2 {
        let checked = folder.run("check out.ron --deny-warnings", "");
        assert_eq!((checked.status, &*checked.err), (0, ""));
    }
    Imported { folder, outcome }
}

pub fn logos(settings: &str, variants: &str, flags: &str) -> Imported {
    import("t.rs", format!("#[derive(Logos)]\n{settings}\nenum T {{\n{variants}\n}}"), flags)
}

pub fn flex(source: &str) -> Imported {
    import("t.l", source, "--from flex")
}

impl Imported {
    pub fn spec(&self) -> String {
        fs::read_to_string(self.folder.path("out.ron")).unwrap()
    }

    /// Each item as `Kind:text`.
    pub fn lex(&self, input: impl AsRef<[u8]>) -> String {
        let lines = self.folder.run("lex out.ron --format jsonl", input).out;
        let item = |line: &str| {
            let item: serde_json::Value = serde_json::from_str(line).unwrap();
            let kind = item["kind"].as_str().unwrap_or("error");
            format!("{kind}:{}", item["text"].as_str().unwrap())
        };
        lines.lines().map(item).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn whole(self) -> Self {
        assert_eq!(self.outcome.status, 0, "{}", self.outcome.err);
        self
    }

    #[track_caller]
    pub fn says(self, status: i32, words: &str) -> Self {
        assert_eq!(self.outcome.status, status, "{}", self.outcome.err);
        assert!(self.outcome.err.contains(words), "{}", self.outcome.err);
        self
    }
}

fn sample(file: &str) -> String {
    fs::read_to_string(root().join("lexgen-cli/tests/cli/imports").join(file)).unwrap()
}

#[test]
fn each_tools_sample_reads_well_and_lexes_as_it_did() {
    for (file, input, items) in [
        ("token.rs", "LET 12:=a1 \"b\"# c\n", "Let:LET Int:12 Eq::= Name:a1 Text:\"b\" Newline:\n"),
        (
            "scanner.l",
            "If 1..<>\"a\"/* /* */ */b_1 xyz\n#a\n/*",
            "IF:If RANGE_START:1 Echo:.. COMPARISON:<> TEXT:\"a\" NAME:b_1 LAST_WORD:xyz LINE:a\n OPEN_COMMENT:",
        ),
        (
            "lrlex.l",
            "1+\"a\" \"b\"/* /* */ */=>",
            "INT:1 Plus:+ STRING:\"a\" STRING:\"b\" ARROW:= error:>",
        ),
    ] {
        let imported = import(file, sample(file), "");
        insta::assert_snapshot!(file, format!("{}\n{}", imported.outcome.err, imported.spec()));
        assert_eq!(imported.lex(input), items);
    }
}

#[test]
fn files_import_alike_however_they_were_saved() {
    for file in ["token.rs", "scanner.l", "lrlex.l"] {
        let text = sample(file);
        let utf16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let expected = import(file, &text, "").spec();
        for bytes in [
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\u{FEFF}{}", text.trim_end()).into_bytes(),
            utf16,
        ] {
            assert_eq!(import(file, bytes, "").spec(), expected, "{file}");
        }
    }
}

#[test]
fn an_existing_file_is_replaced_only_on_request() {
    let folder = Folder::new();
    folder.write("t.l", "%%\na return A;\n").write("bad.l", "%%\n(\n").write("out.ron", "mine");
    for command in ["import t.l -o out.ron", "import bad.l -o out.ron --force"] {
        assert_eq!(folder.run(command, "").status, 2);
        assert_eq!(fs::read_to_string(folder.path("out.ron")).unwrap(), "mine");
    }
    assert_eq!(folder.run("import t.l -o t.l --force", "").status, 2);
    assert_eq!(folder.run("import t.l -o out.ron --force", "").status, 0);
    assert_eq!(folder.run("lex out.ron", "a").out, "1:1 A \"a\"\n");
}

#[test]
fn rules_are_ordered_by_the_priorities_of_the_files_logos() {
    // Up to 0.13 a class counts one and a character two; from 0.14 on both count two.
    let variants = r#"#[regex("[a-z][a-z][a-z]")] Classes, #[regex("ab[a-z]*")] Prefix,"#;
    for (version, items) in [("0.13", "Prefix:abc"), ("0.14", "Classes:abc")] {
        let flagged = logos("", variants, &format!("--logos-version {version}"));
        assert_eq!(flagged.whole().lex("abc"), items);

        let folder = Folder::new();
        folder
            .write("Cargo.toml", format!("[dependencies]\nlogos = {{ version = \"{version}\" }}"));
        let source = format!("#[derive(Logos)] enum T {{ {variants} }}");
        assert_eq!(import_in(folder, "t.rs", source, "").whole().lex("abc"), items);
    }
    assert_eq!(
        logos("", &format!("{variants} #[error] Error"), "").whole().lex("abc"),
        "Prefix:abc"
    );
    logos("", variants, "").says(1, "logos 0.13 and before lex `aba` otherwise");
    logos("", r#"#[regex("[ab]")] A, #[regex("[bc]")] B"#, "").says(1, "same priority match `b`");
}

#[test]
fn logos_byte_sources_and_cases_keep_their_meaning() {
    let bytes =
        r#"#[token(b"\xFF\x00")] Mark, #[regex(b"[\x80-\xFE]")] High, #[regex("é+")] Letters"#;
    for settings in ["", "#[logos(utf8 = false)]", "#[logos(source = [u8])]"] {
        let items = logos(settings, bytes, "").whole().lex(b"\xFF\x00\xC3\xA9\xC3\xA9\x80");
        assert_eq!(items, "Mark:\u{FFFD}\0 Letters:éé High:\u{FFFD}");
    }
    let cases = r#"#[token("é", ignore(case))] Any, #[token("ü-u", ignore(ascii_case))] Ascii"#;
    assert_eq!(logos("", cases, "").whole().lex("Éü-UÜ"), "Any:É Ascii:ü-U error:Ü");
    let lazy = logos("", r#"#[regex("<[^ ]*?>")] Tag"#, "").says(1, "lazy repetition");
    assert_eq!(lazy.lex("<a><b>"), "Tag:<a><b>");
    for pattern in ["(?U)<[^ ]*>", "<(?iU:[^ ]*)>", "(?U)<(?i-U)[^ ]*?>"] {
        let swapped = logos("", &format!("#[regex({pattern:?})] Tag"), "").says(1, "lazy");
        assert_eq!(swapped.lex("<a><b>"), "Tag:<a><b>");
    }
}

#[test]
fn one_of_several_enums_is_chosen_by_name() {
    let source = r#"#[derive(Logos)] enum A { #[token("a")] X }
        mod inner { #[derive(logos::Logos)] pub enum B { #[token("b")] Y } }"#;
    import("t.rs", source, "").says(2, "chooses among `A`, `B`");
    import("t.rs", source, "--enum C").says(2, "no enum called `C`");
    let inner = import("t.rs", source, "--enum B").whole();
    assert!(inner.spec().contains(r#"token: "crate::inner::B""#));
    assert_eq!(inner.lex("b"), "Y:b");
}

#[test]
fn flex_patterns_keep_their_meaning() {
    for (definitions, pattern, input, items) in [
        ("", r#""a+"\d\<"#, "a+d<", "T:a+d<"),
        ("", r"\101\x42\0", "AB\0", "T:AB\0"),
        ("", "a^b$c", "a^b$c", "T:a^b$c"),
        ("", "[]&&^-]+", "]&^-", "T:]&^-"),
        ("", "é+", "éé", "T:é T:é"),
        ("", "a+?", "aa", "T:aa"),
        ("", "a/b|cd", "abacdac", "T:a Echo:b T:a Echo:cdac"),
        ("", "(?i:a(?-i:b))(?x: c /* d */)", "AbcABc", "T:Abc Echo:ABc"),
        ("", "[^a]{+}[b]", "abc", "T:a T:b Echo:c"),
        ("D a|b", "x{D}", "xbb", "T:xb Echo:b"),
        ("D ^a", "{D}", "aa\na", "T:a Echo:a\n T:a"),
        ("%option lex-compat\nD a|b", "x{D}", "xab", "T:xa T:b"),
        ("%option posix-compat", "ab{2}", "abababb", "T:abab Echo:abb"),
        ("%option caseless", "[^a]", "Ab", "Echo:A T:b"),
        ("%option nodefault", "a", "ab", "T:a error:b"),
    ] {
        let imported = flex(&format!("{definitions}\n%%\n{pattern} return T;\n")).whole();
        assert_eq!(imported.lex(input), items, "{pattern}");
    }
}

#[test]
fn returned_characters_name_their_kinds() {
    for value in ["'+'", r"('\053')", "*yytext", "(unsigned char) yytext[0]"] {
        assert_eq!(flex(&format!("%%\n[+] return {value};\n")).whole().lex("+"), "Plus:+");
    }
}

#[test]
fn a_byte_that_is_given_back_is_lexed_in_the_next_mode() {
    let source = "%x S\n%%\na { BEGIN(S); return A; }\nc return C;\n\
        <S>b+ return B;\n<S>.|\\n { yyless(0); BEGIN(INITIAL); }\n";
    assert_eq!(flex(source).whole().lex("abbcb"), "A:a B:bb C:c Echo:b");
    for (other, status) in [("d yymore();", 0), ("<S>^d ;", 0), ("<S>d yymore();", 1), ("^d ;", 1)]
    {
        let imported = flex(&source.replace("c return C;", other));
        assert_eq!(imported.outcome.status, status, "{other}");
    }
}

#[test]
fn what_does_not_carry_over_is_warned_of_and_marked() {
    for (rule, words) in [
        ("a { if (x) return A; else return B; }", "does more than"),
        ("a REJECT;", "does more than"),
        ("a { BEGIN(saved); }", "does more than"),
        ("a+ { yyless(1); return A; }", "does more than"),
        ("ab { yyless(0); BEGIN(S); }", "cannot give all of this match back"),
        ("\"\" return A;", "can take no text"),
        ("\"\"/a return A;", "can take no text"),
        ("[a]{-}[a] return A;", "can take no text"),
        ("a/b+ return A;", "so it is lookahead"),
        ("a*/b return A;", "no text before its context"),
    ] {
        let imported = flex(&format!("%x S\n%%\n{rule}\n")).says(1, words);
        assert!(imported.outcome.err.contains("t.l:3:"), "{rule}");
        assert!(imported.outcome.err.contains("0 of 1 rules"), "{rule}");
        assert!(imported.spec().contains("// TODO: "), "{rule}");
    }
}

#[test]
fn lrlex_rules_end_where_its_first_match_does() {
    let lrlex = |rules: &str| import("t.l", format!("%%\n{rules}\n\\n ;\n"), "");
    assert_eq!(lrlex("//.*?$ \"C\"").whole().lex("//a\n//"), "C://a C://");
    assert_eq!(lrlex("ab|a \"A\"").whole().lex("ab"), "A:ab");
    assert!(!lrlex("ab|a \"A\"").spec().contains("(?U"));
    assert_eq!(lrlex("(?P<n>c|cd)e* \"C\"").whole().lex("ceecd"), "C:cee C:c error:d");
    assert_eq!(lrlex("x.*?>b* \"T\"").whole().lex("xa>bbxc>"), "T:xa>bb T:xc>");
    lrlex("b*\\bc \"C\"").says(1, "sees the text before");
    let swapped = import("t.l", "%grmtools{swap_greed}\n%%\n<INITIAL>x.*>b*? \"T\"\n", "");
    assert_eq!(swapped.whole().lex("xa>bbxc>"), "T:xa>bb T:xc>");
}

#[test]
fn bad_sources_get_a_located_error() {
    let deep = "(".repeat(100_000);
    let doubling: String = (1..60).map(|it| format!("D{it} {{D{0}}}{{D{0}}}\n", it - 1)).collect();
    for (source, place) in [
        (String::new(), "1:1"),
        ("%nonsense\n%%\n".into(), "1:1"),
        ("%%\n[a ;\n".into(), "2:1"),
        ("%%\n[z-a] ;\n".into(), "2:2"),
        ("%%\n\"a ;\n".into(), "2:1"),
        ("%%\na{B} ;\n".into(), "2:2"),
        ("%%\n<S>a ;\n".into(), "2:2"),
        ("%%\na {\n".into(), "2:3"),
        ("%%\na |\n".into(), "2:1"),
        ("%%\na/b/c ;\n".into(), "2:1"),
        ("%%\na{99999999999} ;\n".into(), "2:"),
        ("A {A}\n%%\n{A} ;\n".into(), "1:3"),
        ("%option lex-compat\nA ({A})\n%%\n{A} ;\n".into(), ""),
        (format!("%%\n{deep} ;\n"), "2:101"),
        (format!("%s {}\n%%\n", "S ".repeat(256)), "1:1"),
        (format!("%%\n{}b {{{}}}\n", "a |\n".repeat(2000), "f();".repeat(2000)), ""),
        (format!("D0 a\n{doubling}%%\n{{D59}} ;\n"), ""),
        (format!("%option lex-compat\nD0 a\n{doubling}%%\n{{D59}} ;\n"), ""),
    ] {
        flex(&source).says(2, &format!("t.l:{place}"));
    }
    for (variants, place) in [
        ("#[regex(\"(\")] A".into(), "4:9"),
        ("#[regex(\"(?&none)\")] A".into(), "4:9"),
        ("#[token(NAME)] A".into(), "4:9"),
        ("#[token(\"a\", priority = x)] A".into(), "4:14"),
        ("#[token(\"a)] A".into(), "4:9"),
        (format!("#[regex(\"{deep}\")] A"), "4:9"),
        (format!("#[regex(r\"(?i){}\")] A", r"\pL".repeat(50_000)), "4:9"),
    ] {
        logos("", &variants, "").says(2, &format!("t.rs:{place}"));
    }
    import("t.rs", b"// \xFF", "").says(2, "t.rs:1:4");
    import("t.l", "%%\n( \"A\"\n", "").says(2, "t.l:2:1");
}

#[test]
fn deeply_nested_code_overflows_no_stack() {
    let code = "({".repeat(50_000) + &"})".repeat(50_000);
    logos("", &format!("#[token(\"a\", |_| {code})] A"), "").says(1, "write this callback");
    flex(&format!("%%\na {code}\n")).says(1, "does more than");
}

#[test]
fn the_sources_text_stays_text() {
    let payload = "\"#), (name: \"Evil\", literal: \"e\"), \u{1B}[2J\u{202E}";
    let by_logos = logos(
        "",
        &format!("#[doc = {payload:?}] #[regex(r##\"a\"#\"##, |_| r###\"{payload}\"###)] A"),
        "",
    );
    let by_flex =
        flex(&format!("/* \r{payload} */\n%%\na\\\"# {{ f(); /* \r{payload} */ return A; }}\n"));
    for imported in [by_logos, by_flex] {
        assert_eq!(imported.lex("a\"#"), "A:a\"#");
        assert!(!imported.lex("e").contains("Evil"));
        for text in [imported.spec(), imported.outcome.err] {
            assert!(!text.contains(['\r', '\u{1B}', '\u{202E}']), "{text}");
        }
    }
}

#[test]
fn braces_in_a_class_stay_characters() {
    let from_flex = flex("D [0-9]\n%%\n{D}+ return INT;\n[{D}] return ODD;\n").whole();
    assert_eq!(from_flex.lex("{D1"), "ODD:{ ODD:D INT:1");
    let variants = r#"#[regex("(?&d)+")] Int, #[regex("[{d}]")] Odd,"#;
    let from_logos = logos(r#"#[logos(subpattern d = "[0-9]")]"#, variants, "").whole();
    assert_eq!(from_logos.lex("{d1"), "Odd:{ Odd:d Int:1");
}

#[test]
fn a_line_still_ends_before_lf_alone() {
    let from_flex = flex("%%\na$ return END;\na return A;\n[\\r\\n] ;\n").whole();
    let variants = r#"#[regex("a(?m:$)", priority = 9)] END, #[token("a")] A,"#;
    let from_logos = logos(r#"#[logos(skip r"\s")]"#, variants, "--logos-version 0.16").whole();
    let from_lrlex = import("t.l", "%%\na$ \"END\"\na \"A\"\n[\\r\\n] ;\n", "--from lrlex").whole();
    for imported in [from_flex, from_logos, from_lrlex] {
        assert_eq!(imported.lex("a\r\na\n"), "A:a END:a");
    }
}
