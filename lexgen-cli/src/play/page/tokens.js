// The legend, the first errors, and the table.

import {
  button,
  buttonsIn,
  byId,
  counted,
  element,
  moveByArrows,
  redraw,
  sample,
  setUseless,
} from "./dom.js";

/** @import {Palette} from "./dom.js" */
/** @import {Class, Row, Table, Tally, View} from "./protocol.js" */

/**
 * @typedef {object} Listeners
 * @property {(row: Row, takesFocus: boolean) => void} onChoose The focus is for the input.
 * @property {(filter: Class | null) => void} onFilter
 * @property {(page: number) => void} onPage
 */

export class TokenLists {
  #legend = byId("legend", HTMLElement);
  #rows = byId("rows", HTMLElement);
  #previousPage = byId("previous-page", HTMLElement);
  #nextPage = byId("next-page", HTMLElement);
  #listeners;

  /** @param {Listeners} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
    moveByArrows(this.#legend);
    moveByArrows(this.#rows, (reached) => reached.click());
  }

  /**
   * @param {View} view
   * @param {Class | null} filter
   * @param {Palette} palette
   */
  show(view, filter, palette) {
    this.#showLegend(view.legend, filter, palette);
    this.#showErrors(view);
    this.#showPager(view.table, filter);
    this.#showRows(view, palette);
  }

  /**
   * @param {Tally[]} legend
   * @param {Class | null} filter
   * @param {Palette} palette
   */
  #showLegend(legend, filter, palette) {
    const filterKey = JSON.stringify(filter);
    // The filter stays when its last item goes, or it could not be switched off.
    const isFilterListed = legend.some((tally) => JSON.stringify(tally.class) === filterKey);
    const emptyFilter = filter && !isFilterListed ? [{ class: filter, count: 0 }] : [];
    redraw(this.#legend, [legend, filter], () =>
      [...legend, ...emptyFilter].map((tally, at) => {
        const key = JSON.stringify(tally.class);
        const isPressed = key === filterKey;
        const toggle = () => this.#listeners.onFilter(isPressed ? null : tally.class);
        const count = element("span", "muted", tally.count.toLocaleString("en"));
        const entry = button(key, toggle, palette.label(tally.class), " ", count);
        entry.setAttribute("aria-pressed", String(isPressed));
        entry.tabIndex = (filter ? isPressed : at === 0) ? 0 : -1;
        return entry;
      }),
    );
  }

  /** @param {View} view */
  #showErrors({ errors, legend }) {
    const count = legend.find((tally) => tally.class.is === "error")?.count ?? 0;
    const listAll = () => this.#listeners.onFilter({ is: "error" });
    redraw(byId("errors", HTMLElement), [errors, count], () => [
      ...errors.map((row) => this.#errorEntry(row)),
      count > errors.length &&
        element("li", "", button("all", listAll, `List all ${counted(count, "error")}`)),
    ]);
  }

  /** @param {Row} row */
  #errorEntry(row) {
    const entry = element("li", "", place(row), " ", row.explanation);
    entry.addEventListener("click", () => this.#listeners.onChoose(row, true));
    return entry;
  }

  /**
   * @param {Table} table
   * @param {Class | null} filter
   */
  #showPager({ page, rowsBefore, rowCount, rows }, filter) {
    const end = rowsBefore + rows.length;
    const [first, last, all] = [rowsBefore + 1, end, rowCount].map((it) => it.toLocaleString("en"));
    const range = rows.length === rowCount ? `${all}` : `${first}–${last} of ${all}`;
    const narrowing = filter ? `, only ${filter.is === "token" ? filter.kind : filter.is}` : "";
    byId("row-range", HTMLElement).textContent = range + narrowing;
    byId("table-pager", HTMLElement).hidden = rows.length === rowCount;
    setUseless(this.#previousPage, page === 0);
    setUseless(this.#nextPage, end === rowCount);
    this.#previousPage.onclick = () => this.#listeners.onPage(Math.max(page - 1, 0));
    this.#nextPage.onclick = () => this.#listeners.onPage(page + 1);
  }

  /**
   * @param {View} view
   * @param {Palette} palette
   */
  #showRows({ table, chosen, legend }, palette) {
    const isNew = redraw(this.#rows, [table.rows, chosen?.index, legend], () =>
      table.rows.map((row) => this.#tableRow(row, row.index === chosen?.index, palette)),
    );
    if (!isNew) {
      return;
    }
    const chosenAt = table.rows.findIndex((row) => row.index === chosen?.index);
    const entry = buttonsIn(this.#rows)[Math.max(chosenAt, 0)];
    if (entry) {
      entry.tabIndex = 0;
      requestAnimationFrame(() => scrollToRow(entry));
    }
  }

  /**
   * @param {Row} row
   * @param {boolean} isChosen
   * @param {Palette} palette
   */
  #tableRow(row, isChosen, palette) {
    const chooser = place(row);
    chooser.tabIndex = -1;
    const remark = row.class.is === "skipped" ? row.kind : row.explanation;
    const line = element(
      "tr",
      "",
      element("td", "", chooser),
      element("td", "", palette.label(row.class)),
      element("td", "", sample(row.text), remark !== null && element("span", "remark", remark)),
    );
    line.setAttribute("aria-current", String(isChosen));
    line.addEventListener("click", (event) => {
      chooser.focus();
      // The keys that move through the table click too, and must keep the focus in it.
      this.#listeners.onChoose(row, row.class.is === "error" && event.detail > 0);
    });
    return line;
  }
}

/**
 * For the keyboard. Its click goes on to what it stands in.
 * @param {Row} row
 */
function place(row) {
  return button(String(row.index), () => {}, `${row.line}:${row.column}`);
}

/**
 * Scrolls the table alone. `scrollIntoView` would move the window too, away from the input.
 * @param {HTMLElement} entry
 */
function scrollToRow(entry) {
  const scroller = byId("table-scroller", HTMLElement);
  const frame = scroller.getBoundingClientRect();
  const box = entry.getBoundingClientRect();
  const isHidden = box.top < frame.top + 2 * box.height || box.bottom > frame.bottom;
  if (entry.isConnected && isHidden) {
    scroller.scrollTop += box.top - frame.top - frame.height / 2;
  }
}
