// Ties the page together. Whatever the user does changes `settings` or the text, and asks for a new view.

import { byId, Palette, redraw } from "./dom.js";
import { Editor } from "./editor.js";
import { showFindings, showStatus, showVerdict } from "./findings.js";
import { fetchPulse, fetchSample, fetchSpec, fetchView, Refusal } from "./protocol.js";
import { Stepper } from "./steps.js";
import { TokenLists } from "./tokens.js";
import { showWhy } from "./why.js";

/** @import {FieldText, LineEnds, Settings, Span, SpecStatus, View, Witness} from "./protocol.js" */

const PULSE_MS = 150;

/** @type {View} */
const EMPTY_VIEW = {
  legend: [],
  marks: [],
  errors: [],
  table: { page: 0, rowsBefore: 0, rowCount: 0, rows: [] },
  chosen: null,
  why: null,
};

/** @type {Settings} */
const settings = {
  mode: "main",
  lineEnds: "lf",
  showsSkipped: false,
  filter: null,
  page: null,
  choice: { caret: 0 },
  part: null,
  step: 1,
};
/** @type {SpecStatus | undefined} */
let spec;
let isAsking = false;
let isOutdated = false;

const modeChooser = byId("mode", HTMLSelectElement);
const lineEndChooser = byId("line-ends", HTMLSelectElement);
const skippedSwitch = byId("shows-skipped", HTMLInputElement);
const editor = new Editor({
  onMove: () => choose({ caret: editor.caret }),
  onScroll: () => change({}),
  onReplace: (text) => offerToBringBack({ text, lineEnds: settings.lineEnds }, settings.mode),
});
const lists = new TokenLists({
  onChoose: (row) => {
    editor.reveal(row);
    choose({ item: row.index });
  },
  onFilter: (filter) => change({ filter, page: filter ? 0 : null }),
  onPage: (page) => change({ page }),
});
const stepper = new Stepper((step) => change({ step }));

modeChooser.addEventListener("change", () => relex({ mode: modeChooser.value }));
lineEndChooser.addEventListener("change", () => {
  relex({ lineEnds: /** @type {LineEnds} */ (lineEndChooser.value) });
});
skippedSwitch.addEventListener("change", () => {
  change({ showsSkipped: skippedSwitch.checked, page: null });
});

/** @param {Settings["choice"]} choice */
function choose(choice) {
  change({ choice, page: null, part: null, step: 1 });
}

/**
 * For a change after which items may have other numbers.
 * @param {Partial<Settings>} changes
 */
function relex(changes) {
  change({ ...changes, choice: { caret: editor.caret } });
}

/**
 * One question is under way at a time, and changes made meanwhile share the next.
 * @param {Partial<Settings>} changes
 */
async function change(changes) {
  Object.assign(settings, changes);
  isOutdated = true;
  if (isAsking) {
    return;
  }
  isAsking = true;
  try {
    while (isOutdated) {
      isOutdated = false;
      await update();
    }
  } finally {
    isAsking = false;
  }
}

async function update() {
  const { version, inSight } = editor;
  let view = EMPTY_VIEW;
  let refusal = "";
  try {
    view = spec?.modes.length ? await fetchView(editor.parts, inSight, settings) : EMPTY_VIEW;
  } catch (error) {
    // If the command is gone, the pulse says so.
    refusal = error instanceof Refusal ? `Nothing was lexed: ${error.message}.` : "";
  }
  if (editor.version === version) {
    const notice = byId("refusal", HTMLElement);
    notice.hidden = refusal === "";
    redraw(notice, refusal, () => [refusal]);
    await show(view, inSight);
  }
}

/**
 * @param {View} view
 * @param {Span} inSight
 */
async function show(view, inSight) {
  const palette = new Palette(view.legend);
  const { filter } = settings;
  editor.colour(view.marks, inSight, palette, view.chosen?.index);
  // The colours are what a typist watches, so they get a frame of their own.
  if (!document.hidden) {
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
  }
  lists.show(view, filter, palette);
  showWhy(view, palette, (part) => change({ part, step: 1 }));
  stepper.show(view.why?.step, !isOutdated);
}

/** @param {FieldText} input */
function setInput({ text, lineEnds }) {
  settings.lineEnds = lineEnds;
  lineEndChooser.value = lineEnds;
  editor.setText(text, 0);
}

/**
 * @param {FieldText} input What has just been replaced.
 * @param {string} mode The start mode that it had.
 */
function offerToBringBack(input, mode) {
  const notice = byId("replaced", HTMLElement);
  const replacement = editor.text;
  notice.hidden = input.text === "";
  byId("bring-back", HTMLElement).onclick = () => {
    const current = { text: editor.text, lineEnds: settings.lineEnds };
    notice.hidden = true;
    setMode(mode);
    setInput(input);
    if (current.text !== replacement && !isWitness(current.text)) {
      offerToBringBack(current, mode);
    }
    byId("field", HTMLElement).focus();
  };
}

/** @param {Witness} witness */
function tryWitness({ input, mode }) {
  const before = { text: editor.text, lineEnds: settings.lineEnds };
  const modeBefore = settings.mode;
  setMode(mode ?? "main");
  setInput(input);
  if (!isWitness(before.text)) {
    offerToBringBack(before, modeBefore);
  }
  byId("field", HTMLElement).focus();
}

/**
 * Such a text is not worth keeping, since a click brings it again.
 * @param {string} text
 */
function isWitness(text) {
  return spec?.findings.some((finding) => finding.witness?.input.text === text);
}

/** @param {string} mode */
function setMode(mode) {
  settings.mode = spec?.modes.includes(mode) ? mode : "main";
  modeChooser.value = settings.mode;
}

async function loadSpec() {
  const loaded = await fetchSpec();
  spec = loaded;
  showFindings(loaded, tryWitness);
  redraw(modeChooser, loaded.modes, () => loaded.modes.map((mode) => new Option(mode, mode)));
  setMode(settings.mode);
  relex({});
}

/**
 * What was typed outlives a reload, but not the command.
 * @param {string} run
 */
async function loadInput(run) {
  const kept = sessionStorage.getItem(run);
  setInput(kept === null ? await fetchSample() : JSON.parse(kept));
  addEventListener("pagehide", () => {
    sessionStorage.clear();
    sessionStorage.setItem(run, JSON.stringify({ text: editor.text, lineEnds: settings.lineEnds }));
  });
}

async function followSpec() {
  let shown = "";
  let hasInput = false;
  for (;;) {
    try {
      const { run, revision, isCompiling } = await fetchPulse();
      if (!hasInput) {
        await loadInput(run);
        hasInput = true;
      }
      if (shown !== `${run} ${revision}`) {
        await loadSpec();
        shown = `${run} ${revision}`;
      }
      if (isCompiling || !spec) {
        showStatus("busy", "Compiling…");
      } else {
        showVerdict(spec);
      }
    } catch {
      shown = "";
      showStatus("error", "lexgen-cli play has stopped");
    }
    await new Promise((resume) => setTimeout(resume, PULSE_MS));
  }
}

followSpec();
