// The input. A browser takes over 100 ms for each key in a field that holds a megabyte, so a long text
// is cut into parts, and the field holds one of them.

import { Backdrop } from "./backdrop.js";
import { byId, redraw, setUseless } from "./dom.js";

/** @import {Palette} from "./dom.js" */
/** @import {Mark, Span} from "./protocol.js" */

/** A text of under twice this length stays whole. */
const PART_LENGTH = 20_000;
/** How much is coloured on each side of what can be seen, so that scrolling finds it ready. */
const MARGIN = 1200;
/** A text of up to this length is coloured whole. */
const SHORT_TEXT = 5000;

/**
 * @typedef {object} Listeners
 * @property {() => void} onMove The text has changed, or the caret has moved.
 * @property {() => void} onScroll Text has come into sight that has no colours.
 * @property {(before: string) => void} onReplace The browser cannot undo this change.
 */

export class Editor {
  #field = byId("field", HTMLTextAreaElement);
  #scroller = byId("scroller", HTMLElement);
  #sheet = byId("sheet", HTMLElement);
  #partChooser = byId("part", HTMLSelectElement);
  #backdrop = new Backdrop(byId("backdrop", HTMLElement));
  #listeners;
  #parts = [""];
  #current = 0;
  /** What can be seen of the field. @type {Span} */
  #visible = { start: 0, end: 0 };
  /** What has been coloured of the field. @type {Span} */
  #coloured = { start: 0, end: 0 };
  #knownCaret = 0;
  /** Goes up whenever the field's text changes. */
  version = 0;

  /** @param {Listeners} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
    this.#field.addEventListener("beforeinput", (event) => this.#takeOverLargeEdit(event));
    this.#field.addEventListener("input", () => this.#noteEdit());
    this.#field.addEventListener("keydown", (event) => this.#jumpToAnEnd(event));
    this.#field.addEventListener("copy", (event) => this.#copyAll(event));
    this.#field.addEventListener("cut", (event) => this.#copyAll(event));
    document.addEventListener("selectionchange", () => this.#noteCaret());
    this.#scroller.addEventListener("scroll", () => this.#checkColours());
    new ResizeObserver(() => this.#checkColours()).observe(this.#scroller);
    this.#partChooser.addEventListener("change", () => this.#goTo(this.#partChooser.selectedIndex));
    byId("previous-part", HTMLElement).onclick = () => this.#goTo(this.#current - 1);
    byId("next-part", HTMLElement).onclick = () => this.#goTo(this.#current + 1);
  }

  get text() {
    return this.#parts.join("");
  }

  get parts() {
    return [...this.#parts];
  }

  get caret() {
    return this.#startOf(this.#current) + this.#field.selectionStart;
  }

  /** What to colour. @returns {Span} */
  get inSight() {
    const base = this.#startOf(this.#current);
    const margin = this.#field.textLength <= SHORT_TEXT ? SHORT_TEXT : MARGIN;
    const start = Math.max(this.#visible.start - margin, 0);
    const end = Math.min(this.#visible.end + margin, this.#field.textLength);
    return { start: base + start, end: base + end };
  }

  /**
   * @param {string} text
   * @param {number} caret
   */
  setText(text, caret) {
    this.#parts = cut(text);
    this.#field.readOnly = false;
    this.#show(this.#partAt(caret));
    this.reveal({ start: caret, end: caret });
    this.#listeners.onMove();
  }

  /**
   * Selects this text, and scrolls to it.
   * @param {Span} span
   */
  reveal(span) {
    const part = this.#partAt(span.start);
    if (part !== this.#current) {
      this.#show(part);
    }
    const base = this.#startOf(part);
    this.#field.setSelectionRange(span.start - base, span.end - base);
    this.#knownCaret = this.caret;
    const box = this.#backdrop.boxAt(span.start - base);
    const frame = this.#scroller.getBoundingClientRect();
    if (box.top < frame.top || box.bottom > frame.bottom) {
      this.#scroller.scrollTop += box.top - frame.top - frame.height / 3;
    }
    this.#measure();
  }

  /**
   * @param {Mark[]} marks
   * @param {Span} inSight What the marks cover.
   * @param {Palette} palette
   * @param {number | undefined} chosen
   */
  colour(marks, inSight, palette, chosen) {
    const base = this.#startOf(this.#current);
    const text = this.#field.value;
    const inField = marks
      .map((mark) => ({ ...mark, start: mark.start - base, end: mark.end - base }))
      .filter(({ start, end }) => start === end || (end > 0 && start < text.length));
    this.#coloured = { start: inSight.start - base, end: inSight.end - base };
    this.#backdrop.draw(text, inField, this.#coloured, palette, chosen);
    this.#sheet.style.minHeight = "";
    this.#checkColours();
  }

  /** @param {number} part */
  #startOf(part) {
    return this.#parts.slice(0, part).reduce((sum, text) => sum + text.length, 0);
  }

  /** @param {number} offset */
  #partAt(offset) {
    return this.#parts.findLastIndex((_, part) => this.#startOf(part) <= offset);
  }

  /** @param {number} part */
  #goTo(part) {
    if (part in this.#parts) {
      this.#show(part);
      this.#listeners.onMove();
    }
  }

  /** @param {number} part */
  #show(part) {
    const count = this.#parts.length;
    this.#current = part;
    this.version += 1;
    this.#field.value = this.#parts[part] ?? "";
    this.#field.setSelectionRange(0, 0);
    this.#knownCaret = this.caret;
    this.#sheet.style.minHeight = "";
    this.#backdrop.drawPlain(this.#field.value);
    this.#scroller.scrollTop = 0;
    byId("parts", HTMLElement).hidden = count === 1;
    redraw(this.#partChooser, count, () =>
      this.#parts.map((_, at) => new Option(`Part ${at + 1} of ${count}`)),
    );
    this.#partChooser.selectedIndex = part;
    setUseless(byId("previous-part", HTMLElement), part === 0);
    setUseless(byId("next-part", HTMLElement), part === count - 1);
    this.#measure();
  }

  #noteEdit() {
    const growth = this.#field.textLength - (this.#parts[this.#current]?.length ?? 0);
    this.#parts[this.#current] = this.#field.value;
    this.version += 1;
    this.#knownCaret = this.caret;
    if (Math.abs(growth) > MARGIN / 10) {
      this.#backdrop.drawPlain(this.#field.value);
      this.#measure();
    }
    this.#listeners.onMove();
    // The backdrop gives the field its height, and has yet to catch up.
    if (this.#field.scrollHeight > this.#field.clientHeight) {
      this.#sheet.style.minHeight = `${this.#field.scrollHeight}px`;
    }
    if (this.#field.scrollTop > 0) {
      this.#field.scrollTop = 0;
    }
  }

  #noteCaret() {
    if (document.activeElement === this.#field && this.caret !== this.#knownCaret) {
      this.#knownCaret = this.caret;
      this.#listeners.onMove();
    }
  }

  #measure() {
    const frame = this.#scroller.getBoundingClientRect();
    const start = this.#backdrop.offsetAt(frame.top);
    this.#visible = { start, end: this.#backdrop.offsetAt(frame.bottom) };
  }

  #checkColours() {
    this.#measure();
    const end = Math.min(this.#visible.end + MARGIN / 4, this.#field.textLength);
    const start = Math.max(this.#visible.start - MARGIN / 4, 0);
    if (start < this.#coloured.start || end > this.#coloured.end) {
      this.#listeners.onScroll();
    }
  }

  /** Selecting all of one part means all of the text. */
  get #hasAllPartsSelected() {
    const { selectionStart, selectionEnd, textLength } = this.#field;
    return this.#parts.length > 1 && textLength > 0 && selectionEnd - selectionStart === textLength;
  }

  /** @param {InputEvent} event */
  #takeOverLargeEdit(event) {
    const isLineBreak = event.inputType === "insertLineBreak";
    const inserted = isLineBreak ? "\n" : (event.data ?? "").replace(/\r\n?/g, "\n");
    if (!event.cancelable || /^history|Drop$|Drag$/.test(event.inputType)) {
      return;
    }
    if (this.#hasAllPartsSelected) {
      event.preventDefault();
      this.#replace(inserted, inserted.length);
    } else if (inserted.length > 1 && this.#field.textLength + inserted.length > 2 * PART_LENGTH) {
      event.preventDefault();
      const text = this.text;
      const head = text.slice(0, this.caret) + inserted;
      const selectionEnd = this.#startOf(this.#current) + this.#field.selectionEnd;
      this.#replace(head + text.slice(selectionEnd), head.length);
    }
  }

  /** @param {ClipboardEvent} event */
  #copyAll(event) {
    if (this.#hasAllPartsSelected) {
      event.preventDefault();
      event.clipboardData?.setData("text/plain", this.text);
      if (event.type === "cut") {
        this.#replace("", 0);
      }
    }
  }

  /**
   * @param {string} text
   * @param {number} caret
   */
  #replace(text, caret) {
    const before = this.text;
    this.setText(text, caret);
    this.#listeners.onReplace(before);
  }

  /** @param {KeyboardEvent} event */
  #jumpToAnEnd(event) {
    const isJump = event.ctrlKey && !event.shiftKey && ["Home", "End"].includes(event.key);
    if (isJump && this.#parts.length > 1) {
      event.preventDefault();
      const caret = event.key === "Home" ? 0 : this.#startOf(this.#parts.length);
      this.reveal({ start: caret, end: caret });
      this.#listeners.onMove();
    }
  }
}

/**
 * Cuts at the start of a line if one is near, and never inside a character.
 * @param {string} text
 */
function cut(text) {
  const parts = [];
  let start = 0;
  while (text.length - start >= 2 * PART_LENGTH) {
    const longest = text.slice(start, start + PART_LENGTH);
    const wholeLines = longest.lastIndexOf("\n") + 1;
    const wholeCharacters = PART_LENGTH - (/[\uD800-\uDBFF]$/.test(longest) ? 1 : 0);
    const length = wholeLines > PART_LENGTH / 2 ? wholeLines : wholeCharacters;
    parts.push(longest.slice(0, length));
    start += length;
  }
  return [...parts, text.slice(start)];
}
