"""Imports random logos enums, and compares each with logos: `check_enums.py [COUNT [SEED [VERSION..]]]`."""
import json
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path
from random import Random

from common import WORK, Tally, compare

ATOMS = ["a", "a", "b", "c", "é", r"\.", "[ab]", "[a-c]", "[^a ]"]
SUBPATTERN_USES = ["(?&s)", "[(?&r)]", "(?-u:(?&r))", "(?i:(?&s))"]
# Each with what must be in scope for it.
CALLBACKS = {
    "logos::skip": "",
    "|_| logos::Skip": "",
    "skip": "use logos::skip;",
    "pass": "use logos::{skip as pass};",
    "|_| Skip": "use logos::*;",
    "lexing::skip": "use logos as lexing;",
}
# Names of the user's own that look like logos's.
LOOKALIKES = {"skip": "fn skip(_: &mut logos::Lexer<Token>) {}", "|_| Skip": "const Skip: bool = true;"}
LETTERS = ["a", "b", "c", "A", "é", "É", ".", " ", "u", ":"]
DRIVER = """#![allow(warnings)]
fn print<T: for<'s> logos::Logos<'s, Source = str, Extras = ()> + std::fmt::Debug>(file: &str) {
    let text = std::fs::read_to_string(file).unwrap();
    for (token, span) in T::lexer(&text).spanned() {
        match token {
            Ok(kind) => println!(r#"{{"file":"{file}","kind":"{kind:?}","start":{},"end":{}}}"#, span.start, span.end),
            Err(_) => return println!(r#"{{"file":"{file}"}}"#),
        }
    }
}
"""


def pattern(rng: Random, depth: int, atoms: list[str]) -> str:
    def part() -> str:
        is_group = depth > 0 and rng.random() < 0.2
        atom = f"({pattern(rng, depth - 1, atoms)})" if is_group else rng.choice(atoms)
        return atom + rng.choice(["", "", "", "", "+", "*", "?"])

    def sequence() -> str:
        return rng.choice(atoms) + rng.choice(["", "", "+"]) + "".join(part() for _ in range(rng.randrange(3)))

    return "|".join(sequence() for _ in range(rng.choice([1, 1, 1, 2])))


def tame_pattern(rng: Random) -> str:
    """Before 0.16, logos often misreads a pattern whose parts overlap, whatever the other rules."""
    atoms = rng.sample(rng.choice([["a", "b", "c", r"\."], ["[ab]", "c", r"\."]]), rng.randint(1, 3))
    return atoms[0] + rng.choice(["", "+"]) + "".join(it + rng.choice(["", "", "", "+", "*", "?"]) for it in atoms[1:])


def enum(rng: Random, version: str) -> str:
    is_recent = version == "0.16"
    has_subpatterns = is_recent and rng.random() < 0.4
    atoms = ATOMS + SUBPATTERN_USES * has_subpatterns
    callback, scope = rng.choice([*CALLBACKS.items(), *LOOKALIKES.items()])
    cases = ["case"] if is_recent else ["case", "ascii_case"]
    lines = [scope, "#[derive(logos::Logos, Debug)]"]
    lines += [f'#[logos(subpattern s = r"{pattern(rng, 0, ATOMS)}", subpattern r = "a-c")]'] * has_subpatterns
    lines += ['#[logos(skip " +")]'] * rng.randrange(2) + ["pub enum Token {"]
    for number in range(rng.randint(2, 4)):
        for _ in range(rng.choice([1, 1, 1, 2])):
            is_token = rng.random() < 0.4
            regex = pattern(rng, 1, atoms) if is_recent else tame_pattern(rng)
            text = "".join(rng.choices("aabé.", k=rng.randint(1, 4))) if is_token else regex
            options = {callback: 0.1, f"ignore({rng.choice(cases)})": 0.2, f"priority = {rng.randint(1, 9)}": 0.3}
            chosen = "".join(f", {option}" for option, share in options.items() if rng.random() < share)
            lines.append(f'    #[{"token" if is_token else "regex"}(r"{text}"{chosen})]')
        lines.append(f"    K{number},")
    return "\n".join(lines + ["}\n"])


def cargo_build(crate: Path, main: str) -> list[dict]:
    (crate / "src/main.rs").write_text(main)
    command = ["cargo", "build", "--quiet", "--message-format", "json-render-diagnostics", "--target-dir", "../target"]
    return [*map(json.loads, subprocess.run(command, cwd=crate, check=True, stdout=subprocess.PIPE).stdout.splitlines())]


def build(crate: Path, count: int) -> list[int]:
    """Builds a program of those enums that logos accepts, and returns their numbers."""
    built = cargo_build(crate, "fn main() {}")
    library = next(it["filenames"][0] for it in built if it.get("target", {}).get("name") == "logos")

    def is_accepted(number: int) -> bool:
        """Each is tried alone, since some crash or hang the older versions."""
        command = ["timeout", "5", "rustc", "--edition=2021", "--crate-type=lib", "--emit=metadata", "token.rs"]
        command += ["--extern", f"logos={library}", "-L", Path(library).parent]
        return subprocess.run(command, cwd=crate / str(number), capture_output=True).returncode == 0

    numbers = [*filter(is_accepted, range(count))]
    modules = "".join(f'#[path = "../{number}/token.rs"] mod m{number};\n' for number in numbers)
    arms = "".join(f'"{number}" => print::<m{number}::Token>,\n' for number in numbers)
    main = f"""fn main() {{
        let print = match &*std::env::args().nth(1).unwrap() {{ {arms} _ => unreachable!() }};
        std::env::args().skip(2).for_each(|file| print(&file));
    }}"""
    cargo_build(crate, DRIVER + modules + main)
    return numbers


def check(rng: Random, count: int, version: str) -> int:
    crate = WORK / "enums" / version
    shutil.rmtree(crate, ignore_errors=True)
    (crate / "src").mkdir(parents=True)
    manifest = f'[package]\nname = "enums"\nedition = "2021"\n[workspace]\n[dependencies]\nlogos = "{version}"\n'
    (crate / "Cargo.toml").write_text(manifest)
    sources = [enum(rng, version) for _ in range(count)]
    for number, source in enumerate(sources):
        (crate / str(number)).mkdir()
        (crate / f"{number}/token.rs").write_text(source)
    tally = Tally()
    for number in build(crate, count):
        short = ["".join(letters) for size in (2, 3) for letters in product("abcé.", repeat=size)]
        longer = ["".join(rng.choices(LETTERS, [6, 4, 2, 1, 3, 1, 3, 1, 1, 1], k=8)) for _ in range(200)]
        peer = [crate / "../target/debug/enums", str(number)]
        # The older versions may stop in silence if a token is unfinished near the end.
        inputs = [(text + "!" * 9 * (version != "0.16")).encode() for text in short + longer]
        tally.add(sources[number], compare(crate / str(number), peer, inputs, "token.rs"))
    return tally.report(f"random enums of logos {version}")


def main(count: str = "400", seed: str = "1", *versions: str) -> int:
    rng = Random(int(seed))
    return max([check(rng, int(count), version) for version in versions or ["0.13", "0.14", "0.15", "0.16"]])


sys.exit(main(*sys.argv[1:]))
