"""seed.py TARGET FOLDER: writes starting inputs for a fuzz target, made from the project's specs."""
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
CASES = [json.loads(line) for path in ROOT.glob("tests/cases/*.jsonl") for line in path.read_bytes().splitlines()]
SPECS = [case["spec"] for case in CASES] + [path.read_text() for folder in ("specs", "fixtures", "modules") for path in ROOT.glob(f"tests/{folder}/**/*.ron")]


def tables() -> Iterator[bytes]:
    subprocess.run(["cargo", "build", "-q", "-p", "lexgen-cli"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        spec, built = Path(folder, "spec.ron"), Path(folder, "spec.lxt")
        for text in SPECS:
            spec.write_text(text)
            subprocess.run([ROOT / "target/debug/lexgen-cli", "build", spec, "-o", built], capture_output=True, check=True)
            yield built.read_bytes()


def seeds(target: str) -> Iterator[bytes]:
    if target == "spec":
        yield from (text.encode() for text in SPECS)
        own = '(name: "Own", files: {"a": "1.ron"}, rules: [(name: "A", regex: "a{a.digits}?"), (include: "a.main")])'
        yield from (f"{it}\f{text}".encode() for text in SPECS[::4] for it in (own, own.replace("{a.digits}", "")))
    elif target == "pattern":
        for case in CASES:
            yield from (f"{it}\0{case.get('input', '')}".encode() for it in re.findall('r"(.*?)"', case["spec"]))
    elif target == "tables":
        yield from tables()
    else:
        for path in ROOT.glob("grammars/samples/*"):
            yield from (bytes([choice, 201 if choice == 1 else 7, 255]) + path.read_bytes() for choice in range(12))


Path(sys.argv[2]).mkdir(parents=True, exist_ok=True)
for index, seed in enumerate(seeds(sys.argv[1])):
    Path(sys.argv[2], f"seed-{index}").write_bytes(seed)
