// The state of the spec, and its errors and warnings.

import { button, byId, counted, element, redraw } from "./dom.js";

/** @import {Finding, SpecStatus, Witness} from "./protocol.js" */

/**
 * @param {"busy" | "fine" | "warning" | "error"} state
 * @param {string} text
 */
export function showStatus(state, text) {
  const status = byId("status", HTMLElement);
  status.className = state;
  redraw(status, text, () => [text]);
}

/** @param {SpecStatus} spec */
export function showVerdict({ errorCount, warningCount, modes }) {
  if (errorCount > 0) {
    const tokens = modes.length > 0 ? "; the tokens are from the last good save" : "";
    showStatus("error", `The spec has ${counted(errorCount, "error")}${tokens}`);
  } else if (warningCount > 0) {
    showStatus("warning", `The spec has ${counted(warningCount, "warning")}`);
  } else {
    showStatus("fine", "The spec is fine");
  }
}

/**
 * @param {SpecStatus} spec
 * @param {(witness: Witness) => void} tryWitness
 */
export function showFindings(spec, tryWitness) {
  document.title = `${spec.path} – lexgen play`;
  document.body.classList.toggle("stale", spec.errorCount > 0);
  byId("spec-path", HTMLElement).textContent = spec.path;
  byId("findings", HTMLElement).hidden = spec.findings.length === 0;
  const unlisted = spec.errorCount + spec.warningCount - spec.findings.length;
  redraw(byId("finding-list", HTMLElement), spec, () => [
    ...spec.findings.map((finding, at) => card(finding, `witness ${at}`, tryWitness)),
    unlisted > 0 && element("p", "muted", `lexgen-cli check shows ${unlisted} more.`),
  ]);
}

/**
 * @param {Finding} finding
 * @param {string} key
 * @param {(witness: Witness) => void} tryWitness
 */
function card({ severity, code, message, excerpt, help, witness }, key, tryWitness) {
  const heading = element("p", "", element("b", "", `${severity}[${code}]`), " ", message);
  const action = witness && button(key, () => tryWitness(witness), "Try this example");
  const advice = help !== null && element("p", "muted", `Help: ${help}`);
  const source = element("pre", "", excerpt);
  return element("article", `finding ${severity}`, heading, source, advice, action);
}
