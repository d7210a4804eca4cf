"""Imports random lrlex files, and compares each with lrlex: `check_lrlex.py [COUNT [SEED]]`."""
import os
import subprocess
import sys
from pathlib import Path
from random import Random

from common import WORK, Tally, compare

FOLDER = WORK / "lrlex"
ATOMS = ["a", "a", "b", "b", "c", "A", "é", ".", "[ab]", "[^a]", r"\w", r"\n", r"\<", r"\"", r"\141", r"\ ", "$", '"', "'"]
FLAGS = ["case_insensitive", "!dot_matches_new_line", "!multi_line", "posix_escapes"]
ALPHABET = "aaabbbcAé <\"'\n"


def pattern(rng: Random, depth: int) -> str:
    def piece() -> str:
        atom = f"({pattern(rng, depth - 1)})" if depth and rng.random() < 0.2 else rng.choice(ATOMS)
        return atom + rng.choice([""] * 8 + ["*", "+", "+", "?", "*?", "+?", "{1,2}"])

    return "|".join("".join(piece() for _ in range(rng.randint(1, 3))) for _ in range(rng.choice([1, 1, 1, 2])))


def rules(rng: Random) -> str:
    flags = [flag for flag in FLAGS if rng.random() < 0.15]
    lines = [f"%grmtools{{{', '.join(flags)}}}"] * bool(flags) + ["%s S", "%x X", "%%"]
    for number in range(rng.randint(1, 4)):
        where = rng.choice(["", "", "", "<S>", "<X>", "<INITIAL,X>"])
        target = rng.choice([""] * 6 + ["<S>", "<X>", "<INITIAL>", "<+X>", "<+S>", "<-X>"])
        lines.append(f"{where}{pattern(rng, 1)} {target}" + rng.choice([";"] + [f'"R{number}"'] * 4))
    return "\n".join(lines + ['<INITIAL,S,X>(?s:.) "Any"\n'])


def build_driver() -> None:
    (FOLDER / "src").mkdir(parents=True, exist_ok=True)
    manifest = '[package]\nname = "driver"\nedition = "2021"\n[dependencies]\nlrlex = "0.15"\nlrpar = "0.15"\n[workspace]\n'
    (FOLDER / "Cargo.toml").write_text(manifest)
    (FOLDER / "src/main.rs").write_text(Path(__file__).with_name("lrlex_driver.rs.in").read_text())
    subprocess.run(["cargo", "build", "--quiet"], cwd=FOLDER, check=True, env=os.environ | {"CARGO_TARGET_DIR": "target"})


def main(count: int = 1000, seed: int = 1) -> int:
    build_driver()
    rng = Random(seed)
    tally = Tally()
    peer = ["target/debug/driver", "scanner.l"]
    for _ in range(count):
        text = rules(rng)
        inputs = ["".join(rng.choices(ALPHABET, k=rng.randrange(30))).encode() for _ in range(30)]
        (FOLDER / "scanner.l").write_text(text)
        if subprocess.run(peer, cwd=FOLDER).returncode == 0:
            tally.add(text, compare(FOLDER, peer, inputs))
    return tally.report("random lrlex files")


sys.exit(main(*map(int, sys.argv[1:])))
