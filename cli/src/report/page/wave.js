// The waveform: for each line, lanes for its wires, its bits and its fields.

/** @typedef {{kind: "wire"|"bits"|"fields", label: string, track: number, side: number, top: number, height: number}} Lane */

const GUTTER = 104;
const RULER = 24;
const COLOURS = ["paper", "panel", "ink", "faint", "rule", "accent", "chosen", "bad", "wrong", "inserted", "ahead"];

class Wave {
  /** @param {HTMLCanvasElement} canvas @param {(frame: Frame) => void} choose */
  constructor(canvas, choose) {
    this.canvas = canvas;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    /** @type {Capture} */
    this.capture;
    /** @type {Lane[]} */
    this.lanes = [];
    /** @type {?Frame} */
    this.chosen = null;
    /** @type {Record<string, string>} */
    this.colours = {};
    this.from = 0;
    this.span = 1;
    this.width = 1;
    this.listen(choose);
  }

  /** @param {(frame: Frame) => void} choose @returns {void} */
  listen(choose) {
    const { canvas } = this;
    const share = (/** @type {MouseEvent} */ event) => (event.offsetX - GUTTER) / this.width;
    let [last, moved] = [0, 0];
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      [last, moved] = [event.clientX, 0];
    };
    canvas.onpointermove = (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      moved += Math.abs(event.clientX - last);
      this.pan((last - event.clientX) / this.width);
      last = event.clientX;
    };
    canvas.onclick = (event) => {
      const frames = this.capture.sides[this.lanes.findLast((lane) => lane.top <= event.offsetY)?.side ?? 0];
      const [time, slack] = [this.from + share(event) * this.span, (3 * this.span) / this.width];
      const frame = frames[firstWhere(frames, (frame) => frame.end >= time - slack)];
      if (moved < 4 && frame && frame.start <= time + slack) choose(frame);
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.pan(event.deltaX / this.width);
      else this.zoom(event.deltaY > 0 ? 1.25 : 0.8, share(event));
    }, { passive: false });
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /** @param {Capture} capture @returns {void} */
  open(capture) {
    [this.capture, this.chosen, this.lanes] = [capture, null, []];
    let top = RULER;
    capture.sides.forEach((_, side) => {
      const way = capture.sides.length > 1 ? `${WAYS[side + 1]} ` : "";
      const wires = capture.head.axis === "ticks" ? capture.head.lines[side].filter((track) => track !== null) : [side];
      /** @type {(kind: Lane["kind"], label: string, track: number, height: number) => void} */
      const add = (kind, label, track, height) => {
        this.lanes.push({ kind, label, track, side, top, height });
        top += height + 4;
      };
      for (const track of wires) add("wire", capture.head.wires[track - BIT_LANES] ?? `${way}line`, track, 26);
      add("bits", `${way}bits`, side, 20);
      add("fields", `${way}fields`, side, 22);
      top += 8;
    });
    this.canvas.style.height = `${top}px`;
    this.showAll();
  }

  /** @param {number} from @param {number} span @returns {void} */
  show(from, span) {
    const { start, end } = this.capture;
    this.span = Math.min(Math.max(span, 8), (end - start) * 1.5 + 8);
    this.from = Math.min(Math.max(from, start - this.span / 2), end - this.span / 2);
    this.draw();
  }

  /** @returns {void} */
  showAll() {
    this.show(this.capture.start, this.capture.end - this.capture.start);
  }

  /** @param {number} share of the width @returns {void} */
  pan(share) {
    this.show(this.from + share * this.span, this.span);
  }

  /** @param {number} factor @param {number} [about] a share of the width @returns {void} */
  zoom(factor, about = 0.5) {
    this.show(this.from + this.span * about * (1 - factor), this.span * factor);
  }

  /**
   * Brings a frame into view, with its partner if both can be read, or else the part of it at fault.
   * @param {Frame} frame @param {number[]} wrong @returns {void}
   */
  jump(frame, wrong) {
    this.chosen = frame;
    const bits = bitsOf(this.capture, frame);
    const other = this.capture.partner(frame) ?? frame;
    let [from, to] = [frame.start, bits[bits.length - 1]?.end ?? frame.end];
    const readable = ((to - from) / Math.max(1, bits.length)) * (this.width / 9);
    const both = [Math.min(from, other.start), Math.max(to, other === frame ? to : other.end)];
    const fault = bits.find((bit) => bit.index === wrong[0]);
    if (both[1] - both[0] < readable) [from, to] = both;
    else if (fault && to - from > readable) [from, to] = [fault.start - readable * 0.45, fault.start + readable * 0.35];
    this.show(from - (to - from) * 0.1, (to - from) * 1.2);
  }

  /** @param {number} time @returns {number} */
  x(time) {
    return GUTTER + Math.min(Math.max(((time - this.from) / this.span) * this.width, -10), this.width + 10);
  }

  /**
   * A box in a lane, with the first of `texts` that fits.
   * @param {Lane} lane @param {{start: number, end: number}} span @param {string} fill
   * @param {string[]} [texts] @param {string} [edge] @returns {void}
   */
  box(lane, { start, end }, fill, texts = [], edge = "") {
    const { pen, colours } = this;
    const [left, width] = [this.x(start), Math.max(1, this.x(end) - this.x(start))];
    pen.fillStyle = colours[fill];
    pen.fillRect(left, lane.top, width, lane.height);
    pen.strokeStyle = colours[edge || "rule"];
    if (width > 4 || edge) pen.strokeRect(left, lane.top + 0.5, width, lane.height - 1);
    pen.fillStyle = colours.ink;
    const text = texts.find((text) => text.length * 7.3 <= width);
    if (text) pen.fillText(text, left + width / 2, lane.top + lane.height / 2 + 1);
  }

  /** @returns {void} */
  draw() {
    const { canvas, pen, colours } = this;
    if (!this.capture) return;
    for (const name of COLOURS) {
      canvas.style.color = `var(--${name})`;
      colours[name] = getComputedStyle(canvas).color;
    }
    [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.width = Math.max(1, canvas.clientWidth - GUTTER);
    Object.assign(pen, { font: '12px ui-monospace, "DejaVu Sans Mono", monospace', textAlign: "center", textBaseline: "middle" });
    this.ruler();
    for (const lane of this.lanes) this[lane.kind](lane);
    pen.fillStyle = colours.panel;
    pen.fillRect(0, 0, GUTTER, canvas.clientHeight);
    Object.assign(pen, { fillStyle: colours.faint, textAlign: "right" });
    for (const lane of this.lanes) pen.fillText(lane.label.slice(-24), GUTTER - 6, lane.top + lane.height / 2, GUTTER - 10);
    const [from, to] = [this.from, this.from + this.span].map((time) => this.capture.place(time));
    canvas.setAttribute("aria-label", `Waveform from ${from} to ${to}`);
  }

  /** @returns {void} */
  ruler() {
    const { pen, colours } = this;
    const { axis, ticksPerSecond, origin } = this.capture.head;
    const [rate, zero] = axis === "ticks" && ticksPerSecond ? [ticksPerSecond, origin ?? 0] : [1, 0];
    const least = Math.max((this.span / this.width) * 130, 1) / rate;
    const decade = 10 ** Math.floor(Math.log10(least));
    const step = decade * ([1, 2, 5].find((times) => decade * times >= least) ?? 10);
    const first = Math.ceil((zero + this.from / rate) / step);
    for (let index = 0; index < this.width / 100; index++) {
      const time = ((first + index) * step - zero) * rate;
      if (time > this.from + this.span) break;
      pen.fillStyle = colours.rule;
      pen.fillRect(Math.round(this.x(time)), RULER - 6, 1, this.canvas.clientHeight);
      pen.fillStyle = colours.faint;
      pen.fillText(this.capture.place(time, Math.min(15, Math.max(0, Math.ceil(-Math.log10(step) - 1e-9)))), this.x(time), 10);
    }
  }

  /** @param {Lane} lane @returns {void} */
  wire(lane) {
    const { pen, capture, from } = this;
    const to = from + this.span;
    let covered = Math.max(from, capture.tracks[lane.track][0]?.start ?? to);
    const pieces = capture.pieces(lane.track, from, to);
    for (const piece of [...pieces, { start: Math.min(to, capture.end), end: to }]) {
      if (piece.start > covered && capture.head.waveformDropped > 0) this.box(lane, { start: covered, end: piece.start }, "panel", ["left out"]);
      covered = piece.end;
    }
    // More edges than pixels are drawn as a band, without unpacking them.
    if (pieces.length > 48) {
      for (const piece of pieces) this.box({ ...lane, top: lane.top + 3, height: lane.height - 6 }, piece, "accent", [], "accent");
      return;
    }
    const stretches = capture.stretches(lane.track, from, to).filter((it) => lane.track >= BIT_LANES || it.symbol !== GAP);
    const levels = stretches.some((it) => it.symbol === GAP) ? [0.5, 0.1, 0.9] : [0.9, 0.1];
    this.wrongBits(lane);
    pen.beginPath();
    stretches.forEach(({ start, end, symbol }, index) => {
      const y = lane.top + levels[symbol] * lane.height;
      pen[stretches[index - 1]?.end === start ? "lineTo" : "moveTo"](this.x(start), y);
      pen.lineTo(this.x(end), y);
    });
    Object.assign(pen, { strokeStyle: this.colours.accent, lineWidth: stretches.length > this.width ? 1 : 1.5 });
    pen.stroke();
    pen.lineWidth = 1;
  }

  /** The frames of a lane's line that are in view. @param {Lane} lane @returns {Frame[]} */
  visible(lane) {
    const frames = this.capture.sides[lane.side];
    return frames.slice(firstWhere(frames, (it) => it.end >= this.from), firstWhere(frames, (it) => it.start > this.from + this.span));
  }

  /** Those that are wide enough to show their parts. @param {Lane} lane @returns {Frame[]} */
  detailed(lane) {
    return this.visible(lane).filter((frame) => ((frame.end - frame.start) / this.span) * this.width > 150);
  }

  /** @param {Lane} lane @returns {void} */
  wrongBits(lane) {
    for (const frame of this.detailed(lane).filter((frame) => frame.violations.length > 0)) {
      const wrong = new Set(frame.violations.flatMap((violation) => violation.wrong));
      for (const bit of bitsOf(this.capture, frame).filter((bit) => wrong.has(bit.index ?? -1))) {
        if (lane.kind === "bits") this.box(lane, bit, "wrong", [String(bit.value)], "bad");
        else this.box(lane, bit, "wrong", [], "wrong");
      }
    }
  }

  /** SDLC's bits in view, unless they are too many to draw. @param {Lane} lane @returns {Stretch[]} */
  cells(lane) {
    const [from, to] = [this.from - this.span / 4, this.from + this.span * 1.25];
    const few = this.capture.head.protocol === "sdlc" && this.capture.pieces(lane.track, from, to).length <= 4;
    return few ? this.capture.stretches(lane.track, from, to) : [];
  }

  /** @param {Lane} lane @returns {void} */
  bits(lane) {
    const cells = this.cells(lane);
    for (const cell of cells) if (cell.symbol !== GAP) this.box(lane, cell, "panel", [String(cell.symbol)]);
    for (const bit of this.detailed(lane).flatMap((frame) => bitsOf(this.capture, frame))) {
      if (bit.end < this.from || bit.start > this.from + this.span || bit.value === GAP) continue;
      if (bit.field === INSERTED) this.box(lane, bit, "inserted", ["0"]);
      else if (this.capture.head.protocol !== "sdlc") this.box(lane, bit, "panel", [String(bit.value)]);
    }
    this.wrongBits(lane);
  }

  /** @param {Lane} lane @returns {void} */
  fields(lane) {
    for (const span of goAheads(this.cells(lane))) this.box(lane, span, "ahead", ["go-ahead", "GA"]);
    const detailed = new Set(this.detailed(lane));
    const faulty = (/** @type {Frame} */ frame) => frame.violations.length > 0 || frame.status !== "ok";
    const frames = this.visible(lane);
    // Faults go on top, and of the frames within one pixel only the first is drawn.
    for (const group of [frames.filter((frame) => !faulty(frame)), frames.filter(faulty)]) {
      let drawn = -Infinity;
      for (const frame of group) {
        if (this.x(frame.end) < drawn + 1) continue;
        drawn = this.x(frame.end);
        const fill = frame === this.chosen ? "chosen" : "panel";
        const edge = faulty(frame) ? "bad" : "faint";
        const fields = detailed.has(frame) ? fieldsOf(bitsOf(this.capture, frame)) : [];
        if (fields.length === 0) this.box(lane, frame, faulty(frame) ? "wrong" : fill, [frame.summary, String(frame.number)], edge);
        for (const field of fields) {
          const value = valueOf(field, this.capture.head.protocol);
          this.box(lane, field, fill, [`${field.name} ${value}`.trim(), field.name, value, field.name.slice(0, 4)], edge);
        }
      }
    }
  }
}
