"""Imports the logos enums of published crates, compares each with logos, and races the two.

The enum is imported twice: as it is, and with its callbacks and values taken out. logos gets the
second, in the version that the crate uses.
"""
import os
import re
import subprocess
import sys
from pathlib import Path

from common import CLI, ROOT, WORK, fetch, import_file
from subjects import SUBJECTS, Subject

FOLDER = WORK / "logos"

RUST_TOKEN = re.compile(r"""//[^\n]*|/\*.*?\*/|b?r(#*)".*?"\1|b?"(?:[^"\\]|\\.)*"|b?'(?:[^'\\]|\\.[^']*)'|\w+|\S""", re.S)

Tree = str | list["Tree"]


def trees(text: str) -> list[Tree]:
    """Rust's tokens, less comments. A group is a list, whose first item is its bracket."""
    stack: list[list[Tree]] = [[]]
    for token in (found[0] for found in RUST_TOKEN.finditer(text)):
        if token in ("(", "[", "{"):
            stack.append([token])
        elif token in (")", "]", "}"):
            group = stack.pop()
            stack[-1].append(group)
        elif not token.startswith(("//", "/*")):
            stack[-1].append(token)
    return stack[0]


def parts(group: list[Tree]) -> list[list[Tree]]:
    """What stands between a group's commas."""
    found: list[list[Tree]] = [[]]
    for tree in group[1:]:
        found.append([]) if tree == "," else found[-1].append(tree)
    return [part for part in found if part]


def text_of(part: list[Tree]) -> str:
    return " ".join(tree if isinstance(tree, str) else f"({text_of(tree[1:])})" for tree in part)


def without_callback(arguments: list[Tree]) -> str:
    pattern, *options = parts(arguments)
    kept = [it for it in options if it[0] in ("priority", "ignore", "allow_greedy") or it == ["logos", ":", ":", "skip"]]
    return ", ".join(text_of(part).replace(" : : ", "::") for part in [pattern, *kept])


def bare_enum(source: str, name: str) -> str:
    tokens = trees(source)
    keyword = next(at for at in range(len(tokens)) if tokens[at : at + 2] == ["enum", name])
    start = max((at for at in range(keyword) if tokens[at] == ";" or tokens[at][0] == "{"), default=0)
    lines = ["#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]"]
    for attribute in (it for it in tokens[start:keyword] if isinstance(it, list) and it[1:2] == ["logos"]):
        for setting in parts(attribute[2]):
            if setting[0] == "skip" and isinstance(setting[1], list):
                lines.append(f"#[logos(skip({without_callback(setting[1])}))]")
            elif setting[0] in ("skip", "subpattern"):
                lines.append(f"#[logos({text_of(setting)})]")
    lines.append("pub enum Token {")
    for variant in parts(next(it for it in tokens[keyword:] if it[0] == "{")):
        for attribute in (it for it in variant if it[0] == "["):
            if attribute[1] in ("token", "regex"):
                lines.append(f"#[{attribute[1]}({without_callback(attribute[2])})]")
            elif attribute[1] == "error":
                lines.append("#[error]")
        lines.append(next(it for it in variant if isinstance(it, str) and it != "#") + ",")
    return "\n".join(lines + ["}\n"])


def pattern_list(bare: str) -> str:
    """The patterns of a bare enum as Rust constants, for the `regex` crate to judge by."""
    subpatterns = [f'("{name}", {text})' for name, text in re.findall(r"(?m)^#\[logos\(subpattern (\w+) = (.*)\)\]$", bare)]
    patterns = []
    for variant in parts(trees(bare)[-1]):
        for attribute in (it for it in variant if it[0] == "[" and it[1] in ("token", "regex")):
            text, *options = parts(attribute[2])
            folds = str(any(option[0] == "ignore" for option in options)).lower()
            patterns.append(f'Pattern {{ kind: Token::{variant[-1]}, text: {text[0]}, is_literal: {str(attribute[1] == "token").lower()}, folds: {folds} }}')
    return f"const SUBPATTERNS: &[(&str, &str)] = &[{', '.join(subpatterns)}];\nconst PATTERNS: &[Pattern] = &[{', '.join(patterns)}];\n"


def prepare(subject: Subject) -> str:
    """Writes a crate that holds both lexers. Returns the first cells of its row."""
    name = subject.name
    crate = FOLDER / name
    (crate / "src").mkdir(parents=True, exist_ok=True)
    has_results = subject.logos != "0.12"
    (crate / "Cargo.toml").write_text(f"""[package]
name = "{name}"
edition = "2021"
[features]
default = [{'"results"' if has_results else ""}]
results = []
[dependencies]
logos = "{subject.logos}"
regex = "1"
lexgen-core = {{ path = "{ROOT}/lexgen-core", default-features = false, features = ["alloc"] }}
""")
    source = fetch(subject.package) / subject.file
    enum = bare_enum(source.read_text(), subject.enum)
    (crate / "src/token.rs").write_text(enum)
    (crate / "src/patterns.rs").write_text(pattern_list(enum))
    (crate / "src/main.rs").write_text(Path(__file__).with_name("logos_driver.rs.in").read_text())
    (crate / "src/race.rs").write_text(Path(__file__).with_name("race.rs.in").read_text())
    original = import_file(source, crate / "original.ron", "--enum", subject.enum)
    bare = import_file(crate / "src/token.rs", crate / "bare.ron")
    # Where an older logos does not back up, the driver finds it at fault.
    if original.status > 1 or bare.status > 1 or bare.messages.count("warning:") > bare.messages.count("the spec backs up"):
        sys.exit(original.messages + bare.messages)
    (crate / "compatible.ron").write_text((crate / "bare.ron").read_text().replace("rust: (", "rust: (api: Logos,", 1))
    for spec, output in [("original.ron", "src/original.lxt"), ("bare.ron", "src/imported.rs"), ("compatible.ron", "src/compatible.rs")]:
        subprocess.run([CLI, "build", spec, "-o", output], cwd=crate, check=True)
    return f"| {name} | {subject.logos} | {original.total} | {original.whole} |"


def main(names: list[str]) -> int:
    subjects = [it for it in SUBJECTS if not names or it.name in names]
    rows = [prepare(subject) for subject in subjects]
    members = [subject.name for subject in subjects]
    (FOLDER / "Cargo.toml").write_text(f'[workspace]\nresolver = "2"\nmembers = {members}\n[profile.release]\ncodegen-units = 1\n')
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=FOLDER, check=True, env=os.environ | {"CARGO_TARGET_DIR": "target"})
    print("| Crate | logos | Rules | Whole | Tokens compared | logos's faults | KB | MB/s | logos's MB/s | Ratio | With compat |\n| --- | --- |" + " --: |" * 9)
    failures = 0
    for subject, member, row in zip(subjects, members, rows):
        files = sorted(fetch(subject.corpus).rglob(f"*.{subject.extension}"))
        done = subprocess.run([FOLDER / "target/release" / member, *files], stdout=subprocess.PIPE, text=True)
        failures += done.returncode != 0
        print(row, done.stdout.strip(), flush=True)
    return int(failures > 0)


sys.exit(main(sys.argv[1:]))
