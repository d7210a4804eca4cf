%option noyywrap nounput noinput
%{
#include <stdlib.h>
#include "calc.tab.h"
%}
%x COMMENT
DIGITS [0-9]+
%%
{DIGITS}(\.{DIGITS})?  { yylval = atof(yytext); return NUMBER; }
"**"                   return POWER;
[-+*/()\n]             return yytext[0];
[ \t\r]+               ;
"/*"                   BEGIN(COMMENT);
<COMMENT>"*/"          BEGIN(INITIAL);
<COMMENT>.|\n          ;
