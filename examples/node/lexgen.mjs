// lexgen from JavaScript, through WebAssembly: `node lexgen.mjs LIBRARY.wasm TABLES.lxt` prints the
// tokens of standard input. Only the last lines need Node.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const UTF16_UNITS = 2;
const ROOM = 4096;

/**
 * @param {BufferSource} library
 * @param {Uint8Array} lxt
 */
export async function load(library, lxt) {
  /** @type {any} */
  const c = (await WebAssembly.instantiate(library)).instance.exports;
  // Memory may grow in any call, which ends all views of it. A pointer comes as a signed number.
  const bytesAt = (/** @type {number} */ pointer) => new Uint8Array(c.memory.buffer, pointer >>> 0);
  const wordsAt = (/** @type {number} */ pointer, /** @type {number} */ count) =>
    new Uint32Array(c.memory.buffer, pointer >>> 0, count).slice();
  const stringAt = (/** @type {number} */ pointer) =>
    new TextDecoder().decode(bytesAt(pointer).subarray(0, bytesAt(pointer).indexOf(0)));
  const check = (/** @type {number} */ status) => {
    if (status !== 0) throw new Error(stringAt(c.lexgen_status_text(status)));
  };

  /** Memory that holds `bytes`, after so many words for the library to write to. */
  function place(/** @type {number} */ words, /** @type {Uint8Array} */ bytes) {
    const size = 4 * words + bytes.length;
    const start = c.lexgen_allocate(size);
    if (start === 0) throw new RangeError("the text does not fit in memory");
    bytesAt(start + 4 * words).set(bytes);
    return { start, bytes: start + 4 * words, free: () => c.lexgen_deallocate(start, size) };
  }

  const file = place(1, lxt);
  const tables = c.lexgen_tables_load(file.bytes, lxt.length, file.start);
  if (tables === 0) throw new Error(stringAt(wordsAt(file.start, 1)[0]));
  file.free();
  const names = Array.from({ length: c.lexgen_kind_count(tables) }, (_, kind) =>
    stringAt(c.lexgen_kind_name(tables, kind)),
  );

  /** Each item's text is `text.slice(start, end)`. An error's kind is null. */
  return function* tokens(/** @type {string} */ text) {
    const encoded = new TextEncoder().encode(text);
    const memory = place(3 * ROOM + 1, encoded);
    const [kindsAt, startsAt, endsAt, countAt] = [0, 1, 2, 3].map((index) => memory.start + 4 * ROOM * index);
    const lexer = c.lexgen_lexer_new(tables, memory.bytes, encoded.length);
    try {
      for (let count = ROOM; count === ROOM; ) {
        check(c.lexgen_fill(lexer, kindsAt, startsAt, endsAt, ROOM, countAt));
        [count] = wordsAt(countAt, 1);
        check(c.lexgen_recount(lexer, UTF16_UNITS, startsAt, endsAt, count));
        const [kinds, starts, ends] = [kindsAt, startsAt, endsAt].map((at) => wordsAt(at, count));
        for (let index = 0; index < count; index++) {
          yield { kind: names[kinds[index]] ?? null, start: starts[index], end: ends[index] };
        }
      }
    } finally {
      c.lexgen_lexer_free(lexer);
      memory.free();
    }
  };
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const tokens = await load(readFileSync(process.argv[2]), readFileSync(process.argv[3]));
  const text = readFileSync(0, "utf8");
  for (const { kind, start, end } of tokens(text)) {
    console.log(`${start}..${end} ${kind ?? "error"} ${JSON.stringify(text.slice(start, end))}`);
  }
}
