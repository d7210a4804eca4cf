// The input. CodeMirror edits it, and draws only what is in sight.

import {
  EditorView,
  history,
  historyKeymap,
  insertNewline,
  keymap,
  lineNumbers,
  placeholder,
  standardKeymap,
} from "./bundled/codemirror.js";
import { colours, paint } from "./colours.js";
import { byId } from "./dom.js";
import { standIns } from "./stand-ins.js";

/** @import {Palette} from "./dom.js" */
/** @import {LineEnds, Mark, Span} from "./protocol.js" */

/** How much is coloured on each side of what can be seen, so that scrolling finds it ready. */
const MARGIN = 600;
/** A text of up to this length is coloured whole. */
const SHORT_TEXT = 5000;

/**
 * @typedef {object} Listeners
 * @property {() => void} onEdit The user has changed the text.
 * @property {() => void} onMove The text has changed, or the caret has moved.
 * @property {() => void} onScroll Text has come into sight that has no colours.
 * @property {() => LineEnds} lineEnds
 */

export class Editor {
  #view;
  #listeners;
  /** @type {Span} */
  #coloured = { start: 0, end: 0 };
  /** Whether the change under way is ours, and not the user's. */
  #isSteered = false;
  text = "";
  /** Goes up whenever the text changes. */
  version = 0;

  /** @param {Listeners} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
    const extensions = [
      lineNumbers(),
      history(),
      // The usual Enter would add blanks and take others away.
      keymap.of([{ key: "Enter", run: insertNewline, shift: insertNewline }]),
      keymap.of([...standardKeymap, ...historyKeymap]),
      placeholder("Type or paste some text to lex."),
      colours,
      standIns(listeners.lineEnds),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ id: "field", "aria-label": "Input" }),
      EditorView.domEventObservers({ scroll: () => this.#checkColours() }),
      EditorView.updateListener.of((update) => this.#noteUpdate(update)),
    ];
    this.#view = new EditorView({ parent: byId("editor", HTMLElement), extensions });
  }

  get caret() {
    return this.#view.state.selection.main.from;
  }

  /** What to colour. */
  get inSight() {
    return this.#around(MARGIN);
  }

  focus() {
    this.#view.focus();
  }

  /** @param {string} text */
  setText(text) {
    this.#steer({
      changes: { from: 0, to: this.text.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
    this.#listeners.onMove();
  }

  /**
   * Puts the caret there, and scrolls to it.
   * @param {number} offset
   */
  reveal(offset) {
    const anchor = Math.min(offset, this.text.length);
    const effects = EditorView.scrollIntoView(anchor, { y: "nearest", yMargin: 48 });
    this.#steer({ selection: { anchor }, effects });
  }

  /**
   * @param {Mark[]} marks
   * @param {Span} inSight What the marks cover.
   * @param {Palette} palette
   * @param {number | undefined} chosen
   */
  colour(marks, inSight, palette, chosen) {
    this.#coloured = inSight;
    this.#steer({ effects: paint(this.#view.state, marks, palette, chosen) });
    this.#checkColours();
  }

  /** @param {Parameters<EditorView["dispatch"]>[0]} change */
  #steer(change) {
    this.#isSteered = true;
    this.#view.dispatch(change);
    this.#isSteered = false;
  }

  /** @param {{docChanged: boolean, selectionSet: boolean, geometryChanged: boolean}} update */
  #noteUpdate({ docChanged, selectionSet, geometryChanged }) {
    if (docChanged) {
      this.text = this.#view.state.doc.toString();
      this.version += 1;
    }
    if (this.#isSteered) {
      return;
    }
    if (docChanged) {
      this.#listeners.onEdit();
    }
    if (docChanged || selectionSet) {
      this.#listeners.onMove();
    } else if (geometryChanged) {
      this.#checkColours();
    }
  }

  /**
   * What can be seen, and so much more on each side.
   * @param {number} margin
   * @returns {Span}
   */
  #around(margin) {
    const { length } = this.text;
    if (length <= SHORT_TEXT) {
      return { start: 0, end: length };
    }
    const { left, top, right, bottom } = this.#view.scrollDOM.getBoundingClientRect();
    const first = this.#view.posAtCoords({ x: left, y: top }, false);
    const last = this.#view.posAtCoords({ x: right, y: bottom }, false);
    return { start: Math.max(first - margin, 0), end: Math.min(last + margin, length) };
  }

  #checkColours() {
    const { start, end } = this.#around(MARGIN / 4);
    if (start < this.#coloured.start || end > this.#coloured.end) {
      this.#listeners.onScroll();
    }
  }
}
