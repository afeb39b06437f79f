// Joins the parts of the page.

/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);
/** @param {number} number @param {string} noun @returns {string} */
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** @type {Packed[]} */
const packed = JSON.parse(byId("data").textContent);

const wave = new Wave(byId("wave"), (frame) => {
  const row = table.all.find((row) => row.frame === frame);
  if (row) table.choose(row);
});
const table = new Table(byId("table"), byId("rows"), (row) => {
  byId("detail").replaceChildren(...describe(table.capture, row));
  if (row.frame) wave.jump(row.frame, (row.violation ?? row.frame.violations[0])?.wrong ?? []);
});

/** What the reader should know that the page does not show. @param {Capture} capture @returns {string[]} */
function notes({ head, frames, violations }) {
  /** @type {(all: number, kept: number, noun: string) => string[]} */
  const leftOut = (all, kept, noun) => (all > kept ? [count(all - kept, noun)] : []);
  const wave = head.waveformDroppedAtViolations > 0 ? "the waveform after the first violations" : "part of the waveform away from the violations";
  const parts = [
    ...leftOut(head.frameCount, frames.length, "frame"),
    ...leftOut(head.verdict?.violations ?? 0, violations.length, "violation"),
    ...(head.waveformDropped > 0 ? [wave] : []),
  ];
  const size = parts.length > 0 ? [`Left out to keep this page under 20 MB: ${parts.join("; ")}.`] : [];
  return [...(head.error ? [head.error] : []), ...(head.frameCount === 0 ? ["No frames were found."] : []), ...head.advice, ...size];
}

/** @param {Head} head @returns {string} */
function verdictOf({ verdict }) {
  return verdict ? (verdict.passed ? "pass" : "fail") : "decoded";
}

/** @returns {void} */
function filter() {
  table.filter(byId("filter").value, byId("faults").checked);
  byId("shown").textContent = count(table.rows.length, "row");
}

/** Chooses the next violation, or damaged frame if there are none. @param {1|-1} step @returns {void} */
function nextFault(step) {
  const { rows, current, capture } = table;
  const start = current ? rows.indexOf(current) : step > 0 ? -1 : 0;
  for (let offset = 1; offset <= rows.length; offset++) {
    const row = rows[(start + step * offset + 2 * rows.length) % rows.length];
    if (capture.violations.length > 0 ? row.violation : row.frame?.status !== "ok") return table.choose(row);
  }
}

/** @param {number} index @returns {void} */
function openCapture(index) {
  const capture = new Capture(packed[index]);
  const { head } = capture;
  document.title = `${head.file}: ${verdictOf(head)}`;
  Object.assign(byId("verdict"), { textContent: verdictOf(head), className: verdictOf(head) });
  byId("file").textContent = head.file;
  byId("counts").textContent = count(head.frameCount, "frame") + (head.verdict ? `, ${count(head.verdict.violations, "violation")}` : "");
  const made = head.axis === "made" ? " (it has no waveform: the bits are drawn from its frames)" : "";
  byId("settings").textContent = `${head.format}${made}: ${head.settings ?? "no link was found"}`;
  byId("notes").replaceChildren(...notes(capture).map((note) => element("li", note)));
  const skipped = head.verdict?.notChecked ?? [];
  byId("skipped").hidden = skipped.length === 0;
  byId("skipped").firstChild.textContent = `${count(skipped.length, "rule")} not checked`;
  byId("skipped").lastChild.replaceChildren(...skipped.map(([rule, reason]) => element("li", `${rule}: ${reason}`)));
  byId("next").disabled = capture.violations.length === 0 && capture.frames.every((frame) => frame.status === "ok");
  byId("detail").replaceChildren();

  wave.open(capture);
  table.open(capture);
  filter();
  nextFault(1);
  if (!table.current && table.rows.length > 0) table.choose(table.rows[0]);
}

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: () => wave.pan(-0.2),
  ArrowRight: () => wave.pan(0.2),
  "+": () => wave.zoom(0.5),
  "=": () => wave.zoom(0.5),
  "-": () => wave.zoom(2),
  0: () => wave.showAll(),
  n: () => nextFault(1),
  p: () => nextFault(-1),
  "/": () => byId("filter").focus(),
};
document.onkeydown = (event) => {
  const typing = [byId("filter"), byId("captures")].includes(event.target);
  if (typing || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key]();
};
for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-all", "0"], ["next", "n"]]) byId(id).onclick = KEYS[key];
byId("filter").oninput = byId("faults").onchange = filter;

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => wave.draw();
byId("theme").onclick = () => {
  const { style } = document.documentElement;
  style.colorScheme = (style.colorScheme ? style.colorScheme === "dark" : prefersDark.matches) ? "light" : "dark";
  wave.draw();
};

const firstFailure = Math.max(0, packed.findIndex(({ head }) => verdictOf(head) === "fail"));
byId("captures").append(...packed.map(({ head }) => element("option", `${verdictOf(head)}: ${head.file}`)));
Object.assign(byId("captures"), { hidden: packed.length < 2, selectedIndex: firstFailure });
byId("captures").onchange = () => openCapture(byId("captures").selectedIndex);
openCapture(firstFailure);
