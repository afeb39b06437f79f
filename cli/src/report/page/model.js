// The page's data, unpacked.

/**
 * @typedef {{file: string, format: string, settings: ?string, protocol: string, fcs: number,
 *   control: string, invert: boolean, axis: "ticks"|"bits"|"made", ticksPerSecond: ?number,
 *   origin: ?number, wires: string[], lines: (?number)[][], frameCount: number,
 *   verdict: ?{passed: boolean, violations: number, notChecked: string[][]}, error: ?string,
 *   advice: string[], waveformDropped: number, waveformDroppedAtViolations: number}} Head
 * @typedef {{head: Head, frames: any[][], waveform: any[][], violations: any[][]}} Packed
 * @typedef {{number: number, start: number, end: number, way: number, status: string,
 *   summary: string, dump: string, bits: ?string, violations: Violation[]}} Frame
 * @typedef {{frame: ?Frame, number: number, related: ?Frame, rule: string, message: string,
 *   wrong: number[], vector: ?string}} Violation
 * @typedef {{times: number[], symbols: number[]}} Marks
 * @typedef {{start: number, end: number, step: number, data: string, marks: ?Marks}} Piece
 * @typedef {{start: number, end: number, symbol: number}} Stretch
 */

const WAYS = ["", "command", "reply"];
const REPLY = 2;
/** The symbol of a bit lane where it has no bit, and of a wire's negative level. */
const GAP = 2;
const BIT_LANES = 2;

/**
 * The first index at which `test` holds, where it holds from some index on.
 * @template T @param {T[]} items @param {(item: T) => boolean} test @returns {number}
 */
function firstWhere(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** @param {Piece} piece @returns {Marks} */
function marksOf(piece) {
  if (piece.marks) return piece.marks;
  /** @type {Marks} */
  const marks = { times: [], symbols: [] };
  let [time, value, scale] = [piece.start, 0, 1];
  for (const character of atob(piece.data)) {
    const octet = character.charCodeAt(0);
    if (scale === 1) marks.symbols.push(octet & 3);
    value += (octet & (scale === 1 ? 0x7c : 0x7f)) * scale;
    scale *= 128;
    if (octet < 128) {
      time += (value / 4) * piece.step;
      marks.times.push(time);
      [value, scale] = [0, 1];
    }
  }
  return (piece.marks = marks);
}

class Capture {
  /** @param {Packed} packed */
  constructor({ head, frames, waveform, violations }) {
    this.head = head;
    /** @type {Frame[]} */
    this.frames = frames.map(([number, start, length, way, status, summary, dump, bits]) => (
      { number, start, end: start + length, way, status: status || "ok", summary, dump, bits, violations: [] }));
    this.frames.sort((one, other) => one.number - other.number);
    /** @type {Violation[]} */
    this.violations = violations.map(([number, related, rule, message, wrong, vector]) => (
      { frame: this.frame(number), number, related: this.frame(related), rule, message, wrong, vector }));
    this.violations.sort((one, other) => one.number - other.number);
    for (const violation of this.violations) violation.frame?.violations.push(violation);

    /** @type {Piece[][]} */
    this.tracks = Array.from({ length: BIT_LANES + head.wires.length }, () => []);
    for (const [track, start, end, step, data] of waveform) {
      this.tracks[track].push({ start, end, step, data, marks: null });
    }
    for (const pieces of this.tracks) pieces.sort((one, other) => one.start - other.start);

    // The Datacons have both directions on one wire.
    const twoSides = head.axis === "ticks" ? head.lines.length > 1 : this.tracks[1].length > 0;
    /** The frames of each line. @type {Frame[][]} */
    this.sides = twoSides
      ? [this.frames.filter((frame) => frame.way !== REPLY), this.frames.filter((frame) => frame.way === REPLY)]
      : [this.frames];
    const spans = [...this.tracks, this.frames].filter((items) => items.length > 0);
    this.start = spans.length > 0 ? Math.min(...spans.map((items) => items[0].start)) : 0;
    this.end = Math.max(this.start + 1, ...spans.map((items) => items[items.length - 1].end));
  }

  /** @param {?number} number @returns {?Frame} */
  frame(number) {
    const frame = this.frames[firstWhere(this.frames, (frame) => frame.number >= (number ?? 0))];
    return frame?.number === number ? frame : null;
  }

  /** @param {Frame} frame @returns {number} */
  sideOf(frame) {
    return frame.way === REPLY ? this.sides.length - 1 : 0;
  }

  /** @param {number} track @param {number} from @param {number} to @returns {Piece[]} */
  pieces(track, from, to) {
    const pieces = this.tracks[track];
    return pieces.slice(firstWhere(pieces, (piece) => piece.end > from), firstWhere(pieces, (piece) => piece.start > to));
  }

  /**
   * What a track holds between two times.
   * @param {number} track @param {number} from @param {number} to @returns {Stretch[]}
   */
  stretches(track, from, to) {
    const found = [];
    for (const piece of this.pieces(track, from, to)) {
      const { times, symbols } = marksOf(piece);
      const first = Math.max(0, firstWhere(times, (time) => time > from) - 1);
      for (let index = first; index < times.length && times[index] <= to; index++) {
        found.push({ start: times[index], end: times[index + 1] ?? piece.end, symbol: symbols[index] });
      }
    }
    return found;
  }

  /**
   * A place on the axis, in words.
   * @param {number} tick @param {number} [digits] @returns {string}
   */
  place(tick, digits = 9) {
    const { axis, ticksPerSecond, origin } = this.head;
    if (axis !== "ticks") return `bit ${Math.round(tick)}`;
    if (!ticksPerSecond) return `sample ${Math.round(tick)}`;
    return `${((origin ?? 0) + tick / ticksPerSecond).toFixed(digits)} s`;
  }

  /** The other half of a NAL exchange. @param {Frame} frame @returns {?Frame} */
  partner(frame) {
    const related = frame.violations.find((violation) => violation.related)?.related;
    if (related || this.head.protocol !== "nal" || frame.way === 0) return related ?? null;
    const head = (/** @type {Frame} */ it) => parseInt(it.dump, 16) >>> 19;
    for (let step = 1; step <= 16; step++) {
      const other = this.frame(frame.number + (frame.way === REPLY ? -step : step));
      if (!other || other.way === frame.way) continue;
      const blamed = other.violations.find((violation) => violation.related);
      if (blamed ? blamed.related === frame : head(other) === head(frame)) return other;
    }
    return null;
  }
}
