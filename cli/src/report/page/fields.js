// A frame's bits and fields, placed on the axis.

/**
 * A bit on the wire. `index` numbers it as a violation does; flags and inserted zeros have none.
 * @typedef {{start: number, end: number, value: number, index: ?number, field: string}} Bit
 * @typedef {{start: number, end: number, name: string, bits: Bit[]}} Field
 */

const INSERTED = "inserted zero";
/** @type {Record<string, [string, number][]>} */
const LAYOUTS = {
  nal: [["sync", 1], ["house", 5], ["device", 3], ["command", 4], ["response", 3], ["data", 16]],
  datacon: [["key", 1], ["R/S", 1], ["address", 8], ["magnitude", 12], ["command", 8], ["parity", 1]],
  datacon2: [["key", 1], ["data", 32], ["parity", 1]],
};
/** @type {WeakMap<Frame, Bit[]>} */
const placed = new WeakMap();

/** @param {[string, number][]} layout @param {number} index @returns {string} */
function fieldAt(layout, index) {
  return layout.find(([, width]) => (index -= width) < 0)?.[0] ?? "extra";
}

/** @param {Stretch} stretch @param {string} field @returns {Bit} */
function bitOf({ start, end, symbol }, field) {
  return { start, end, value: symbol, index: null, field };
}

/**
 * Walks the line's bits from a frame's opening flag to its end.
 * @param {Capture} capture @param {Frame} frame @returns {Bit[]}
 */
function sdlcBits(capture, frame) {
  const cells = capture.stretches(capture.sideOf(frame), frame.start, frame.end).filter((cell) => cell.symbol !== GAP);
  const line = cells.map((cell) => cell.symbol).join("");
  const open = line.indexOf("01111110");
  if (open < 0 || open > 2) return [];
  const ones = line.indexOf("111111", open + 8);
  const aborted = ones >= 0 && line[ones + 6] === "1";
  const stop = ones < 0 ? line.length : aborted ? ones : Math.max(open + 8, ones - 1);

  const body = cells.slice(open + 8, stop).map((cell, at) => (
    bitOf(cell, at >= 5 && line.startsWith("111110", open + 3 + at) ? INSERTED : "")));
  const data = body.filter((bit) => bit.field !== INSERTED);
  const { fcs, control } = capture.head;
  const check = ["ok", "bad-fcs", "residue"].includes(frame.status) ? fcs * 8 : 0;
  const wide = control === "sdlc128" && !(data[8]?.value && data[9]?.value);
  /** @type {[string, number][]} */
  const layout = [["address", 8], ["control", wide ? 16 : 8], ["data", Infinity]];
  data.forEach((bit, index) => {
    bit.index = index;
    bit.field = index >= data.length - check ? "FCS" : fieldAt(layout, index);
  });
  const close = cells.slice(stop, stop + (aborted ? 7 : 8)).map((cell, at) => (
    { ...bitOf(cell, aborted ? "abort" : "flag"), index: aborted ? data.length + at : null }));
  return [...cells.slice(open, open + 8).map((cell) => bitOf(cell, "flag")), ...body, ...close];
}

/**
 * The protocols with a fixed layout: Datacon's bits lie where their pulses rise, the others evenly.
 * @param {Capture} capture @param {Frame} frame @returns {Bit[]}
 */
function wordBits(capture, frame) {
  const { protocol, axis, lines, invert } = capture.head;
  const text = protocol === "nal" ? parseInt(frame.dump, 16).toString(2).padStart(32, "0") : frame.bits ?? frame.dump;
  const lead = axis !== "ticks" ? 0 : { nal: 0, datacon: 1, datacon2: 3 }[protocol] ?? 0;
  const width = (frame.end - frame.start) / (lead + text.length);
  let starts = [...text].map((_, index) => frame.start + (lead + index) * width);
  if (protocol === "datacon" && axis === "ticks") {
    const wire = capture.stretches(lines[capture.sideOf(frame)][0] ?? 0, frame.start, frame.end);
    const rises = wire.filter((it) => (it.symbol === 1) !== invert && it.start > frame.start && it.start < frame.end);
    if (rises.length === text.length) starts = rises.map((it) => it.start);
  }
  const bits = starts.map((start, index) => (
    { start, end: starts[index + 1] ?? frame.end, value: Number(text[index]), index, field: fieldAt(LAYOUTS[protocol], index) }));
  const pulse = { start: frame.start, end: starts[0] ?? frame.end, value: GAP, index: null, field: "frame pulse" };
  return lead > 0 && frame.status !== "stray" ? [pulse, ...bits] : bits;
}

/** @param {Capture} capture @param {Frame} frame @returns {Bit[]} */
function bitsOf(capture, frame) {
  const bits = placed.get(frame) ?? (capture.head.protocol === "sdlc" ? sdlcBits : wordBits)(capture, frame);
  placed.set(frame, bits);
  return bits;
}

/** @param {Bit[]} bits @returns {Field[]} */
function fieldsOf(bits) {
  /** @type {Field[]} */
  const fields = [];
  for (const bit of bits) {
    const last = fields[fields.length - 1];
    const inserted = bit.field === INSERTED;
    if (last && (inserted || last.name === bit.field)) last.end = bit.end;
    else fields.push({ start: bit.start, end: bit.end, name: bit.field, bits: [] });
    if (!inserted) fields[fields.length - 1].bits.push(bit);
  }
  return fields;
}

/**
 * A field's value in hex: SDLC's octets go low bit first, the others' fields high bit first.
 * @param {Field} field @param {string} protocol @returns {string}
 */
function valueOf({ name, bits }, protocol) {
  if (["flag", "abort", "frame pulse"].includes(name)) return "";
  const text = bits.slice(0, 256).map((bit) => bit.value).join("");
  const hex = (/** @type {string} */ digits) => parseInt(digits, 2).toString(16).padStart(Math.ceil(digits.length / 4), "0");
  if (protocol === "nal" && name !== "data") return ["house", "device"].includes(name) ? String(parseInt(text, 2)) : text;
  if (protocol !== "sdlc") return hex(text);
  return (text.match(/.{8}/g) ?? []).map((octet) => hex([...octet].reverse().join(""))).join("");
}

/**
 * The go-aheads among a line's bits: seven ones after a flag, or after only zeros that follow one.
 * @param {Stretch[]} cells @returns {{start: number, end: number}[]}
 */
function goAheads(cells) {
  const line = cells.map((cell) => cell.symbol).join("");
  return [...line.matchAll(/01111110+1111111/g)].map((match) => {
    const end = match.index + match[0].length;
    return { start: cells[end - 7].start, end: cells[end - 1].end };
  });
}
