/* What the helpers in C share: reading inputs, and printing tokens. */
#include <stdio.h>
#include <stdlib.h>

static int tokens_printed;

/* The next input with a NUL after it, or NULL. It begins that input's answer. */
static char *next_input(size_t *len) {
  if (scanf("%zu", len) != 1 || getchar() != '\n') return NULL;
  char *text = calloc(*len + 1, 1);
  if (text == NULL || fread(text, 1, *len, stdin) != *len) exit(1);
  printf("{\"tokens\":[");
  tokens_printed = 0;
  return text;
}

static void print_token(const char *sort, size_t start, size_t end) {
  printf("%s[\"%s\",%zu,%zu]", tokens_printed++ ? "," : "", sort, start, end);
}

static void print_ending(const char *ending) {
  printf("],\"ending\":\"%s\"}\n", ending);
}
