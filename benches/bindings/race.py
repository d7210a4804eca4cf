"""Measures the C library on the benchmark's C files: from C, from Python, and its size."""
import json
import re
import shutil
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from operator import itemgetter
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILT = ROOT / "target/release"
WORK = HERE.parent / "target/bindings"
INCLUDE = f"-I{ROOT / 'bindings/c/include'}"
STATIC = [BUILT / "liblexgen.a", "-lpthread", "-ldl", "-lm"]
RE2C_BUILDS = {"re2c": [], "re2c_b": ["-b"], "re2c_bg": ["-b", "-g"]}
PYTHON_ROUNDS = 7

sys.dont_write_bytecode = True
sys.path.append(str(ROOT / "examples/python"))
from lexgen import Lexer


def run(*command: str | Path) -> str:
    return subprocess.run(command, cwd=WORK, check=True, stdout=subprocess.PIPE, text=True).stdout


def table(title: str, *headings: str) -> None:
    print(f"\n### {title}\n")
    row(*headings)
    row("---", *["--:"] * (len(headings) - 1))


def row(*cells: object) -> None:
    print("| " + " | ".join(f"{it:.2f}" if isinstance(it, float) else str(it) for it in cells) + " |", flush=True)


def build_race() -> None:
    for output in [["c.h", "--yylex"], ["c.lxt"], ["c.rs"]]:
        run(BUILT / "lexgen-cli", "build", "c.ron", "-o", *output)
    (WORK / "consumers.h").write_text((WORK / "c.re").read_text().split("/* NUL ends the text")[0])
    for name, flags in RE2C_BUILDS.items():
        run("re2c", *flags, "c.re", "-o", f"{name}.c")
    run("flex", "-Cfa", "-o", "flex.c", "c.l")
    for name in [*RE2C_BUILDS, "flex"]:
        # Under re2c the consumers are those of race.c, which call it for each token.
        owner = name if name == "flex" else f"unused_{name}"
        names = [f"-D{it}={owner}_{it.lower()}" for it in ["HASHING", "BRANCHING", "LISTING"]]
        run("cc", "-O2", "-w", "-c", *names, f"-DNEXT={name}_next", f"{name}.c")
    shutil.copy(HERE / "lists.rs.in", WORK / "lists.rs")
    core = f'lexgen-core = {{ path = {json.dumps(str(ROOT / "lexgen-core"))}, default-features = false, features = ["std"] }}'
    head = '[workspace]\n[package]\nname = "lists"\nedition = "2024"\n[lib]\npath = "lists.rs"\ncrate-type = ["cdylib"]'
    (WORK / "Cargo.toml").write_text(f"{head}\n[dependencies]\n{core}\n")
    run("cargo", "build", "--quiet", "--release", "--target-dir", "target")
    peers = [*(f"{name}.o" for name in [*RE2C_BUILDS, "flex"]), WORK / "target/release/liblists.so"]
    run("cc", "-O2", "-I.", INCLUDE, HERE / "race.c", *peers, *STATIC, "-o", "static")
    run("cc", "-O2", "-I.", INCLUDE, HERE / "race.c", *peers, f"-L{BUILT}", f"-Wl,-rpath,{BUILT}", "-llexgen", "-o", "shared")


def from_c(inputs: dict[str, list[Path]]) -> None:
    calls = [f"{consumer}, times {peer}" for consumer in ["Hashing", "Branching"] for peer in ["re2c", "flex"]]
    table("From C", "Input", "Hashing, MB/s", *calls, "Arrays, MB/s", "Times a module's list", "Times a loaded list", "4,096 at a time, times a module's list", "`yylex`, times flex")
    for library in ["static", "shared"]:
        for name, files in inputs.items():
            lines = [line.split() for line in run(WORK / library, *files).splitlines()]
            speeds = {engine: float(speed) for engine, speed, _ in lines}
            assert len({total for _, _, total in lines}) == 3, f"each consumer must get the same tokens: {lines}"
            over = lambda consumer, peers: speeds[f"ours_{consumer}"] / max(speeds[f"{it}_{consumer}"] for it in peers)
            ratios = [over(consumer, peers) for consumer in ["hashing", "branching"] for peers in [RE2C_BUILDS, ["flex"]]]
            lists = [speeds[f"{a}_list"] / speeds[f"{b}_list"] for a, b in [("whole", "module"), ("whole", "loaded"), ("batch", "module")]]
            row(f"{name}, {library}", round(speeds["ours_hashing"]), *ratios, round(speeds["whole_list"]), *lists, speeds["yylex_count"] / speeds["flex_hashing"])


def re_scanner() -> Callable[[str], Iterator[str]]:
    """The peers' rules, as `re` runs them best: blanks are part of the next match, and literals are looked up."""
    spec = (WORK / "c.ron").read_text()
    literals = {json.loads(text): name for name, text in re.findall(r'name: "(\w+)", literal: ("[^"]*")', spec)}
    signs = sorted((text for text in literals if len(text) > 1 and not text.isidentifier()), key=len, reverse=True)
    quoted = lambda quote: rf"(?:u8|[LuU])?{quote}(?:[^{quote}\\\r\n]++|\\(?s:.))*+{quote}"
    pattern = re.compile(
        r"(?:[ \t-\r]++|\\\n|/\*(?s:.*?)\*/|//(?:[^\\\n]++|\\\n?)*+)*+(?:"
        rf"(?P<String>{quoted(chr(34))})|(?P<CharConstant>{quoted(chr(39))})|(?P<Ident>[A-Za-z_$][A-Za-z0-9_$]*+)"
        r"|(?P<Number>\.?[0-9](?:[eEpP][+-]|'?[0-9A-Za-z_]|\.)*+)"
        rf"|(?P<Other>{'|'.join(map(re.escape, signs))}|.)|\Z)"
    )

    def kinds(text: str) -> Iterator[str]:
        for match in pattern.finditer(text):
            if group := match.lastgroup:
                yield literals.get(match[group], group)

    return kinds


def from_python(inputs: dict[str, list[Path]]) -> None:
    lexer = Lexer(str(BUILT / "liblexgen.so"), (WORK / "c.lxt").read_bytes())
    ways = [re_scanner(), lexer.kinds, lambda text: map(itemgetter(0), lexer.tokens(text))]
    table("Counting kinds in Python", "Input", "`re`, MB/s", "`kinds`, times `re`", "`tokens`, times `re`")
    for name, files in inputs.items():
        texts = [file.read_text() for file in files]
        times: list[list[float]] = [[] for _ in ways]
        for _ in range(PYTHON_ROUNDS):
            counts = []
            for way, own in zip(ways, times):
                start = time.perf_counter()
                counts.append([Counter(way(text)) for text in texts])
                own.append(time.perf_counter() - start)
            assert counts[0] == counts[1] == counts[2]
        theirs, *ours = [sorted(own)[PYTHON_ROUNDS // 4] for own in times]
        row(name, round(sum(map(len, texts)) / theirs / 1e6), *[theirs / it for it in ours])


def sizes() -> None:
    """Of the manual's first program."""
    program = (ROOT / "docs/c.md").read_text().split("```c\n")[1].split("```")[0]
    (WORK / "first.c").write_text(program)
    (WORK / "empty.c").write_text('#include <stdio.h>\nint main(void) { puts("no tokens"); }')
    run(BUILT / "lexgen-cli", "build", ROOT / "grammars/calc.ron", "-o", "calc.h")

    def size(*arguments: str | Path) -> int:
        run("cc", "-O2", "-s", INCLUDE, *arguments, "-o", "sized")
        return (WORK / "sized").stat().st_size

    table("What the C library adds to a stripped program", "Linked", "KB")
    for name, flags in [("Static, with `--gc-sections`", ["-Wl,--gc-sections"]), ("Static, without", [])]:
        row(name, round((size("first.c", *STATIC, *flags) - size("empty.c")) / 1000))
    run("strip", BUILT / "liblexgen.so", "-o", "sized")
    row("The shared library itself", round((WORK / "sized").stat().st_size / 1000))


shutil.rmtree(WORK / "inputs", ignore_errors=True)
WORK.mkdir(parents=True, exist_ok=True)
run(HERE.parent / "target/release/lexers", "c-files", WORK)
files_by_input = {folder.name: sorted(folder.iterdir()) for folder in sorted((WORK / "inputs").iterdir())}
build_race()
from_c(files_by_input)
from_python(files_by_input)
sizes()
