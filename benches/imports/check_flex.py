"""Imports real flex scanners: those named, or else the examples that Debian's flex ships.

Each is then cut down to its patterns and changes of mode, and compared with flex on generated input.
flex itself says what the actions are, so the cutting owes nothing to the importer.
"""
import re
import subprocess
import sys
from pathlib import Path
from random import Random

from common import compare, import_file
from flex_peer import FOLDER, build

EXAMPLES = Path("/usr/share/doc/flex/examples")
ACTION = re.compile(r'(YY_RULE_SETUP|YY_STATE_EOF\(\w+\):)\n#line \d+ "real.l"\n(.*?)\n?\tYY_BREAK', re.S)
CHANGE = re.compile(r"BEGIN\W+(\w+)|yy_push_state\W+(\w+)|(yy_pop_state)")


def new_action(old: str, number: int, conditions: set[str]) -> str:
    """It keeps the first change of mode, whether or not that was on every path."""
    change = CHANGE.search(old)
    step = ""
    if change and change[3]:
        step = "yy_pop_state();"
    elif change and (change[1] or change[2]) in conditions:
        step = f"BEGIN({change[1]});" if change[1] else f"yy_push_state({change[2]});"
    return f"{{ {step} {'yymore();' if 'yymore' in old else f'return R{number};'} }}"


def without_top(definitions: str) -> str:
    while top := re.search(r"(?m)^%top\s*\{", definitions):
        end = top.end()
        while definitions.count("{", top.start(), end) > definitions.count("}", top.start(), end):
            end = definitions.index("}", end) + 1
        definitions = definitions[: top.start()] + definitions[end:]
    return definitions


def without_code(text: str) -> str:
    definitions, rules = re.split(r"(?m)^%%.*\n", text)[:2]
    options = re.findall(r"(?m)^%option.*\b(caseless|case-insensitive|lex-compat|posix-compat)", definitions)
    kept = "".join(f"%option {option}\n" for option in options)
    definitions = re.sub(r"(?ms)^%\{.*?^%\}|^/\*.*?\*/", "", without_top(definitions))
    definitions = re.sub(r"(?m)^([ \t]|%option).*\n", "", definitions)
    rules = re.sub(r"\A(\s*\n|[ \t].*\n)*", "", re.sub(r"(?ms)^[ \t]*%\{.*?%\}", "", rules))
    return f"{kept}{definitions}%%\n{rules}"


def cut_down(path: Path) -> str | None:
    """None if flex refuses the file."""
    text = path.read_bytes().decode("latin-1")
    (FOLDER / "real.l").write_bytes(path.read_bytes())
    generated = subprocess.run(["flex", "-t", "real.l"], cwd=FOLDER, capture_output=True)
    if generated.returncode != 0:
        return None
    code = generated.stdout.decode("latin-1")
    conditions = set(re.findall(r"case YY_STATE_EOF\((\w+)\)", code))
    # flex's line numbers can be off, but its actions come in the source's order.
    at = re.search(r"(?m)^%%", text).end()
    for number, (kind, old) in enumerate(ACTION.findall(code), 1):
        found = re.compile(rf"(?<=[ \t]){re.escape(old.strip())}[ \t]*$", re.M).search(text, at)
        if found and old.strip():
            new = new_action(old if kind == "YY_RULE_SETUP" else "", number, conditions)
            text = text[: found.start()] + new + text[found.end() :]
            at = found.start() + len(new)
    return without_code(text)


def inputs_for(text: bytes, rng: Random) -> list[bytes]:
    """Jumbles of the scanner's own words, quoted texts and signs."""
    rules = re.sub(rb"\{ [^\n]*\}(?=\n)", b"", text)
    pieces = re.findall(rb"\w+|[^\w\s]", rules) + re.findall(rb'"([^"\n]+)"', rules) * 4
    pieces = [piece.replace(b"\\", b"") or b"\\" for piece in pieces]
    pieces += [word + b"\n" for word in re.findall(rb"(\w+)\\n", rules)]
    pieces += [b" ", b"\n", b"1", b"0x", b".", b"'", b'"', b"\\", b"\xe9", b"\t"] * (len(pieces) // 20 + 1)
    return [b"".join(rng.choices(pieces, k=rng.randrange(80))) for _ in range(500)]


def main(paths: list[Path]) -> int:
    FOLDER.mkdir(parents=True, exist_ok=True)
    whole = total = failures = 0
    print("| Scanner | Rules | Whole | Tokens compared |\n| --- | --: | --: | --: |")
    for path in paths or sorted(it for it in EXAMPLES.rglob("*") if it.suffix in (".l", ".lex")):
        cut = cut_down(path)
        imported = import_file(path, FOLDER / "real.ron")
        if cut is None:
            print(f"| {path.name} | | | flex refuses it; the import exits with {imported.status} |")
            continue
        scanner = cut.encode("latin-1")
        verdict = compare(FOLDER, ["./scanner"], inputs_for(scanner, Random(1))) if build(scanner) is not None else None
        problem = "flex refuses it when cut down" if verdict is None else verdict.difference
        problem = problem or (imported.messages if imported.status > 1 else None)
        problem = problem or (verdict.imported.messages if verdict.imported.status > 1 else None)
        failures += problem is not None
        whole += imported.whole
        total += imported.total
        print(f"| {path.name} | {imported.total} | {imported.whole} | {problem or verdict.tokens or 'none: it has warnings when cut down'} |")
    print(f"\n{whole} of {total} rules, {whole / max(total, 1):.0%}, needed no person; {failures} scanners differ")
    return int(failures > 0 or total == 0)


sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
