//! Results and exit statuses.

use std::fs;
use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::Folder;

#[test]
fn lex_prints_the_same_from_a_spec_and_from_tables() {
    let folder = Folder::new();
    assert_eq!(folder.run("build grammars/calc.ron -o calc.lxt", "").status, 0);
    for source in ["grammars/calc.ron", "calc.lxt"] {
        let outcome = folder.run(&format!("lex {source} --format jsonl"), "é\n  42?");
        let expected = r#"{"kind":"Ident","start":0,"end":2,"line":1,"column":1,"text":"é"}
{"kind":"Int","start":5,"end":7,"line":2,"column":3,"text":"42"}
{"error":"unexpected `?`","start":7,"end":8,"line":2,"column":5,"text":"?"}
"#;
        assert_eq!((outcome.status, outcome.out.as_str()), (1, expected));
    }
}

#[test]
fn lex_goes_on_past_a_file_it_cannot_read() {
    let folder = Folder::new();
    let outcome = folder
        .write("a", "1 2")
        .write("b", "3")
        .run("lex grammars/calc.ron a missing b --format count", "");
    assert_eq!((outcome.status, outcome.out.as_str()), (2, "2 a\n1 b\n"));
    assert!(outcome.err.starts_with("error: missing: "));
}

#[test]
fn lex_answers_before_its_input_ends_and_stops_quietly_when_its_reader_does() {
    let folder = Folder::new();
    let mut child = folder.command("lex grammars/json.ron").spawn().unwrap();
    let (mut stdin, mut line) = (child.stdin.take().unwrap(), String::new());
    stdin.write_all(b"true ").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "1:1 True \"true\"\n");
    while stdin.write_all(b"1,2,3,4,5,6,7,8,9,").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_failed_build_leaves_the_output_alone() {
    let folder = Folder::new();
    folder
        .write("bad.ron", r#"(name: "Bad", rules: [(name: "A", regex: "(")])"#)
        .write("out.rs", "old");
    for args in [
        "bad.ron -o out.rs",
        "missing.ron -o out.rs",
        "grammars/calc.ron -o out.txt",
        "grammars/calc.ron -o no/out.rs",
        "grammars/c.ron -o out.rs --max-states 9",
    ] {
        assert_eq!(folder.run(&format!("build {args}"), "").status, 2, "{args}");
    }
    assert_eq!(fs::read_to_string(folder.path("out.rs")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn build_check_tells_a_stale_file() {
    let folder = Folder::new();
    let status =
        |args: &str| folder.run(&format!("build grammars/json.ron -o out.rs{args}"), "").status;
    assert_eq!(
        [" --check", "", " --check", " --check --backend code", " --check"].map(status),
        [1, 0, 0, 1, 0]
    );
}

#[test]
fn check_reports_as_json() {
    let folder = Folder::new();
    folder.write("a.ron", "(name: \"A\", rules: [(name: \"W\", regex: \"[a-z]+\"),\n (name: \"Let\", literal: \"let\")])");
    let outcome = folder.run("check a.ron --format json --deny-warnings", "");
    let (report, keys) = (outcome.json(), ["severity", "code", "line", "column", "witness"]);
    assert_eq!(
        json!([
            outcome.status,
            report["derivative_states"],
            report["minimal_states"],
            report["byte_classes"]
        ]),
        json!([1, 5, 2, 2])
    );
    assert_eq!(
        json!(keys.map(|key| &report["diagnostics"][0][key])),
        json!(["warning", "shadowed-rule", 2, 25, "let"])
    );
}

#[test]
fn diff_has_three_answers() {
    let folder = Folder::new();
    let template = fs::read_to_string(folder.path("grammars/template.ron")).unwrap();
    for (from, to, status, equivalent) in [
        ("[0-9]+(", "[0-9][0-9]*(", 0, json!(true)),
        ("[0-9]+(", "[0-9](", 1, json!(false)),
        (r"\s+", r"\s", 2, json!(null)),
    ] {
        let outcome = folder
            .write("new.ron", template.replace(from, to))
            .run("diff grammars/template.ron new.ron --format json", "");
        assert_eq!((outcome.status, &outcome.json()["equivalent"]), (status, &equivalent));
    }
}

#[test]
fn match_gives_groups() {
    let folder = Folder::new();
    let outcome = folder.run("match (a)(x)?b+ --find --format json", "zabb");
    assert_eq!((outcome.status, &outcome.json()["groups"]), (0, &json!([[1, 4], [1, 2], null])));
    assert_eq!(
        ["match -?[0-9]+ -12", "match a b", "match ( a"].map(|args| folder.run(args, "").status),
        [0, 1, 2]
    );
}

#[test]
fn graphs() {
    let folder = Folder::new();
    insta::assert_snapshot!(
        "dot",
        folder.run("graph grammars/json.ron --rule String --derivatives", "").out
    );
    insta::assert_snapshot!(
        "mermaid",
        folder.run("graph grammars/template.ron --mode string --format mermaid", "").out
    );
    assert_eq!(
        folder.run("graph grammars/template.ron --mode strng", "").err,
        "error: the spec has no mode `strng`; did you mean `string`?\n"
    );
}

#[test]
fn each_command_has_an_example_and_completions() {
    let folder = Folder::new();
    let script = folder.run("completions bash", "").out;
    for command in ["build", "lex", "check", "diff", "graph", "match", "completions"] {
        let help = folder.run(&format!("{command} --help"), "").out;
        assert!(
            help.split_once("Example:").unwrap().1.contains(&format!("lexgen-cli {command} "))
                && script.contains(command)
        );
    }
}

#[test]
fn lex_starts_in_the_mode_that_is_named() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("lex grammars/template.ron --mode string", "a b").out,
        "1:1 Text \"a b\"\n"
    );
    let outcome = folder.run("lex grammars/template.ron --mode strin", "");
    let message =
        "error: there is no mode `strin`; the spec has `main`, `string`, `hole`, `braces`\n";
    assert_eq!((outcome.status, outcome.err.as_str()), (2, message));
}

#[test]
fn the_token_limit_is_on_tokens_alone() {
    let outcome = Folder::new()
        .run("lex grammars/calc.ron --max-token-bytes 9 --format count", "hello world");
    assert_eq!((outcome.status, outcome.out.as_str()), (0, "2\n"));
}

#[test]
fn match_refuses_a_pattern_past_the_limit_on_work() {
    let outcome = Folder::new().run("match (?:.*a.{60}){60} --max-work 100000", "ab".repeat(9000));
    assert!(outcome.status == 2 && outcome.err.contains("`--max-work`"), "{outcome:?}");
}

#[test]
#[cfg(unix)]
fn bash_completes_after_each_subcommand() {
    let folder = Folder::new();
    folder.write("script", folder.run("completions bash", "").out);
    let offered = |line: &str| {
        let complete = r#"source ./script; COMP_WORDS=(lexgen-cli "$@"); COMP_CWORD=$#
            $(complete -p lexgen-cli | grep -o -- '-F [^ ]*' | cut -c4-) lexgen-cli "${!#}" "${COMP_WORDS[$# - 1]}"
            echo "${COMPREPLY[*]}""#;
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", complete, "bash"]).args(line.split(' ')).current_dir(folder.path(""));
        String::from_utf8(bash.output().unwrap().stdout).unwrap().trim().to_owned()
    };
    for (line, expected) in [
        ("gr", "graph"),
        ("build --ba", "--backend"),
        ("lex --format co", "count color"),
        ("check --deny", "--deny-warnings"),
        ("diff --for", "--format"),
        ("graph --format m", "mermaid"),
        ("match --tr", "--trace"),
        ("completions z", "zsh"),
        ("help le", "lex"),
    ] {
        assert_eq!(offered(line), expected, "{line}");
    }
}

#[test]
fn a_graph_too_large_for_mermaid_comes_with_a_warning() {
    let folder = Folder::new();
    let whole = folder.run("graph grammars/lua.ron --format mermaid", "");
    assert!(whole.status == 0 && whole.out.starts_with("flowchart"));
    assert!(["more than 500", "`--rule`", "`--mode`"].iter().all(|it| whole.err.contains(it)));
    for args in ["--format mermaid --rule String", "--format dot"] {
        assert_eq!(folder.run(&format!("graph grammars/lua.ron {args}"), "").err, "");
    }
}

#[test]
fn build_and_check_say_when_linear_time_needs_an_allocator() {
    let spec = |allowed: &str| {
        let rules = r#"(name: "A", literal: "a"), (name: "Long", regex: "(a{100})+b")"#;
        format!(r#"(name: "Runs", allow: [{allowed}], rules: [{rules}])"#)
    };
    let folder = Folder::new();
    folder.write("runs.ron", spec("")).write("allowed.ron", spec(r#""needs-alloc""#));
    for (args, has_note) in [
        ("build runs.ron -o runs.rs", true),
        ("check runs.ron --deny-warnings", true),
        ("build runs.ron -o runs.lxt", false),
        ("check allowed.ron", false),
    ] {
        let outcome = folder.run(args, "");
        let found = outcome.err.contains("note[needs-alloc]: rule `Long`");
        assert_eq!((outcome.status, found), (0, has_note), "{args}");
    }
}

#[cfg(unix)]
#[test]
fn output_goes_through_links_that_lead_nowhere_yet() {
    let folder = Folder::new();
    folder.write("a.ron", r#"(name: "A", rules: [(name: "A", literal: "a")])"#);
    std::fs::create_dir(folder.path("in")).unwrap();
    for (link, target) in [("a.lxt", "in/b.lxt"), ("in/b.lxt", "c.lxt"), ("ring.lxt", "ring.lxt")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    assert_eq!(folder.run("build a.ron -o a.lxt", "").status, 0);
    assert_eq!(folder.run("lex in/c.lxt", "a").out, "1:1 A \"a\"\n");
    assert_eq!(folder.run("build a.ron -o ring.lxt", "").status, 2);
    assert!(["a.lxt", "in/b.lxt", "ring.lxt"].iter().all(|link| folder.path(link).is_symlink()));
}

#[test]
fn build_replaces_only_what_lexgen_wrote() {
    let folder = Folder::new();
    folder.write("a.ron", r#"(name: "A", rules: [(name: "A", literal: "a")])"#);
    for name in ["mine.rs", "mine.lxt"] {
        let build = format!("build a.ron -o {name}");
        let refused = folder.write(name, "fn main() {}\n").run(&build, "");
        assert!(refused.status == 2 && refused.err.contains("--force"), "{refused:?}");
        assert_eq!(std::fs::read(folder.path(name)).unwrap(), b"fn main() {}\n");
        assert_eq!(folder.run(&format!("{build} --force"), "").status, 0);
        assert_eq!(folder.run(&build, "").status, 0);
        assert_eq!(folder.write(name, "").run(&build, "").status, 0);
    }
    let oldest =
        "\u{FEFF}// The lexer \"A\", generated by lexgen. Edit the spec, not this file.\r\n";
    assert_eq!(folder.write("old.rs", oldest).run("build a.ron -o old.rs", "").status, 0);
}

#[test]
fn jsonl_keeps_bytes_that_are_not_utf8() {
    let folder = Folder::new();
    folder.write("a.ron", r#"(name: "A", input: Bytes, rules: [(name: "A", regex: "[^;]*;")])"#);
    let out = folder.run("lex a.ron --format jsonl", b"a\xFF;\xC3\xA9;").out;
    let hex = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["text_hex"].take();
    assert_eq!(Vec::from_iter(out.lines().map(hex)), ["61ff3b".into(), serde_json::Value::Null]);
}
