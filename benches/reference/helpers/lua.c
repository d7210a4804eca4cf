/* Runs Lua's own lexer, up to its first error. It tells only where a token ends. */
#define _GNU_SOURCE
#include "lapi.c"
#include "lcode.c"
#include "lctype.c"
#include "ldebug.c"
#include "ldo.c"
#include "ldump.c"
#include "lfunc.c"
#include "lgc.c"
#include "llex.c"
#include "lmem.c"
#include "lobject.c"
#include "lopcodes.c"
#include "lparser.c"
#include "lstate.c"
#include "lstring.c"
#include "ltable.c"
#include "ltm.c"
#include "lundump.c"
#include "lvm.c"
#include "lzio.c"
#include "lauxlib.c"

#include "frames.h"

static const char *text;
static size_t len;

static const char *sort_of(int token) {
  if (token == TK_NAME) return "Name";
  if (token == TK_STRING) return "String";
  if (token == TK_INT || token == TK_FLT) return "Number";
  if (token >= FIRST_RESERVED) return token <= TK_WHILE ? "Keyword" : "Punctuation";
  return token != 0 && strchr("+-*/%^#&~|<>=(){}[];:,.", token) ? "Punctuation" : NULL;
}

/* As much as Lua's loader passes over: a whole byte-order mark, and a first line that starts with `#`. */
static size_t prologue_len(void) {
  if (text[0] == '\xEF' && strncmp(text, "\xEF\xBB\xBF", 3) != 0) return 0;
  FILE *file = fmemopen((void *)text, len + 1, "r");
  int next;
  skipcomment(file, &next);
  size_t read = ftell(file);
  fclose(file);
  return read - 1 < len ? read - 1 : len;
}

static int print_tokens(lua_State *L) {
  size_t start = prologue_len();
  LoadS source = {text + start, len - start};
  ZIO stream;
  static Mbuffer buffer;
  LexState lexer = {.buff = &buffer};
  luaZ_initbuffer(L, &buffer);
  luaZ_init(L, &stream, getS, &source);
  lua_newtable(L);
  lexer.h = hvalue(s2v(L->top.p - 1));
  luaX_setinput(L, &lexer, &stream, luaS_new(L, "input"), zgetc(&stream));
  for (luaX_next(&lexer); lexer.t.token != TK_EOS; luaX_next(&lexer)) {
    const char *sort = sort_of(lexer.t.token);
    if (sort == NULL) return luaL_error(L, "a stray character");
    size_t end = lexer.current == EOZ ? len : (size_t)(stream.p - text) - 1;
    print_token(sort, end, end);
  }
  return 0;
}

int main(void) {
  while ((text = next_input(&len)) != NULL) {
    lua_State *L = luaL_newstate();
    lua_gc(L, LUA_GCSTOP);
    lua_pushcfunction(L, print_tokens);
    print_ending(lua_pcall(L, 0, 0, 0) == LUA_OK ? "End" : "Error");
    lua_close(L);
    free((void *)text);
  }
  return 0;
}
