"""Imports random flex scanners, and compares each with flex: `check_random.py [COUNT [SEED]]`."""
import sys
from random import Random

from common import Tally, compare
from flex_peer import FOLDER, build

CHARACTERS = ["a", "b", "c", "A", "B", "0", "-", "]", "<", ">", "^", "$", "#", "&", "~", "%", "'"]
ESCAPES = [r"\n", r"\t", r"\<", r"\d", r"\b", r"\141", r"\x62", r"\xFF", r"\\", r"\"", r"\ ", r"\.", "\xe9"]
CLASS_ITEMS = ["a", "b", "A", "a-c", "A-b", "0-Z", "[", "^", ".", '"', " ", "&&", "--a", r"\]", r"\n", r"\200-\377",
               "[:alpha:]", "[:upper:]", "[:^lower:]", "[:^digit:]", "[:space:]", "[:punct:]"]
ALPHABET = b"aaabbbcAB0d-]<>^$#&. \n\n\t\"\\[\x08\xe9\xff"
OPTIONS = {"case-insensitive": 0.3, "nonocaseless": 0.05, "NoCaseLess": 0.05, "lex-compat": 0.2, "posix-compat": 0.1, "nodefault": 0.15}
MACROS = """%{
#define GIVE(kind) return kind
#define GIVE_NUMBER(number) GIVE(R##number)
#define ONCE(...) do { __VA_ARGS__; } while (0)
#ifdef ELSEWHERE
#define ENTER(condition) BEGIN condition
#define EITHER ECHO
#else
#define ENTER(condition) ONCE(BEGIN(condition))
#define EITHER
#endif
static int column, Variable = R1;
%}"""
# Each with its share. Those that do not carry over are rare, since nothing is then compared.
HOOKS = {
    "YY_USER_INIT BEGIN(X)": 0.1,
    "YY_USER_INIT column = 1; ENTER(S)": 0.1,
    "YY_USER_INIT yy_push_state(X)": 0.01,
    "YY_USER_ACTION column += yyleng;": 0.1,
    "YY_USER_ACTION if (column++) BEGIN(S);": 0.01,
    "YY_USER_ACTION break;": 0.01,
    "YY_BREAK return R90;": 0.05,
    "YY_BREAK BEGIN(S); break;": 0.05,
    "YY_BREAK": 0.01,
    "ECHO": 0.05,
    "ECHO return R91": 0.05,
    "ECHO ONCE(ENTER(X))": 0.05,
    "yyterminate() return R92": 0.05,
}
PROLOGUES = {" int depth = 0;": 0.1, " BEGIN(X);": 0.01}
CONDITIONS = ["INITIAL", "S", "X"]


def byte_class(rng: Random) -> str:
    items = "".join(rng.choices(CLASS_ITEMS, k=rng.randint(1, 3)))
    return "[" + rng.choice(["", "", "^"]) + rng.choice(["", "", "", "]", "-"]) + items + rng.choice(["", "", "", "-"]) + "]"


def atom(rng: Random, depth: int, names: list[str]) -> str:
    choice = rng.randrange(14 if depth else 10)
    if choice < 4:
        return rng.choice(CHARACTERS[:3] if choice < 3 else CHARACTERS + ESCAPES)
    if choice == 4:
        return '"' + "".join(rng.choices(CHARACTERS + ESCAPES + [" ", "*", "{", "/"], k=rng.randint(1, 2))) + '"'
    if choice < 7:
        return byte_class(rng) + (rng.choice(["{-}", "{+}"]) + byte_class(rng) if rng.random() < 0.2 else "")
    if choice < 10:
        return "{" + rng.choice(names) + "}" if names and choice > 7 else "."
    inside = pattern(rng, depth - 1, names)
    return rng.choice(["({})", "({})", "(?i:{})", "(?-i:{})", "(?s:{})", "(?x: {} /* x */ )", "((?# x){})"]).format(inside)


def pattern(rng: Random, depth: int, names: list[str]) -> str:
    def sequence() -> str:
        counts = ["", "", "", "", "", "*", "+", "+", "?", "{2}", "{1,2}", "{2,}", "+?"]
        return "".join(atom(rng, depth, names) + rng.choice(counts) for _ in range(rng.choice([1, 1, 2, 3])))

    return "|".join(sequence() for _ in range(rng.choice([1, 1, 1, 2])))


def action(rng: Random, number: int) -> str:
    condition = rng.choice(CONDITIONS)
    steps = [f"BEGIN({condition});", f"ENTER({condition});", f"yy_push_state({condition});", "yy_pop_state();"]
    returns = [f" return R{number};", f" GIVE(R{number});", f" ONCE(GIVE_NUMBER({number}));"]
    unclear = [" return Variable;", " EITHER;"] * (rng.random() < 0.1)
    return "{ " + rng.choice([""] * 3 + steps) + rng.choice(returns * 2 + ["", " yymore();", " ECHO;"] + unclear) + " }"


def rule(rng: Random, number: int, names: list[str]) -> str:
    where = rng.choice(["", "", "", "<S>", "<X>", "<*>", "<INITIAL,X>"])
    if rng.random() < 0.05:
        return f"{where}<<EOF>> {{ return R{number}; }}"
    if rng.random() < 0.06:
        one_byte = rng.choice([".", r".|\n", byte_class(rng)])
        return f"<{rng.choice(CONDITIONS[1:])}>{one_byte} {{ yyless(0); BEGIN(INITIAL); }}"
    text = ("^" if rng.random() < 0.08 else "") + pattern(rng, 2, names)
    if rng.random() < 0.15:
        text += rng.choice(["$", "/" + atom(rng, 0, names), "/" + pattern(rng, 0, names)])
    shared = f"{where}{pattern(rng, 0, names)} |\n" if rng.random() < 0.1 else ""
    where += "\n" * (where != "" and rng.random() < 0.1)
    lines = f"{shared}{where}{text} {action(rng, number)}"
    return f"<S,X>{{\n{lines}\n}}" if number > 1 and rng.random() < 0.1 else lines


def some(rng: Random, shares: dict[str, float]) -> list[str]:
    return [item for item, share in shares.items() if rng.random() < share]


def scanner(rng: Random) -> bytes:
    lines = ["%s S", "%x X", MACROS] + [f"%option {option}" for option in some(rng, OPTIONS)]
    lines += [f" #define {hook}" for hook in some(rng, HOOKS)]
    names: list[str] = []
    for name in ["D", "d-2"][: rng.randrange(3)]:
        lines.append(f"{name} {pattern(rng, 1, names)}")
        names.append(name)
    lines += ["%%", *some(rng, PROLOGUES)] + [rule(rng, number, names) for number in range(1, rng.randint(2, 7))]
    return "\n".join(lines + [""]).encode("latin-1")


def main(count: int = 1000, seed: int = 1) -> int:
    rng = Random(seed)
    tally = Tally()
    for _ in range(count):
        text = scanner(rng)
        inputs = [bytes(rng.choices(ALPHABET, k=rng.randrange(60))) for _ in range(30)]
        warnings = build(text)
        if warnings is None or "dangerous trailing context" in warnings:
            continue
        tally.add(text.decode("latin-1"), compare(FOLDER, ["./scanner"], inputs))
    return tally.report("random flex scanners")


sys.exit(main(*map(int, sys.argv[1:])))
