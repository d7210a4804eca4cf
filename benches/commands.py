"""Measures whole processes: builds, refusals, hard matches, streaming, and compiling generated code."""
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
CLI = ROOT / "target/release/lexgen-cli"
PEERS = HERE / "target/release"
RUNTIME = f'lexgen-core = {{ path = {json.dumps(str(ROOT / "lexgen-core"))}, default-features = false'
SMALL = '[profile.small]\ninherits = "release"\nlto = true\nstrip = true\n'
TIME_OUT = 10
PYTHON_RE = "import re, sys; sys.exit(not (re.search if len(sys.argv) > 2 else re.fullmatch)(sys.argv[1], sys.stdin.read()))"
Command = Sequence[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float
    status: int

    def __str__(self) -> str:
        return f"over {TIME_OUT} s" if self.status == 124 else f"{self.seconds:.3f} s, {self.megabytes:.0f} MB"


def measure(command: Command, stdin: str = os.devnull, runs: int = 3, limit: int = TIME_OUT) -> Cost:
    """The best of several runs. GNU time gives the peak memory, free of this process's own."""
    costs: list[Cost] = []
    while len(costs) < runs and all(cost.status != 124 for cost in costs):
        with open(stdin, "rb") as source:
            start = time.perf_counter()
            wrapped = ["time", "-f", "%M", "-o", "peak", "timeout", str(limit), *command]
            status = subprocess.run(wrapped, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
            costs.append(Cost(time.perf_counter() - start, int(Path("peak").read_text().split()[-1]) / 1000, status))
    return min(costs, key=lambda cost: cost.seconds)


def table(title: str, *headings: str) -> None:
    print(f"\n### {title}\n")
    row(*headings)
    row("---", *["--:"] * (len(headings) - 1))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def spec(rules: list[str], fragments: str = "") -> str:
    return f'(name: "Bench", fragments: {{{fragments}}}, rules: [\n' + ",\n".join(rules) + "])"


def rule(pattern: str) -> str:
    return f'(name: "It", regex: r"{pattern}")'


def keywords(count: int) -> str:
    letters = random.Random(count)
    words = dict.fromkeys("".join(letters.choices("abcdefghijklmnopqrstuvwxyz", k=letters.randint(3, 10))) for _ in range(2 * count))
    rules = [f'(name: "K{index}", literal: "{word}")' for index, word in zip(range(count), words)]
    return spec([*rules, rule(r"\p{XID_Start}\p{XID_Continue}*"), r'(regex: r"\s+", skip: true)'])


def builds() -> None:
    table("`lexgen-cli build`", "Spec", "To `.lxt`", "To `.rs`")
    doubling = '"f0": "a",' + "".join(f'"f{n + 1}": "{{f{n}}}{{f{n}}}",' for n in range(40))
    for name, text, status in [
        ("100 keywords and Unicode names", keywords(100), 0),
        ("5,000 keywords and Unicode names", keywords(5000), 0),
        ("`[01]{0,15}1[01]{0,15}`", spec([rule("[01]{0,15}1[01]{0,15}")]), 0),
        ("`rust.ron`", (ROOT / "grammars/rust.ron").read_text(), 0),
        ("Refusing `[ab]*a[ab]{40}`", spec([rule("[ab]*a[ab]{40}")]), 2),
        ("Refusing 100,000 nested parentheses", spec([rule("(" * 100_000 + ")" * 100_000)]), 2),
        ("Refusing 40 fragments that each double the last", spec([rule("{f40}")], doubling), 2),
    ]:
        Path("spec.ron").write_text(text)
        costs = [measure([CLI, "build", "spec.ron", "-o", out]) for out in ("out.lxt", "out.rs")]
        assert all(cost.status == status for cost in costs), name
        row(name, *costs)


def matches() -> None:
    table("`lexgen-cli match`", "Pattern and text", "lexgen", "`regex` crate", "Python `re`")
    mixed = "".join(random.Random(1).choices("ab", k=500_000))
    for pattern, flags, about, text, matched in [
        ("(a?){10000}a{10000}", [], "10,000 `a`", "a" * 10_000, True),
        ("(a?){10000}a{10000}", [], "9,999 `a`", "a" * 9_999, False),
        ("(a*)*b", [], "ten million `a`", "a" * 10**7, False),
        ("(x+x+)+y", [], "ten million `x`", "x" * 10**7, False),
        ("a+b", ["--find"], "ten million `a`", "a" * 10**7, False),
        ("[ab]*a[ab]{30}", [], "500,000 random `a` and `b`", mixed, mixed[-31] == "a"),
    ]:
        Path("text").write_text(text)
        tools: list[Command] = [[CLI, "match"], [PEERS / "regex-peer"], [sys.executable, "-c", PYTHON_RE]]
        costs = [measure([*tool, pattern, *flags], "text") for tool in tools]
        assert all(cost.status in (124, int(not matched)) for cost in costs), pattern
        row(f"`{' '.join([*flags, pattern])}` on {about}", *costs)


def streaming() -> None:
    table("`lexgen-cli lex --format count`, on copies of sqlite3.c", "Input", "Cost", "MB/s", "Share of the library's speed")
    subprocess.run([CLI, "build", ROOT / "grammars/c.ron", "-o", "c.lxt"], check=True)
    for name, copies, command in [
        ("A file of 300 MB", 1, [CLI, "lex", "c.lxt", "big.c", "--format", "count"]),
        ("2 GB through a pipe", 7, ["sh", "-c", f"cat {'big.c ' * 7} | '{CLI}' lex c.lxt --format count"]),
    ]:
        library = float(subprocess.check_output([PEERS / "lexers", "count", "big.c"]))
        size, cost = Path("big.c").stat().st_size, measure(command, runs=5, limit=60)
        assert cost.status == 0
        speed = copies * size / cost.seconds / 1e6
        row(name, cost, f"{speed:.0f}", f"{speed / library:.0%}")


@dataclass
class User:
    """A crate that lexes Rust."""
    name: str
    dependencies: str
    module: str
    tokens: str
    build_script: str = "fn main() {}"


@dataclass
class Build:
    cost: Cost
    processor_seconds: float
    crates: int
    size: int


def processor_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def clean_build(user: User, profile: str) -> Build:
    shutil.rmtree("crate", ignore_errors=True)
    Path("crate/src").mkdir(parents=True)
    Path("crate/Cargo.toml").write_text(f'[package]\nname = "user"\nedition = "2024"\n[dependencies]\n{user.dependencies}\n{SMALL}')
    Path("crate/build.rs").write_text(user.build_script)
    Path("crate/src/lexer.rs").write_text(user.module)
    shutil.copy(HERE / "peers/src/callbacks.rs", "crate/src")
    body = f'let text = std::io::read_to_string(std::io::stdin()).unwrap(); for item in {user.tokens} {{ std::hint::black_box(item.ok()); }}'
    Path("crate/src/main.rs").write_text(f"#![allow(dead_code)]\nmod callbacks;\nmod lexer;\nfn main() {{ {body} }}")
    subprocess.run(["cargo", "fetch", "--quiet"], cwd="crate", check=True)
    before = processor_seconds()
    cost = measure(["cargo", "build", "--profile", profile, "--manifest-path", "crate/Cargo.toml"], runs=1, limit=900)
    seconds = processor_seconds() - before
    assert cost.status == 0, user.name
    tree = subprocess.check_output(["cargo", "tree", "--prefix", "none", "--no-dedupe"], cwd="crate", text=True)
    program = next(Path("crate/target").glob("*/user"))
    return Build(cost, seconds, len(set(tree.splitlines())) - 1, program.stat().st_size)


def module_of(spec_path: str | Path, backend: str = "auto") -> str:
    subprocess.run([CLI, "build", spec_path, "-o", "out.rs", "--backend", backend], check=True)
    return Path("out.rs").read_text()


def logos_user() -> User:
    source = subprocess.check_output([PEERS / "lexers", "logos-source"], text=True)
    return User("logos", 'logos = "0.16"', source, "<lexer::Kind as logos::Logos>::lexer(&text)")


def compiling() -> None:
    table("A clean build of a crate with the Rust lexer", "Lexer", "Crates", "Debug, s", "Release, s")
    rust, lex = ROOT / "grammars/rust.ron", "lexer::lex(&text)"
    for user in [
        logos_user(),
        User(
            "Build script",
            f'{RUNTIME} }}\n[build-dependencies]\n{RUNTIME}, features = ["build"] }}',
            'include!(concat!(env!("OUT_DIR"), "/rust.rs"));',
            lex,
            f"fn main() {{ lexgen_core::build::generate({json.dumps(str(rust))}) }}",
        ),
        User("Committed module", f"{RUNTIME} }}", module_of(rust), lex),
        User("The same, `--backend code`", f"{RUNTIME} }}", module_of(rust, "code"), lex),
    ]:
        debug, release = clean_build(user, "dev"), clean_build(user, "release")
        times = [f"{build.processor_seconds:.1f}" for build in (debug, release)]
        row(user.name, release.crates, *times)


def sizes() -> None:
    table("What a lexer adds to a stripped program, with LTO and no features", "Spec", "KB")
    base = clean_build(User("none", "", "", "text.lines().map(str::parse::<u8>)"), "small")
    specs = ["json.ron", "calc.ron", "rust.ron", "c.ron"]
    ours = [User(f"`{name}`", f"{RUNTIME} }}", module_of(ROOT / "grammars" / name), "lexer::lex(&text)") for name in specs]
    for user in [*ours, logos_user()]:
        row(user.name, round((clean_build(user, "small").size - base.size) / 1000))


def modules() -> None:
    table("Modules", "Spec", "Source, KB", "A release build of it")
    Path("spec.ron").write_text(keywords(2400).replace("literal:", "ignore_case: true, literal:"))
    for name, path in [("`rust.ron`", ROOT / "grammars/rust.ron"), ("2,400 keywords in any case", "spec.ron")]:
        module = module_of(path)
        clean_build(User(name, f"{RUNTIME} }}", module, "lexer::lex(&text)"), "release")
        Path("crate/src/lexer.rs").touch()
        row(name, len(module) // 1000, measure(["cargo", "build", "--release", "--manifest-path", "crate/Cargo.toml"], runs=1, limit=900))


SECTIONS = {section.__name__: section for section in (builds, matches, streaming, compiling, sizes, modules)}
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
