/* Runs PostgreSQL's own scanner, from libpg_query, and allows for the differences that postgres.ron lists. */
#include "pg_query.c"

#include "gramparse.h"

#undef printf
#include "frames.h"

/* For a word that is a keyword only in some places, either sort will do. */
static const char *sort_of(int token, const char *text) {
  switch (token) {
    case SQL_COMMENT: case C_COMMENT: return "Comment";
    case SCONST: case USCONST: return "String";
    case BCONST: case XCONST: return "RawString";
    case ICONST: case FCONST: return "Number";
    case PARAM: case UIDENT: return "MarkedName";
    case IDENT: return text[0] == '"' ? "MarkedName" : "Name";
#define PG_KEYWORD(word, name, category, label) \
    case name: return category >= TYPE_FUNC_NAME_KEYWORD ? "Keyword" : "Text";
#include "parser/kwlist.h"
    default: return token > 255 || strchr(",()[].;:+-*/%^<>=", token) ? "Punctuation" : NULL;
  }
}

static int spans_matches(int token) {
  return token == SCONST || token == USCONST || token == BCONST || token == XCONST || token == IDENT ||
         token == UIDENT || token == C_COMMENT;
}

static int is_mark(const char *text) {
  return strncmp(text, "\xEF\xBB\xBF", 3) == 0;
}

/* Prints the tokens from `base` on, and returns how they ended. It throws at an error. */
static const char *print_tokens(const char *text, size_t base) {
  core_yy_extra_type extra;
  core_yyscan_t scanner = scanner_init(text + base, &extra, &ScanKeywords, ScanKeywordTokens);
  extra.return_comments = true;
  int prefix = 0;
  for (;;) {
    core_YYSTYPE value;
    YYLTYPE start;
    int token = core_yylex(&value, &start, scanner);
    if (token == 0) return "End";
    /* flex keeps a NUL after its last match. */
    int end = spans_matches(token) ? extra.yyllocend : start + strlen(extra.scanbuf + start);
    const char *sort = sort_of(token, text + base + start);
    if (sort == NULL) return "Error";
    if (is_mark(text + base + start)) return "Unknown";
    int is_prefix = token == NCHAR && end == start + 1;
    if (!is_prefix) print_token(sort, base + start - prefix, base + end);
    prefix = is_prefix;
  }
}

static int is_unchecked(const char *message) {
  return strstr(message, "Unicode") || strstr(message, "byte sequence") || strstr(message, " too l");
}

int main(void) {
  char *text;
  size_t len;
  while ((text = next_input(&len)) != NULL) {
    MemoryContext context = pg_query_enter_memory_context();
    const char *volatile ending;
    PG_TRY();
    {
      size_t base = is_mark(text) ? 3 : 0;
      /* PostgreSQL takes no text with a NUL in it. */
      ending = strlen(text) < len ? "Unknown" : print_tokens(text, base);
    }
    PG_CATCH();
    {
      MemoryContextSwitchTo(context);
      ending = is_unchecked(CopyErrorData()->message) ? "Unknown" : "Error";
      FlushErrorState();
    }
    PG_END_TRY();
    print_ending(ending);
    pg_query_exit_memory_context(context);
    free(text);
  }
  return 0;
}
