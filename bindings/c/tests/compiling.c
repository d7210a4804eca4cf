/* compiling SPEC: the functions of the feature `compiler`. */
#include "check.h"

static lexgen_tables *compile(const char *spec, char **messages) {
    return lexgen_tables_compile(spec, strlen(spec), messages);
}

int main(int argc, char **argv) {
    char *messages;
    lexgen_tables *tables = compile("(name: \"A\", rules: [(name: \"A\", literal: \"a\")])", &messages);
    CHECK(argc == 2 && lexgen_kind_named(tables, "A") == 0 && !messages);
    lexgen_tables_free(tables);
    tables = compile("(name: \"A\", rules: [(name: \"A\", regex: \"a\"), (name: \"B\", regex: \"a\")])", &messages);
    CHECK(lexgen_kind_count(tables) == 2 && says(messages, "shadowed-rule"));
    lexgen_tables_free(tables);
    CHECK(!compile("(name: \"A\", rules: [(name: \"A\", regex: \"(\")])", &messages) && says(messages, "spec:1:"));
    CHECK(!lexgen_tables_compile(NULL, 1, &messages) && says(messages, "null"));

    tables = lexgen_tables_compile_file(argv[1], NULL);
    CHECK(lexgen_mode_named(tables, "digits") == 1);
    lexgen_tables_free(tables);
    CHECK(!lexgen_tables_compile_file("nowhere.ron", &messages) && says(messages, "nowhere.ron"));
    CHECK(!lexgen_tables_compile_file(NULL, &messages) && says(messages, "null"));
    return 0;
}
