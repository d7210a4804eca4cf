// Takes the README's picture again: `node tests/browser/screenshot.js`.

import { join } from "node:path";
import { launch, play, ROOT } from "./harness.js";

const SPEC = String.raw`Lexer(
    name: "Tiny",
    called: {"Str": "string"},
    rules: [
        (regex: r"\s+|//.*", skip: true),
        (name: "Let", literal: "let"),
        (name: "For", literal: "for"),
        (name: "In", literal: "in"),
        (name: "Name", regex: "[a-z_]+"),
        (name: "Int", regex: "[0-9]+"),
        (name: "Real", regex: r"[0-9]+\.[0-9]+(e[0-9]+)?"),
        (name: "Str", regex: r#""[^"\n]*""#),
        (name: "Range", literal: ".."),
        (name: "Sign", regex: "[-+*/=;(){}]"),
    ],
)`;
const INPUT = `let total = 0.5; // a start
for step in 10..20 {
    let total = total + step * 2.5e3;
}
print("all done");
print("oops);
`;

const browser = await launch();
const files = { "tiny.ron": SPEC, input: INPUT };
const viewport = { width: 1200, height: 620 };
const { page, close } = await play(browser, files, Object.keys(files), { viewport });
await page.getByRole("button", { name: "2:13" }).click();
await page.getByText("backed up").waitFor();
await page.getByLabel("Next character").click();
await page.getByText("2 of 4").waitFor();
await page.screenshot({ path: join(ROOT, "docs/play.png") });
await close();
await browser.close();
