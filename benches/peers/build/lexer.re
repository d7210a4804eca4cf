#include <stddef.h>
#include <stdint.h>

typedef struct { const unsigned char *start, *end; } Lexer;

static inline void open_lexer(Lexer *lexer, unsigned char *text, size_t len) {
    lexer->start = lexer->end = text;
}

static inline void close_lexer(Lexer *lexer) {}

static inline const unsigned char *comment_end(const unsigned char *at) {
    for (int depth = 1; depth > 0 && *at; at++) {
        if (at[0] == '/' && at[1] == '*') depth++, at++;
        else if (at[0] == '*' && at[1] == '/') depth--, at++;
    }
    return at;
}

#define TOKEN(kind) lexer->start = start; lexer->end = cursor; return kind

static inline NEXT_ATTRIBUTE int next(Lexer *lexer) {
    const unsigned char *cursor = lexer->end, *start, *marker, *context;
token:
    start = cursor;
    /*!re2c
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    re2c:define:YYCTXMARKER = context;

@RULES@
    * { return -1; }
    */
}
