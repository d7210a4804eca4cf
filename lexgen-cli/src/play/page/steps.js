// Stepping through a match, with what is left of each rule after each character.

import { byId, counted, element, redraw, setUseless } from "./dom.js";
import { ruleName } from "./why.js";

/** @import {List, Remainder, Rule, Step} from "./protocol.js" */

const MOST_DROPPED_NAMED = 8;

export class Stepper {
  #slider = byId("step", HTMLInputElement);
  #previous = byId("previous-step", HTMLElement);
  #next = byId("next-step", HTMLElement);

  /** @param {(step: number) => void} onStep */
  constructor(onStep) {
    const tell = () => onStep(this.#slider.valueAsNumber);
    this.#slider.addEventListener("input", tell);
    this.#previous.addEventListener("click", () => {
      this.#slider.stepDown();
      tell();
    });
    this.#next.addEventListener("click", () => {
      this.#slider.stepUp();
      tell();
    });
  }

  /**
   * @param {Step | undefined} step
   * @param {boolean} isLatest False if the slider may have been moved on since this was asked for.
   */
  show(step, isLatest) {
    byId("steps", HTMLElement).hidden = !step || step.last === 0;
    if (!step) {
      return;
    }
    if (isLatest) {
      this.#slider.max = String(step.last);
      this.#slider.valueAsNumber = step.index;
    }
    setUseless(this.#previous, step.index === 0);
    setUseless(this.#next, step.index === step.last);
    const count = `${step.index.toLocaleString("en")} of ${counted(step.last, "character")} read`;
    redraw(byId("step-count", HTMLElement), count, () => [count]);
    redraw(byId("standing", HTMLElement), step, () => [
      tape(step),
      step.live.count > 0 ? remainders(step.live) : element("p", "", "No rule can take this."),
      step.dropped.count > 0 && dropped(step.dropped),
    ]);
  }
}

/** @param {Step} step */
function tape({ before, character, after }) {
  return element(
    "p",
    "tape",
    before,
    element("mark", "", character),
    element("span", "muted", after),
  );
}

/** @param {List<Remainder>} live */
function remainders(live) {
  const headings = ["Rule", "Still wants"].map((text) => element("th", "", text));
  const rows = live.first.map(({ rule, pattern, matchesHere }) => {
    const wanted = pattern === "" ? element("i", "muted", "nothing") : element("code", "", pattern);
    const badge = matchesHere && element("span", "badge", "matches here");
    return element(
      "tr",
      "",
      element("td", "", ruleName(rule)),
      element("td", "", wanted, " ", badge),
    );
  });
  const unlisted = live.count - live.first.length;
  return element(
    "div",
    "",
    element(
      "table",
      "",
      element("thead", "", element("tr", "", ...headings)),
      element("tbody", "", ...rows),
    ),
    unlisted > 0 && element("p", "muted", `And ${counted(unlisted, "more rule")}.`),
  );
}

/** @param {List<Rule>} rules */
function dropped(rules) {
  const names = rules.first
    .slice(0, MOST_DROPPED_NAMED)
    .map((rule) => element("code", "sample", rule.label));
  const rest = rules.count > names.length ? ` and ${rules.count - names.length} more` : "";
  return element(
    "p",
    "muted",
    "Rules that cannot take it:",
    ...names.flatMap((name) => [" ", name]),
    rest,
  );
}
