// The colours. They lie behind the text field, on an invisible copy of its text that wraps as it does.

import { element } from "./dom.js";

/** @import {Palette} from "./dom.js" */
/** @import {Mark, Span} from "./protocol.js" */

/**
 * One child of the backdrop: an item, or the text between two.
 * @typedef {object} Segment
 * @property {number} start
 * @property {string} text
 * @property {string} look Two segments with the same text and look can share a node.
 * @property {() => ChildNode} build
 */

/** Characters that stand for bytes which a field cannot hold. See field_text.rs. */
const STAND_IN = /([\u{10FE00}-\u{10FEFF}])/u;
const CARRIAGE_RETURN = 0x0d;
/** How many old segments are searched for one to keep. */
const LOOK_AHEAD = 12;

export class Backdrop {
  #element;
  /** @type {(Segment & {node: ChildNode})[]} */
  #drawn = [];
  #length = 0;

  /** @param {HTMLElement} backdrop */
  constructor(backdrop) {
    this.#element = backdrop;
  }

  /** @param {string} text */
  drawPlain(text) {
    this.#replace(text === "" ? [] : [segment(text, { start: 0, end: text.length }, NOWHERE)]);
    this.#length = text.length;
  }

  /**
   * @param {string} text
   * @param {Mark[]} marks With offsets into `text`, though they may reach past its ends.
   * @param {Span} inSight
   * @param {Palette} palette
   * @param {number | undefined} chosen
   */
  draw(text, marks, inSight, palette, chosen) {
    /** @type {Segment[]} */
    const segments = [];
    let drawnTo = 0;
    /** @param {number} end */
    const fillUpTo = (end) => {
      if (end > drawnTo) {
        segments.push(segment(text, { start: drawnTo, end }, inSight));
      }
    };
    for (const mark of marks) {
      const span = { start: Math.max(mark.start, 0), end: Math.min(mark.end, text.length) };
      fillUpTo(span.start);
      segments.push(painted(segment(text, span, inSight), mark, palette, mark.index === chosen));
      drawnTo = span.end;
    }
    fillUpTo(text.length);
    this.#replace(segments);
    this.#length = text.length;
  }

  /**
   * The offset of the first character whose line reaches below `y` in the window.
   * @param {number} y
   */
  offsetAt(y) {
    return firstWhere(this.#length, (offset) => this.boxAt(offset).bottom > y);
  }

  /**
   * Where the character at `offset` is in the window.
   * @param {number} offset
   */
  boxAt(offset) {
    const wanted = Math.min(offset, this.#length - 1);
    const after = firstWhere(this.#drawn.length, (at) => (this.#drawn[at]?.start ?? 0) > wanted);
    const found = this.#drawn[after - 1];
    if (found) {
      const texts = document.createNodeIterator(found.node, NodeFilter.SHOW_TEXT);
      let rest = wanted - found.start;
      for (let node = texts.nextNode(); node instanceof Text; node = texts.nextNode()) {
        if (rest >= 0 && rest < node.length) {
          const range = new Range();
          range.setStart(node, rest);
          range.setEnd(node, rest + 1);
          return range.getClientRects()[0] ?? range.getBoundingClientRect();
        }
        rest -= node.length;
      }
    }
    return this.#element.getBoundingClientRect();
  }

  /**
   * A key changes few items, and making all the others anew would take most of its time.
   * @param {Segment[]} segments
   */
  #replace(segments) {
    const old = this.#drawn;
    let passed = 0;
    /** @param {number} end */
    const removeUpTo = (end) => {
      for (; passed < end; passed += 1) {
        old[passed]?.node.remove();
      }
    };
    this.#drawn = segments.map((wanted) => {
      const near = old.slice(passed, passed + LOOK_AHEAD);
      const twin = near.find((it) => it.text === wanted.text && it.look === wanted.look);
      if (twin) {
        removeUpTo(passed + near.indexOf(twin));
        passed += 1;
        return { ...wanted, node: twin.node };
      }
      const node = wanted.build();
      this.#element.insertBefore(node, old[passed]?.node ?? null);
      return { ...wanted, node };
    });
    removeUpTo(old.length);
  }
}

/** @type {Span} */
const NOWHERE = { start: 0, end: 0 };

/**
 * Plain text. Stand-ins that are in sight get their byte as a label.
 * @param {string} whole
 * @param {Span} span
 * @param {Span} inSight
 * @returns {Segment}
 */
function segment(whole, { start, end }, inSight) {
  const text = whole.slice(start, end);
  const from = Math.max(inSight.start - start, 0);
  const to = Math.max(inSight.end - start, 0);
  const pieces = text.slice(from, to).split(STAND_IN);
  if (pieces.length === 1) {
    return { start, text, look: "", build: () => new Text(text) };
  }
  pieces[0] = text.slice(0, from) + pieces[0];
  pieces[pieces.length - 1] += text.slice(to);
  const build = () => element("span", "", ...pieces.map((it, at) => (at % 2 ? labelled(it) : it)));
  return { start, text, look: `${from}..${Math.min(to, text.length)}`, build };
}

/**
 * @param {Segment} plain
 * @param {Mark} mark
 * @param {Palette} palette
 * @param {boolean} isChosen
 * @returns {Segment}
 */
function painted(plain, mark, palette, isChosen) {
  const kind = mark.class.is === "token" ? mark.class.kind : "";
  const build = () => {
    const node = palette.paint(mark.class, plain.build());
    if (kind) {
      node.dataset.kind = kind;
    }
    node.classList.toggle("thin", plain.text === "" || plain.text === "\n");
    node.classList.toggle("chosen", isChosen);
    return node;
  };
  const look = `${plain.look} ${mark.class.is} ${kind} ${palette.toneOf(kind)} ${isChosen}`;
  return { ...plain, look, build };
}

/** @param {string} standIn */
function labelled(standIn) {
  const byte = (standIn.codePointAt(0) ?? 0) & 0xff;
  const hex = byte.toString(16).toUpperCase().padStart(2, "0");
  const label = element("span", "stand-in", standIn);
  label.dataset.byte = byte === CARRIAGE_RETURN ? "CR" : hex;
  return label;
}

/**
 * The first number below `end` that passes `test`, which all later ones pass too; or else `end`.
 * @param {number} end
 * @param {(number: number) => boolean} test
 */
function firstWhere(end, test) {
  let low = 0;
  let high = end;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (test(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}
