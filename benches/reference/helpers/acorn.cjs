// Runs acorn: its parser where that takes the input, since it knows where regexes are, and else
// its tokenizer, up to the first error.
const acorn = require("acorn");
const fs = require("fs");

const types = acorn.tokTypes;
const SORTS = new Map([
  [types.privateId, "MarkedName"],
  [types.num, "Number"],
  [types.string, "String"],
  [types.regexp, "Regex"],
]);
const OPENERS = new Map([
  [types.parenL, types.parenR],
  [types.braceL, types.braceR],
  [types.dollarBraceL, types.braceR],
]);

// These allow for the differences that javascript.ron lists.
const Lexer = acorn.Parser.extend((Parser) => class extends Parser {
  validateRegExpFlags() {}
  validateRegExpPattern() {}
  getTokenFromCode(code) {
    const inModule = this.inModule;
    this.inModule = true;
    const token = super.getTokenFromCode(code);
    this.inModule = inModule;
    return token;
  }
});
const KNOWN_ERRORS = /^(Invalid Unicode escape|Escape sequence in keyword)/;

function parsed(text, sourceType) {
  const tokens = [];
  try {
    Lexer.parse(text, { ecmaVersion: "latest", sourceType, onToken: tokens });
    return { tokens: tokens.slice(0, -1), ending: "End" };
  } catch {
    return null;
  }
}

function tokenized(text) {
  const tokens = [];
  const closers = [];
  const lexer = Lexer.tokenizer(text, { ecmaVersion: "latest" });
  lexer.strict = false;
  const isTemplate = (context) => context === acorn.tokContexts.q_tmpl;
  try {
    for (const token of lexer) {
      if (OPENERS.has(token.type)) closers.push(OPENERS.get(token.type));
      // With no parser, acorn loses track of a template whose brackets do not match.
      const isStray = [types.parenR, types.braceR].includes(token.type) && closers.pop() !== token.type;
      if (isStray && text.includes("${")) return { tokens, ending: "Unknown" };
      tokens.push(token);
    }
    if (!lexer.context.some(isTemplate)) return { tokens, ending: "End" };
  } catch (error) {
    if (KNOWN_ERRORS.test(error.message)) return { tokens, ending: "Unknown" };
  }
  // The `}` before a template's text is part of our error, if that text has no end.
  if (isTemplate(lexer.curContext()) && tokens.at(-1).type === types.braceR) tokens.pop();
  return { tokens, ending: "Error" };
}

// acorn gives a template's text and the signs on each side of it as three tokens.
function labelled(text, { tokens, ending }) {
  const joined = [];
  for (let index = 0; index < tokens.length; index += 1) {
    const { type, start, end } = tokens[index];
    const next = tokens[index + 1];
    if (next?.type === types.template || next?.type === types.invalidTemplate) {
      index += 2;
      if (index < tokens.length) joined.push(["Text", start, tokens[index].end]);
    } else if (type === types.num && /^[0-9$_\p{ID_Start}]/u.test(text.slice(end, end + 2))) {
      return { tokens: joined, ending: "Error" };
    } else if (type.keyword || type === types.name) {
      // The parser makes names of keywords that stand for properties.
      const isKeyword = Object.hasOwn(acorn.keywordTypes, text.slice(start, end));
      joined.push([isKeyword ? "Keyword" : "Name", start, end]);
    } else if (type !== types.backQuote) {
      joined.push([SORTS.get(type) ?? "Punctuation", start, end]);
    }
  }
  return { tokens: joined, ending };
}

function inBytes(text, { tokens, ending }) {
  let units = 0;
  let bytes = 0;
  const advance = (to) => {
    bytes += Buffer.byteLength(text.slice(units, to));
    units = to;
    return bytes;
  };
  return { tokens: tokens.map(([sort, start, end]) => [sort, advance(start), advance(end)]), ending };
}

const all = fs.readFileSync(0);
for (let at = 0; at < all.length; ) {
  const start = all.indexOf("\n", at) + 1;
  at = start + Number(all.toString("ascii", at, start));
  const text = all.toString("utf8", start, at);
  const given = text.replace(/^\uFEFF#!/, "\uFEFF//").replace(/\?\.$/, "?. ");
  const reading = parsed(given, "module") ?? parsed(given, "script") ?? tokenized(given);
  console.log(JSON.stringify(inBytes(text, labelled(text, reading))));
}
