// Why the chosen item came out as it did.

import { button, byId, counted, element, redraw, sample, setUseless } from "./dom.js";

/** @import {Child, Palette} from "./dom.js" */
/** @import {Rival, Row, Rule, View, Why} from "./protocol.js" */

/** @type {Record<Rival["defeat"], string>} */
const DEFEATS = {
  shorter: "which is shorter",
  later: "which is as long, but the rule comes later",
  whatFollows: "but the text around it fails its lookahead or an assertion",
  otherText: "but that is not the text that was remembered",
};

/**
 * @param {View} view
 * @param {Palette} palette
 * @param {(part: number) => void} onPart
 */
export function showWhy({ chosen, why, legend }, palette, onPart) {
  redraw(byId("reasons", HTMLElement), [chosen, { ...why, step: null }, legend], () => {
    if (!chosen) {
      return [element("p", "muted", "Put the caret in a token, or choose a row of the table.")];
    }
    const tooCostly = "Its rules look ahead so much here that comparing them would take too long.";
    return [
      summary(chosen, palette),
      chosen.explanation !== null && element("p", "explanation", chosen.explanation),
      why !== null && why.partCount > 1 && partChooser(why, onPart),
      why ? facts(why) : element("p", "muted", tooCostly),
    ];
  });
}

/**
 * A rule's name, and where it is.
 * @param {Rule} rule
 */
export function ruleName({ label, file, line }) {
  const place = file === null ? `line ${line}` : `${file}, line ${line}`;
  return element("span", "", element("b", "rule", label), " ", element("span", "place", place));
}

/**
 * @param {Row} row
 * @param {Palette} palette
 */
function summary(row, palette) {
  const place = `at ${row.line}:${row.column}, bytes ${row.bytes.start}..${row.bytes.end}`;
  const parts = [palette.label(row.class), sample(row.text), element("span", "muted", place)];
  return element("p", "summary", ...parts.flatMap((part) => [part, " "]));
}

/**
 * @param {Why} why
 * @param {(part: number) => void} onPart
 */
function partChooser({ part, partCount, text }, onPart) {
  /**
   * @param {string} label
   * @param {string} sign
   * @param {number} target
   */
  const arrow = (label, sign, target) => {
    const made = button(label, () => onPart(Math.max(target, 0)), sign);
    made.setAttribute("aria-label", label);
    setUseless(made, target < 0 || target === partCount);
    return made;
  };
  const arrows = [arrow("Previous match", "‹", part - 1), arrow("Next match", "›", part + 1)];
  const which = `It is joined from ${partCount.toLocaleString("en")} matches. This is number ${part + 1}: `;
  const pager = element("span", "pager", ...arrows);
  return element("div", "bar", element("span", "", which, sample(text)), pager);
}

/** @param {Why} why */
function facts(why) {
  /** @type {[string, Child[]][]} */
  const entries = [
    ["Rule", winner(why)],
    ["Modes", modes(why)],
    ["Groups", groups(why)],
    ["Other rules", rivals(why)],
    ["Reading", reading(why)],
  ];
  const told = entries.filter(([, details]) => details.length > 0);
  const pairs = told.map(([term, details]) => [
    element("dt", "", term),
    element("dd", "", ...details),
  ]);
  return element("dl", "", ...pairs.flat());
}

/** @param {...Child} children */
function line(...children) {
  return element("div", "", ...children);
}

/**
 * @param {Why} why
 * @returns {Child[]}
 */
function winner({ winner, step }) {
  switch (winner.is) {
    case "pattern":
      return [
        line(ruleName(winner.rule)),
        line(element("code", "", winner.rule.written)),
        winner.givenBack.characters > 0 &&
          line("Its trailing context, ", sample(winner.givenBack.text), ", was given back."),
        winner.until.characters > 0 &&
          line("It then went on to its closer: ", sample(winner.until.text)),
      ];
    case "on":
      return [
        line(ruleName(winner.rule)),
        line("No pattern matches here, so ", element("code", "", winner.rule.written), " applies."),
      ];
    case "byteOrderMark":
      return ["None. A byte-order mark is skipped, unless a rule spells it out."];
    case "nobody":
      return [step.last === 0 ? "None. The input ends here." : "None matches here."];
  }
}

/**
 * @param {Why} why
 * @returns {Child[]}
 */
function modes({ modesBefore, modesAfter }) {
  const before = modesBefore.join(" › ");
  const after = modesAfter.join(" › ");
  const change = after === before ? [] : [", and afterwards ", element("code", "", after)];
  return [element("code", "", before), ...change];
}

/** @param {Why} why */
function groups({ groups }) {
  return groups.map(({ name, text }) => {
    const value = text === null ? element("i", "muted", "took no part") : sample(text);
    return line(element("code", "", name), " ", value);
  });
}

/**
 * @param {Why} why
 * @returns {Child[]}
 */
function rivals({ rivals, winner }) {
  if (rivals.count === 0) {
    return winner.is === "pattern" ? ["None matches here."] : [];
  }
  const unlisted = rivals.count - rivals.first.length;
  return [
    ...rivals.first.map(({ rule, text, defeat }) =>
      line(ruleName(rule), " matches ", sample(text), `, ${DEFEATS[defeat]}.`),
    ),
    unlisted > 0 && line(`And ${unlisted} more.`),
  ];
}

/**
 * @param {Why} why
 * @returns {Child[]}
 */
function reading({ winner, readInVain, lookedAt }) {
  const distance = counted(readInVain.characters, "character");
  const told = [];
  if (readInVain.characters > 0 && winner.is === "pattern") {
    told.push(line(`It read ${distance} further, `, sample(readInVain.text), ", and backed up."));
  } else if (readInVain.characters > 0) {
    told.push(line(`It read ${distance}, `, sample(readInVain.text), ", and found no match."));
  } else if (winner.is === "pattern") {
    told.push(line("It did not have to back up."));
  }
  if (lookedAt.characters > 0) {
    told.push(line("Lookahead went on to see ", sample(lookedAt.text), "."));
  }
  return told;
}
