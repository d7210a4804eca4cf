// The page of `lexgen-cli play`, in a real browser. tests/browser/run runs it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { launch, play, ROOT } from "./harness.js";

/** @import {TestContext} from "node:test" */
/** @import {BrowserContextOptions, Page} from "playwright-core" */

const SPEC = String.raw`Lexer(
  name: "Test",
  rules: [
    (regex: r"[ \n]+", skip: true),
    (name: "If", literal: "if"),
    (name: "Name", regex: "[a-z]+"),
    (name: "Int", regex: "[0-9]+"),
    (name: "Real", regex: r"(?<whole>[0-9]+)\.(?<part>[0-9]+)"),
    (name: "Dot", literal: "."),
    (name: "Str", regex: "'[^']*'"),
    (literal: "<", more: true, then: Push("tag")),
  ],
  modes: {"tag": [(name: "Tag", literal: ">", then: Pop), (regex: "[^>]+", more: true)]},
)`;

const browser = await launch();
after(() => browser.close());

/**
 * @param {TestContext} context
 * @param {string | Uint8Array} input
 * @param {string} [spec]
 * @param {BrowserContextOptions} [options]
 */
async function start(context, input, spec = SPEC, options = {}) {
  const session = await play(browser, { "t.ron": spec, input }, ["t.ron", "input"], options);
  context.after(async () => {
    await session.close();
    assert.deepEqual(session.faults, []);
  });
  /** As many editors do it. @param {string} text */
  const save = (text) => {
    writeFileSync(join(session.folder, "new"), text);
    renameSync(join(session.folder, "new"), join(session.folder, "t.ron"));
  };
  return { ...session, save };
}

/**
 * Waits until `read` gives what is expected, or a text that matches it.
 * @param {() => Promise<unknown>} read
 * @param {unknown} expected
 */
async function becomes(read, expected) {
  /** @param {unknown} found */
  const fits = (found) =>
    expected instanceof RegExp ? expected.test(String(found)) : isDeepStrictEqual(found, expected);
  for (let tries = 0; tries < 600 && !fits(await read()); tries += 1) {
    await sleep(50);
  }
  const found = await read();
  assert.ok(fits(found), `expected ${expected}, and found ${found}`);
}

/** @param {Page} page */
function tokens(page) {
  /** @param {HTMLElement[]} all */
  const describe = (all) => all.map((it) => `${it.dataset.kind}(${it.textContent})`).join(" ");
  return () => page.locator("[data-kind]").evaluateAll(describe);
}

/**
 * @param {Page} page
 * @param {string} selector
 */
function textOf(page, selector) {
  return async () => (await page.locator(selector).innerText()).replace(/\s+/g, " ");
}

/** Whether the colours show that they are out of date. @param {Page} page */
function isDimmed(page) {
  const mark = page.locator("[data-kind]").first();
  return mark.evaluate((it) => getComputedStyle(it).boxShadow === "none");
}

/**
 * @param {Page} page
 * @param {string} text
 */
function paste(page, text) {
  return page.locator("#field").evaluate((field, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

test("typing gives colours, errors, a legend and a table", async (context) => {
  const { page, field } = await start(context, "if x");
  await becomes(tokens(page), "If(if) Name(x)");
  await field.press("End");
  await field.pressSequentially(" y 1.5 'oh");
  await becomes(tokens(page), "If(if) Name(x) Name(y) Real(1.5) Name(oh)");
  await becomes(textOf(page, "#legend"), "If 1 Name 3 Real 1 skipped 4 error 1");
  await becomes(textOf(page, "#errors"), /^1:12 this `'` is never closed/);
  await becomes(textOf(page, "#rows"), /^1:1 If if 1:4 Name x .* 1:12 error '.*`'`/);
  /** @param {Element[]} all */
  const countColours = (all) => new Set(all.map((it) => getComputedStyle(it).backgroundColor)).size;
  assert.equal(await page.locator("[data-kind]").evaluateAll(countColours), 3);
  assert.equal(await page.locator("#field .error").innerText(), "'");

  await page.getByLabel("Show skipped text").check();
  await becomes(() => page.locator("#field .skipped").count(), 4);
  await page.getByRole("button", { name: "Name 3" }).click();
  await becomes(textOf(page, "#rows"), "1:4 Name x 1:6 Name y 1:13 Name oh");
  await field.fill("1 2>");
  await page.getByLabel("Start mode").selectOption("tag");
  await becomes(textOf(page, "#errors"), /never opened/);
});

test("a save shows, and a bad one leaves the last tokens, dimmed", async (context) => {
  const { page, field, save } = await start(context, "if x");
  await becomes(tokens(page), "If(if) Name(x)");
  save(SPEC.replace("[a-z]+", "[a-z+"));
  await becomes(textOf(page, "#findings"), /error\[bad-pattern\].*t\.ron:6:\d+.*\[a-z\+/);
  await field.fill("if if");
  await becomes(tokens(page), "If(if) If(if)");
  assert.equal(await isDimmed(page), true);
  save(SPEC.replace('"If"', '"When"'));
  await becomes(tokens(page), "When(if) When(if)");
  assert.equal(await isDimmed(page), false);
  assert.equal(await page.locator("#findings").isVisible(), false);
});

test("a slow compile leaves the page alive, and a newer save overtakes it", async (context) => {
  const args = ["t.ron", ...["states", "work", "memory"].map((it) => `--max-${it}=4000000000`)];
  const { page, field, folder, close } = await play(browser, { "t.ron": SPEC }, args);
  context.after(close);
  await becomes(textOf(page, "#status"), "The spec is fine");
  writeFileSync(join(folder, "t.ron"), SPEC.replace("[a-z]+", "(?:[ab]*a[ab]{300}){300}"));
  await becomes(textOf(page, "#status"), "Compiling…");
  await field.fill("x");
  await becomes(tokens(page), "Name(x)");
  assert.equal(await textOf(page, "#status")(), "Compiling…");
  writeFileSync(join(folder, "t.ron"), SPEC.replace('"Name"', '"Word"'));
  await becomes(tokens(page), "Word(x)");
  await becomes(textOf(page, "#status"), "The spec is fine");
});

test("the keyboard alone finds out why", async (context) => {
  const { page, field } = await start(context, "if 12.x 3.25 <a>");
  /** @param {string} selector */
  const tabTo = async (selector) => {
    for (let tabs = 0; (await page.locator(`${selector}:focus`).count()) === 0; tabs += 1) {
      assert.ok(tabs < 12, `Tab does not reach ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  const reasons = textOf(page, "#reasons");
  await becomes(
    reasons,
    /Rule If line 5 .* Name line 6 matches if, which is as long, but .* later/,
  );
  await tabTo("#field");
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight"]) {
    await field.press(key);
  }
  await becomes(reasons, /^Int 12 at 1:4.* It read 1 character further, \., and backed up/);
  await tabTo("#step");
  await becomes(textOf(page, "#standing"), /Int line 7 \[0-9\]\* matches here Real line 8/);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await becomes(textOf(page, "#standing"), /wants Real line 8 \[0-9\]\+ Rules that cannot .* Int$/);

  await tabTo("#rows button");
  for (const place of ["1:6", "1:7", "1:9"]) {
    await page.keyboard.press("ArrowDown");
    await becomes(reasons, new RegExp(`at ${place},`));
  }
  assert.match(await reasons(), /Groups whole 3 part 25 .* Int line 7 matches 3, which is shorter/);
  await page.keyboard.press("End");
  await becomes(reasons, /joined from 3 matches.* Modes main › tag, and afterwards main/);
  await page.getByLabel("Previous match").press("Enter");
  await becomes(reasons, /number 2: a .* Rule \[\^>\]\+ line 13/);
});

test("the user's own text comes back, whatever was done with examples", async (context) => {
  const spec = SPEC.replace("more: true)]", 'more: true), (name: "Lost", literal: "lost")]');
  const { page, field } = await start(context, "mine", spec);
  const tryExample = () => page.getByRole("button", { name: "Try this example" }).click();
  const edit = () => field.pressSequentially("x");
  const reload = () => page.reload();
  await field.pressSequentially("if ");
  for (const steps of [
    [],
    [tryExample],
    [reload],
    [edit, tryExample],
    [edit, reload, tryExample],
  ]) {
    await tryExample();
    await becomes(textOf(page, "#field"), "lost");
    assert.equal(await page.getByLabel("Start mode").inputValue(), "tag");
    for (const step of steps) {
      await step();
    }
    await page.getByRole("button", { name: "Bring it back" }).click();
    await becomes(tokens(page), "If(if) Name(mine)");
  }
  await page.getByRole("button", { name: "Return to xlost" }).first().click();
  await becomes(textOf(page, "#field"), "xlost");
});

test("a reload keeps the text, the start mode and what is shown", async (context) => {
  const { page, field } = await start(context, "a");
  await field.fill("kept>");
  await page.getByLabel("Start mode").selectOption("tag");
  await page.getByLabel("Show skipped text").check();
  await page.reload();
  await becomes(textOf(page, "#errors"), /never opened/);
  assert.equal(await field.innerText(), "kept>");
  assert.equal(await page.getByLabel("Start mode").inputValue(), "tag");
  assert.equal(await page.getByLabel("Show skipped text").isChecked(), true);
});

test("a reload keeps an edit to the longest input, and says if it cannot", async (context) => {
  const { page, field } = await start(context, "abc\n".repeat(1_040_000));
  await becomes(textOf(page, "#legend"), /^Name 1,040,000/);
  await field.pressSequentially("if ");
  await page.reload();
  await becomes(textOf(page, "#legend"), /^If 1 Name 1,040,000/);
  assert.equal(await page.locator("#unkept").isVisible(), false);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new Error("full");
    };
  });
  await field.pressSequentially("x");
  await page.locator("#unkept").waitFor();
});

test("the text outlives the command, and the tab follows the next run", async (context) => {
  const { page, field, restart } = await start(context, "sample");
  await becomes(tokens(page), "Name(sample)");
  const address = await restart();
  await field.pressSequentially("my ");
  await page.reload();
  await becomes(textOf(page, "#status"), /^Open the address/);
  assert.equal(await field.innerText(), "my sample");
  await (await page.context().newPage()).goto(address);
  await page.bringToFront();
  await becomes(tokens(page), "Name(my) Name(sample)");
  await page.goto(await restart());
  await becomes(tokens(page), "Name(my) Name(sample)");
});

test("tokens look out of date while the command is suspended", async (context) => {
  const { page, field, command } = await start(context, "x");
  await becomes(tokens(page), "Name(x)");
  command.kill("SIGSTOP");
  await field.pressSequentially("1");
  await becomes(() => isDimmed(page), true);
  await becomes(textOf(page, "#status"), /does not answer/);
  command.kill("SIGCONT");
  await becomes(tokens(page), "Int(1) Name(x)");
  await becomes(() => isDimmed(page), false);
  await becomes(textOf(page, "#status"), "The spec is fine");
});

test("only the secret gives the text, through a forwarded port too", async (context) => {
  const { page } = await start(context, "private");
  const address = new URL(page.url());
  const stranger = await browser.newPage();
  await stranger.goto(`${address.origin}/guess/`);
  await becomes(textOf(stranger, "#status"), /^Open the address/);
  assert.doesNotMatch(await stranger.content(), /private|t\.ron/);

  const forwarder = createServer((near) => {
    const far = connect(Number(address.port), address.hostname);
    near.on("error", () => far.destroy()).pipe(far);
    far.on("error", () => near.destroy()).pipe(near);
  });
  await once(forwarder.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (forwarder.address());
  await stranger.goto(`http://localhost:${port}${address.pathname}`);
  await becomes(tokens(stranger), "Name(private)");
  await stranger.close();
  forwarder.close();
});

test("copying gives the real text, and a cut and a paste lose no byte", async (context) => {
  const input = Buffer.from("a\rb\r\nc\xff\n", "latin1");
  const permissions = ["clipboard-read", "clipboard-write"];
  const { page, field } = await start(context, input, SPEC, { permissions });
  await becomes(textOf(page, "#errors"), /0xFF/);
  const errors = await textOf(page, "#errors")();
  await field.press("Control+a");
  await field.press("Control+x");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "a\rb\r\nc\uFFFD\n");
  await becomes(tokens(page), "");
  await field.press("Control+v");
  await becomes(textOf(page, "#errors"), errors);
});

test("a click on an error puts the caret there", async (context) => {
  const { page } = await start(context, `${"a\n".repeat(5000)}b ?`);
  await page.getByText("unexpected `?`").first().click();
  await page.keyboard.type("12");
  await becomes(tokens(page), /Name\(b\) Int\(12\)$/);
});

test("the keys cross every place in a long text", async (context) => {
  const { page, field } = await start(context, `${"a".repeat(19_998)}\n`.repeat(4));
  await becomes(textOf(page, "#legend"), /^Name 4 /);
  for (const key of ["End", "Control+End", "Backspace", "Control+Home", "Control+ArrowRight"]) {
    await field.press(key);
  }
  await field.press("Delete");
  await becomes(textOf(page, "#legend"), /^Name 3 /);
  for (const key of ["Control+ArrowRight", "ArrowRight", "Backspace"]) {
    await field.press(key);
  }
  await becomes(textOf(page, "#legend"), /^Name 2 /);
});

test("a laptop's window shows many numbered lines, and each kind in its own colour", async (context) => {
  const calc = readFileSync(join(ROOT, "grammars/calc.ron"), "utf8");
  const viewport = { width: 1366, height: 650 };
  const input = "let x = (1 + 2.5) * y / 3 - 4 ^ 5, z; ?\n".repeat(30);
  const { page } = await start(context, input, calc, { viewport });
  await becomes(textOf(page, "#legend"), /^Let .* Semicolon /);
  assert.ok((await page.locator("#editor").evaluate((it) => it.clientHeight)) >= 12 * 24);
  assert.match(await textOf(page, ".cm-lineNumbers")(), /1 2 3 4/);
  /** @param {Element[]} all */
  const fills = (all) => all.map((it) => getComputedStyle(it).backgroundColor);
  const colours = await page.locator("#legend .token").evaluateAll(fills);
  assert.equal(new Set(colours).size, colours.length);
});

test("specs and inputs stay text", async (context) => {
  const markup = "<img src=x onerror=alert(1)>";
  const rules = `[(name: "A", literal: "${markup}"), (literal: "${markup}", skip: true),
    (literal: "!", error: "${markup}")]`;
  const spec = `(name: "${markup}", rules: ${rules}, modes: {"${markup}": []})`;
  const { page } = await start(context, `${markup}!`, spec);
  await becomes(tokens(page), `A(${markup})`);
  for (const selector of ["#findings", "#errors", "#reasons", "#rows", "#mode"]) {
    await becomes(textOf(page, selector), /<img src=x onerror/);
  }
  assert.equal(await page.locator("main img").count(), 0);
});

test("line ends and bytes that a field cannot hold are lexed as they are", async (context) => {
  const { page, field } = await start(context, Buffer.from("a\r\nb\xff\r\n", "latin1"));
  await becomes(textOf(page, "#errors"), /^1:2 .*`\\r` 2:2 byte 0xFF .* 2:3 .*`\\r`$/);
  assert.equal(await page.locator(".stand-in").innerText(), "FF");
  await page.getByLabel("Line ends").selectOption("lf");
  await field.pressSequentially("'😀'");
  await becomes(tokens(page), "Str('😀') Name(a) Name(b)");
  await becomes(textOf(page, "#errors"), /^2:2 byte 0xFF [^`]*$/);
});

test("a long input is lexed whole, and coloured wherever it is looked at", async (context) => {
  const { page, field } = await start(context, `${"one 22 three\n".repeat(20_000)}last`);
  await becomes(textOf(page, "#legend"), /^Name 40,001 Int 20,000 /);
  await page.locator(".cm-scroller").evaluate((it) => it.scrollTo(0, it.scrollHeight / 2));
  /** @param {HTMLElement} scroller */
  const isColouredInSight = (scroller) => {
    const { top, bottom } = scroller.getBoundingClientRect();
    const tops = [...scroller.querySelectorAll("[data-kind]")].map(
      (it) => it.getBoundingClientRect().top,
    );
    return Math.min(...tops) < top && Math.max(...tops) > bottom;
  };
  await becomes(() => page.locator(".cm-scroller").evaluate(isColouredInSight), true);

  await field.press("Control+End");
  await field.pressSequentially(" if");
  await becomes(textOf(page, "#reasons"), /^If if at 20001:6/);
  // Another tab has its own text.
  const other = await browser.newPage();
  await other.goto(page.url());
  await becomes(textOf(other, "#legend"), /^Name 40,001/);
  await other.close();
  await field.pressSequentially(" if");
  await becomes(textOf(page, "#legend"), /^If 2 Name 40,001/);

  await field.press("Control+a");
  await field.press("7");
  await becomes(textOf(page, "#legend"), "Int 1");
  await field.press("End");
  await field.press("Home");
  await paste(page, "x ".repeat(2_100_000));
  await becomes(textOf(page, "#refusal"), /over 4 MiB/);
  await field.press("Control+z");
  await becomes(tokens(page), "Int(7)");
  assert.equal(await page.locator("#refusal").isVisible(), false);
});

test("nothing is too wide for the window", async (context) => {
  const input = `${"if a.b 1.5 'é\t😀' <tag> ".repeat(40)}\n${"a.".repeat(300)}\n`.repeat(2);
  const { page } = await start(context, input, SPEC, { colorScheme: "dark" });
  await becomes(tokens(page), /^If/);
  for (const width of [320, 500, 959, 961, 1103]) {
    await page.setViewportSize({ width, height: 700 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
});

test("the page says when the command has stopped", async (context) => {
  const { page, command } = await start(context, "x");
  await becomes(tokens(page), "Name(x)");
  command.kill();
  await becomes(textOf(page, "#status"), /has stopped/);
});
