//! Runs the manual's examples. A `ron` block must compile cleanly, and is saved under the name in its
//! first comment, as is a source to import. A `console` block must print what it shows. `rust` blocks are
//! doctests of tests/manual.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::{CLI, Folder, root};

/// Each fenced block's language and text.
pub fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Each command of a `console` block, and what it is to print.
pub fn commands(block: &str) -> impl Iterator<Item = (&str, &str)> {
    let examples = block.strip_prefix("$ ").unwrap().split("\n$ ");
    examples.map(|example| example.split_once('\n').unwrap_or((example, "")))
}

pub fn assert_prints(folder: &Path, command: &str, expected: &str) {
    let own_folder = Path::new(CLI).parent().unwrap().display();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", format!("{own_folder}:{}", env::var("PATH").unwrap()))
        .current_dir(folder)
        .output();
    let printed = String::from_utf8(output.unwrap().stdout).unwrap();
    let lines = |text: &str| {
        text.trim_end().lines().map(|it| it.trim_end().into()).collect::<Vec<String>>()
    };
    assert!(lines(&printed) == lines(expected), "`{command}` printed\n{printed}");
}

fn pages() -> Vec<PathBuf> {
    let entries = [root(), root().join("docs")].map(|folder| fs::read_dir(folder).unwrap());
    let paths = entries.into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

#[test]
fn the_examples_in_the_manual_hold() {
    for page in pages().into_iter().filter(|page| !page.ends_with("tutorial.md")) {
        println!("{}", page.display());
        let folder = Folder::new();
        for (language, body) in blocks(&fs::read_to_string(&page).unwrap()) {
            match language {
                "rust,ignore" | "lex" => {
                    let (heading, source) = body.split_once('\n').unwrap();
                    folder.write(heading.trim_matches(['/', '*', ' ']), source);
                }
                "ron" => {
                    let heading = body.strip_prefix("// ").and_then(|rest| rest.lines().next());
                    let name = heading.filter(|it| it.ends_with(".ron")).unwrap_or("spec.ron");
                    let outcome =
                        folder.write(name, body).run(&format!("check {name} --deny-warnings"), "");
                    assert_eq!(outcome.status, i32::from(name == "mistake.ron"), "{}", outcome.err);
                }
                "console" => {
                    for (command, expected) in commands(body) {
                        assert_prints(&folder.path(""), command, expected);
                    }
                }
                _ => {}
            }
        }
    }
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    let anchor = |heading: &str| {
        let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
        heading.trim().to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("\n```").step_by(2).flat_map(|part| part.split('`').step_by(2));
        let links =
            prose.flat_map(|part| part.split("](").skip(1)).map(|it| it.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_section = || {
                let target = fs::read_to_string(&target).unwrap();
                let mut headings = target.lines().filter_map(|line| line.strip_prefix("##"));
                headings.any(|heading| anchor(heading.trim_start_matches('#')) == section)
            };
            assert!(
                target.exists() && (section.is_empty() || has_section()),
                "{}: {link}",
                page.display()
            );
        }
    }
}
