/* cases TABLES INPUT [TABLES INPUT]...: prints the items of each input on a line, once all ways to lex it agree. */
#include "check.h"

typedef struct { char *bytes; size_t size; } Text;
typedef struct { lexgen_item *items; size_t count; } List;

/* It has no byte to spare, so valgrind sees any read past its end. */
static Text read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    Text text;
    CHECK(file && fseek(file, 0, SEEK_END) == 0);
    text.size = (size_t)ftell(file);
    text.bytes = malloc(text.size);
    rewind(file);
    CHECK(fread(text.bytes, 1, text.size, file) == text.size);
    fclose(file);
    return text;
}

/* Holds an item to the next of the list, unless it is skipped text. */
static void expect(List *rest, lexgen_item item) {
    if (LEXGEN_IS_SKIPPED(item.kind)) return;
    CHECK(rest->count > 0 && rest->items->kind == item.kind);
    CHECK(rest->items->start == item.start && rest->items->end == item.end);
    rest->items++;
    rest->count--;
}

static void check_arrays(lexgen_lexer *lexer, size_t room, List rest) {
    int32_t *kinds = malloc(room * sizeof *kinds);
    uint32_t *starts = malloc(room * sizeof *starts), *ends = malloc(room * sizeof *ends);
    for (size_t count = room; count == room;) {
        CHECK(lexgen_fill(lexer, kinds, starts, ends, room, &count) == LEXGEN_OK);
        for (size_t at = 0; at < count; at++) {
            lexgen_item item = {kinds[at], starts[at], ends[at]};
            expect(&rest, item);
            CHECK(item.kind != LEXGEN_ERROR || says(lexgen_report(lexer, &item, "case"), "case:"));
        }
    }
    CHECK(rest.count == 0);
    free(kinds), free(starts), free(ends);
    lexgen_lexer_free(lexer);
}

static void check_stream(lexgen_stream *stream, Text text, size_t chunk, List rest) {
    lexgen_item item;
    for (size_t done = 0, taken = 1; taken > 0; done += taken) {
        size_t size = text.size - done < chunk ? text.size - done : chunk;
        CHECK(lexgen_stream_push(stream, text.bytes + done, size, &taken) == LEXGEN_OK);
        CHECK(size > 0 || lexgen_stream_finish(stream) == LEXGEN_OK);
        while (lexgen_stream_next(stream, &item)) {
            expect(&rest, item);
            CHECK(!memcmp(lexgen_stream_text(stream, &item), text.bytes + item.start, item.end - item.start));
            CHECK(item.kind != LEXGEN_ERROR || says(lexgen_stream_message(stream, &item), ""));
        }
    }
    CHECK(rest.count == 0);
    lexgen_stream_free(stream);
}

static void check_cover(lexgen_lexer *lexer, size_t size, List rest) {
    size_t end = 0;
    for (lexgen_item item; lexgen_next(lexer, &item); end = item.end) {
        CHECK(item.start == end);
        expect(&rest, item);
    }
    CHECK(end == size && rest.count == 0);
    lexgen_lexer_free(lexer);
}

int main(int argc, char **argv) {
    for (int at = 1; at + 1 < argc; at += 2) {
        Text lxt = read_file(argv[at]), text = read_file(argv[at + 1]);
        lexgen_tables *tables = lexgen_tables_load(lxt.bytes, lxt.size, NULL);
        lexgen_lexer *lexer = lexgen_lexer_new(tables, text.bytes, text.size);
        List all = {NULL, 0};
        size_t room = 0;
        CHECK(lexer);
        free(lxt.bytes);
        for (lexgen_item item; lexgen_next(lexer, &item); all.items[all.count++] = item) {
            const char *name = lexgen_kind_name(tables, item.kind);
            if (all.count == room) all.items = realloc(all.items, (room = 2 * room + 8) * sizeof item);
            printf("%s %zu %zu,", name ? name : "-", item.start, item.end);
        }
        puts("");
        lexgen_lexer_free(lexer);
        check_cover(lexgen_lexer_new_with_skipped(tables, text.bytes, text.size), text.size, all);
        for (size_t size = 1; size < 5000; size *= 13) {
            check_arrays(lexgen_lexer_new(tables, text.bytes, text.size), size, all);
            check_arrays(lexgen_lexer_new_with_skipped(tables, text.bytes, text.size), size, all);
        }
        check_stream(lexgen_stream_new(tables, 0), text, 1 + text.size / 1000, all);
        check_stream(lexgen_stream_new_with_skipped(tables, 0), text, 4096, all);
        lexgen_tables_free(tables);
        free(all.items), free(text.bytes);
    }
    return 0;
}
