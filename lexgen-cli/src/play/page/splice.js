// One text in terms of another, so that a key need not send or store a megabyte.

/**
 * The first `head` units of the base, then `middle`, and then its last `tail` units.
 * @typedef {{head: number, middle: string, tail: number}} Splice
 */

const BLOCK = 4096;

/**
 * It cuts no character in two.
 * @param {string} base
 * @param {string} text
 * @returns {Splice}
 */
export function spliceBetween(base, text) {
  const most = Math.min(base.length, text.length);
  let head = agreement(most, (from, to) => base.slice(from, to) === text.slice(from, to));
  head -= /[\uD800-\uDBFF]/.test(text.charAt(head - 1)) ? 1 : 0;
  /** @type {(whole: string, from: number, to: number) => string} */
  const fromEnd = (whole, from, to) => whole.slice(whole.length - to, whole.length - from);
  let tail = agreement(
    most - head,
    (from, to) => fromEnd(base, from, to) === fromEnd(text, from, to),
  );
  tail -= /[\uDC00-\uDFFF]/.test(text.charAt(text.length - tail)) ? 1 : 0;
  return { head, middle: text.slice(head, text.length - tail), tail };
}

/**
 * @param {string} base
 * @param {Splice} splice
 */
export function spliced(base, { head, middle, tail }) {
  return base.slice(0, head) + middle + base.slice(base.length - tail);
}

/**
 * How far two texts agree, up to `most`.
 * @param {number} most
 * @param {(from: number, to: number) => boolean} agrees
 */
function agreement(most, agrees) {
  let length = 0;
  for (const step of [BLOCK, 1]) {
    while (length + step <= most && agrees(length, length + step)) {
      length += step;
    }
  }
  return length;
}
