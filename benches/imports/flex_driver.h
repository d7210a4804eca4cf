/* Runs the scanner in scanner.c over each file named, and prints what `lex --format jsonl` would. */
#include <setjmp.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *file;
static jmp_buf failure;
/* Whether the action under way is that of a pattern, and not of the end of the input. */
static int has_match;
static long steps;
static void print(const char *kind, int number);

#define YY_FATAL_ERROR(message) longjmp(failure, 1)
#define SEE_MATCH has_match = 1; if (++steps > 100000) longjmp(failure, 1);
#define ECHO print("Echo", 0)
#include "scanner.c"

static char text[1 << 16];
static size_t len;

static void print(const char *kind, int number) {
  long start = has_match ? yy_c_buf_p - text - yyleng : len;
  printf("{\"file\":\"%s\",\"kind\":\"%s%.0d\",\"start\":%ld,\"end\":%ld}\n", file, kind, number, start,
         has_match ? start + yyleng : start);
}

int main(int count, char **files) {
  for (int index = 1; index < count; index++) {
    /* A process for each file, since flex cannot reset all of its state. */
    if (fork() != 0) {
      wait(NULL);
      continue;
    }
    file = files[index];
    FILE *in = fopen(file, "rb");
    len = fread(text, 1, sizeof text - 2, in);
    fclose(in);
    text[len] = text[len + 1] = 0;
    yy_scan_buffer(text, len + 2);
    if (setjmp(failure) == 0) {
      /* At the end of the input, flex would return the same token for ever. */
      for (int kind; has_match = 0, (kind = yylex()) != 0 && (print("R", kind), has_match);) {}
    } else {
      printf("{\"file\":\"%s\"}\n", file);
    }
    return 0;
  }
  return 0;
}
