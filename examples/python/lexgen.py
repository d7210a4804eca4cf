"""lexgen from Python, through ctypes: `lexgen.py LIBRARY TABLES.lxt` prints the tokens of standard input."""
import ctypes
import sys
import weakref
from array import array
from collections.abc import Iterator
from ctypes import POINTER, byref, c_char_p, c_int32, c_size_t, c_void_p
from pathlib import Path

CHARACTERS = 1
ROOM = 4096
# The result and the parameters of each function, as lexgen.h has them.
SIGNATURES = {
    "lexgen_tables_load": (c_void_p, c_char_p, c_size_t, POINTER(c_char_p)),
    "lexgen_tables_free": (None, c_void_p),
    "lexgen_string_free": (None, c_char_p),
    "lexgen_status_text": (c_char_p, c_int32),
    "lexgen_kind_count": (c_int32, c_void_p),
    "lexgen_kind_name": (c_char_p, c_void_p, c_int32),
    "lexgen_lexer_new": (c_void_p, c_void_p, c_char_p, c_size_t),
    "lexgen_lexer_free": (None, c_void_p),
    "lexgen_fill": (c_int32, c_void_p, c_void_p, c_void_p, c_void_p, c_size_t, POINTER(c_size_t)),
    "lexgen_recount": (c_int32, c_void_p, c_int32, c_void_p, c_void_p, c_size_t),
}

# `None` for an error.
Kind = str | None


class Lexer:
    def __init__(self, library: str, lxt: bytes) -> None:
        self._c = ctypes.CDLL(library)
        for name, (result, *parameters) in SIGNATURES.items():
            function = getattr(self._c, name)
            function.restype, function.argtypes = result, parameters
        error = c_char_p()
        self._tables = self._c.lexgen_tables_load(lxt, len(lxt), byref(error))
        if not self._tables:
            reason = (error.value or b"").decode()
            self._c.lexgen_string_free(error)
            raise ValueError(reason)
        weakref.finalize(self, self._c.lexgen_tables_free, self._tables)
        kinds = range(self._c.lexgen_kind_count(self._tables))
        # An error's kind is -1, which is the last.
        self._names: list[Kind] = [self._c.lexgen_kind_name(self._tables, kind).decode() for kind in kinds] + [None]

    def tokens(self, text: str) -> Iterator[tuple[Kind, int, int]]:
        """Each item's kind, start and end. Its text is `text[start:end]`."""
        for kinds, starts, ends in self._batches(text, recounts=not text.isascii()):
            yield from zip(kinds, starts, ends)

    def kinds(self, text: str) -> Iterator[Kind]:
        """It is faster, since Python makes no numbers and no tuples."""
        for kinds, _, _ in self._batches(text, recounts=False):
            yield from kinds

    def _batches(self, text: str, recounts: bool) -> Iterator[tuple[list[Kind], array, array]]:
        # The lexer borrows these bytes, so they are held here until it is freed.
        encoded = text.encode(errors="surrogatepass")
        lexer = self._c.lexgen_lexer_new(self._tables, encoded, len(encoded))
        kinds, starts, ends = (array(code, [0]) * ROOM for code in "iII")
        places = [it.buffer_info()[0] for it in (kinds, starts, ends)]
        names, count = self._names, c_size_t(ROOM)
        try:
            while count.value == ROOM:
                self._check(self._c.lexgen_fill(lexer, *places, ROOM, byref(count)))
                if recounts:
                    self._check(self._c.lexgen_recount(lexer, CHARACTERS, *places[1:], count))
                yield [names[kind] for kind in kinds[: count.value]], starts, ends
        finally:
            self._c.lexgen_lexer_free(lexer)

    def _check(self, status: int) -> None:
        if status != 0:
            raise ValueError(self._c.lexgen_status_text(status).decode())


if __name__ == "__main__":
    source = sys.stdin.buffer.read().decode()
    for kind, start, end in Lexer(sys.argv[1], Path(sys.argv[2]).read_bytes()).tokens(source):
        print(f"{start}..{end} {kind or 'error'} {source[start:end]!r}")
