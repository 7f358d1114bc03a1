// From bytes to strings.
import { isContinuation } from "./text.ts";
import type { TextVector } from "./vector.ts";

/**
 * Neighbouring strings are decoded together and cut apart. An engine may keep the whole of a string
 * alive for a part of it, so this is the most text that one string can hold on to.
 */
export const PAGE_BYTES = 1024;
/** So many reads, each within so few rows after the last, are taken for a pass over the rows. */
const MIN_STREAK = 4;
const NEAR_ROWS = 4;
/** From this many bytes on, a call into the host decodes faster than a loop. */
const LONG_STRING = 48;
/** A host may refuse more bytes at once, even if their string would fit. */
const MAX_DECODED = 2 ** 28;
const MAX_KEPT_UNITS = 256;
const CHUNK_UNITS = 4096;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const units: number[] = [];
/** An array of each short length, as changing the length of one is slow. */
const shortLists: number[][] = [];

function sizeByLead(lead: number): number {
  if (lead < 0x80) return 1;
  return lead < 0xe0 ? 2 : 3;
}

/** The UTF-16 unit that is coded at `at`. */
export function unitAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const unit = (lead & 0x1f) << 6 | bytes[at + 1] & 0x3f;
  return lead < 0xe0 ? unit : unit << 6 | bytes[at + 2] & 0x3f;
}

function decodeByLoop(bytes: Uint8Array, at: number, end: number): string {
  let text = "";
  while (at < end) {
    let count = 0;
    for (; at < end && count < CHUNK_UNITS; count++) {
      units[count] = unitAt(bytes, at);
      at += sizeByLead(bytes[at]);
    }
    text += String.fromCharCode.apply(null, firstUnits(count));
  }
  return text;
}

function firstUnits(count: number): number[] {
  if (count >= LONG_STRING) return units.slice(0, count);
  const list = shortLists[count] ??= units.slice(0, count);
  for (let i = 0; i < count; i++) list[i] = units[i];
  return list;
}

function decode(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > MAX_DECODED) {
    let middle = (start + end) >>> 1;
    while (isContinuation(bytes[middle])) middle++;
    return decode(bytes, start, middle) + decode(bytes, middle, end);
  }
  if (end - start >= LONG_STRING) {
    const text = decoder.decode(bytes.subarray(start, end));
    // That is what the decoder makes of a surrogate.
    if (!text.includes("\ufffd")) return text;
  }
  return decodeByLoop(bytes, start, end);
}

/** String `i`, which shares no memory with any other. */
export function stringAt({ bytes, starts }: TextVector, i: number): string {
  return decode(bytes, starts[i], starts[i + 1]);
}

/** Whether string `i` sorts before `string`. */
export function isBelow({ bytes, starts }: TextVector, i: number, string: string): boolean {
  let at = starts[i];
  for (let j = 0; j < string.length; j++) {
    if (at === starts[i + 1]) return true;
    const difference = unitAt(bytes, at) - string.charCodeAt(j);
    if (difference !== 0) return difference < 0;
    at += sizeByLead(bytes[at]);
  }
  return false;
}

export function stringsOf(vector: TextVector): string[] {
  const reader = new TextReader(vector);
  const strings = new Array<string>(vector.starts.length - 1);
  for (let i = 0; i < strings.length; i++) strings[i] = reader.at(i);
  return strings;
}

/** Gives the strings of a vector in any order, and fastest in theirs. */
export class TextReader {
  readonly #vector: TextVector;
  /** The rows from `#next` to `#end`, from the code unit `#cursor` on. */
  #page = "";
  #isASCII = true;
  #cursor = 0;
  #next = 0;
  #end = 0;
  /** The last row that was not on the page, and how many such came in order before it. */
  #lastMiss = 0;
  #streak = 0;
  #loneRow = -1;
  #lone = "";

  constructor(vector: TextVector) {
    this.#vector = vector;
  }

  at(i: number): string {
    const isOnPage = i >= this.#next && i < this.#end;
    if (!isOnPage && !this.#turnTo(i)) return this.#alone(i);
    const start = this.#cursor + this.#unitsIn(this.#next, i);
    this.#cursor = start + this.#unitsIn(i, i + 1);
    this.#next = i + 1;
    return this.#page.substring(start, this.#cursor);
  }

  /** Runs and key look-ups ask for one string several times over. */
  #alone(i: number): string {
    if (i === this.#loneRow) return this.#lone;
    const string = stringAt(this.#vector, i);
    if (string.length <= MAX_KEPT_UNITS) {
      this.#loneRow = i;
      this.#lone = string;
    }
    return string;
  }

  #unitsIn(from: number, to: number): number {
    const { bytes, starts } = this.#vector;
    const end = starts[to];
    if (this.#isASCII) return end - starts[from];
    let count = 0;
    for (let at = starts[from]; at < end; at++) count += Number(!isContinuation(bytes[at]));
    return count;
  }

  /** Decodes a page that begins with row `i`, if that seems worth it; says if it did. */
  #turnTo(i: number): boolean {
    const { bytes, starts } = this.#vector;
    const isInOrder = i > this.#lastMiss && i <= Math.max(this.#lastMiss, this.#next) + NEAR_ROWS;
    this.#streak = isInOrder ? this.#streak + 1 : 0;
    this.#lastMiss = i;
    if (this.#streak < MIN_STREAK) return false;
    const limit = starts[i] + PAGE_BYTES;
    let end = i + 1;
    while (end + 1 < starts.length && starts[end + 1] <= limit) end++;
    if (end === i + 1) return false;
    this.#end = end;
    this.#page = decode(bytes, starts[i], starts[end]);
    this.#isASCII = this.#page.length === starts[end] - starts[i];
    this.#cursor = 0;
    this.#next = i;
    return true;
  }
}
