"""Copies of published crates, and `lexgen-cli migrate` run on them."""
import shutil
import subprocess
from pathlib import Path

from common import CLI, ROOT, fetch
from subjects import SUBJECTS

# `migrate` refuses logos 0.12.
MIGRATABLE = [subject for subject in SUBJECTS if subject.logos != "0.12"]


def copy_crate(package: str, folder: Path) -> None:
    """The copy is a workspace of its own."""
    shutil.rmtree(folder, ignore_errors=True)
    # New times, or Cargo would take the last run's build for current.
    shutil.copytree(fetch(package), folder, copy_function=shutil.copy)
    manifest = folder / "Cargo.toml"
    if "[workspace" not in manifest.read_text():
        manifest.write_text(manifest.read_text() + "\n[workspace]\n")


def migrate(folder: Path) -> subprocess.CompletedProcess[str]:
    command = [CLI, "migrate", folder, "--allow-dirty", "--no-check", "--path", ROOT / "lexgen-core"]
    return subprocess.run(command, capture_output=True, text=True)
