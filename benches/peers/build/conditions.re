
/* As lexer.re. `KEPT` says whether the modes must last from call to call. */
@HEAD@
    const unsigned char *start, *marker;
    KEPT unsigned char mode = yycmain, pushed = 0, outer[256];
token:
    start = cursor;
    /*!re2c
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    re2c:define:YYGETCONDITION = "mode";
    re2c:define:YYGETCONDITION:naked = 1;

@RULES@
    <*> [\x00] { mode = yycmain; pushed = 0; END; }
    <*> * { TOKEN(ERROR_KIND); }
    */
}
#undef TOKEN
#undef END
#undef KEPT
