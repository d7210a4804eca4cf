// What the command can be asked, and the shapes of its answers. Offsets count UTF-16 units of the text.

/**
 * @typedef {"lf" | "crlf"} LineEnds
 * @typedef {{text: string, lineEnds: LineEnds}} FieldText
 * @typedef {{start: number, end: number}} Span
 * @typedef {{run: string, revision: number, isCompiling: boolean}} Pulse
 * @typedef {{input: FieldText, mode: string | null}} Witness
 * @typedef {{severity: string, code: string, message: string, excerpt: string, help: string | null,
 *   witness: Witness | null}} Finding
 * @typedef {{is: "token", kind: string} | {is: "skipped"} | {is: "error"}} Class
 * @typedef {{class: Class, count: number, number: number | null}} Tally
 * @typedef {Span & {index: number, class: Class}} Mark
 * @typedef {{page: number, rowsBefore: number, rowCount: number, rows: Row[]}} Table
 * @typedef {{text: string, characters: number}} Stretch
 * @typedef {{label: string, file: string | null, line: number, written: string}} Rule
 * @typedef {{rule: Rule, text: string, defeat: "shorter" | "later" | "whatFollows"}} Rival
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
 * @property {string} mode
 * @property {LineEnds} lineEnds
 * @property {boolean} showsSkipped
 * @property {Class | null} filter
 * @property {number | null} page By default, the one with the chosen item.
 * @property {{caret: number} | {item: number}} choice
 * @property {number | null} part By default, the chosen item's last match.
 * @property {number} step
 */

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

/** The status that asks for all parts of the text. See last_text.rs. */
const BASE_IS_GONE = 412;

/** The command has answered, but with no. */
export class Refusal extends Error {}

/** @param {Response} response */
async function read(response) {
  if (!response.ok) {
    throw new Refusal(await response.text());
  }
  return response.json();
}

/** @returns {Promise<Pulse>} */
export function fetchPulse() {
  return fetch("/pulse").then(read);
}

/** @returns {Promise<SpecStatus>} */
export function fetchSpec() {
  return fetch("/spec").then(read);
}

/** @returns {Promise<FieldText>} */
export function fetchSample() {
  return fetch("/sample").then(read);
}

/** What the command was last sent. @type {{id: string | null, parts: readonly string[]}} */
let sent = { id: null, parts: [] };

/**
 * @param {readonly string[]} parts
 * @param {Span} inSight
 * @param {Settings} settings
 * @returns {Promise<View>}
 */
export async function fetchView(parts, inSight, settings) {
  const query = { ...settings, from: inSight.start, to: inSight.end };
  /** @param {typeof sent} base */
  const send = (base) => {
    sent = { id: crypto.randomUUID(), parts };
    const changed = parts.map((part, at) => (part === base.parts[at] ? null : part.toWellFormed()));
    const text = { id: sent.id, base: base.id, parts: changed };
    return fetch("/view", { method: "POST", body: JSON.stringify({ text, query }) });
  };
  const response = await send(sent);
  return read(response.status === BASE_IS_GONE ? await send({ id: null, parts: [] }) : response);
}
