/* The lexgen runtime, for C99 and C++. The manual's page is docs/c.md.
 *
 * Each function says who owns what, and which threads may call it:
 *   Any thread   Any number of threads at once.
 *   One thread   Any thread, but no two at once with the same lexer or stream.
 *
 * A null pointer, an unknown id or a bad offset gives the failure that the function names, and
 * changes nothing. A pointer that comes with a size of 0 may be null. If memory runs out, the
 * program aborts.
 *
 * Offsets count bytes from 0, and an end lies just past the last byte. Text need not end in a NUL,
 * and may hold NULs. Strings that lexgen returns are UTF-8, and end in a NUL.
 */
#ifndef LEXGEN_H
#define LEXGEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Results ---- */

typedef int32_t lexgen_status;
enum {
    LEXGEN_OK = 0,
    LEXGEN_NULL = 1,           /* A pointer is null. */
    LEXGEN_BAD_ID = 2,         /* There is no such mode or unit. */
    LEXGEN_BAD_OFFSET = 3,     /* It is out of range, or inside a character. */
    LEXGEN_TOO_DEEP = 4,       /* 255 modes are pushed. */
    LEXGEN_NOTHING_TO_POP = 5, /* No mode is pushed. */
    LEXGEN_TOO_LONG = 6,       /* The input is too long for the arrays, or a token for its stream. */
    LEXGEN_FINISHED = 7,       /* The stream takes no more input. */
    LEXGEN_FAULT = 8           /* A bug in lexgen. The lexer or stream can only be freed. */
};

/* A status in words. The string is static. Any thread. */
const char *lexgen_status_text(lexgen_status status);

/* Frees a string that is yours, which must be as long as it was. NULL is fine. Any thread. */
void lexgen_string_free(char *string);

/* A token, whose kind counts from 0; or an error; or skipped text. */
typedef struct { int32_t kind; size_t start, end; } lexgen_item;

enum {
    LEXGEN_ERROR = -1,  /* Lexing goes on after it. */
    LEXGEN_SKIPPED = -2 /* Skipped text whose rule has no name. */
};

/* The item's kind for skipped text whose rule has the name of this kind, and the other way round. */
#define LEXGEN_AS_SKIPPED(kind) (LEXGEN_SKIPPED - 1 - (kind))
#define LEXGEN_IS_SKIPPED(kind) ((kind) <= LEXGEN_SKIPPED)

/* All count from 1, and an LF ends a line. `column` counts characters. */
typedef struct { size_t line, column, byte_column, utf16_column; } lexgen_position;

/* ---- Tables: a compiled spec ---- */

typedef struct lexgen_tables lexgen_tables;

/* Loads the contents of a .lxt file, which it does not keep. The tables are yours. NULL if they are
 * refused. Unless `error` is NULL, it gets NULL or the reason, a string that is yours. Any thread. */
lexgen_tables *lexgen_tables_load(const void *lxt, size_t size, char **error);

/* Compiles the text of a spec, which it does not keep. The tables are yours. NULL if the spec has
 * errors. Unless `messages` is NULL, it gets NULL or the errors and warnings, a string that is yours.
 * Only a library built with the feature `compiler` has it. Any thread. */
lexgen_tables *lexgen_tables_compile(const char *spec, size_t size, char **messages);

/* The same for a spec in a file, which may name other files. The path is UTF-8. The tables and the
 * messages are yours. Any thread. */
lexgen_tables *lexgen_tables_compile_file(const char *path, char **messages);

/* Frees tables that are yours. Their lexers and streams go on working. NULL is fine. Any thread,
 * once no other is in a call that was given these tables. */
void lexgen_tables_free(lexgen_tables *tables);

/* How many kinds there are, or -1. It keeps nothing. Any thread. */
int32_t lexgen_kind_count(const lexgen_tables *tables);

/* The name of a kind, also as skipped text has it; or NULL. The tables own it. Any thread. */
const char *lexgen_kind_name(const lexgen_tables *tables, int32_t kind);

/* The kind with this name, or -1. It keeps nothing. Any thread. */
int32_t lexgen_kind_named(const lexgen_tables *tables, const char *name);

/* How many modes there are, or -1. Lexing starts in mode 0. It keeps nothing. Any thread. */
int32_t lexgen_mode_count(const lexgen_tables *tables);

/* The name of a mode, or NULL. The tables own it. Any thread. */
const char *lexgen_mode_name(const lexgen_tables *tables, int32_t mode);

/* The mode with this name, or -1. It keeps nothing. Any thread. */
int32_t lexgen_mode_named(const lexgen_tables *tables, const char *name);

/* ---- A lexer, over a whole text ---- */

typedef struct lexgen_lexer lexgen_lexer;

/* A lexer that is yours, or NULL. It borrows the text, which must stay as it is until the lexer is
 * freed. Any thread. */
lexgen_lexer *lexgen_lexer_new(const lexgen_tables *tables, const char *text, size_t size);

/* The same, but skipped text is an item too, so the items cover the text. It is yours, and borrows
 * the text. Any thread. */
lexgen_lexer *lexgen_lexer_new_with_skipped(const lexgen_tables *tables, const char *text, size_t size);

/* Frees a lexer that is yours. NULL is fine. One thread. */
void lexgen_lexer_free(lexgen_lexer *lexer);

/* Reads the next item. False at the end; and for a null pointer, when an item that is there gets the
 * kind LEXGEN_ERROR. A bug in lexgen gives one last error. It keeps nothing. One thread. */
bool lexgen_next(lexgen_lexer *lexer, lexgen_item *item);

/* Reads the next items into three arrays, each with `room` for so many. `count` gets how many there
 * are, which is less than `room` only at the end. Past them the arrays may hold anything. With room for
 * a few thousand, this is the fastest way to lex. LEXGEN_TOO_LONG if the text has 4 GiB or more.
 * The arrays must not overlap, and it keeps nothing. One thread. */
lexgen_status lexgen_fill(lexgen_lexer *lexer, int32_t *kinds, uint32_t *starts, uint32_t *ends,
                          size_t room, size_t *count);

enum { LEXGEN_CHARACTERS = 1, LEXGEN_UTF16_UNITS = 2 };

/* Turns the offsets of `count` items into ones that count a unit above, as the strings of Python and
 * of JavaScript do. The text is taken for UTF-8. It counts on from its last answer, so give the items in
 * order. The arrays must not overlap, and it keeps nothing. One thread. */
lexgen_status lexgen_recount(lexgen_lexer *lexer, int32_t unit, uint32_t *starts, uint32_t *ends,
                             size_t count);

/* Where the last item ended, or SIZE_MAX. It keeps nothing. One thread. */
size_t lexgen_offset(const lexgen_lexer *lexer);

/* Goes on from this offset, in the same mode. It keeps nothing. One thread. */
lexgen_status lexgen_seek(lexgen_lexer *lexer, size_t offset);

/* The mode of the next match, or -1. It keeps nothing. One thread. */
int32_t lexgen_mode(const lexgen_lexer *lexer);

/* As a rule's `Switch`, `Push` and `Pop`. Each keeps nothing. One thread. */
lexgen_status lexgen_switch_mode(lexgen_lexer *lexer, int32_t mode);
lexgen_status lexgen_push_mode(lexgen_lexer *lexer, int32_t mode);
lexgen_status lexgen_pop_mode(lexgen_lexer *lexer);

/* The line and column of an offset. It costs the distance from its last answer, and keeps nothing.
 * One thread. */
lexgen_status lexgen_locate(lexgen_lexer *lexer, size_t offset, lexgen_position *position);

/* What is wrong, in one line, as a string that is yours. `error` is the last that lexgen_next gave, or
 * any that the last lexgen_fill gave, with its offsets in bytes. NULL for another item. One thread. */
char *lexgen_message(const lexgen_lexer *lexer, const lexgen_item *error);

/* The same with `name:line:column`, and the line with the place marked, as a string that is yours. It
 * ends in a newline. `name` is what to call the text, and may be NULL. One thread. */
char *lexgen_report(lexgen_lexer *lexer, const lexgen_item *error, const char *name);

/* ---- A stream: a lexer that is given its input in chunks ----
 *
 * Push a chunk, take items until there are none, and push what was not taken. After the last chunk,
 * finish the stream and take the rest. The items do not depend on how the input is cut. Offsets count
 * from the start of the stream, and wrap at SIZE_MAX.
 */

typedef struct lexgen_stream lexgen_stream;

/* A stream that is yours, or NULL. One token with its lookahead may take `limit` bytes, or with 0,
 * 256 MiB. Any thread. */
lexgen_stream *lexgen_stream_new(const lexgen_tables *tables, size_t limit);

/* The same, but skipped text is an item too. It is yours. Any thread. */
lexgen_stream *lexgen_stream_new_with_skipped(const lexgen_tables *tables, size_t limit);

/* Frees a stream that is yours. NULL is fine. One thread. */
void lexgen_stream_free(lexgen_stream *stream);

/* Copies as much of the chunk as fits, and keeps nothing else. `taken` gets how much that is, which is
 * 0 only if the chunk is empty or items are waiting. LEXGEN_TOO_LONG if a token passes the limit.
 * One thread. */
lexgen_status lexgen_stream_push(lexgen_stream *stream, const char *chunk, size_t size, size_t *taken);

/* Says that the input has ended. It keeps nothing. One thread. */
lexgen_status lexgen_stream_finish(lexgen_stream *stream);

/* As lexgen_next, but false also if it takes more input to tell. It keeps nothing. One thread. */
bool lexgen_stream_next(lexgen_stream *stream, lexgen_item *item);

/* The bytes of an item, with no NUL after them; or NULL if they are gone. The stream owns them, and they
 * last until the next push. One thread. */
const char *lexgen_stream_text(lexgen_stream *stream, const lexgen_item *item);

/* How far the input has been matched, or SIZE_MAX. It keeps nothing. One thread. */
size_t lexgen_stream_offset(const lexgen_stream *stream);

/* The line and column of an offset in an item since the last push. It keeps nothing. One thread. */
lexgen_status lexgen_stream_locate(lexgen_stream *stream, size_t offset, lexgen_position *position);

/* What is wrong, in one line, as a string that is yours. `error` is the last since the last push.
 * NULL for another item. One thread. */
char *lexgen_stream_message(lexgen_stream *stream, const lexgen_item *error);

/* As for a lexer. Change the mode before any input, or just after taking an item. Each keeps nothing.
 * One thread. */
int32_t lexgen_stream_mode(const lexgen_stream *stream);
lexgen_status lexgen_stream_switch_mode(lexgen_stream *stream, int32_t mode);
lexgen_status lexgen_stream_push_mode(lexgen_stream *stream, int32_t mode);
lexgen_status lexgen_stream_pop_mode(lexgen_stream *stream);

#ifdef __wasm__
/* ---- Memory, for a host of WebAssembly ---- */

/* Memory that is yours, or NULL. Any thread. */
void *lexgen_allocate(size_t size);

/* Frees memory that is yours, given with its size. NULL is fine. Any thread. */
void lexgen_deallocate(void *memory, size_t size);
#endif

#ifdef __cplusplus
}
#endif

#endif
