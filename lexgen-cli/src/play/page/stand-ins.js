// The characters that stand for bytes which an editor cannot hold. See field_text.rs.

import { EditorView, highlightSpecialChars } from "./bundled/codemirror.js";
import { element } from "./dom.js";

/** @import {LineEnds} from "./protocol.js" */

const FIRST = 0x10fe00;
const LAST = 0x10feff;
const RUNS = /[\u{10FE00}-\u{10FEFF}]+/gu;
const CARRIAGE_RETURN = 0x0d;

/**
 * Draws them, and turns them into the real text on the clipboard and back.
 * @param {() => LineEnds} lineEnds
 */
export function standIns(lineEnds) {
  // The clipboard cannot hold invalid UTF-8, which must still survive a cut and a paste.
  let copied = { inField: "", real: "" };
  return [
    highlightSpecialChars({ addSpecialChars: /[\u{10FE00}-\u{10FEFF}]/u, render }),
    EditorView.clipboardOutputFilter.of((inField) => {
      copied = { inField, real: realText(inField, lineEnds()) };
      return copied.real;
    }),
    EditorView.clipboardInputFilter.of((real) => {
      const isOurs = real.replaceAll("\r", "") === copied.real.replaceAll("\r", "");
      return isOurs && copied.real !== "" ? copied.inField : fieldText(real);
    }),
  ];
}

/** @param {number} code */
function render(code) {
  const isByte = code >= FIRST && code <= LAST;
  const value = isByte ? code - FIRST : code;
  const hex = value.toString(16).toUpperCase();
  const label = isByte ? hex.padStart(2, "0") : `U+${hex.padStart(4, "0")}`;
  return element("span", "stand-in", value === CARRIAGE_RETURN ? "CR" : label);
}

/**
 * @param {string} inField
 * @param {LineEnds} lineEnds
 */
function realText(inField, lineEnds) {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  /** @param {string} run */
  const decode = (run) => decoder.decode(Uint8Array.from(run, (it) => it.codePointAt(0) ?? 0));
  return (lineEnds === "crlf" ? inField.replaceAll("\n", "\r\n") : inField).replace(RUNS, decode);
}

/**
 * A line's end becomes what *Line ends* says, whichever it was.
 * @param {string} real
 */
function fieldText(real) {
  /** @param {string} run */
  const encode = (run) =>
    Array.from(new TextEncoder().encode(run), (it) => String.fromCodePoint(FIRST + it)).join("");
  return real.replaceAll("\r\n", "\n").replace(/[\r\u{10FE00}-\u{10FEFF}]+/gu, encode);
}
