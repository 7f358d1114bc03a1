// A position in JSON text of which only a part may have arrived.
import { viewOf } from "../../columns/vectors/text.ts";
import { MAX_DATA_DEPTH } from "../../internal/data.ts";
import { fail, show } from "../../internal/errors.ts";

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const COMMA = 0x2c;
const STAR = 0x2a;
const SLASH = 0x2f;
export const COLON = 0x3a;
export const OPEN_LIST = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

/** Zeros after the text. No token has one, so loops stop there without checking for the end. */
const PADDING = 8;
const SHOWN_BYTES = 20;

/** Thrown where a row goes on past the bytes that have arrived. */
export const INCOMPLETE = Symbol("incomplete");

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Cursor {
  bytes: Uint8Array = new Uint8Array(PADDING);
  view: DataView = viewOf(this.bytes);
  at = 0;
  end = 0;
  line = 1;
  /** Whether all the text has arrived. */
  isFinal = false;
  /** Whether a line break is no space, but the end of a row. */
  readonly isByLine: boolean;

  constructor(isByLine: boolean) {
    this.isByLine = isByLine;
  }

  /** Drops the bytes before the position, and copies `piece` after the rest. */
  append(piece: Uint8Array): void {
    const kept = this.end - this.at;
    const end = kept + piece.length;
    if (end + PADDING > this.bytes.length) {
      const bytes = new Uint8Array(2 * kept + piece.length + PADDING);
      bytes.set(this.bytes.subarray(this.at, this.end));
      this.bytes = bytes;
      this.view = viewOf(bytes);
    } else if (this.at > 0) {
      this.bytes.copyWithin(0, this.at, this.end);
    }
    this.bytes.set(piece, kept);
    this.bytes.fill(0, end, end + PADDING);
    this.at = 0;
    this.end = end;
  }

  text(start: number, end: number): string {
    return decoder.decode(this.bytes.subarray(start, end));
  }

  /** Moves past space, and gives the byte after it. Comments are space, but not in NDJSON. */
  peek(): number {
    const byte = this.bytes[this.at];
    return byte > SPACE && byte !== SLASH ? byte : this.skipSpace(!this.isByLine);
  }

  skipSpace(crossesLines: boolean): number {
    for (;; this.at++) {
      const byte = this.bytes[this.at];
      if (byte === SPACE || byte === TAB) continue;
      if (byte === SLASH && !this.isByLine) {
        this.at = this.#endOfComment(this.at) - 1;
        continue;
      }
      if (!crossesLines || (byte !== LINE_FEED && byte !== RETURN)) return byte;
      this.#countBreak(this.at);
    }
  }

  /** Where the comment ends that must begin at `start`. */
  #endOfComment(start: number): number {
    const { bytes, end } = this;
    const isBlock = bytes[start + 1] === STAR;
    if (!isBlock && bytes[start + 1] !== SLASH) this.refuse("a comment after the slash", start);
    for (let at = start + 2; at < end; at++) {
      if (bytes[at] === LINE_FEED || bytes[at] === RETURN) {
        if (!isBlock) return at;
        this.#countBreak(at);
      } else if (isBlock && bytes[at] === STAR && bytes[at + 1] === SLASH) {
        return at + 2;
      }
    }
    this.need(end);
    return isBlock ? this.refuse("the end of a comment", end) : end;
  }

  #countBreak(at: number): void {
    const isReturn = this.bytes[at] === RETURN;
    if (isReturn) this.need(at + 1);
    if (!isReturn || this.bytes[at + 1] !== LINE_FEED) this.line++;
  }

  /** Gives up on the row for now if the byte at `at` is still to come. */
  need(at: number): void {
    if (at >= this.end && !this.isFinal) throw INCOMPLETE;
  }

  /** Moves past `true`, `false` or `null`. */
  skipWord(word: string): void {
    for (let i = 1; i < word.length; i++) {
      if (this.bytes[this.at + i] !== word.charCodeAt(i)) this.refuse("a value");
    }
    this.at += word.length;
  }

  /** Moves past a list or an object, of which it checks only the depth. */
  skipNested(): void {
    const { bytes, end } = this;
    let at = this.at;
    let depth = 0;
    let isInString = false;
    do {
      const byte = bytes[at];
      if (at >= end || byte === LINE_FEED || byte === RETURN) {
        if (at >= end || this.isByLine) this.refuse("the rest of a list or an object", at);
        this.#countBreak(at);
      } else if (byte === QUOTE) {
        isInString = !isInString;
      } else if (isInString) {
        if (byte === BACKSLASH) at++;
      } else if (byte === SLASH && !this.isByLine) {
        at = this.#endOfComment(at) - 1;
      } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
        if (++depth > MAX_DATA_DEPTH) this.#refuseDepth();
      } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
        depth--;
      }
      at++;
    } while (depth > 0);
    this.at = at;
  }

  #refuseDepth(): never {
    const problem = `expected at most ${MAX_DATA_DEPTH} levels of nesting, found more`;
    fail("LIMIT_EXCEEDED", `${problem} (line ${this.line})`);
  }

  /** Throws a syntax error, unless the bytes that it would show are still to come. */
  refuse(expected: string, at = this.at): never {
    this.need(at + SHOWN_BYTES);
    const [rest] = this.text(at, Math.min(at + SHOWN_BYTES, this.end)).split(/[\r\n]/);
    const found = rest ? show(rest) : `the end of the ${at < this.end ? "line" : "text"}`;
    fail(
      "INVALID_INPUT",
      `cannot process this as JSON in line ${this.line}: expected ${expected}, found ${found}`,
    );
  }
}
