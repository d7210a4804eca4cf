%option noyywrap nounput noinput never-interactive batch 8bit
%x COMMENT
%{
#include <stddef.h>
#include <stdint.h>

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
.|\n return -1;
<<EOF>> return -1;
<COMMENT>"/*" depth++;
<COMMENT>"*/" { if (--depth == 0) { BEGIN(INITIAL); TOKEN(opener, COMMENT_KIND); } }
<COMMENT>[^*/]+|[*/] ;
%%
static void open_lexer(Lexer *lexer, unsigned char *text, size_t len) {
    lexer->buffer = yy_scan_buffer((char *)text, len + 2);
}

static void close_lexer(Lexer *lexer) {
    yy_delete_buffer(lexer->buffer);
}
