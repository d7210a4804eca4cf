//! Follows docs/tutorial.md as a reader would. A block that starts with a file's path is written to
//! that file, a `diff` block is applied to it, and a `console` block must print what it shows.
//! Only a thorough run includes the steps that call cargo, which take a minute.
#![cfg(unix)]

use std::{env, fs};

use crate::manual::{assert_prints, blocks, commands};
use crate::{Folder, root};

/// A line of `...` parts the hunks of a diff.
fn patched(mut text: String, diff: &str) -> String {
    for hunk in diff.split("\n ...\n") {
        let side = |left_out: char| -> String {
            let lines = hunk.lines().filter(|line| !line.starts_with(left_out));
            lines.map(|line| line.get(1..).unwrap_or_default().to_owned() + "\n").collect()
        };
        let (old, new) = (side('+'), side('-'));
        assert_eq!(text.matches(&old).count(), 1, "{old}\nmust stand once in\n{text}");
        text = text.replace(&old, &new);
    }
    text
}

#[test]
fn each_step_of_the_tutorial_works() {
    let folder = Folder::new();
    assert_eq!(folder.run("init tiny", "").status, 0);
    let page = fs::read_to_string(root().join("docs/tutorial.md")).unwrap();
    assert!(page.contains("lexgen-cli init tiny\ncd tiny\n"));
    let in_crate = |heading: &str| folder.path("tiny").join(heading.trim_matches([' ', '/']));
    for (language, body) in blocks(&page) {
        let (heading, rest) = body.split_once('\n').unwrap_or((body, ""));
        match language {
            "ron" | "rust" | "c" => fs::write(in_crate(heading), format!("{rest}\n")).unwrap(),
            "diff" => {
                let old = fs::read_to_string(in_crate(heading)).unwrap();
                fs::write(in_crate(heading), patched(old, rest)).unwrap();
            }
            "console" => {
                for (command, expected) in commands(body) {
                    if !command.contains("cargo ") || env::var_os("LEXGEN_THOROUGH").is_some() {
                        assert_prints(&folder.path("tiny"), command, expected);
                    }
                }
            }
            other => assert_eq!(other, "sh"),
        }
    }
}
