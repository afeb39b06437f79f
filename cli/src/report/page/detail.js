// The chosen frame's bits under their field names; a NAL word stands above its echo.

/** The most bits of one field that are written out. */
const WIDEST = 64;

/** @param {Field} field @param {Set<number>} wrong @returns {HTMLElement} */
function fieldCell({ bits }, wrong) {
  const fault = bits.findIndex((bit) => wrong.has(bit.index ?? -1));
  const first = Math.max(0, Math.min(fault - (fault % 8) - 8, bits.length - WIDEST));
  const digits = bits.slice(first, first + WIDEST).map((bit) => (
    wrong.has(bit.index ?? -1) ? element("mark", String(bit.value)) : String(bit.value)));
  return element("td", first > 0 ? "…" : "", ...digits, first + WIDEST < bits.length ? "…" : "");
}

/** @param {Capture} capture @param {Frame} frame @returns {HTMLElement} */
function bitTable(capture, frame) {
  const { protocol } = capture.head;
  const partner = protocol === "sdlc" ? null : capture.partner(frame);
  const frames = partner ? [frame, partner].sort((one, other) => one.way - other.way) : [frame];
  const labels = protocol === "nal" ? ["", "sent", "returned"] : WAYS;
  const fields = (/** @type {Frame} */ it) => fieldsOf(bitsOf(capture, it).filter((bit) => bit.index !== null));
  const rows = frames.map((it) => {
    const wrong = new Set(it.violations.flatMap((violation) => violation.wrong));
    return element("tr", element("th", labels[it.way]), ...fields(it).map((field) => fieldCell(field, wrong)));
  });
  return element("table", element("tr", element("th"), ...fields(frame).map((field) => element("th", field.name))), ...rows);
}

/** @param {Capture} capture @param {Row} row @returns {HTMLElement[]} */
function describe(capture, { frame, violation }) {
  const faults = (violation ? [violation] : frame?.violations ?? []).map(({ rule, message, vector }) => (
    element("p", element("b", rule), `: ${message}`, vector ? `. See: ringwire vectors show ${vector}` : "")));
  if (!frame) return faults;
  const title = element("p", `Frame ${frame.number}, ${frame.status}: ${frame.summary}`);
  const missing = frame.dump !== "" && bitsOf(capture, frame).length === 0 && capture.head.waveformDropped > 0;
  return [title, ...faults, missing ? element("p", "Its waveform was left out.") : bitTable(capture, frame)];
}
