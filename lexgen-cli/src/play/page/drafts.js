// The input, and the texts that have made way for it. None that the user wrote is ever dropped.

import { button, byId, element, sample } from "./dom.js";
import { load, save } from "./storage.js";

/** @import {FieldText} from "./protocol.js" */

/**
 * @typedef {FieldText & {mode: string, origin: "own" | "example" | "edited example"}} Draft
 * @typedef {{drafts: Draft[], showsSkipped: boolean, sampleHash: number | null}} Kept
 */

const PREVIEW_LENGTH = 16;

export class Drafts {
  /** What the editor has. @type {Draft} */
  current = { text: "", lineEnds: "lf", mode: "main", origin: "own" };
  showsSkipped = false;
  /** Oldest first. @type {Draft[]} */
  #setAside = [];
  /** Of the last sample that this tab was given. @type {number | null} */
  #sampleHash = null;
  #isKept = true;
  #isSaving = false;
  #onReplace;

  /** @param {(takesFocus: boolean) => void} onReplace */
  constructor(onReplace) {
    this.#onReplace = onReplace;
    addEventListener("beforeunload", (event) => {
      if (!this.#isKept || this.#isSaving) {
        event.preventDefault();
      }
    });
  }

  /** Brings back all that the tab had before it was reloaded. */
  async restore() {
    const kept = await load().catch(() => undefined);
    if (kept) {
      const { drafts, showsSkipped, sampleHash } = /** @type {Kept} */ (kept.data);
      this.#setAside = drafts.map((draft, at) => ({ ...draft, text: kept.texts[at] ?? "" }));
      this.showsSkipped = showsSkipped;
      this.#sampleHash = sampleHash;
      this.#replace(this.#setAside.pop() ?? this.current, false);
    }
  }

  /**
   * A sample that the tab has had before does not replace what has been made of it.
   * @param {FieldText} input
   */
  offerSample(input) {
    const hash = hashOf(input.text);
    if (input.text !== "" && hash !== this.#sampleHash) {
      this.#sampleHash = hash;
      this.#replace({ ...input, mode: this.current.mode, origin: "own" }, false);
    }
  }

  /**
   * @param {FieldText} input
   * @param {string} mode
   */
  tryExample(input, mode) {
    this.#replace({ ...input, mode, origin: "example" }, true);
  }

  /** @param {string} text */
  edit(text) {
    const origin = this.current.origin === "own" ? "own" : "edited example";
    this.current = { ...this.current, text, origin };
    this.keep();
  }

  /** One save is under way at a time, and changes made meanwhile share the next. */
  async keep() {
    this.#isKept = false;
    if (this.#isSaving) {
      return;
    }
    this.#isSaving = true;
    try {
      while (!this.#isKept) {
        this.#isKept = true;
        await this.#save();
      }
    } catch {
      this.#isKept = false;
    }
    this.#isSaving = false;
    byId("unkept", HTMLElement).hidden = this.#isKept;
  }

  #save() {
    const all = [...this.#setAside, this.current];
    const drafts = all.map((draft) => ({ ...draft, text: "" }));
    /** @type {Kept} */
    const kept = { drafts, showsSkipped: this.showsSkipped, sampleHash: this.#sampleHash };
    const texts = all.map((draft) => draft.text);
    return save(kept, texts);
  }

  /**
   * An example that is unchanged is not set aside, since a click brings it again.
   * @param {Draft} draft
   * @param {boolean} takesFocus
   */
  #replace(draft, takesFocus) {
    const isWorthKeeping = this.current.origin !== "example" && this.current.text !== "";
    const others = this.#setAside.filter((other) => other !== draft);
    this.#setAside = isWorthKeeping ? [...others, this.current] : others;
    this.current = draft;
    this.#showOffers();
    this.#onReplace(takesFocus);
    this.keep();
  }

  #showOffers() {
    const own = this.#setAside.findLast((draft) => draft.origin === "own");
    const others = this.#setAside.filter((draft) => draft !== own);
    /** @param {Draft} draft */
    const offerOther = (draft) => {
      const preview = sample(draft.text.slice(0, PREVIEW_LENGTH).replaceAll("\n", " "));
      return button("other", () => this.#replace(draft, true), "Return to ", preview);
    };
    const notice = byId("replaced", HTMLElement);
    notice.hidden = this.#setAside.length === 0;
    notice.replaceChildren(
      element("span", "", own ? "Your text was replaced." : "An example that you edited is kept."),
      ...(own ? [button("own", () => this.#replace(own, true), "Bring it back")] : []),
      ...others.map(offerOther),
    );
  }
}

/** @param {string} text */
function hashOf(text) {
  let hash = text.length;
  for (let at = 0; at < text.length; at += 1) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  }
  return hash;
}
