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
 * @param {string} folder
 * @param {string[]} args
 */
async function start(folder, args) {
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
  return { command, url: new URL(url) };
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
  let { command, url } = await start(folder, args);

  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const page = await context.newPage();
  /** Uncaught errors, and anything asked of another address. @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("request", (request) => {
    const { hostname } = new URL(request.url());
    return hostname === url.hostname || faults.push(request.url());
  });
  await page.goto(url.href);
  const field = page.getByLabel("Input", { exact: true });
  await page.locator("#mode option").first().waitFor({ state: "attached" });
  /** Runs the command again on the same port, and gives its new address. */
  const restart = async () => {
    command.kill();
    await once(command, "close");
    ({ command, url } = await start(folder, [...args, "--port", url.port]));
    return url.href;
  };
  const close = async () => {
    await context.close();
    command.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  };
  return { page, field, folder, command, faults, restart, close };
}
