/* A scanner with most of what flex has. */
%{
#include "parser.h"
%}
%option stack case-insensitive
%x COMMENT STRING DIRECTIVE
%s ANGLED

/* No sign. */
DIGIT      [[:digit:]]
name-part  [a-z_]{+}[0-9]
CONSONANT  [a-z]{-}[aeiou]

%%
    /* Keywords come before names. */
if                  return IF;
"<="                |
\<>                 return COMPARISON;
[+*]                return yytext[0];
";"                 return ';';
^"#"                BEGIN(DIRECTIVE);
{DIGIT}+/".."       return RANGE_START;
{DIGIT}+            { yylval = atoi(yytext); return NUMBER; }
{CONSONANT}+$       return LAST_WORD;
[a-z]{name-part}*   return NAME;
"/*"                yy_push_state(COMMENT);
\"                  { BEGIN STRING; yymore(); }
"<"                 BEGIN(ANGLED);
<ANGLED>">"         BEGIN(0);
[ \t\n]+            /* nothing */

<COMMENT>{
    "/*"            yy_push_state(COMMENT);
    "*/"            yy_pop_state();
    .|\n            ;
    <<EOF>>         return OPEN_COMMENT;
}
<STRING>[^"]+       yymore();
<STRING>\"          { BEGIN(INITIAL); return TEXT; }
<DIRECTIVE>.*\n     { BEGIN(INITIAL); return LINE; }
<*>\033\xFF         return ESCAPE;
%%
int main(void) { return yylex(); }
