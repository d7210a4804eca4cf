/* The same parser serves both lexers. */
%{
#include <math.h>
#include <stdio.h>

int yylex(void);

static void yyerror(const char *message) {
    puts(message);
}
%}
%define api.value.type {double}
%token NUMBER POWER
%left '+' '-'
%left '*' '/'
%precedence NEGATION
%right POWER
%%
lines: %empty | lines line '\n' { yyerrok; };
line: %empty | sum { printf("%g\n", $1); } | error;
sum: NUMBER
   | sum '+' sum { $$ = $1 + $3; }
   | sum '-' sum { $$ = $1 - $3; }
   | sum '*' sum { $$ = $1 * $3; }
   | sum '/' sum { $$ = $1 / $3; }
   | sum POWER sum { $$ = pow($1, $3); }
   | '-' sum %prec NEGATION { $$ = -$2; }
   | '(' sum ')' { $$ = $2; };
%%
int main(void) {
    return yyparse();
}
