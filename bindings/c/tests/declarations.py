"""Prints the library's functions, structs and numbers as C, from its Rust source.

Compiled after lexgen.h, that is an error wherever the two differ. This fails by itself if either has a
function that the other lacks, or if a function's comment does not say which threads may call it.
"""
import re
from pathlib import Path

CRATE = Path(__file__).resolve().parents[1]
RUST = "".join(path.read_text() for path in sorted((CRATE / "src").glob("*.rs")))
HEADER = (CRATE / "include/lexgen.h").read_text()
PLAIN = {"": "void", "bool": "bool", "i32": "int32_t", "u32": "uint32_t", "usize": "size_t", "c_char": "char", "c_void": "void"}


def in_c(rust: str) -> str:
    if inner := re.fullmatch(r"Option<&mut (.*)>|Option<Box<(.*)>>|\*mut (.*)", rust):
        return in_c(inner[inner.lastindex or 0]) + " *"
    if inner := re.fullmatch(r"Option<&(.*)>|\*const (.*)", rust):
        return in_c(inner[inner.lastindex or 0]) + " const *"
    return PLAIN.get(rust, f"lexgen_{rust.lower()}")


def require(condition: str) -> None:
    print(f'_Static_assert({condition}, "");')


print('#define __wasm__ 1\n#include "lexgen.h"')
functions = re.findall(r'extern "C" fn (\w+)\((.*?)\)(?: -> ([^{]*))? \{', RUST, re.S)
for name, parameters, result in functions:
    types = [in_c(it.split(": ")[1].strip()) for it in parameters.split(",") if it.strip()]
    print(f"{in_c(result)} {name}({', '.join(types)});")

for name, body in re.findall(r"#\[repr\(C\)\]\npub struct (\w+) \{(.*?)\}", RUST, re.S):
    fields = re.findall(r"(\w+): (\w+)", body)
    print(f"struct {name} {{", *(f"{in_c(kind)} {field};" for field, kind in fields), "};")
    require(f"sizeof(struct {name}) == sizeof({in_c(name)})")
    for field, kind in fields:
        require(f"offsetof(struct {name}, {field}) == offsetof({in_c(name)}, {field})")
        require(f"_Generic((({in_c(name)} *)0)->{field}, {in_c(kind)}: 1, default: 0)")

numbers = re.findall(r"(?m)^    (\w+) = (\d+),$", RUST) + re.findall(r"pub const (\w+): i32 = (-?\d+);", RUST)
for name, value in numbers:
    require(f"LEXGEN_{re.sub('(?<=[a-z])(?=[A-Z])', '_', name).upper()} == {value}")
assert len(numbers) == len(re.findall(r"LEXGEN_\w+ = ", HEADER)), "the header has other numbers"

declared: set[str] = set()
for paragraph in HEADER.split("\n\n"):
    names = re.findall(r"(?m)^\w[\w *]*?\b(lexgen_\w+)\(", paragraph)
    prose = " ".join(paragraph.replace("\n *", " ").split())
    assert not names or re.search("(Any|One) thread", prose), f"{names} say nothing of threads"
    assert not names or re.search("yours|keeps? nothing|owns?|static", prose), f"{names} say nothing of owners"
    declared.update(names)
assert declared == {name for name, _, _ in functions}, declared ^ {name for name, _, _ in functions}
