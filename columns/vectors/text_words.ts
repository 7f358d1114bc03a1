// Reading text four bytes at a time.
import { viewOf } from "./text.ts";
import type { TextVector } from "./vector.ts";

/** A text vector, made ready for comparing. */
export class TextWords {
  readonly bytes: Uint8Array;
  readonly starts: Uint32Array;
  readonly view: DataView;
  /** The last position at which a whole word can be read. */
  readonly #lastWord: number;

  constructor({ bytes, starts }: TextVector) {
    this.bytes = bytes;
    this.starts = starts;
    this.view = viewOf(bytes);
    this.#lastWord = bytes.length - 4;
  }

  /** The four bytes from `at` on, the first in the highest bits; zeros past the last string. */
  wordAt(at: number): number {
    return at <= this.#lastWord ? this.view.getInt32(at) : this.#wordNearEnd(at);
  }

  #wordNearEnd(at: number): number {
    let word = 0;
    for (let i = at; i < at + 4; i++) {
      word = word << 8 | (i < this.bytes.length ? this.bytes[i] : 0);
    }
    return word;
  }

  /** {@linkcode wordAt}, with zeros from `end` on. */
  wordBefore(at: number, end: number): number {
    // Sizes vary too much for a branch.
    const left = end - at | 0;
    const isWhole = 3 - left >> 31;
    const someBytes = ~(-1 >>> (left << 3)) & -left >> 31;
    return this.wordAt(at) & (isWhole | someBytes);
  }

  /** How many bytes string `i` and string `j` of `other` begin alike with, given that `known` do. */
  sharedBytes(i: number, other: TextWords, j: number, known = 0): number {
    const left = this.starts[i];
    const right = other.starts[j];
    const most = Math.min(this.starts[i + 1] - left, other.starts[j + 1] - right);
    for (let at = known; at < most; at += 4) {
      const difference = this.wordAt(left + at) ^ other.wordAt(right + at);
      if (difference !== 0) return Math.min(at + (Math.clz32(difference) >> 3), most);
    }
    return most;
  }

  /** As `compareText`, for strings that are alike in as much as they have of `known` bytes. */
  compare(i: number, other: TextWords, j: number, known = 0): number {
    const shared = this.sharedBytes(i, other, j, known);
    return this.#byteOf(i, shared) - other.#byteOf(j, shared);
  }

  /** -1 past the end of the string. */
  #byteOf(i: number, offset: number): number {
    const at = this.starts[i] + offset;
    return at < this.starts[i + 1] ? this.bytes[at] : -1;
  }
}

/** What all the strings begin with, empty ones aside, as those also stand in null rows. */
export interface Stem {
  readonly size: number;
  /** One that has it. */
  readonly row: number;
}

export function stemOf(text: TextWords): Stem {
  const { starts } = text;
  const row = Math.max(starts.findIndex((start) => start > starts[0]) - 1, 0);
  let size = starts[row + 1] - starts[row];
  for (let i = row + 1; size > 0 && i + 1 < starts.length; i++) {
    if (starts[i + 1] > starts[i]) size = Math.min(size, text.sharedBytes(i, text, row));
  }
  return { size, row };
}

/**
 * A small integer that follows the order of strings with one stem, though different ones may tie.
 * It is 0 for the empty string.
 */
export function orderKey(text: TextWords, i: number, stemSize: number): number {
  return text.wordBefore(text.starts[i] + stemSize | 0, text.starts[i + 1] | 0) >>> 2;
}

/** The positions of the least and the greatest of the strings at `rows`. */
export function extremeRows(text: TextWords, stem: Stem, rows: Uint16Array): [number, number] {
  const { size } = stem;
  let least = rows[0];
  let greatest = least;
  let leastKey = orderKey(text, least, size);
  let greatestKey = leastKey;
  for (let i = 1; i < rows.length; i++) {
    const row = rows[i];
    const key = orderKey(text, row, size);
    if (key < leastKey || key === leastKey && text.compare(row, text, least, size) < 0) {
      least = row;
      leastKey = key;
    }
    if (key > greatestKey || key === greatestKey && text.compare(row, text, greatest, size) > 0) {
      greatest = row;
      greatestKey = key;
    }
  }
  return [least, greatest];
}
