// The items' colours, as decorations that move with the text until new ones come.

import {
  Decoration,
  EditorView,
  StateEffect,
  StateField,
  WidgetType,
} from "./bundled/codemirror.js";
import { element } from "./dom.js";

/** @import {EditorState} from "./bundled/codemirror.js" */
/** @import {Palette} from "./dom.js" */
/** @import {Mark} from "./protocol.js" */

/** @type {ReturnType<typeof StateEffect.define<typeof Decoration.none>>} */
const replace = StateEffect.define();

export const colours = StateField.define({
  create: () => Decoration.none,
  update: (shown, { effects, changes }) =>
    effects.find((effect) => effect.is(replace))?.value ?? shown.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/**
 * The effect that shows these marks, and no others.
 * @param {EditorState} state
 * @param {Mark[]} marks
 * @param {Palette} palette
 * @param {number | undefined} chosen
 */
export function paint(state, marks, palette, chosen) {
  const ranges = marks.map(({ start, end, index, class: itemClass }) => {
    const { className, style } = palette.lookOf(itemClass);
    /** @type {Record<string, string>} */
    const attributes = { class: index === chosen ? `${className} chosen` : className, style };
    if (itemClass.is === "token") {
      attributes["data-kind"] = itemClass.kind;
    }
    const hasNoWidth = start === end || (end === start + 1 && state.sliceDoc(start, end) === "\n");
    return hasNoWidth
      ? Decoration.widget({ widget: new ThinMark(attributes), side: 1 }).range(start)
      : Decoration.mark({ attributes }).range(start, end);
  });
  return replace.of(Decoration.set(ranges, true));
}

/** For an item with no text, or only a line's end. */
class ThinMark extends WidgetType {
  /** @param {Record<string, string>} attributes */
  constructor(attributes) {
    super();
    this.attributes = attributes;
  }

  /** @param {ThinMark} other */
  eq(other) {
    return JSON.stringify(this.attributes) === JSON.stringify(other.attributes);
  }

  toDOM() {
    const mark = element("span", "");
    for (const [name, value] of Object.entries(this.attributes)) {
      mark.setAttribute(name, value);
    }
    mark.classList.add("thin");
    return mark;
  }
}
