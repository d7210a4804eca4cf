// What the command can be asked, and the shapes of its answers. Offsets count UTF-16 units of the text.

import { spliceBetween } from "./splice.js";

/**
 * @typedef {"lf" | "crlf"} LineEnds
 * @typedef {{text: string, lineEnds: LineEnds}} FieldText
 * @typedef {{start: number, end: number}} Span
 * @typedef {{revision: number, isCompiling: boolean}} Pulse
 * @typedef {{input: FieldText, mode: string | null}} Witness
 * @typedef {{severity: string, code: string, message: string, excerpt: string, help: string | null,
 *   witness: Witness | null}} Finding
 * @typedef {{is: "token", kind: string} | {is: "skipped"} | {is: "error"}} Class
 * @typedef {{class: Class, count: number, number: number | null}} Tally
 * @typedef {Span & {index: number, class: Class}} Mark
 * @typedef {{page: number, rowsBefore: number, rowCount: number, rows: Row[]}} Table
 * @typedef {{text: string, characters: number}} Stretch
 * @typedef {{label: string, file: string | null, line: number, written: string}} Rule
 * @typedef {{rule: Rule, text: string, defeat: "shorter" | "later" | "whatFollows" | "otherText"}} Rival
 * @typedef {{rule: Rule, pattern: string, matchesHere: boolean}} Remainder
 */

/**
 * @template T
 * @typedef {{first: T[], count: number}} List
 */

/**
 * @typedef {object} SpecStatus
 * @property {string} path
 * @property {string[]} modes Empty until some save has compiled.
 * @property {number} errorCount
 * @property {number} warningCount
 * @property {Finding[]} findings
 */

/**
 * @typedef {object} Settings
 * @property {Class | null} filter
 * @property {number | null} page By default, the one with the chosen item.
 * @property {{caret: number} | {item: number}} choice
 * @property {number | null} part By default, the chosen item's last match.
 * @property {number} step
 */

/** @typedef {Settings & {mode: string, lineEnds: LineEnds, showsSkipped: boolean}} Query */

/**
 * @typedef {Mark & {kind: string | null, bytes: Span, line: number, column: number, text: string,
 *   explanation: string | null}} Row
 * @typedef {{is: "pattern", rule: Rule, givenBack: Stretch, until: Stretch} | {is: "on", rule: Rule}
 *   | {is: "byteOrderMark"} | {is: "nobody"}} Winner
 * @typedef {{index: number, last: number, before: string, character: string, after: string,
 *   live: List<Remainder>, dropped: List<Rule>}} Step
 */

/**
 * @typedef {object} Why
 * @property {number} part
 * @property {number} partCount
 * @property {string} text
 * @property {string[]} modesBefore
 * @property {string[]} modesAfter
 * @property {Winner} winner
 * @property {List<Rival>} rivals
 * @property {Stretch} readInVain
 * @property {Stretch} lookedAt
 * @property {{name: string, text: string | null}[]} groups
 * @property {Step} step
 */

/**
 * @typedef {object} View
 * @property {Tally[]} legend
 * @property {Mark[]} marks
 * @property {Row[]} errors
 * @property {Table} table
 * @property {Row | null} chosen
 * @property {Why | null} why
 */

const FORBIDDEN = 403;
/** The status that asks for the whole text. See last_text.rs. */
const BASE_IS_GONE = 412;

/** The command has answered, but with no. */
export class Refusal extends Error {}

/** The page's address does not have the secret of the command that is running. */
export class LockedOut extends Error {}

/** @param {Response} response */
async function read(response) {
  if (!response.ok) {
    throw response.status === FORBIDDEN ? new LockedOut() : new Refusal(await response.text());
  }
  return response.json();
}

/**
 * Once any tab has the address of a new run on this port, those of earlier runs take it too.
 * @returns {Promise<Pulse>}
 */
export async function fetchPulse() {
  const response = await fetch("pulse");
  try {
    const latest = localStorage.getItem("address");
    if (response.ok && latest !== location.pathname) {
      localStorage.setItem("address", location.pathname);
    } else if (response.status === FORBIDDEN && latest !== null && latest !== location.pathname) {
      history.replaceState(null, "", latest);
    }
  } catch {
    // With storage turned off, each tab needs the address from the user.
  }
  return read(response);
}

/** @returns {Promise<SpecStatus>} */
export function fetchSpec() {
  return fetch("spec").then(read);
}

/** @returns {Promise<FieldText>} */
export function fetchSample() {
  return fetch("sample").then(read);
}

/** @type {{id: string | null, text: string}} */
const NOTHING = { id: null, text: "" };
/** What the command was last sent. */
let sent = NOTHING;

/**
 * @param {string} text
 * @param {Span} inSight
 * @param {Query} settings
 * @returns {Promise<View>}
 */
export async function fetchView(text, inSight, settings) {
  const query = { ...settings, from: inSight.start, to: inSight.end };
  /** @param {typeof sent} base */
  const send = (base) => {
    sent = { id: String(Math.random()), text };
    const splice = spliceBetween(base.text, text);
    const update = { id: sent.id, base: base.id, ...splice, middle: splice.middle.toWellFormed() };
    return fetch("view", { method: "POST", body: JSON.stringify({ text: update, query }) });
  };
  const response = await send(sent);
  return read(response.status === BASE_IS_GONE ? await send(NOTHING) : response);
}
