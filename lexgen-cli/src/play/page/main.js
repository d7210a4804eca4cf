// Ties the page together. Whatever the user does changes `settings` or the text, and asks for a new view.

import { byId, Palette, redraw } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { showFindings, showStatus, showVerdict } from "./findings.js";
import { fetchPulse, fetchSample, fetchSpec, fetchView, LockedOut, Refusal } from "./protocol.js";
import { Stepper } from "./steps.js";
import { TokenLists } from "./tokens.js";
import { showWhy } from "./why.js";

/** @import {LineEnds, Settings, Span, SpecStatus, View} from "./protocol.js" */

const PULSE_MS = 150;
/** After this long with no answer, the tokens are shown as out of date. */
const PATIENCE_MS = 400;
/** After this long, the command is said not to answer. */
const SILENCE_MS = 1500;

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
const drafts = new Drafts(showDraft);
const editor = new Editor({
  onEdit: () => drafts.edit(editor.text),
  onMove: () => choose({ caret: editor.caret }),
  onScroll: () => change({}),
  lineEnds: () => drafts.current.lineEnds,
});
const lists = new TokenLists({
  onChoose: (row, takesFocus) => {
    editor.reveal(row.start);
    choose({ item: row.index });
    if (takesFocus) {
      editor.focus();
    }
  },
  onFilter: (filter) => change({ filter, page: filter ? 0 : null }),
  onPage: (page) => change({ page }),
});
const stepper = new Stepper((step) => change({ step }));

modeChooser.addEventListener("change", () => {
  drafts.current.mode = modeChooser.value;
  drafts.keep();
  relex();
});
lineEndChooser.addEventListener("change", () => {
  drafts.current.lineEnds = /** @type {LineEnds} */ (lineEndChooser.value);
  drafts.keep();
  relex();
});
skippedSwitch.addEventListener("change", () => {
  drafts.showsSkipped = skippedSwitch.checked;
  drafts.keep();
  change({ page: null });
});

/** @param {Settings["choice"]} choice */
function choose(choice) {
  change({ choice, page: null, part: null, step: 1 });
}

/** For a change after which items may have other numbers. */
function relex() {
  change({ choice: { caret: editor.caret } });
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
  const { showsSkipped, current } = drafts;
  const query = { ...settings, mode: startMode(), lineEnds: current.lineEnds, showsSkipped };
  const overdue = setTimeout(() => document.body.classList.add("overdue"), PATIENCE_MS);
  try {
    view = spec?.modes.length ? await fetchView(editor.text, inSight, query) : EMPTY_VIEW;
  } catch (error) {
    // If the command is gone, the pulse says so.
    refusal = error instanceof Refusal ? `Nothing was lexed: ${error.message}.` : "";
  }
  clearTimeout(overdue);
  if (editor.version === version) {
    const notice = byId("refusal", HTMLElement);
    notice.hidden = refusal === "";
    redraw(notice, refusal, () => [refusal]);
    document.body.classList.remove("overdue");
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

/** @param {boolean} takesFocus */
function showDraft(takesFocus) {
  lineEndChooser.value = drafts.current.lineEnds;
  modeChooser.value = startMode();
  skippedSwitch.checked = drafts.showsSkipped;
  editor.setText(drafts.current.text);
  if (takesFocus) {
    editor.focus();
  }
}

function startMode() {
  const { mode } = drafts.current;
  return spec?.modes.includes(mode) ? mode : "main";
}

async function loadSpec() {
  const loaded = await fetchSpec();
  spec = loaded;
  showFindings(loaded, ({ input, mode }) => drafts.tryExample(input, mode ?? "main"));
  redraw(modeChooser, loaded.modes, () => loaded.modes.map((mode) => new Option(mode, mode)));
  modeChooser.value = startMode();
  relex();
}

async function followSpec() {
  /** @type {number | undefined} */
  let shownRevision;
  let hasSample = false;
  for (;;) {
    const silence = setTimeout(
      () => showStatus("error", "lexgen-cli play does not answer"),
      SILENCE_MS,
    );
    try {
      const { revision, isCompiling } = await fetchPulse();
      clearTimeout(silence);
      if (!hasSample) {
        drafts.offerSample(await fetchSample());
        hasSample = true;
      }
      if (shownRevision !== revision) {
        await loadSpec();
        shownRevision = revision;
      }
      if (isCompiling || !spec) {
        showStatus("busy", "Compiling…");
      } else {
        showVerdict(spec);
      }
    } catch (error) {
      clearTimeout(silence);
      shownRevision = undefined;
      const newAddress = "Open the address that lexgen-cli play has printed; your text stays here";
      showStatus("error", error instanceof LockedOut ? newAddress : "lexgen-cli play has stopped");
    }
    await new Promise((resume) => setTimeout(resume, PULSE_MS));
  }
}

await drafts.restore();
followSpec();
