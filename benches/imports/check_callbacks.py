"""Races the lexers of published crates before and after `migrate`, with their callbacks in."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from common import WORK, fetch
from migration import MIGRATABLE, copy_crate, migrate
from subjects import Subject

FOLDER = WORK / "callbacks"
HERE = Path(__file__).parent
# A crate may forbid the probe's `no_mangle`.
SETTINGS = {"CARGO_TARGET_DIR": str(FOLDER / "target"), "RUSTFLAGS": "--cap-lints allow"}


def copy_with_probe(subject: Subject, side: str) -> Path:
    """The copy is named after its side, so that one program can link both."""
    crate = FOLDER / side / subject.name
    copy_crate(subject.package, crate)
    probe = (HERE / "callbacks_probe.rs.in").read_text().replace("ENUM", subject.enum)
    with (crate / subject.file).open("a") as lexer:
        lexer.write(probe.replace("SYMBOL", f"hash_{side}"))
    manifest = crate / "Cargo.toml"
    manifest.write_text(re.sub(r'(?m)^name = ".*"$', f'name = "{side}"', manifest.read_text(), count=1))
    return crate


def build_driver(subject: Subject) -> Path:
    before, after = (copy_with_probe(subject, side) for side in ("before", "after"))
    done = migrate(after)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    driver = FOLDER / "driver"
    (driver / "src").mkdir(parents=True, exist_ok=True)
    (driver / "Cargo.toml").write_text(f"""[package]
name = "{subject.name}"
edition = "2024"
[dependencies]
old = {{ package = "before", path = "{before}" }}
new = {{ package = "after", path = "{after}" }}
[profile.release]
codegen-units = 1
[workspace]
""")
    shutil.copy(HERE / "callbacks_driver.rs.in", driver / "src/main.rs")
    shutil.copy(HERE / "race.rs.in", driver / "src/race.rs")
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=driver, check=True, env=os.environ | SETTINGS)
    return FOLDER / "target/release" / subject.name


def main(names: list[str]) -> None:
    subjects = [it for it in MIGRATABLE if not names or it.name in names]
    drivers = [build_driver(subject) for subject in subjects]
    print("| Crate | logos | Files | Files that differ | MB/s | logos's MB/s | Ratio |\n| --- | --- |" + " --: |" * 5)
    for subject, driver in zip(subjects, drivers):
        files = sorted(fetch(subject.corpus).rglob(f"*.{subject.extension}"))
        done = subprocess.run([driver, subject.separator, *files], stdout=subprocess.PIPE, text=True, check=True)
        print(f"| {subject.name} | {subject.logos} |", done.stdout.strip(), flush=True)


main(sys.argv[1:])
