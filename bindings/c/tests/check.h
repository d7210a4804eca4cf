/* What the tests share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lexgen.h"

#define CHECK(condition) \
    do { if (!(condition)) { fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); exit(1); } } while (0)

/* Whether the string, which is then freed, has these words. */
static inline bool says(char *string, const char *words) {
    bool has_them = string && strstr(string, words);
    if (!has_them) fprintf(stderr, "it says: %s\n", string ? string : "nothing");
    lexgen_string_free(string);
    return has_them;
}
