"""Builds a flex scanner whose actions return `R1`, `R2` and so on, with a driver that prints them."""
import re
import subprocess
from pathlib import Path

from common import WORK

FOLDER = WORK / "flex"
DRIVER = Path(__file__).with_name("flex_driver.h")


def build(scanner: bytes) -> str | None:
    """Writes and compiles the scanner. Returns flex's warnings, or None if it or the C compiler refuses."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    (FOLDER / "scanner.l").write_bytes(b"%option noyywrap stack 8bit\n" + scanner)
    # Some random patterns would keep flex busy for hours.
    done = subprocess.run(["timeout", "3", "flex", "-o", "scanner.c", "scanner.l"], cwd=FOLDER, capture_output=True, errors="replace")
    if done.returncode != 0:
        return None
    # The driver watches the actions from inside flex's code, and so leaves the hooks to the scanner.
    code = (FOLDER / "scanner.c").read_bytes()
    code = code.replace(b"\nYY_RULE_SETUP\n", b"\nSEE_MATCH YY_RULE_SETUP\n").replace(b"\ndo_action:", b"\ndo_action: has_match = 0;")
    (FOLDER / "scanner.c").write_bytes(code)
    kinds = {b"1", *re.findall(rb"(?:\bR|GIVE_NUMBER\()(\d+)", scanner)}
    defines = [f"-DR{int(kind)}={int(kind)}" for kind in kinds]
    compiled = subprocess.run(["cc", "-w", *defines, "-I.", "-x", "c", DRIVER, "-o", "scanner"], cwd=FOLDER, capture_output=True)
    return done.stderr if compiled.returncode == 0 else None
