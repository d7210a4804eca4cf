// Building the page. Text only ever becomes text nodes, so nothing in a spec or an input is markup.

/** @import {Class, Tally} from "./protocol.js" */
/** @typedef {Node | string | null | false} Child */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${id}`);
  }
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Child} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) {
    made.className = className;
  }
  made.append(...children.filter((child) => child !== null && child !== false));
  return made;
}

/**
 * @param {string} key Tells it from its neighbours, so that it keeps the focus when they are redrawn.
 * @param {() => void} action
 * @param {...Child} children
 */
export function button(key, action, ...children) {
  const made = element("button", "", ...children);
  made.type = "button";
  made.dataset.key = key;
  made.addEventListener("click", action);
  return made;
}

/**
 * Greys a button out. Unlike `disabled`, this lets it keep the focus.
 * @param {HTMLElement} control
 * @param {boolean} isUseless
 */
export function setUseless(control, isUseless) {
  control.setAttribute("aria-disabled", String(isUseless));
}

/** @type {WeakMap<HTMLElement, string>} */
const drawnFrom = new WeakMap();

/**
 * Fills `container` anew, unless it was last filled from the same `data`.
 * @param {HTMLElement} container
 * @param {unknown} data
 * @param {() => Child[]} build
 * @returns {boolean} Whether it did.
 */
export function redraw(container, data, build) {
  const signature = JSON.stringify(data);
  if (drawnFrom.get(container) === signature) {
    return false;
  }
  drawnFrom.set(container, signature);
  const focused = buttonsIn(container).find((it) => it === document.activeElement);
  container.replaceChildren(...build().filter((child) => child !== null && child !== false));
  if (focused) {
    const buttons = buttonsIn(container);
    const heir = buttons.find((it) => it.dataset.key === focused.dataset.key) ?? buttons[0];
    heir?.focus({ preventScroll: true });
  }
  return true;
}

/** @param {HTMLElement} container */
export function buttonsIn(container) {
  return [...container.querySelectorAll("button")];
}

/**
 * Lets the arrow keys move among many buttons, of which Tab then needs to visit only one.
 * @param {HTMLElement} container
 * @param {(reached: HTMLButtonElement) => void} [onMove]
 */
export function moveByArrows(container, onMove) {
  container.addEventListener("keydown", (event) => {
    const buttons = buttonsIn(container);
    const at = buttons.indexOf(/** @type {HTMLButtonElement} */ (event.target));
    /** @type {Record<string, number>} */
    const targets = {
      ArrowLeft: at - 1,
      ArrowUp: at - 1,
      ArrowRight: at + 1,
      ArrowDown: at + 1,
      Home: 0,
      End: buttons.length - 1,
    };
    const reached = buttons[targets[event.key] ?? -1];
    if (reached) {
      event.preventDefault();
      reached.focus();
      onMove?.(reached);
    }
  });
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * A piece of the input, in which blanks can be seen.
 * @param {string} text
 */
export function sample(text) {
  return text === "" ? element("i", "muted", "empty") : element("code", "sample", text);
}

/** Red is left to errors. */
const HUES = { first: 50, range: 305 };
/** Stepping by this part of the range keeps each hue far from the last many. */
const GOLDEN_RATIO = 0.618034;
/** Kinds whose hues come near each other differ in depth. */
const DEPTHS = 3;

/** Gives each kind its look. */
export class Palette {
  /** @type {Map<string, number>} */
  #numbers = new Map();

  /** @param {Tally[]} legend */
  constructor(legend) {
    for (const tally of legend) {
      if (tally.class.is === "token") {
        this.#numbers.set(tally.class.kind, tally.number ?? 0);
      }
    }
  }

  /** @param {Class} itemClass */
  lookOf(itemClass) {
    const className = `mark ${itemClass.is}`;
    if (itemClass.is !== "token") {
      return { className, style: "" };
    }
    const number = this.#numbers.get(itemClass.kind) ?? 0;
    const hue = HUES.first + HUES.range * (((number + 3) * GOLDEN_RATIO) % 1);
    return { className, style: `--hue: ${hue.toFixed(1)}; --depth: ${number % DEPTHS}` };
  }

  /** @param {Class} itemClass */
  label(itemClass) {
    const { className, style } = this.lookOf(itemClass);
    const label = element(
      "span",
      className,
      itemClass.is === "token" ? itemClass.kind : itemClass.is,
    );
    label.style.cssText = style;
    return label;
  }
}
