
/* The consumer is inside each action, where the kind is a constant. NUL ends the text. */
#undef TOKEN
#define TOKEN(kind) @CONSUMER@_TAKE(kind, start - text, cursor - text); goto token

uint64_t @CONSUMER@(unsigned char *text, size_t len) {
    const unsigned char *cursor = text, *start, *marker, *context;
    @CONSUMER@_STATE;
token:
    start = cursor;
    /*!re2c
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    re2c:define:YYCTXMARKER = context;

@RULES@
    [\x00] { return sum; }
    * { TOKEN(ERROR_KIND); }
    */
}
