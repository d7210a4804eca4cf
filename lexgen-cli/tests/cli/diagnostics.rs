//! Snapshots of what users are told.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::time::Duration;

use crate::{Folder, root};

#[test]
fn a_diagnostic_points_into_the_file_at_fault() {
    let folder = Folder::new();
    let own = "Lexer(\n    name: \"Own\",\n    files: {\"base\": \"grammars/base.ron\"},\n    \
               rules: [(name: \"Word\", regex: \"{base.word}\"), (include: \"base.main\")],\n)";
    let base = "Lexer(name: \"Base\", fragments: {\"word\": \"[a-z]+\"}, rules: [\r\n    \
                (name: \"If\", literal: \"if\"),\r\n])";
    folder.write("own.ron", own).write("grammars/base.ron", base);
    insta::assert_snapshot!(folder.run("check own.ron", "").err);
    let json = folder.run("check own.ron --format json", "").json();
    let place =
        ["file", "line", "column", "end_line"].map(|key| json["diagnostics"][0][key].to_string());
    assert_eq!(place, ["\"grammars/base.ron\"", "2", "27", "2"]);
}

#[test]
fn spec_problems() {
    let folder = Folder::new();
    for (name, status) in [
        ("escape", 2),
        ("fields", 2),
        ("legacy", 2),
        ("modes", 2),
        ("patterns", 2),
        ("syntax", 2),
        ("warnings", 0),
    ] {
        folder.write(
            "spec.ron",
            fs::read(root().join(format!("lexgen-cli/tests/cli/specs/{name}.ron"))).unwrap(),
        );
        let checked = folder.run("check spec.ron", "");
        insta::assert_snapshot!(name, checked.err);
        for command in
            ["check spec.ron", "build spec.ron -o out.lxt", "lex spec.ron", "graph spec.ron"]
        {
            let outcome = folder.run(command, "");
            assert_eq!((outcome.status, &outcome.err), (status, &checked.err), "{command}");
        }
        let json = folder.run("check spec.ron --format json", "").json();
        assert_eq!(
            json["diagnostics"].as_array().unwrap().len(),
            checked.err.matches("┌─").count()
        );
    }
}

#[test]
fn notes_on_request() {
    let folder = Folder::new();
    folder.write("spec.ron", include_str!("specs/notes.ron"));
    assert_eq!(folder.run("check spec.ron --deny-warnings", "").err, "");
    insta::assert_snapshot!(folder.run("check spec.ron --overlaps --unmatched --backup", "").err);
}

#[test]
fn lexing_errors() {
    let folder = Folder::new();
    insta::assert_snapshot!(
        "json_errors",
        folder.run("lex grammars/json.ron", b"{\"a\": \"b\n  ??\x1b[2J \xe9 tru}").err
    );
    let far = format!("x \"a ${{ y\n{}z", "1 + 2\n".repeat(100_000));
    insta::assert_snapshot!(
        "distant_opener",
        folder.run("lex grammars/template.ron --format count", far).err
    );
    let long = format!("{0} ? {0}", "1,".repeat(100_000));
    insta::assert_snapshot!(
        "long_line",
        folder.run("lex grammars/json.ron --format count", long).err
    );
}

#[test]
fn a_flood_of_errors_is_capped() {
    let outcome = Folder::new().run("lex grammars/json.ron --max-errors 2", "? ".repeat(200_000));
    assert_eq!((outcome.status, outcome.err.matches("error:").count()), (1, 2));
    assert!(outcome.err.ends_with("199998 more errors are not shown; `--max-errors` shows more\n"));
}

#[test]
fn users_text_cannot_act_on_a_terminal() {
    let folder = Folder::new();
    let hostile = r"\u{1b}[2J\u{9b}";
    folder.write("a.ron", format!(r#"(name: "{hostile}", rules: [(literal: "a", error: "{hostile}"), (name: "B", regex: "[^a]")], modes: {{"{hostile}": []}})"#));
    for command in [
        "lex a.ron",
        "lex a.ron --format jsonl",
        "check a.ron --format json",
        "graph a.ron",
        "graph a.ron --format mermaid",
        "diff a.ron grammars/json.ron",
        "match (?s).* --trace",
    ] {
        let outcome = folder.run(command, "a\x1b\u{9b}\x07");
        assert!(
            outcome.status < 2
                && !(outcome.out + &outcome.err).contains(|c: char| c.is_control() && c != '\n'),
            "{command}"
        );
    }
}

#[test]
fn an_error_on_a_pipe_is_shown_before_more_input_comes() {
    let folder = Folder::new();
    for typed in ["2 ?\n", "2 ?"] {
        let mut child = folder.command("lex grammars/calc.ron").spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(typed.as_bytes()).unwrap();
        let mut errors = BufReader::new(child.stderr.take().unwrap()).lines();
        let (sender, first_line) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(errors.next().unwrap().unwrap()));
        let first_line = first_line.recv_timeout(Duration::from_secs(60));
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(first_line.as_deref(), Ok("error: unexpected `?`"));
    }
}

#[test]
fn an_excerpt_shows_each_line_once() {
    let folder = Folder::new();
    folder.write(
        "spec.ron",
        r##"(name: "T", rules: [(name: "Hash", literal: "#", then: Push("line"))],
            modes: {"line": [(name: "Text", regex: "[^\n]"), (name: "End", literal: "\n", then: Pop)]})"##,
    );
    let excerpt = |input: &str| {
        let err = folder.run("lex spec.ron --format count", input).err;
        err.lines().filter(|line| line.starts_with("1 │")).map(String::from).collect::<Vec<_>>()
    };
    assert_eq!(excerpt("#if x"), ["1 │ #if x"]);
    let hundred = "x".repeat(100);
    assert_eq!(
        excerpt(&format!("#{}", hundred.repeat(9000))),
        [format!("1 │ #{hundred}…{hundred}")]
    );
}
