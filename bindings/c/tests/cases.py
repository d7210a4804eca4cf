"""cases.py CLI COMMAND...: runs every case through COMMAND, which is cases.c, in the current folder.

To those it adds a long text for two shipped grammars, so that lanes take part.
"""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
CLI, *COMMAND = sys.argv[1:]
Case = dict[str, Any]


def long_case(grammar: str, sample: str) -> Case:
    spec = ROOT / "grammars" / grammar
    text = (ROOT / "grammars/samples" / sample).read_bytes() + b"\xff\n"
    text *= 150_000 // len(text)
    lexed = subprocess.run([CLI, "lex", spec, "--format", "jsonl"], input=text, capture_output=True)
    items = [[row.get("kind"), row["start"], row["end"]] for row in map(json.loads, lexed.stdout.splitlines())]
    return {"name": grammar, "spec": spec.read_text(), "input_hex": text.hex(), "items": items}


def lay_out(case: Case, folder: Path) -> list[Path]:
    for name, text in {"spec.ron": case["spec"], **case.get("files", {})}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    (folder / "input").write_bytes(case["input"].encode() if "input" in case else bytes.fromhex(case["input_hex"]))
    subprocess.run([CLI, "build", folder / "spec.ron", "-o", folder / "spec.lxt"], check=True, capture_output=True)
    return [folder / "spec.lxt", folder / "input"]


files = [path for folder in ["tests/cases", "../shared/cases", "../shared/wanted"] for path in (ROOT / folder).rglob("*.jsonl")]
lines = dict.fromkeys(line for path in sorted(files) for line in path.read_bytes().splitlines())
cases = [*map(json.loads, lines), long_case("c.ron", "c.c"), long_case("php.ron", "php.php")]
paths = [path for number, case in enumerate(cases) for path in lay_out(case, Path(f"case{number}"))]
printed = subprocess.run([*COMMAND, *paths], check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
for case, line in zip(cases, printed, strict=True):
    assert line == "".join(f"{kind or '-'} {start} {end}," for kind, start, end in case["items"]), case["name"]
print(f"{len(cases)} cases pass through the C library")
