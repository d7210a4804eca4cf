//! Specs that name other files.

use std::fs;

use lexgen_core::runtime::Tables;
use lexgen_core::{Comparison, Compiled, Diagnostics, Limits, compile, compile_file_with};
use lexgen_tests::{for_all, model};

use crate::shown;

const NUMBERS: &str = r#"(name: "Numbers", kinds: ["Ignored"], within_literals: "_",
    fragments: {"digits": "[0-9]+", "int": "-?{digits}", "spare": "x"},
    rules: [(name: "Int", regex: "{int}"), (name: "Nan", literal: "nan"), (name: "Quote", literal: "'", then: Push("text")), (on: End, skip: true)],
    modes: {"text": [(name: "Text", regex: "[^']+"), (name: "Quote", literal: "'", then: Pop)], "spare": [(name: "Spare", literal: "s")]})"#;

/// Compiles the first of these files.
fn compile_within(files: &[(&str, &str)], limits: &Limits) -> Result<Compiled, Diagnostics> {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    compile_file_with(folder.path().join(files[0].0), limits)
}

fn tables(files: &[(&str, &str)]) -> Tables {
    let compiled = compile_within(files, &Limits::default()).unwrap();
    assert!(compiled.warnings().is_empty(), "{}", compiled.warnings());
    compiled.into_tables()
}

/// Each finding's code, its file and line, and the text that it points to.
fn marked_within(files: &[(&str, &str)], limits: &Limits) -> Vec<String> {
    let found = compile_within(files, limits).map_or_else(|it| it, |it| it.warnings().clone());
    let show = |it: &lexgen_core::Diagnostic| {
        let file =
            it.file.as_ref().map_or(files[0].0, |it| it.file_name().unwrap().to_str().unwrap());
        format!(
            "{} {file}:{} {}",
            it.code,
            it.line,
            &found.source_text()[it.labels[0].span.clone()]
        )
    };
    found.iter().map(show).collect()
}

fn marked(files: &[(&str, &str)]) -> Vec<String> {
    marked_within(files, &Limits::default())
}

fn naming(files: &str, rules: &str) -> String {
    format!("(name: \"T\", files: {{{files}}}, rules: [{rules}])")
}

fn mode_names(tables: &Tables) -> Vec<&str> {
    tables.modes().map(|mode| tables.mode_name(mode)).collect()
}

#[test]
fn names_keep_their_meaning_and_only_what_is_reached_comes_along() {
    let own = r#"(name: "Own", files: {"n": "lib/numbers.ron"}, fragments: {"digits": "[ab]+"},
        rules: [(name: "Int", regex: "x{n.int}|{digits}"), (name: "No", literal: "no"), (name: "At", literal: "@", then: Push("text")), (include: "n.main")],
        modes: {"text": [(name: "Own", regex: ".", then: Pop)]})"#;
    let tables = tables(&[("own.ron", own), ("lib/numbers.ron", NUMBERS)]);
    let expected = "Int(x-1) Int(ab) Nan(n_an) No(no) At(@) Own(') Quote(') Text(a) Quote(') Int(2) !(n) !(_) !(o)";
    assert_eq!(shown(&tables, "x-1abn_anno@''a'2n_o"), expected);
    assert_eq!(mode_names(&tables), ["main", "text", "n.main", "n.text"]);
    let kinds: Vec<&str> = tables.kinds().map(|kind| tables.kind_name(kind)).collect();
    assert_eq!(kinds, ["Int", "No", "At", "Own", "Nan", "Quote", "Text"]);
}

#[test]
fn a_path_starts_from_its_own_file_and_a_file_comes_once() {
    let own = naming(
        r#""a": "a/a.ron", "n": "numbers.ron""#,
        r#"(name: "A", regex: "a{a.up.digits}", then: Switch("a.main")), (include: "n.main")"#,
    );
    let middle = naming(r#""up": "../numbers.ron""#, r#"(include: "up.main")"#);
    let tables = tables(&[("own.ron", &own), ("a/a.ron", &middle), ("numbers.ron", NUMBERS)]);
    assert_eq!(shown(&tables, "1a2'b'"), "Int(1) A(a2) Quote(') Text(b) Quote(')");
    assert_eq!(mode_names(&tables), ["main", "a.main", "a.up.main", "a.up.text"]);
}

#[test]
fn a_spec_lexes_the_same_from_another_file() {
    for_all(150, model::spec(), |mut spec| {
        // The way in is a rule that takes no text, and so must not meet a byte-order mark first.
        spec.keep_bom = true;
        let own = r#"(name: "T", keep_bom: true, files: {"it": "it.ron"},
            rules: [(on: NoMatch, skip: true, then: Switch("it.main"))])"#;
        let text = spec.to_string();
        let named = compile_within(&[("own.ron", own), ("it.ron", &text)], &Limits::default());
        let verdict = named.unwrap().compare(&compile(&text).unwrap());
        assert!(!matches!(verdict, Comparison::Different(_)), "{verdict:?}");
    });
}

#[test]
fn a_fault_is_found_in_the_file_that_has_it() {
    let own = naming(r#""b": "b.ron", "c": "c.ron""#, r#"(include: "c.main")"#);
    let fine = "(name: \"B\",\n\nrules: [])";
    for (faulty, expected) in [
        ("(name: \"C\",\nrules: [(name: \"A\", regex: \"(\")])", "bad-pattern c.ron:2 ("),
        ("(name: \"C\",\n\nrules: [(include: \"b.main\")])", "unknown-mode c.ron:3 \"b.main\""),
        (
            "(name: \"C\", rules: [(name: \"A\", regex: \"a{b.x}\")])",
            "unknown-fragment c.ron:1 {b.x}",
        ),
        ("\u{FEFF}(name: \"C\",\r\nrules: 7)", "bad-syntax c.ron:2 "),
        ("(\0", "bad-encoding c.ron:1 \0"),
        ("(rules: [])", "missing-field c.ron:1 rules"),
        ("(name: \"C\", input: Bytes, rules: [])", "bad-value own.ron:1 \"c.ron\""),
        (&naming("\n\"up\": \"./own.ron\"", ""), "file-cycle c.ron:2 \"./own.ron\""),
        (&naming("\"me\": \"c.ron\"", ""), "file-cycle c.ron:1 \"c.ron\""),
        (&naming("\"no\": \"no.ron\"", ""), "unknown-file c.ron:1 \"no.ron\""),
        (&naming("\"folder\": \".\"", ""), "unknown-file c.ron:1 \".\""),
        (&naming("\"device\": \"/dev/zero\"", ""), "unknown-file c.ron:1 \"/dev/zero\""),
    ] {
        assert_eq!(marked(&[("own.ron", &own), ("b.ron", fine), ("c.ron", faulty)]), [expected]);
    }
}

#[test]
fn a_misspelt_name_of_another_file_gets_the_right_one() {
    let own = naming(r#""n": "n.ron""#, r#"(name: "A", regex: "a{n.digit}", then: Push("n.txt"))"#);
    let errors =
        compile_within(&[("own.ron", &own), ("n.ron", NUMBERS)], &Limits::default()).unwrap_err();
    let helps: Vec<&str> = errors.iter().map(|it| it.help.as_deref().unwrap()).collect();
    assert_eq!(helps, ["did you mean `n.digits`?", "did you mean `n.text`?"]);
}

#[test]
fn an_own_mode_cannot_pass_for_another_files() {
    let own = r#"(name: "T", files: {"n": "n.ron"}, rules: [], modes: {"n.text": []})"#;
    assert_eq!(marked(&[("own.ron", own), ("n.ron", NUMBERS)]), ["duplicate own.ron:1 \"n.text\""]);
}

#[test]
fn a_dialect_says_which_of_its_rules_replace_others() {
    let own = |allow: &str| {
        naming(
            r#""n": "n.ron""#,
            &format!(r#"(name: "Word", regex: "[a-z_]+"{allow}), (include: "n.main")"#),
        )
    };
    assert_eq!(
        marked(&[("own.ron", &own("")), ("n.ron", NUMBERS)]),
        ["shadowed-rule n.ron:3 \"nan\""]
    );
    assert!(
        marked(&[("own.ron", &own(r#", allow: ["shadowed-rule"]"#)), ("n.ron", NUMBERS)])
            .is_empty()
    );
}

#[test]
fn all_files_count_toward_the_limit_and_a_long_chain_is_refused() {
    let own = naming(r#""n": "n.ron""#, "");
    let mut limits = Limits::default();
    limits.spec_bytes = own.len() + NUMBERS.len();
    assert!(marked_within(&[("own.ron", &own), ("n.ron", NUMBERS)], &limits).is_empty());
    limits.spec_bytes -= 1;
    let expected = ["limit-exceeded own.ron:1 \"n.ron\""];
    assert_eq!(marked_within(&[("own.ron", &own), ("n.ron", NUMBERS)], &limits), expected);

    let link = |at: usize| naming(&format!(r#""a": "{0}.ron", "b": "{0}.ron""#, at + 1), "");
    let chain: Vec<(String, String)> = (0..120).map(|at| (format!("{at}.ron"), link(at))).collect();
    let chain: Vec<(&str, &str)> = chain.iter().map(|(path, text)| (&**path, &**text)).collect();
    assert_eq!(marked(&chain), ["limit-exceeded 100.ron:1 \"101.ron\""; 2]);
}

#[test]
fn a_missing_file_is_listed_among_those_to_watch() {
    let own = naming(r#""n": "n.ron", "no": "no.ron""#, "");
    let errors =
        compile_within(&[("own.ron", &own), ("n.ron", NUMBERS)], &Limits::default()).unwrap_err();
    let names: Vec<_> = errors.files().iter().map(|file| file.path.file_name().unwrap()).collect();
    assert_eq!(names, ["n.ron", "no.ron"]);
    assert_eq!(&errors.source_text()[errors.files()[0].span.clone()], NUMBERS);
}

#[test]
fn text_names_no_file() {
    let errors = compile(naming(r#""n": "n.ron""#, r#"(include: "n.main")"#)).unwrap_err();
    assert_eq!((errors.len(), errors[0].code.as_str()), (1, "unknown-file"));
    assert!(errors[0].help.as_ref().unwrap().contains("compile_file"));
}
