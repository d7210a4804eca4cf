/* Each function of lexgen.h, as it is meant to be called and as it is not. It is C++ too. */
#include <pthread.h>

#include "check.h"
#include "json.h"
#include "words.h"

static lexgen_tables *words;

static lexgen_lexer *lexer_of(const char *text) {
    return lexgen_lexer_new(words, text, strlen(text));
}

static bool gives(lexgen_lexer *lexer, int32_t kind, size_t start, size_t end) {
    lexgen_item item;
    return lexgen_next(lexer, &item) && item.kind == kind && item.start == start && item.end == end;
}

static void names_and_numbers_agree(void) {
    CHECK(lexgen_kind_count(words) == WORDS_KIND_COUNT && lexgen_mode_count(words) == WORDS_MODE_COUNT);
    CHECK(lexgen_kind_named(words, "Digit") == WORDS_Digit && lexgen_kind_named(words, "digit") == -1);
    CHECK(lexgen_kind_named(words, "KIND_COUNT") == WORDS_KIND_COUNT_ && WORDS_MODE_main_ == 0);
    CHECK(!strcmp(lexgen_kind_name(words, WORDS_Text), "Text"));
    CHECK(!strcmp(lexgen_kind_name(words, LEXGEN_AS_SKIPPED(WORDS_Note)), "Note"));
    CHECK(lexgen_mode_named(words, "digits") == WORDS_MODE_digits && lexgen_mode_named(words, "") == -1);
    CHECK(!strcmp(lexgen_mode_name(words, 0), "main"));
}

static void two_headers_meet_and_a_lexer_outlives_its_tables(void) {
    lexgen_tables *json = json_tables_load(NULL);
    lexgen_lexer *lexer = lexgen_lexer_new(json, " 12", 3);
    lexgen_tables_free(json);
    CHECK(gives(lexer, JSON_Number, 1, 3));
    lexgen_lexer_free(lexer);
}

static void a_lexer_is_steered(void) {
    lexgen_lexer *lexer = lexer_of("12é b");
    CHECK(lexgen_pop_mode(lexer) == LEXGEN_NOTHING_TO_POP);
    CHECK(lexgen_push_mode(lexer, WORDS_MODE_digits) == LEXGEN_OK && gives(lexer, WORDS_Digit, 0, 1));
    CHECK(lexgen_mode(lexer) == WORDS_MODE_digits && lexgen_offset(lexer) == 1);
    CHECK(lexgen_pop_mode(lexer) == LEXGEN_OK && gives(lexer, LEXGEN_ERROR, 1, 2));
    CHECK(lexgen_seek(lexer, 3) == LEXGEN_BAD_OFFSET && lexgen_seek(lexer, SIZE_MAX) == LEXGEN_BAD_OFFSET);
    CHECK(lexgen_seek(lexer, 4) == LEXGEN_OK && gives(lexer, WORDS_Word, 5, 6));
    CHECK(lexgen_switch_mode(lexer, WORDS_MODE_digits) == LEXGEN_OK && lexgen_seek(lexer, 1) == LEXGEN_OK);
    CHECK(gives(lexer, WORDS_Digit, 1, 2));
    for (int depth = 0; depth < 255; depth++) CHECK(lexgen_push_mode(lexer, 0) == LEXGEN_OK);
    CHECK(lexgen_push_mode(lexer, 0) == LEXGEN_TOO_DEEP);
    lexgen_lexer_free(lexer);
}

static void skipped_text_is_told_from_tokens(void) {
    lexgen_lexer *lexer = lexgen_lexer_new_with_skipped(words, "a #b", 4);
    CHECK(gives(lexer, WORDS_Word, 0, 1) && gives(lexer, LEXGEN_SKIPPED, 1, 2));
    CHECK(gives(lexer, LEXGEN_AS_SKIPPED(WORDS_Note), 2, 4));
    lexgen_lexer_free(lexer);
}

static void an_error_is_placed_and_reported(void) {
    lexgen_lexer *lexer = lexer_of("\n𐐀 \"oh");
    lexgen_item word, error;
    lexgen_position at;
    CHECK(lexgen_next(lexer, &word) && lexgen_next(lexer, &error) && lexgen_next(lexer, &word));
    CHECK(says(lexgen_message(lexer, &error), "this string is never closed"));
    CHECK(says(lexgen_report(lexer, &error, "a.txt"), "a.txt:2:3"));
    CHECK(says(lexgen_report(lexer, &error, NULL), "input:2:3"));
    CHECK(!lexgen_message(lexer, &word) && !lexgen_report(lexer, &word, NULL));
    CHECK(lexgen_locate(lexer, error.start, &at) == LEXGEN_OK);
    CHECK(at.line == 2 && at.column == 3 && at.byte_column == 6 && at.utf16_column == 4);
    CHECK(lexgen_locate(lexer, 99, &at) == LEXGEN_BAD_OFFSET);
    lexgen_lexer_free(lexer);
}

static void offsets_are_recounted(void) {
    lexgen_lexer *lexer = lexer_of("é 𐐀 a");
    for (int32_t unit = LEXGEN_CHARACTERS; unit <= LEXGEN_UTF16_UNITS; unit++) {
        uint32_t starts[] = {3, 8, 0}, ends[] = {7, 9, 2}, wide = unit == LEXGEN_UTF16_UNITS, far = 10;
        CHECK(lexgen_recount(lexer, unit, starts, ends, 3) == LEXGEN_OK);
        CHECK(starts[0] == 2 && ends[0] == 3 + wide && starts[1] == 4 + wide && starts[2] == 0 && ends[2] == 1);
        CHECK(lexgen_recount(lexer, unit, starts, &far, 1) == LEXGEN_BAD_OFFSET && starts[0] == 2);
        CHECK(lexgen_recount(lexer, 0, starts, ends, 1) == LEXGEN_BAD_ID);
    }
    lexgen_lexer_free(lexer);
}

static void a_stream_is_steered_and_has_a_limit(void) {
    lexgen_stream *stream = lexgen_stream_new(words, 16);
    lexgen_item item;
    lexgen_position at;
    size_t taken;
    CHECK(lexgen_stream_push_mode(stream, WORDS_MODE_digits) == LEXGEN_OK);
    CHECK(lexgen_stream_push(stream, "1\n?ab", 5, &taken) == LEXGEN_OK && taken == 5);
    CHECK(lexgen_stream_next(stream, &item) && item.kind == WORDS_Digit && lexgen_stream_offset(stream) == 1);
    CHECK(lexgen_stream_pop_mode(stream) == LEXGEN_OK && lexgen_stream_mode(stream) == 0);
    CHECK(lexgen_stream_next(stream, &item) && says(lexgen_stream_message(stream, &item), "unexpected `?`"));
    CHECK(lexgen_stream_locate(stream, item.start, &at) == LEXGEN_OK && at.line == 2 && at.column == 1);
    CHECK(lexgen_stream_locate(stream, 99, &at) == LEXGEN_BAD_OFFSET);
    CHECK(lexgen_stream_switch_mode(stream, 0) == LEXGEN_OK && !lexgen_stream_next(stream, &item));
    CHECK(lexgen_stream_push(stream, "cdefghijklmnopqrstuvwxyz", 24, &taken) == LEXGEN_OK && taken == 14);
    CHECK(!lexgen_stream_next(stream, &item) && lexgen_stream_push(stream, "q", 1, &taken) == LEXGEN_TOO_LONG);
    CHECK(lexgen_stream_finish(stream) == LEXGEN_OK && lexgen_stream_next(stream, &item) && item.end == 19);
    CHECK(lexgen_stream_push(stream, "q", 1, &taken) == LEXGEN_FINISHED);
    item.end = SIZE_MAX;
    CHECK(!lexgen_stream_text(stream, &item));
    lexgen_stream_free(stream);
}

static void bad_ids_are_refused(void) {
    const int32_t ids[] = {-1, -2, WORDS_KIND_COUNT, 256, 65536, INT32_MAX, INT32_MIN};
    lexgen_lexer *lexer = lexer_of("");
    lexgen_stream *stream = lexgen_stream_new(words, 0);
    for (size_t at = 0; at < sizeof ids / sizeof *ids; at++) {
        CHECK(!lexgen_kind_name(words, ids[at]) && !lexgen_mode_name(words, ids[at]));
        CHECK(lexgen_switch_mode(lexer, ids[at]) == LEXGEN_BAD_ID && lexgen_push_mode(lexer, ids[at]) == LEXGEN_BAD_ID);
        CHECK(lexgen_stream_switch_mode(stream, ids[at]) == LEXGEN_BAD_ID && lexgen_status_text(ids[at]));
    }
    lexgen_lexer_free(lexer);
    lexgen_stream_free(stream);
}

static void null_pointers_are_refused(void) {
    lexgen_lexer *lexer = lexgen_lexer_new(words, NULL, 0);
    lexgen_stream *stream = lexgen_stream_new(words, 0);
    lexgen_item item = {0, 0, 0};
    lexgen_position at;
    size_t count;
    int32_t kind;
    uint32_t start, end;
    char *error;
    const lexgen_status statuses[] = {
        lexgen_fill(NULL, &kind, &start, &end, 1, &count), lexgen_fill(lexer, NULL, &start, &end, 1, &count),
        lexgen_fill(lexer, &kind, &start, NULL, 1, &count), lexgen_fill(lexer, &kind, &start, &end, 1, NULL),
        lexgen_recount(NULL, 1, NULL, NULL, 0), lexgen_recount(lexer, 1, NULL, NULL, 1), lexgen_seek(NULL, 0),
        lexgen_switch_mode(NULL, 0), lexgen_push_mode(NULL, 0), lexgen_pop_mode(NULL), lexgen_locate(NULL, 0, &at),
        lexgen_locate(lexer, 0, NULL), lexgen_stream_push(NULL, "", 0, &count), lexgen_stream_finish(NULL),
        lexgen_stream_push(stream, NULL, 1, &count), lexgen_stream_push(stream, "a", 1, NULL),
        lexgen_stream_locate(NULL, 0, &at), lexgen_stream_locate(stream, 0, NULL), lexgen_stream_pop_mode(NULL),
        lexgen_stream_switch_mode(NULL, 0), lexgen_stream_push_mode(NULL, 0),
    };
    for (size_t index = 0; index < sizeof statuses / sizeof *statuses; index++) CHECK(statuses[index] == LEXGEN_NULL);
    CHECK(!lexgen_tables_load(NULL, 1, &error) && says(error, lexgen_status_text(LEXGEN_NULL)));
    CHECK(lexgen_kind_count(NULL) == -1 && lexgen_mode_count(NULL) == -1);
    CHECK(!lexgen_kind_name(NULL, 0) && lexgen_kind_named(NULL, "Word") == -1 && lexgen_kind_named(words, NULL) == -1);
    CHECK(!lexgen_mode_name(NULL, 0) && lexgen_mode_named(NULL, "main") == -1 && lexgen_mode_named(words, NULL) == -1);
    CHECK(!lexgen_lexer_new(NULL, "", 0) && !lexgen_lexer_new(words, NULL, 1) && !lexgen_lexer_new(words, "", SIZE_MAX));
    CHECK(!lexgen_lexer_new_with_skipped(NULL, "", 0) && !lexgen_stream_new(NULL, 0));
    CHECK(!lexgen_next(lexer, &item) && item.kind == 0 && !lexgen_next(lexer, NULL));
    CHECK(!lexgen_next(NULL, &item) && item.kind == LEXGEN_ERROR);
    CHECK(!lexgen_stream_next(NULL, &item) && !lexgen_stream_next(stream, NULL));
    CHECK(lexgen_offset(NULL) == SIZE_MAX && lexgen_stream_offset(NULL) == SIZE_MAX);
    CHECK(lexgen_mode(NULL) == -1 && lexgen_stream_mode(NULL) == -1);
    CHECK(!lexgen_message(NULL, &item) && !lexgen_message(lexer, NULL) && !lexgen_report(NULL, NULL, NULL));
    CHECK(!lexgen_stream_message(NULL, &item) && !lexgen_stream_text(NULL, &item) && !lexgen_stream_text(stream, NULL));
    CHECK(lexgen_fill(lexer, NULL, NULL, NULL, 0, &count) == LEXGEN_OK && count == 0);
    lexgen_tables_free(NULL), lexgen_lexer_free(NULL), lexgen_stream_free(NULL), lexgen_string_free(NULL);
    lexgen_lexer_free(lexer);
    lexgen_stream_free(stream);
}

static void damaged_tables_are_refused(void) {
    unsigned char *copy = (unsigned char *)malloc(sizeof json_lxt);
    char *error;
    for (size_t at = 0; at < sizeof json_lxt; at += 1 + at / 16) {
        memcpy(copy, json_lxt, sizeof json_lxt);
        CHECK(!lexgen_tables_load(copy, at, &error) && says(error, "table file"));
        copy[at] ^= 0x40;
        CHECK(!lexgen_tables_load(copy, sizeof json_lxt, &error) && says(error, "table"));
    }
    lexgen_tables_free(json_tables_load(&error));
    CHECK(!error);
    free(copy);
}

static void *lex_some(void *unused) {
    for (int round = 0; round < 50; round++) an_error_is_placed_and_reported();
    return unused;
}

static void threads_share_tables(void) {
    pthread_t threads[4];
    for (int at = 0; at < 4; at++) CHECK(pthread_create(&threads[at], NULL, lex_some, NULL) == 0);
    for (int at = 0; at < 4; at++) pthread_join(threads[at], NULL);
}

int main(void) {
    words = words_tables_load(NULL);
    names_and_numbers_agree();
    two_headers_meet_and_a_lexer_outlives_its_tables();
    a_lexer_is_steered();
    skipped_text_is_told_from_tokens();
    an_error_is_placed_and_reported();
    offsets_are_recounted();
    a_stream_is_steered_and_has_a_limit();
    bad_ids_are_refused();
    null_pointers_are_refused();
    damaged_tables_are_refused();
    threads_share_tables();
    lexgen_tables_free(words);
    return 0;
}
