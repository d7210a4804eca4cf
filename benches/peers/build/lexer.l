%option noyywrap nounput noinput never-interactive batch 8bit
%x COMMENT
%{
typedef struct { const unsigned char *start, *end; YY_BUFFER_STATE buffer; } Lexer;

@DEFINITIONS@
#ifndef COMMENT_KIND
#define COMMENT_KIND -1
#endif
#define YY_DECL static int next(Lexer *lexer)
#define TOKEN(from, kind) { lexer->start = (void *)(from); lexer->end = (void *)(yytext + yyleng); return kind; }
static char *opener;
static int depth;
%}
%%
@RULES@
.|\n TOKEN(yytext, ERROR_KIND);
<<EOF>> return -1;
<COMMENT>"/*" depth++;
<COMMENT>"*/" { if (--depth == 0) { BEGIN(INITIAL); TOKEN(opener, COMMENT_KIND); } }
<COMMENT>[^*/]+|[*/] ;
%%
/* `text` ends with two more NULs. */
#define CONSUMER(name, state, take) uint64_t name(unsigned char *text, size_t len) { \
    Lexer lexer = { .buffer = yy_scan_buffer((char *)text, len + 2) }; \
    state; \
    for (int kind; (kind = next(&lexer)) >= 0;) take(kind, lexer.start - text, lexer.end - text); \
    yy_delete_buffer(lexer.buffer); \
    return sum; \
}

CONSUMER(HASHING, HASHING_STATE, HASHING_TAKE)
CONSUMER(BRANCHING, BRANCHING_STATE, BRANCHING_TAKE)
CONSUMER(LISTING, LISTING_STATE, LISTING_TAKE)
