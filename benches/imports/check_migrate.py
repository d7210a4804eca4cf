"""Migrates published crates with no edit by hand. Each must pass every test that it passed before."""
import json
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from common import WORK
from migration import MIGRATABLE, copy_crate, migrate

FOLDER = WORK / "migrate"
SETTINGS = {"CARGO_TARGET_DIR": str(FOLDER / "target"), "CARGO_PROFILE_DEV_DEBUG": "false", "CARGO_INCREMENTAL": "0"}
PASSED = re.compile(r"(?m)^test (.*?)(?: \(line \d+\).*)? \.\.\. ok$")


@dataclass
class Results:
    # The names of the tests that passed, and the commands that succeeded.
    tests: Counter[str]
    commands: Counter[str]
    warnings: Counter[str]


def cargo(crate: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["cargo", *arguments], cwd=crate, env=os.environ | SETTINGS, capture_output=True, text=True)


def commands_for(crate: Path) -> list[list[str]]:
    """One for each target, since a published crate often lacks a file that one of them needs."""
    package = json.loads(cargo(crate, "metadata", "--no-deps", "--format-version", "1").stdout)["packages"][0]
    is_optional = any(it["name"] == "logos" and it["optional"] for it in package["dependencies"])
    features = ["--all-features"] if is_optional else []
    targets = [["--lib"], ["--doc"], ["--bins"], ["--examples"]]
    targets += [["--test", it["name"]] for it in package["targets"] if it["kind"] == ["test"]]
    return [["build"]] + [["test", "--no-fail-fast", *features, *target] for target in targets]


def run_all(crate: Path, commands: list[list[str]], log: Path) -> Results:
    results = Results(Counter(), Counter(), Counter())
    with log.open("w") as out:
        for command in commands:
            done = cargo(crate, *command)
            out.write(done.stderr + done.stdout)
            results.tests.update(PASSED.findall(done.stdout))
            results.commands[" ".join(command)] = int(done.returncode == 0)
            results.warnings |= Counter(re.findall(r"(?m)^warning: (?!.* generated \d+ warning).*", done.stderr))
    return results


def check(package: str) -> bool:
    name = package.split("@")[0]
    crate = FOLDER / name
    copy_crate(package, crate)
    commands = commands_for(crate)
    before = run_all(crate, commands, FOLDER / f"{name}.before.log")
    done = migrate(crate)
    if done.returncode not in (0, 1):
        print(f"{name} is refused:\n{done.stderr}", flush=True)
        return False
    (FOLDER / f"{name}.migrate.log").write_text(done.stderr)
    after = run_all(crate, commands, FOLDER / f"{name}.after.log")
    lost = [*(before.commands - after.commands), *(before.tests - after.tests), *(after.warnings - before.warnings)]
    print(f"| {name} | {done.stderr.count('warning:')} | {before.tests.total()} | {after.tests.total()} |", flush=True)
    for line in lost:
        print(f"    worse: {line}", flush=True)
    return not lost and before.commands["build"] > 0


def main(packages: list[str]) -> int:
    print("| Crate | Warnings | Tests passed before | After |\n| --- | --: | --: | --: |", flush=True)
    verdicts = [check(package) for package in packages or [subject.package for subject in MIGRATABLE]]
    return int(not all(verdicts))


sys.exit(main(sys.argv[1:]))
