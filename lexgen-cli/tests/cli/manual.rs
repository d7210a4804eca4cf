//! Runs the manual's examples. A `ron` block must compile cleanly, and is saved under the name in
//! its first comment, as is a source to import. A `console` block must print what it shows. `rust` blocks are doctests of
//! the `lexgen-tests` crate.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::{CLI, Folder, root};

#[test]
fn the_examples_in_the_manual_hold() {
    let pages = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")]);
    let search_path =
        format!("{}:{}", Path::new(CLI).parent().unwrap().display(), env::var("PATH").unwrap());
    for page in pages.filter(|path| path.extension().is_some_and(|it| it == "md")) {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), Folder::new());
        for (language, body) in
            text.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
        {
            if let "rust,ignore" | "lex" = language {
                let (heading, source) = body.split_once('\n').unwrap();
                folder.write(heading.trim_matches(['/', '*', ' ']), source);
            } else if language == "ron" {
                let name = body
                    .strip_prefix("// ")
                    .and_then(|rest| rest.lines().next())
                    .filter(|it| it.ends_with(".ron"))
                    .unwrap_or("spec.ron");
                let outcome =
                    folder.write(name, body).run(&format!("check {name} --deny-warnings"), "");
                assert_eq!(
                    outcome.status,
                    i32::from(name == "mistake.ron"),
                    "{}: {}",
                    page.display(),
                    outcome.err
                );
            }
            for example in
                format!("\n{body}").split("\n$ ").skip(1).filter(|_| language == "console")
            {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let mut shell = Command::new("sh");
                let output = shell
                    .args(["-c", &format!("exec 2>&1; {command}")])
                    .env("PATH", &search_path)
                    .current_dir(folder.path(""))
                    .output();
                let printed = String::from_utf8(output.unwrap().stdout).unwrap();
                let lines = |text: &str| {
                    text.trim_end()
                        .lines()
                        .map(|line| line.trim_end().to_owned() + "\n")
                        .collect::<String>()
                };
                assert!(
                    lines(&printed) == lines(expected),
                    "{}: `{command}` printed\n{printed}",
                    page.display()
                );
            }
        }
    }
}
