// Keeps what a tab has across a reload.
//
// The tab's own storage is written at once, but has little room. So a long text goes into the
// browser's database, and the tab's storage then says only how the text differs from that.

import { spliceBetween, spliced } from "./splice.js";

/** @import {Splice} from "./splice.js" */
/** @typedef {Splice & {base: string | null}} Stored */

const LONGEST_MIDDLE = 100_000;
const KEPT_FOR_MS = 7 * 24 * 60 * 60 * 1000;
const TEXTS = "texts";

/** The long texts in the database that this page knows, by key. @type {Map<string, string>} */
let bases = new Map();
/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** Keys sort by age. @param {number} time */
function keyAt(time) {
  return `${new Date(time).toISOString()} ${Math.random()}`;
}

/**
 * @template T
 * @param {(texts: IDBObjectStore) => IDBRequest<T>} ask
 * @returns {Promise<T>}
 */
async function inDatabase(ask) {
  database ??= new Promise((resolve, reject) => {
    const opening = indexedDB.open("lexgen play");
    opening.onupgradeneeded = () => opening.result.createObjectStore(TEXTS);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  const transaction = (await database).transaction(TEXTS, "readwrite");
  const request = ask(transaction.objectStore(TEXTS));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/**
 * Waits only if the text is long, and unlike all that the database has.
 * @param {string} text
 * @returns {Promise<Stored>}
 */
async function store(text) {
  if (text.length <= LONGEST_MIDDLE) {
    return { base: null, ...spliceBetween("", text) };
  }
  // A base must outlive any tab that is still in use.
  const oldestInUse = keyAt(Date.now() - KEPT_FOR_MS / 7);
  for (const [base, baseText] of bases) {
    const splice = spliceBetween(baseText, text);
    if (base > oldestInUse && splice.middle.length <= LONGEST_MIDDLE) {
      return { base, ...splice };
    }
  }
  const base = keyAt(Date.now());
  await inDatabase((texts) => texts.put(text, base));
  bases.set(base, text);
  return { base, ...spliceBetween(text, text) };
}

/**
 * @param {unknown} data Anything that JSON can hold.
 * @param {string[]} texts
 */
export async function save(data, texts) {
  const stored = await Promise.all(texts.map(store));
  sessionStorage.setItem("kept", JSON.stringify({ data, stored }));
  bases = new Map([...bases].filter(([key]) => stored.some(({ base }) => base === key)));
}

/**
 * What this tab last saved. A text that has expired is empty.
 * @returns {Promise<{data: unknown, texts: string[]} | undefined>}
 */
export async function load() {
  /** @type {{data: unknown, stored: Stored[]} | null} */
  const kept = JSON.parse(sessionStorage.getItem("kept") ?? "null");
  /** @param {Stored} stored */
  const fetchText = async ({ base, ...splice }) => {
    const baseText = base === null ? "" : await inDatabase((texts) => texts.get(base));
    if (base !== null && baseText !== undefined) {
      bases.set(base, baseText);
    }
    return baseText === undefined ? "" : spliced(baseText, splice);
  };
  const texts = await Promise.all(kept?.stored.map(fetchText) ?? []);
  const expired = IDBKeyRange.upperBound(keyAt(Date.now() - KEPT_FOR_MS));
  // Short texts need no database, so they are kept even where there is none.
  inDatabase((all) => all.delete(expired)).catch(() => {});
  return kept ? { data: kept.data, texts } : undefined;
}
