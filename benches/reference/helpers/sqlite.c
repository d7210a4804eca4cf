/* Runs SQLite's own tokenizer, and allows for the differences that sql.ron lists. */
#include "sqlite3.c"

#include "frames.h"

static int is_word(const char *text, size_t len, const char *word) {
  return len == strlen(word) && sqlite3StrNICmp(text, word, len) == 0;
}

static const char *sort_of(int token, const char *text) {
  switch (token) {
    case TK_SPACE: return NULL;
    case TK_ILLEGAL: return "Error";
    case TK_COMMENT: return "Comment";
    case TK_STRING: return "String";
    case TK_BLOB: return "RawString";
    case TK_VARIABLE: return "MarkedName";
    case TK_INTEGER: case TK_FLOAT: case TK_QNUMBER: return "Number";
    case TK_ID: return IdChar(text[0]) ? "Name" : "MarkedName";
    default: return IdChar(text[0]) ? "Keyword" : "Punctuation";
  }
}

/* Returns the length of the token that `text` starts with. */
static size_t read_token(const char *text, const char **sort) {
  int token;
  size_t len = sqlite3GetToken((const unsigned char *)text, &token);
  *sort = sort_of(token, text);
  if (token == TK_ILLEGAL && (text[0] == '[' || text[0] == ']')) {
    *sort = "Punctuation";
    return 1;
  }
  if (token == TK_ILLEGAL && len == 1 && text[0] == ':' && text[1] == ':') {
    *sort = "Punctuation";
    return 2;
  }
  if (is_word(text, len, "n") && text[1] == '\'') return 1 + read_token(text + 1, sort);
  if (is_word(text, len, "any") || is_word(text, len, "true") || is_word(text, len, "false")) {
    *sort = "Keyword";
  }
  return token == TK_COMMENT && text[0] == '-' ? strcspn(text, "\r\n") : len;
}

int main(void) {
  char *text;
  size_t len;
  while ((text = next_input(&len)) != NULL) {
    size_t start = 0;
    while (text[start] != 0) {
      const char *sort;
      size_t end = start + read_token(text + start, &sort);
      if (sort != NULL) print_token(sort, start, end);
      start = end;
    }
    print_ending(start == len ? "End" : "Unknown");
    free(text);
  }
  return 0;
}
