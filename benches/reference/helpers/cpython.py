"""Asks CPython about each input. The argument says which part of it:

tokenize   the module, for inputs that compile; else null
tokenizer  the compiler's own, up to its first error
blocks     the compiler: how deep each `x` stands in `if` blocks, or its error
"""
import ast
import io
import itertools
import json
import re
import sys
import tokenize
import warnings
from typing import Iterable, Iterator

Token = tuple[str, int, int]

HAS_PIECES = sys.version_info >= (3, 12)
SORTS = {
    "NAME": "Name", "ASYNC": "Name", "AWAIT": "Name", "NUMBER": "Number", "STRING": "String",
    "COMMENT": "Comment", "NEWLINE": "Newline", "NL": "IdleNewline", "INDENT": "Indent", "DEDENT": "Dedent",
    "FSTRING_START": "TextStart", "FSTRING_MIDDLE": "Text", "FSTRING_END": "TextEnd",
    "TSTRING_START": "TextStart", "TSTRING_MIDDLE": "Text", "TSTRING_END": "TextEnd",
}
# The tokenizer passes these on for the parser to refuse.
STRAY = {b"<>", b"$", b"?", b"`"} | (set() if HAS_PIECES else {b"!"})
WORD_AFTER_NUMBER = re.compile(r"[0-9][\w.]*(and|else|for|not|or)[^\0-\x7F]")
T_STRING = re.compile(rb"(?i)(t|tr|rt)['\"]")
MALFORMED_NAME = re.compile(rb"\\N\{(?![^'\"{}\\\r\n]*\})")
# Errors that are not ours to find.
KNOWN_ERRORS = re.compile("unmatched|does not match|nested|null bytes|EOF in multi-line statement|never closed")


class Source:
    """A text with its line ends translated, as the compiler has them."""

    def __init__(self, text: str) -> None:
        body = text.removeprefix("\ufeff")
        lines = io.StringIO(body, newline="").readlines()
        self.lines = [re.sub(r"\r\n?", "\n", line) for line in lines]
        mark_len = len(text.encode()) - len(body.encode())
        self.starts = list(itertools.accumulate((len(line.encode()) for line in lines), initial=mark_len))

    def offset(self, row: int, column: int, counts_bytes: bool) -> int:
        if row > len(self.lines):
            return self.starts[-1]
        line = self.lines[row - 1]
        before = line.encode()[:column] if counts_bytes else line[:column].encode()
        return self.starts[row] if before.endswith(b"\n") else self.starts[row - 1] + len(before)

    def label(self, token: tokenize.TokenInfo, counts_bytes: bool = False) -> Token:
        sort = SORTS.get(tokenize.tok_name[token.type], "Punctuation")
        return sort, self.offset(*token.start, counts_bytes), self.offset(*token.end, counts_bytes)


def with_whole_text(tokens: list[Token]) -> Iterator[Token]:
    """An f-string's text is all that lies between the tokens around it."""
    last_end, in_text = 0, False
    for sort, start, end in tokens:
        if sort != "Text":
            if in_text and start > last_end:
                yield "Text", last_end, start
            yield sort, start, end
            last_end = end
        in_text = sort == "Text"


def with_whole_names(source: Source, tokens: Iterable[tokenize.TokenInfo]) -> list[Token]:
    """Before 3.12 the module takes names to be `\\w+`, and so cuts some that the compiler reads whole."""
    labelled: list[Token] = []
    for token in tokens:
        sort, start, end = source.label(token)
        touches_name = labelled and labelled[-1][0] == "Name" and labelled[-1][2] == start
        if touches_name and not token.string.isascii() and ("a" + token.string).isidentifier():
            labelled[-1] = ("Name", labelled[-1][1], end)
        elif token.type != tokenize.ENDMARKER and not (sort == "IdleNewline" and start == end):
            labelled.append((sort, start, end))
    return labelled


def by_module(text: str) -> dict | None:
    source = Source(text)
    try:
        ast.parse("".join(source.lines))
    except (SyntaxError, ValueError):
        return None
    # Around a backslash, the module's layout is not the compiler's.
    if re.search(r"(?m)^\s*\\\n|\\\n\s*#.*\Z", "".join(source.lines)):
        return None
    tokens = with_whole_names(source, tokenize.generate_tokens(iter(source.lines).__next__))
    # Before 3.12 it puts the last dedents before any blanks at the very end.
    last_dedents = len(list(itertools.takewhile(lambda token: token[0] == "Dedent", reversed(tokens))))
    tokens[len(tokens) - last_dedents :] = [("Dedent", source.starts[-1], source.starts[-1])] * last_dedents
    return {"tokens": list(with_whole_text(tokens)), "ending": "End"}


def by_tokenizer(text: str) -> dict:
    source = Source(text)
    argument = iter(source.lines).__next__ if HAS_PIECES else "".join(source.lines)
    tokens: list[Token] = []
    # Before 3.12, some errors only end the tokens.
    ending = "End" if HAS_PIECES else "EndOrError"
    try:
        for token in tokenize._generate_tokens_from_c_tokenizer(argument):
            if token.type != tokenize.ENDMARKER:
                tokens.append(source.label(token, counts_bytes=not HAS_PIECES))
    except (SyntaxError, ValueError, tokenize.TokenError) as error:
        ending = "Unknown" if KNOWN_ERRORS.search(str(error)) else "Error"
    if ending != "End" and WORD_AFTER_NUMBER.search(text):
        ending = "Unknown"
    count, early_ending = first_difference(text.encode(), tokens)
    return {"tokens": list(with_whole_text(tokens[:count])), "ending": early_ending or ending}


def first_difference(text: bytes, tokens: list[Token]) -> tuple[int, str | None]:
    """How many tokens come before a difference that the grammar lists, and how they then end."""
    # Each open brace, and each open f-string's start.
    opened: list[bytes] = []
    for index, (sort, start, end) in enumerate(tokens):
        own = text[start:end]
        is_in_spec = sort in ("Text", "TextEnd") and opened[-1] == b"{"
        if (sort == "Punctuation" and own in STRAY) or (sort == "TextEnd" and is_in_spec):
            return index, "Error"
        if sort == "Text" and is_in_spec and text[end - 1 : end + 1] == b"{{":
            return index, "Unknown"
        if sort == "TextStart" and MALFORMED_NAME.search(text, end, end + 400):
            return index, "Unknown"
        if sort == "Name" and HAS_PIECES and T_STRING.match(text, start):
            return index, "Unknown"
        if sort == "TextStart" or (sort == "Punctuation" and own == b"{"):
            opened.append(own)
        elif opened and (sort == "TextEnd" or (sort == "Punctuation" and own == b"}")):
            opened.pop()
    return len(tokens), None


def depths(block: list[ast.stmt], depth: int) -> Iterator[int]:
    for statement in block:
        if isinstance(statement, ast.If):
            yield from depths(statement.body, depth + 1)
        else:
            yield depth


def blocks(text: str) -> dict | str:
    try:
        return {"Depths": list(depths(ast.parse(text).body, 0))}
    except TabError:
        return "AmbiguousTabs"
    except IndentationError as error:
        return "InconsistentDedent" if "unindent does not match" in error.msg else "Misplaced"


warnings.simplefilter("ignore")
answer = {"tokenize": by_module, "tokenizer": by_tokenizer, "blocks": blocks}[sys.argv[1]]
while length := sys.stdin.buffer.readline():
    print(json.dumps(answer(sys.stdin.buffer.read(int(length)).decode())))
