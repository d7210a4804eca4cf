/* race FILE...: prints each engine's name and its MB/s on the files, as lexers/src/measure.rs times them. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define LEXGEN_REENTRANT
#define LEXGEN_TOKEN(name) 258
#define YY_DECL static int yylex(void *yylval, c_scanner *yyscanner)
#include "c.h"
#include "consumers.h"

enum { ROUNDS = 21, BATCH = 4096, MOST_ITEMS = 1 << 24 };

typedef struct { unsigned char *text; size_t len; } File;
typedef uint64_t Run(unsigned char *text, size_t len);

uint16_t LIST_KINDS[MOST_ITEMS];
uint32_t LIST_STARTS[MOST_ITEMS], LIST_ENDS[MOST_ITEMS];
static int32_t kinds[MOST_ITEMS];
static lexgen_tables *tables;

Run flex_hashing, flex_branching, module_list, loaded_list;
size_t re2c_next(const unsigned char **span), re2c_b_next(const unsigned char **span), re2c_bg_next(const unsigned char **span);

#define OURS(name, consumer) static uint64_t name(unsigned char *text, size_t len) { \
    lexgen_lexer *lexer = lexgen_lexer_new(tables, (const char *)text, len); \
    consumer##_STATE; \
    for (lexgen_item item; lexgen_next(lexer, &item);) consumer##_TAKE(item.kind, item.start, item.end); \
    lexgen_lexer_free(lexer); \
    return sum; \
}
#define RE2C(name, next, consumer) static uint64_t name(unsigned char *text, size_t len) { \
    const unsigned char *span[2] = {text, text}; \
    consumer##_STATE; \
    for (size_t kind; (kind = next(span)) != SIZE_MAX;) consumer##_TAKE(kind, span[0] - text, span[1] - text); \
    return sum; \
}
#define CONSUMER(name, consumer) OURS(ours_##name, consumer) RE2C(re2c_##name, re2c_next, consumer) \
    RE2C(re2c_b_##name, re2c_b_next, consumer) RE2C(re2c_bg_##name, re2c_bg_next, consumer)

CONSUMER(hashing, HASHING)
CONSUMER(branching, BRANCHING)

static uint64_t fill(unsigned char *text, size_t len, size_t room) {
    lexgen_lexer *lexer = lexgen_lexer_new(tables, (const char *)text, len);
    size_t all = 0;
    for (size_t count = room; count == room; all += count) lexgen_fill(lexer, kinds, LIST_STARTS, LIST_ENDS, room, &count);
    lexgen_lexer_free(lexer);
    return all;
}

static uint64_t whole_list(unsigned char *text, size_t len) { return fill(text, len, MOST_ITEMS); }
static uint64_t batch_list(unsigned char *text, size_t len) { return fill(text, len, BATCH); }

/* It copies each token, and finds its line and column. */
static uint64_t yylex_count(unsigned char *text, size_t len) {
    static c_scanner scanner;
    uint64_t count = 0;
    for (c_scan_text(&scanner, (const char *)text, len); yylex(NULL, &scanner) != 0;) count++;
    return count;
}

#define ENGINE(name) {#name, name}
#define ENGINES(consumer) ENGINE(ours_##consumer), ENGINE(re2c_##consumer), ENGINE(re2c_b_##consumer), \
    ENGINE(re2c_bg_##consumer), ENGINE(flex_##consumer)
static struct { const char *name; Run *run; uint64_t sum; double times[ROUNDS]; } engines[] = {
    ENGINES(hashing), ENGINES(branching), ENGINE(whole_list), ENGINE(batch_list), ENGINE(module_list), ENGINE(loaded_list),
    ENGINE(yylex_count),
};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* With two NULs after it, for the peers. */
static File read_file(const char *path) {
    FILE *in = fopen(path, "rb");
    fseek(in, 0, SEEK_END);
    size_t len = ftell(in);
    File file = {calloc(len + 2, 1), len};
    rewind(in);
    if (fread(file.text, 1, len, in) != len) abort();
    fclose(in);
    return file;
}

int main(int argc, char **argv) {
    const size_t engine_count = sizeof engines / sizeof *engines;
    File *files = calloc(argc, sizeof *files);
    size_t bytes = 0;
    for (int at = 1; at < argc; at++) bytes += (files[at] = read_file(argv[at])).len;
    tables = c_tables_load(NULL);
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t index = 0; index < engine_count; index++) {
            double start = now();
            engines[index].sum = 0;
            for (int at = 1; at < argc; at++) engines[index].sum += engines[index].run(files[at].text, files[at].len);
            engines[index].times[round] = now() - start;
        }
    }
    for (size_t index = 0; index < engine_count; index++) {
        qsort(engines[index].times, ROUNDS, sizeof(double), by_size);
        printf("%s %f %llu\n", engines[index].name, bytes / engines[index].times[ROUNDS / 4] / 1e6, (unsigned long long)engines[index].sum);
    }
}
