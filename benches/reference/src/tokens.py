"""For each file named, prints a line of JSON: its text and tokens, or null if it is not Python."""
import ast
import io
import itertools
import json
import sys
import tokenize
import warnings
from typing import Iterator

Token = tuple[str, int, int]


def tokens(text: str) -> Iterator[Token]:
    lines = io.StringIO(text, newline="").readlines()
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(row: int, column: int) -> int:
        return starts[row - 1] + len(lines[row - 1][:column].encode()) if row <= len(lines) else starts[-1]

    last: Token | None = None
    for token in tokenize.generate_tokens(iter(lines).__next__):
        name, start, end = tokenize.tok_name[token.type], offset(*token.start), offset(*token.end)
        if name == "ENDMARKER" or (name == "NL" and start == end):
            continue
        # `tokenize` takes names to be `\w+`, and so cuts some that the compiler reads whole.
        if last and last[0] == "NAME" and last[2] == start and not token.string.isascii() and ("a" + token.string).isidentifier():
            last = ("NAME", last[1], end)
            continue
        if last:
            yield last
        last = (name, start, end)
    if last:
        yield last


def lexed(path: str) -> tuple[str, list[Token]] | None:
    try:
        with open(path, "rb") as file:
            source = file.read()
        ast.parse(source)
        text = source.decode(tokenize.detect_encoding(io.BytesIO(source).readline)[0])
    except (SyntaxError, ValueError):
        return None
    return text, list(tokens(text))


if sys.version_info[:2] != (3, 11):
    sys.exit("python.ron follows Python 3.11, so `python3` must be that version")
warnings.simplefilter("ignore")
for argument in sys.argv[1:]:
    print(json.dumps(lexed(argument)))
