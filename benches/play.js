// How long `lexgen-cli play` takes from a key to its colours, with a megabyte of input. benches/run calls it.
// The time starts when the browser gets the key, and ends after the frame that has the new colours.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launch, play, ROOT } from "../tests/browser/harness.js";

const SIZE = 1_000_000;
const KEYS = 41;

/** @param {string} name */
function sample(name) {
  return readFileSync(join(ROOT, "grammars/samples", name), "utf8");
}

/** @param {string} text */
function repeated(text) {
  return text.repeat(Math.ceil(SIZE / Buffer.byteLength(text)));
}

const CASES = [
  { name: "C", spec: "c", text: repeated(sample("c.c")) },
  {
    name: "Rust, with CR LF",
    spec: "rust",
    text: repeated(sample("rust.txt").replaceAll("\n", "\r\n")),
  },
  {
    name: "JSON on one line",
    spec: "json",
    text: repeated(sample("json.json").replace(/\s/g, "")),
  },
  {
    name: "Python, outside ASCII",
    spec: "python",
    text: repeated("größe = длина(αβγ) + 1 # конец\n"),
  },
  { name: "One comment", spec: "c", text: `/* ${repeated("no end in sight\n")}*/` },
  { name: "An error at each byte", spec: "json", text: repeated("?") },
];

/**
 * Runs in the page. The promise is wrapped, so that the caller can press the key before it waits.
 * @returns {{time: Promise<number>}}
 */
function timeNextKey() {
  const time = new Promise((resolve) => {
    /** @param {KeyboardEvent} key */
    const onKey = (key) => {
      // The editor shows the key at once. Its colours are drawn after an answer has come.
      const { json } = Response.prototype;
      Response.prototype.json = async function () {
        const answer = await json.call(this);
        if (answer.marks) {
          Response.prototype.json = json;
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - key.timeStamp)));
        }
        return answer;
      };
    };
    addEventListener("keydown", onKey, { once: true, capture: true });
  });
  return { time };
}

const browser = await launch();
console.log("| Input | Median | Slowest tenth |\n| --- | --: | --: |");
for (const { name, spec, text } of CASES) {
  const { page, field, close } = await play(browser, { text }, [`grammars/${spec}.ron`, "text"]);
  await page.locator("#legend button").first().waitFor();
  // At the end, finding the chosen token takes longest.
  await field.press("Control+End");
  /** @type {number[]} */
  const times = [];
  for (let count = 0; count < KEYS; count += 1) {
    await page.waitForTimeout(150);
    const timer = await page.evaluateHandle(timeNextKey);
    await page.keyboard.press("x1 +"[count % 4] ?? "");
    times.push(await timer.evaluate(({ time }) => time));
  }
  times.sort((a, b) => a - b);
  const [median, slow] = [0.5, 0.9].map((share) => times[Math.floor(share * KEYS)]?.toFixed(0));
  console.log(`| ${name} | ${median} ms | ${slow} ms |`);
  await close();
}
await browser.close();
