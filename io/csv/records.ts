// Cutting UTF-8 into records and cells. A cell is a pair of positions in the bytes.
import { stringAt } from "../../columns/vectors/text_decode.ts";
import { textVector } from "../../columns/vectors/text_encode.ts";
import { textFromUTF8 } from "../../columns/vectors/text_utf8.ts";

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;

export type LineEnd = "\n" | "\r\n" | "\r";

export interface Dialect {
  readonly delimiter: string;
  /** That of the first line. If it is not `\n`, such line breaks inside quotes become `\n`. */
  readonly lineEnd: LineEnd;
  /** Whether a quote opens a cell after spaces too. */
  readonly padsQuotes: boolean;
}

/** A quote that is never closed, or one with text after it. */
export type QuoteFault = "MissingQuotes" | "InvalidQuotes";

const INCOMPLETE = -1;
const NOT_QUOTED = -2;

export const bytesOfText = (text: string): Uint8Array => textVector([text]).bytes;

export function textAt(bytes: Uint8Array, start: number, end: number): string {
  const starts = Uint32Array.of(0, end - start);
  return stringAt(textFromUTF8({ bytes: bytes.subarray(start, end), starts }), 0);
}

export function occursAt(bytes: Uint8Array, at: number, part: Uint8Array): boolean {
  for (let i = 0; i < part.length; i++) if (bytes[at + i] !== part[i]) return false;
  return true;
}

/** Where the line after the one at `at` begins, or -1 if that is not known before `end`. */
export function nextLine(bytes: Uint8Array, at: number, end: number, lineEnd: LineEnd): number {
  const other = lineEnd === "\r" ? CR : LF;
  while (at < end && bytes[at] !== LF && bytes[at] !== other) at++;
  if (at < end && bytes[at] === LF) return at + 1;
  if (at + 1 >= end) return INCOMPLETE;
  return bytes[at + 1] === LF ? at + 2 : at + 1;
}

/** Reads one record at a time. It takes escapes out of quoted cells in place. */
export class RecordScanner {
  /** The text lies before `end`. The byte at `end` is a line feed, which stops every loop. */
  bytes: Uint8Array = new Uint8Array(1);
  end = 0;
  /** Whether the text is all there. It then ends in a line feed. */
  isComplete = false;
  /** Where the next record begins, and in which line. */
  position = 0;
  line = 1;
  /** The start and the end of each cell. A record's go at `used`, which is the caller's to move. */
  bounds = new Int32Array(256);
  used = 0;
  /** Of the last record. A cell with a fault is read as if it had no quotes. */
  hasQuotes = false;
  fault: QuoteFault | undefined = undefined;

  readonly #dialect: Dialect;
  readonly #delimiter: Uint8Array;
  /** 1 for each byte that may end a cell. */
  readonly #stops = new Uint8Array(256);
  #breaksInQuotes = 0;
  #hasEscapes = false;

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
    this.#delimiter = bytesOfText(dialect.delimiter);
    for (const stop of [this.#delimiter[0], LF, dialect.lineEnd === "\r" ? CR : LF]) {
      this.#stops[stop] = 1;
    }
  }

  /** Reads the next record and gives its number of cells, or 0 if it is not all there. */
  next(): number {
    const { bytes, end, used } = this;
    const stops = this.#stops;
    const delimiter = this.#delimiter;
    const delimiterLength = delimiter.length;
    let { bounds, position: at } = this;
    let slot = used;
    if (at >= end) return 0;
    this.hasQuotes = this.#hasEscapes = false;
    this.fault = undefined;
    this.#breaksInQuotes = 0;
    let isQuoted: boolean;
    for (;; at += delimiterLength) {
      if (slot + 2 > bounds.length) bounds = this.reserve(slot + 2);
      isQuoted = false;
      let byte = bytes[at];
      if (byte === QUOTE || byte === SPACE) {
        const after = this.#readQuoted(at, slot);
        if (after === INCOMPLETE) return 0;
        isQuoted = after !== NOT_QUOTED;
        if (isQuoted) byte = bytes[at = after];
      }
      if (!isQuoted) {
        bounds[slot] = at;
        for (;;) {
          while (stops[byte] === 0) byte = bytes[++at];
          if (delimiterLength === 1 || this.#endsCell(at)) break;
          byte = bytes[++at];
        }
        bounds[slot + 1] = at;
      }
      slot += 2;
      if (byte === LF || byte === CR) break;
    }
    if (bytes[at] === CR && bytes[at + 1] === LF) at++;
    if (at >= end) return 0;
    if (!isQuoted && bytes[bounds[slot - 1] - 1] === CR) this.#dropReturns(slot - 2);
    if (this.#hasEscapes) this.#unescape(slot);
    this.position = at + 1;
    this.line += 1 + this.#breaksInQuotes;
    return (slot - used) >> 1;
  }

  /** Passes over a line, and says whether it was all there. */
  skipLine(): boolean {
    const next = nextLine(this.bytes, this.position, this.end, this.#dialect.lineEnd);
    if (next === INCOMPLETE) return false;
    this.position = next;
    this.line++;
    return true;
  }

  /** The cells of the last record, which has `count`. */
  texts(count: number): string[] {
    return Array.from({ length: count }, (_, i) => this.textOf(i));
  }

  textOf(cell: number): string {
    const slot = this.used + 2 * cell;
    return textAt(this.bytes, this.bounds[slot], this.bounds[slot + 1]);
  }

  isQuoted(cell: number): boolean {
    return this.bytes[this.bounds[this.used + 2 * cell] - 1] === QUOTE;
  }

  reserve(slots: number): Int32Array<ArrayBuffer> {
    if (slots <= this.bounds.length) return this.bounds;
    const grown = new Int32Array(2 * slots);
    grown.set(this.bounds);
    return this.bounds = grown;
  }

  #endsCell(at: number): boolean {
    const byte = this.bytes[at];
    if (this.#stops[byte] === 0) return false;
    return byte === LF || byte === CR || occursAt(this.bytes, at, this.#delimiter);
  }

  /** Gives the position of what ends the cell at `from`, if that is in quotes. */
  #readQuoted(from: number, slot: number): number {
    const { bytes, end } = this;
    let at = from;
    while (this.#dialect.padsQuotes && bytes[at] === SPACE && !this.#endsCell(at)) at++;
    if (bytes[at] !== QUOTE) return NOT_QUOTED;
    const isPadded = at > from;
    const start = at + 1;
    let breaks = 0;
    for (;;) {
      let byte = bytes[++at];
      while (byte > QUOTE || byte === SPACE) byte = bytes[++at];
      if (at >= end) return this.isComplete ? this.#giveUp("MissingQuotes", isPadded) : INCOMPLETE;
      if (byte === QUOTE) {
        if (bytes[at + 1] !== QUOTE) break;
        this.#hasEscapes = true;
        at++;
      } else if (byte === LF) {
        breaks++;
      } else if (byte === CR && this.#dialect.lineEnd !== "\n") {
        this.#hasEscapes = true;
        if (this.#dialect.lineEnd === "\r" && bytes[at + 1] !== LF) breaks++;
      }
    }
    const close = at++;
    for (; !this.#endsCell(at); at++) {
      if (bytes[at] === SPACE || bytes[at] === TAB || bytes[at] === CR) continue;
      const mayBeCut = !this.isComplete && at + this.#delimiter.length > end;
      return mayBeCut ? INCOMPLETE : this.#giveUp("InvalidQuotes", isPadded);
    }
    this.bounds[slot] = start;
    this.bounds[slot + 1] = close;
    this.#breaksInQuotes += breaks;
    this.hasQuotes = true;
    return at;
  }

  /** After spaces, a quote may well be text. */
  #giveUp(fault: QuoteFault, isPadded: boolean): number {
    if (!isPadded) this.fault ??= fault;
    return NOT_QUOTED;
  }

  /** Text written with `\r\n` through a stream that turns `\n` into `\r\n` has two returns. */
  #dropReturns(slot: number): void {
    const { bytes, bounds } = this;
    for (let left = this.#dialect.lineEnd === "\r\n" ? 2 : 1; left > 0; left--) {
      if (bounds[slot + 1] > bounds[slot] && bytes[bounds[slot + 1] - 1] === CR) bounds[slot + 1]--;
    }
  }

  #unescape(endSlot: number): void {
    const { bytes, bounds } = this;
    const { lineEnd } = this.#dialect;
    for (let slot = this.used; slot < endSlot; slot += 2) {
      if (bytes[bounds[slot] - 1] !== QUOTE) continue;
      let to = bounds[slot];
      for (let at = to, end = bounds[slot + 1]; at < end; at++) {
        let byte = bytes[at];
        if (byte === QUOTE) {
          at++;
        } else if (byte === CR && lineEnd !== "\n") {
          const isDoubled = lineEnd === "\r\n" && bytes[at + 1] === CR;
          if (bytes[at + (isDoubled ? 2 : 1)] === LF) continue;
          if (lineEnd === "\r") byte = LF;
        }
        bytes[to++] = byte;
      }
      bounds[slot + 1] = to;
    }
  }
}

export const isBlank = (cells: readonly string[]): boolean =>
  cells.every((cell) => cell.trim() === "");
