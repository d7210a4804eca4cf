// Starts `lexgen-cli play` and a real Chromium, for the tests here and for benches/play.js.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

/** @import {Browser, BrowserContextOptions} from "playwright-core" */

export const ROOT = resolve(import.meta.dirname, "../..");
const CLI = resolve(process.env.LEXGEN_CLI ?? join(ROOT, "target/debug/lexgen-cli"));

/** The one that `CHROMIUM` names, or else the one on the path. */
export function launch() {
  const find = () => execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? find() });
}

/**
 * Runs `play` in a new folder that has `files` and the shipped grammars, and opens its page.
 * @param {Browser} browser
 * @param {Record<string, string | Uint8Array>} files
 * @param {string[]} args
 * @param {BrowserContextOptions} [options]
 */
export async function play(browser, files, args, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "lexgen-play-"));
  cpSync(join(ROOT, "grammars"), join(folder, "grammars"), { recursive: true });
  for (const [name, contents] of Object.entries(files)) {
    writeFileSync(join(folder, name), contents);
  }
  const command = spawn(CLI, ["play", "--no-open", ...args], { cwd: folder });
  let complaints = "";
  command.stderr.on("data", (text) => {
    complaints += text;
  });
  const lines = createInterface(command.stdout);
  const [url] = await Promise.race([once(lines, "line"), once(command, "close").then(() => [])]);
  if (url === undefined) {
    throw new Error(`lexgen-cli play did not start: ${complaints}`);
  }

  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  /** Uncaught errors, and anything asked of another address. @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  await page.goto(url);
  const field = page.getByLabel("Input", { exact: true });
  await field.and(page.locator(":not([readonly])")).waitFor();
  const close = async () => {
    await page.context().close();
    command.kill();
    rmSync(folder, { recursive: true });
  };
  return { page, field, folder, command, faults, close };
}
