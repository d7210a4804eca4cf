/* It takes the place of flex's output. The action is the one that `import` left to a person. */
#include "calc.tab.h"

#define LEXGEN_ACTION(kind) if (kind == CALC_NUMBER) yylval = atof(yytext)
#include "calc.h"
