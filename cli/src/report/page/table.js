// The table of frames and violations. Only the rows in view exist.

/** @typedef {{frame: ?Frame, violation: ?Violation}} Row */

const ROW = 24;

/**
 * An element with text or other elements inside. Text is never read as markup.
 * @param {string} tag @param {(Node|string)[]} children @returns {HTMLElement}
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

class Table {
  /** @param {HTMLElement} grid @param {HTMLElement} body @param {(row: Row) => void} chosen */
  constructor(grid, body, chosen) {
    [this.grid, this.body, this.chosen] = [grid, body, chosen];
    /** @type {Capture} */
    this.capture;
    /** @type {Row[]} */
    this.all = [];
    /** @type {Row[]} */
    this.rows = [];
    /** @type {?Row} */
    this.current = null;
    grid.onscroll = () => this.draw();
    new ResizeObserver(() => this.draw()).observe(grid);
    grid.onkeydown = (event) => {
      const page = Math.floor(grid.clientHeight / ROW) - 2;
      const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity, Enter: 0 }[event.key];
      if (step === undefined || this.rows.length === 0) return;
      event.preventDefault();
      const index = this.current ? this.rows.indexOf(this.current) : -1;
      this.choose(this.rows[Math.min(Math.max(index + step, 0), this.rows.length - 1)]);
    };
  }

  /** @param {Capture} capture @returns {void} */
  open(capture) {
    [this.capture, this.current] = [capture, null];
    this.all = [
      ...capture.frames.map((frame) => ({ frame, violation: null })),
      ...capture.violations.map((violation) => ({ frame: violation.frame, violation })),
    ];
    const number = (/** @type {Row} */ row) => row.violation?.number ?? row.frame?.number ?? 0;
    this.all.sort((one, other) => number(one) - number(other));
  }

  /** @param {Row} row @returns {string[]} */
  cells({ frame, violation }) {
    const start = frame && this.capture.head.axis !== "made" ? this.capture.place(frame.start) : "";
    const place = [String(violation?.number ?? frame?.number), start, WAYS[frame?.way ?? 0]];
    return [...place, ...(violation ? [violation.rule, violation.message] : [frame?.status ?? "", frame?.summary ?? "", frame?.dump ?? ""])];
  }

  /** Keeps the rows that have every word of `query`. @param {string} query @param {boolean} faults @returns {void} */
  filter(query, faults) {
    const words = query.toLowerCase().split(/\s+/).filter((word) => word);
    this.rows = this.all.filter(({ frame, violation }) => {
      if (faults && !violation && (frame?.status === "ok" || frame?.violations.length)) return false;
      if (words.length === 0) return true;
      const own = violation ? `${violation.rule} ${violation.message}` : `${frame?.status} ${frame?.summary} ${frame?.dump}`;
      const text = `${WAYS[frame?.way ?? 0]} ${own}`.toLowerCase();
      return words.every((word) => text.includes(word));
    });
    this.body.style.height = `${this.rows.length * ROW}px`;
    this.grid.setAttribute("aria-rowcount", String(this.rows.length + 1));
    this.grid.scrollTop = 0;
    this.draw();
  }

  /** @param {Row} row @returns {void} */
  choose(row) {
    this.current = row;
    const { grid } = this;
    const top = this.rows.indexOf(row) * ROW;
    if (top >= 0) grid.scrollTop = Math.min(Math.max(grid.scrollTop, top + 3 * ROW - grid.clientHeight), Math.max(0, top - ROW));
    this.draw();
    this.chosen(row);
  }

  /** @returns {void} */
  draw() {
    const first = Math.floor(this.grid.scrollTop / ROW);
    const rows = this.rows.slice(first, first + Math.ceil(this.grid.clientHeight / ROW) + 1);
    this.grid.removeAttribute("aria-activedescendant");
    this.body.replaceChildren(...rows.map((row, offset) => {
      const cells = this.cells(row).map((text) => Object.assign(element("span", text), { role: "gridcell" }));
      const line = Object.assign(element("div", ...cells), { role: "row", id: `row-${first + offset}`, onclick: () => this.choose(row) });
      line.className = `row ${row.violation ? "violation" : row.frame?.status === "ok" ? "" : "damaged"}`;
      line.style.top = `${(first + offset) * ROW}px`;
      line.setAttribute("aria-rowindex", String(first + offset + 2));
      line.setAttribute("aria-selected", String(row === this.current));
      if (row === this.current) this.grid.setAttribute("aria-activedescendant", line.id);
      return line;
    }));
  }
}
