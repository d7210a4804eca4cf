
/* NUL ends the text. `TOKEN` and `END` say what becomes of a match, where its kind is a constant. */
@HEAD@
    const unsigned char *start, *marker, *context;
token:
    start = cursor;
    /*!re2c
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    re2c:define:YYCTXMARKER = context;

@RULES@
    [\x00] { END; }
    * { TOKEN(ERROR_KIND); }
    */
}
#undef TOKEN
#undef END
#undef KEPT
