"""What the checks of `lexgen-cli import` and `migrate` share."""
import json
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "benches/target/imports"
CLI = os.environ["LEXGEN_CLI"]


@dataclass
class Imported:
    status: int
    messages: str
    # Of its rules.
    whole: int
    total: int


def import_file(source: Path, spec: Path, *flags: str) -> Imported:
    """Imports a file, and makes sure that `check` has nothing to say about the result."""
    done = subprocess.run([CLI, "import", source, "-o", spec, "--force", *flags], capture_output=True, text=True)
    counts = re.search(r"(\d+) of (\d+) rules carried over whole", done.stderr)
    if counts is None:
        return Imported(done.returncode, done.stderr, 0, 0)
    subprocess.run([CLI, "check", spec, "--deny-warnings"], check=True, stdout=subprocess.DEVNULL)
    return Imported(done.returncode, done.stderr, int(counts[1]), int(counts[2]))


def fetch(package: str) -> Path:
    """The folder of a crate, given as NAME@VERSION."""
    subprocess.run(["cargo", "info", "--quiet", package], check=True, stdout=subprocess.DEVNULL, cwd="/")
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    return next((home / "registry/src").glob("*/" + package.replace("@", "-")))


Token = tuple[str, int, int]


@dataclass
class Verdict:
    imported: Imported
    tokens: int = 0
    difference: str | None = None


def with_whole_echoes(tokens: list[Token]) -> list[Token]:
    """flex's default rule takes a byte at a time."""
    joined: list[Token] = []
    for kind, start, end in tokens:
        if joined and kind == "Echo" and joined[-1][0] == kind and joined[-1][2] == start:
            start = joined.pop()[1]
        joined.append((kind, start, end))
    return joined


def tokens_by_file(output: bytes, names: list[str]) -> dict[str, list[Token]]:
    """Up to and with the first error, whose place does not count."""
    tokens: dict[str, list[Token]] = {name: [] for name in names}
    for item in map(json.loads, output.splitlines()):
        own = tokens[item["file"]]
        if own[-1:] != [("error", 0, 0)]:
            own.append((item["kind"], item["start"], item["end"]) if "kind" in item else ("error", 0, 0))
    return {name: with_whole_echoes(own) for name, own in tokens.items()}


def compare(folder: Path, peer: list[str], inputs: list[bytes], source: str = "scanner.l") -> Verdict:
    """Imports the folder's `source`, and compares that with the command `peer` unless it has warnings."""
    verdict = Verdict(import_file(folder / source, folder / "scanner.ron"))
    if verdict.imported.status != 0:
        return verdict
    names = [f"input{index}" for index in range(len(inputs))]
    for name, text in zip(names, inputs):
        (folder / name).write_bytes(text)
    commands = [peer, [CLI, "lex", "scanner.ron", "--format", "jsonl", "--max-errors", "0"]]
    outputs = [subprocess.run(command + names, cwd=folder, capture_output=True).stdout for command in commands]
    theirs, ours = (tokens_by_file(output, names) for output in outputs)
    for name, text in zip(names, inputs):
        verdict.tokens += len(theirs[name])
        # At the end of the input flex forgets what `yymore` held, and a spec's last token covers it.
        if ours[name] and theirs[name][-1:] == [(ours[name][-1][0], len(text), len(text))]:
            ours[name][-1] = (ours[name][-1][0], ours[name][-1][2], ours[name][-1][2])
        if ours[name] != theirs[name]:
            same = next((at for at, (a, b) in enumerate(zip(ours[name], theirs[name])) if a != b), min(map(len, [ours[name], theirs[name]])))
            verdict.difference = f"ours {ours[name][same : same + 2]}, theirs {theirs[name][same : same + 2]}, in {text!r}"
            break
    return verdict


@dataclass
class Tally:
    compared: int = 0
    warned: int = 0
    tokens: int = 0
    failures: int = 0

    def add(self, source: str, verdict: Verdict) -> None:
        self.compared += verdict.imported.status == 0
        self.warned += verdict.imported.status == 1
        self.tokens += verdict.tokens
        if verdict.difference or verdict.imported.status not in (0, 1):
            self.failures += 1
            print(source, verdict.difference or verdict.imported.messages, "\n", flush=True)

    def report(self, what: str) -> int:
        """Returns the exit status."""
        print(f"{what}: {self.compared} compared on {self.tokens} tokens, {self.warned} imported with warnings, {self.failures} differ")
        return int(self.failures > 0 or self.compared == 0)
