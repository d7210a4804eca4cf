//! What `import` does about each of logos's attributes, and about the code around the enum.

use std::fs;

use crate::Folder;
use crate::import::{Imported, import, import_in, logos};

const A: &str = r#"#[token("a")] A"#;

#[test]
fn each_setting_is_followed_or_passed() {
    for (setting, in_spec) in [
        (r#"skip " ""#, r#"(regex: r" ", skip: true)"#),
        (r#"skip(" ", priority = 9, ignore(case))"#, r#"(regex: r" ", skip: true)"#),
        (r#"subpattern s = " ", skip "(?&s)""#, r#""s": r" ""#),
        ("extras = usize", r#"state: "usize""#),
        ("error = ()", "token: \"crate::T\",\n    ),"),
        ("utf8 = false", "input: Bytes"),
        ("source = [u8]", "input: Bytes"),
        ("source = str", "keep_bom: true"),
        ("crate = my::logos", "keep_bom: true"),
        (r#"export_dir = "graphs""#, "keep_bom: true"),
    ] {
        let spec = logos(&format!("#[logos({setting})]"), A, "").whole().spec();
        assert!(spec.contains(in_spec), "{spec}");
    }
}

#[test]
fn what_is_not_followed_is_warned_of() {
    for (settings, variants, words) in [
        (r#"#[logos(trivia = " ")]"#, A, "no setting of logos"),
        ("#[cfg_attr(x, logos(utf8 = false))]", A, "only under a `cfg`"),
        ("struct S; use other::*; #[derive(Logos)] #[logos(extras = Vec<X>)]", A, "mend its path"),
        ("#[logos(error(E, make))]", A, "move this callback"),
        (r#"#[logos(skip(" ", count))]"#, A, "write this callback"),
        ("", r#"#[token("a", weight = 1)] A"#, "no option of logos"),
        ("", r#"#[token = "a"] A"#, "no attribute of logos"),
        ("", r#"#[token("a")] A, #[end] End"#, "no attribute of logos"),
        ("", r#"#[cfg(x)] #[token("a")] A"#, "only under a `cfg`"),
        ("", r#"#[token("a", callback = f)] A"#, "write this callback"),
        (
            "",
            r#"#[token("a")] #[token("b", f)] A"#,
            "has no callback, but `crate::make_a` must serve",
        ),
        ("", r#"#[token("1", |l| l.slice().parse().ok())] A(Option<u8>)"#, "write this callback"),
        (
            "#[logos(error = E)]",
            r#"#[token("1", |l| l.slice().parse())] A(u8)"#,
            "write this callback",
        ),
    ] {
        logos(settings, variants, "").says(1, words);
    }
}

#[test]
fn names_are_resolved_as_rust_does() {
    for (scope, callback, is_logos) in [
        ("", "logos::skip", true),
        ("", "|_| ::logos::Skip", true),
        ("use logos::{Logos, skip};", "skip", true),
        ("use logos::skip as pass;", "pass", true),
        ("use logos::{self as lx};", "|_| lx::Skip", true),
        ("use logos::*;", "skip", true),
        ("use logos::*; fn skip() {}", "skip", false),
        ("use logos::*; use crate::util::skip;", "skip", false),
        ("use crate::util::*;", "skip", false),
        ("struct Skip;", "|_| Skip", false),
        ("mod logos { pub fn skip() {} }", "logos::skip", false),
        ("mod other { use logos::skip; }", "skip", false),
        ("use a as b; use b as a;", "a", false),
    ] {
        let item = format!(
            r#"#[derive(Logos)] enum T {{ #[token("a", {callback})] A, #[token("b")] B }}"#
        );
        for source in
            [format!("{scope} {item}"), format!("{scope} mod m {{ use super::*; {item} }}")]
        {
            let imported = import("t.rs", &source, "");
            let expected = if is_logos { (0, "B:b") } else { (1, "A:a B:b") };
            assert_eq!((imported.outcome.status, &*imported.lex("ab")), expected, "{source}");
        }
    }
}

#[test]
fn subpatterns_are_spliced_in_as_text() {
    let settings = r#"#[logos(subpattern range = "a-c", subpattern word = r"\w+")]"#;
    for (pattern, version, input, items) in [
        ("[(?&range)]+", "0.16", "ab(u", "A:ab(u"),
        ("[(?&range)]+", "0.15", "ab(u", "A:ab( error:u"),
        (r"-(?-u:\b)(?&word)", "0.16", "-é-a", "error:- error:é A:-a"),
        (r"-\b(?&word)", "0.16", "-é", "A:-é"),
        ("(?-u)(?&word)", "0.16", "aé", "A:aé"),
        ("(?-u)(?&word)", "0.15", "aé", "A:a error:é"),
        ("(?i)(?&range)", "0.16", "A-C", "A:A-C"),
    ] {
        let variants = format!(r#"#[regex(r"{pattern}")] A"#);
        let imported = logos(settings, &variants, &format!("--logos-version {version}")).whole();
        assert_eq!(imported.lex(input), items, "{pattern}");
        assert!(!imported.spec().contains("fragments"), "{pattern}");
    }
    logos(settings, r#"#[regex("[(?&range)]")] A"#, "").says(1, "splice this rule's subpatterns");
}

#[test]
fn a_token_in_any_case_counted_its_characters_before_0_16() {
    let variants = r#"#[token("éé", ignore(case))] Word, #[regex("é.", priority = 6)] Pair"#;
    for (version, items) in [("0.15", "Pair:éé"), ("0.16", "Word:éé")] {
        let imported = logos("", variants, &format!("--logos-version {version}"));
        assert_eq!(imported.whole().lex("éé"), items);
    }
    logos("", variants, "").says(1, "logos 0.15 and before lex `éÉ` otherwise");
}

#[test]
fn backing_up_that_older_versions_get_wrong_is_warned_of() {
    let through_loop = r#"#[token("/")] Slash, #[regex(r"/\*[a-z]*\*/")] Comment"#;
    logos("", through_loop, "--logos-version 0.15")
        .says(1, "on `/*`, the spec backs up to the match `/`");
    logos("", through_loop, "--logos-version 0.16").whole();
    let by_one = r#"#[regex("[0-9]+")] Int, #[regex(r"[0-9]+\.[0-9]+")] Float"#;
    logos("", by_one, "--logos-version 0.15").whole();
}

fn in_crate(files: &[(&str, &str)], source: &str) -> Imported {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("own/src")).unwrap();
    files.iter().for_each(|(name, text)| _ = folder.write(name, text));
    import_in(folder, "own/src/lexer.rs", source, "")
}

#[test]
fn the_version_comes_from_the_manifest_or_the_lock_file() {
    let source =
        r#"#[derive(Logos)] enum T { #[regex("[a-z]{3}")] Late, #[regex("ab[a-z]*")] Early }"#;
    let workspace = "[workspace.dependencies]\nlogos = { version = \"0.13.0\" }";
    let lock = "[[package]]\nname = \"own\"\ndependencies = [\"logos 0.13.0\"]\n\
        [[package]]\nname = \"logos\"\nversion = \"0.13.0\"\n[[package]]\nname = \"logos\"\nversion = \"0.16.0\"";
    for (dependencies, beside) in [
        ("[dependencies.logos]\nversion = '=0.13.0'", None),
        ("[dependencies]\nlx = { package = \"logos\", version = \"^0.13\" }", None),
        ("[target.'cfg(unix)'.dev-dependencies]\nlogos = \"0.13\"", None),
        ("[dependencies]\nlogos.workspace = true", Some(("Cargo.toml", workspace))),
        ("[dependencies]\nlogos = \">=0.12, <0.17\"", Some(("Cargo.lock", lock))),
        ("[dependencies]\nlogos = { git = \"x\" }", Some(("Cargo.lock", lock))),
    ] {
        let manifest = format!("[package]\nname = \"own\"\n{dependencies}");
        let files = Vec::from_iter([("own/Cargo.toml", &*manifest)].into_iter().chain(beside));
        assert_eq!(in_crate(&files, source).whole().lex("abc"), "Early:abc", "{dependencies}");
    }
    let old = [("own/Cargo.toml", "[dependencies]\nlogos = \"0.11\"")];
    in_crate(&old, source).says(1, "this crate has logos 0.11");
}

#[test]
fn types_are_named_as_any_module_can() {
    for (scope, settings, generics, in_spec) in [
        ("", "", "<'a>", r#"token: "crate::lexer::T<'s>""#),
        ("", "lifetime = none", "<'a>", r#"token: "crate::lexer::T<'static>""#),
        ("", "lifetime = 'b", "<'a, 'b>", r#"token: "crate::lexer::T<'static, 's>""#),
        ("", "type S = &str", "<S>", r#"token: "crate::lexer::T<&'s str>""#),
        ("use crate::a::{b::S};", "extras = Vec<S>", "", r#"state: "Vec<crate::a::b::S>""#),
        ("use super::a as b;", "extras = b::S", "", r#"state: "crate::a::S""#),
        ("use std::ops::Range;", "extras = Range<u8>", "", r#"state: "std::ops::Range<u8>""#),
        ("mod a {}", "extras = (a::S, u8)", "", r#"state: "(crate::lexer::a::S, u8)""#),
    ] {
        let source =
            format!("{scope} #[derive(Logos)] #[logos({settings})] enum T{generics} {{ {A} }}");
        let spec = in_crate(&[], &source).whole().spec();
        assert!(spec.contains(in_spec), "{spec}");
    }
}

#[test]
fn an_error_type_that_cannot_have_from_is_left_out() {
    let with = |scope: &str, error: &str| {
        import(
            "t.rs",
            format!("{scope} #[derive(Logos)] #[logos(error = {error})] enum T {{ {A} }}"),
            "",
        )
    };
    for (scope, error) in
        [("", "String"), ("", "&'static str"), ("type E = String;", "E"), ("use other::E;", "E")]
    {
        assert!(
            !with(scope, error).says(1, "only a type of your own crate").spec().contains("error:")
        );
    }
    let own = with("use crate::errors::E;", "E").says(1, "an `impl From<LexError>`");
    assert!(own.spec().contains(r#"error: "crate::errors::E""#));
}

#[test]
fn the_spec_has_no_more_than_it_needs() {
    let plain = logos("#[logos(skip \" \")] // Blanks\n#[allow(x)]", A, "").whole().spec();
    assert!(plain.starts_with("Lexer(") && !plain.contains("kinds"), "{plain}");
    assert!(logos("", &format!("First, {A}"), "").spec().contains(r#"kinds: ["First", "A"]"#));
}

#[test]
fn enums_of_one_name_are_told_apart() {
    let item = |kind: &str| format!(r#"#[derive(Logos)] enum T {{ #[token("a")] {kind} }}"#);
    let source =
        format!("mod m {{ {} }}\n#[cfg(x)] {}\n#[cfg(y)] {}", item("A"), item("B"), item("C"));
    import("t.rs", &source, "--enum T").says(2, "chooses among `m::T`, `T:2`, `T:3`");
    for (name, items) in [("m::T", "A:a"), ("T:3", "C:a")] {
        assert_eq!(import("t.rs", &source, &format!("--enum {name}")).whole().lex("a"), items);
    }
}
