// A stable sort without comparisons, most significant digit first. Rows are sorted by one 32-bit
// word of their keys at a time, and only those that tie go on to the next.
import type { Scratch } from "../../internal/scratch.ts";
import { type ByteKey, fetchBytes, readBytes, SPENT } from "./bytes.ts";
import type { WordKey } from "./words.ts";

export type Key = WordKey | ByteKey;

/** Up to this many rows are sorted by insertion. */
const SMALL_RUN = 24;
/** A pass writes to so few places at once that the cache holds them. */
const DIGIT_BITS = 11;
/** A wider digit pays if it finishes the word. */
const LAST_DIGIT_BITS = 16;
/** The keys of ties among this many rows are fetched together. */
const FETCHED_ROWS = 256;
const tied = new Uint32Array(FETCHED_ROWS);

export class RadixSort {
  /** The rows, followed by room for a pass to write to. Most sorts touch little of that. */
  readonly #rows: Int32Array;
  /** The current word of each of `#rows`. */
  readonly #words: Int32Array;
  readonly #length: number;
  readonly #keys: readonly Key[];
  /** The counts of digits, for each pass that is under way. */
  readonly #counts: Int32Array[] = [];
  #needed = 0;
  /** Keeps engines from dropping the reads that only fill the cache. */
  #sink = 0;
  #ties: Uint8Array | undefined;
  /** The words that the first pass reads in place, until which `#rows` is not filled in. */
  #firstWords: Int32Array | undefined;

  /** Sorts the rows below `length`. Those that tie stay as in `order`, or else ascend. */
  constructor(keys: readonly Key[], length: number, scratch: Scratch, order?: Uint32Array) {
    this.#keys = keys;
    this.#length = length;
    this.#rows = scratch.take(Int32Array, 2 * length);
    this.#words = scratch.take(Int32Array, 2 * length);
    if (order) this.#rows.set(order);
    else if (keys[0]?.form === "words" && length > SMALL_RUN) this.#firstWords = keys[0].words;
    else countUp(this.#rows, length);
  }

  /**
   * The rows, of which the first `needed` are in order. They lie in the scratch memory. `ties` gets
   * a 1 for each that equals the one before it.
   */
  run(needed: number, ties?: Uint8Array): Uint32Array {
    this.#needed = needed;
    this.#ties = ties;
    if (this.#length > 1) this.#sort(0, this.#length, 0, 0);
    return new Uint32Array(this.#rows.buffer, 0, this.#length);
  }

  /** Sorts rows that tie in the keys before `level`, and in that one up to the byte `depth`. */
  #sort(from: number, to: number, level: number, depth: number): void {
    const words = this.#words;
    while (level < this.#keys.length) {
      const key = this.#keys[level];
      if (this.#firstWords) depth = SPENT;
      else if (key.form === "words") depth = readWords(key.words, this.#rows, words, from, to);
      else depth = readBytes(key, this.#rows, words, from, to, depth);
      if (depth === SPENT) level++;
      const isLast = level === this.#keys.length && !this.#ties;
      this.#sortWords(from, to, 0, isLast);
      if (isLast) return;

      // A run with most of the rows is left to this loop, which keeps the recursion shallow.
      const half = (to - from) / 2;
      const stop = Math.min(to, this.#needed);
      const limit = to;
      const next = this.#keys[level];
      let start = from;
      let fetched = next && to - from > FETCHED_ROWS ? from : to;
      to = from;
      for (let end = start + 1; start < stop; start = end++) {
        while (end < limit && words[end] === words[start]) end++;
        if (end - start > half) {
          from = start;
          to = end;
        } else if (end - start > 1) {
          if (end > fetched && end - start <= SMALL_RUN) {
            fetched = Math.min(start + FETCHED_ROWS, limit);
            this.#sink ^= fetchTies(next, this.#rows, words, start, fetched, depth);
          }
          this.#sort(start, end, level, depth);
        }
      }
      if (to - from < 2) return;
    }
    this.#ties?.fill(1, from + 1, to);
  }

  /** Sorts rows by their current words, which move with them unless they are the last. */
  #sortWords(from: number, to: number, pass: number, isLast: boolean): void {
    const rows = this.#rows;
    const words = this.#words;
    if (to - from <= SMALL_RUN) return insertionSort(rows, words, from, to);
    const first = this.#firstWords;
    const source = first ?? words;
    this.#firstWords = undefined;
    const [least, greatest] = extremesOf(source, from, to);
    if (least === greatest && !first) return;

    const spanBits = 32 - Math.clz32(greatest - least);
    const rowBits = 32 - Math.clz32(to - from);
    const finishes = spanBits <= Math.min(rowBits, LAST_DIGIT_BITS);
    const shift = finishes ? 0 : Math.max(spanBits - Math.min(rowBits, DIGIT_BITS), 0);
    const digits = ((greatest - least) >>> shift) + 1;
    if ((this.#counts[pass]?.length ?? 0) < digits) this.#counts[pass] = new Int32Array(2 * digits);
    const ends = this.#counts[pass].fill(0, 0, digits);
    const target = first ? 0 : this.#length;
    const moved = isLast && shift === 0 ? undefined : words;
    countDigits(source, from, to, least, shift, ends);
    const largest = toStarts(ends, digits, target);
    scatter(first ? undefined : rows, source, rows, moved, from, to, least, shift, ends);
    if (!first) {
      moved?.copyWithin(from, target, target + to - from);
      rows.copyWithin(from, target, target + to - from);
    }
    if (shift === 0) return;
    if (largest <= SMALL_RUN) return insertionSort(rows, words, from, to);

    // Neighbouring small runs share one insertion sort, in which no row leaves its run.
    let unsorted = from;
    let start = from;
    for (let digit = 0; digit < digits && start < this.#needed; digit++) {
      const end = ends[digit] - target + from;
      if (end - start > SMALL_RUN) {
        insertionSort(rows, words, unsorted, start);
        this.#sortWords(start, end, pass + 1, isLast);
        unsorted = end;
      }
      start = end;
    }
    insertionSort(rows, words, unsorted, start);
  }
}

function countUp(target: Int32Array, length: number): void {
  for (let i = 0; i < length; i++) target[i] = i;
}

function readWords(
  byRow: Int32Array,
  rows: Int32Array,
  words: Int32Array,
  from: number,
  to: number,
): number {
  for (let i = from; i < to; i++) words[i] = byRow[rows[i]];
  return SPENT;
}

/** Reads the next word of rows that tie. Run by run, each would wait for memory on its own. */
function fetchTies(
  key: Key,
  rows: Int32Array,
  words: Int32Array,
  from: number,
  to: number,
  depth: number,
): number {
  let count = 0;
  for (let i = from + 1; i < to; i++) {
    if (words[i] !== words[i - 1]) continue;
    if (count === 0 || tied[count - 1] !== rows[i - 1]) tied[count++] = rows[i - 1];
    tied[count++] = rows[i];
  }
  if (key.form === "bytes") return fetchBytes(key, tied, count, depth);
  let sum = 0;
  for (let i = 0, byRow = key.words; i < count; i++) sum ^= byRow[tied[i]];
  return sum;
}

function extremesOf(words: Int32Array, from: number, to: number): [number, number] {
  let least = words[from];
  let greatest = least;
  for (let i = from; i < to; i++) {
    const word = words[i];
    if (word < least) least = word;
    if (word > greatest) greatest = word;
  }
  return [least, greatest];
}

function countDigits(
  words: Int32Array,
  from: number,
  to: number,
  least: number,
  shift: number,
  counts: Int32Array,
): void {
  for (let i = from; i < to; i++) counts[(words[i] - least) >>> shift]++;
}

/** Turns counts into where each digit's rows start, and gives the largest count. */
function toStarts(counts: Int32Array, digits: number, start: number): number {
  let largest = 0;
  for (let digit = 0; digit < digits; digit++) {
    const count = counts[digit];
    if (count > largest) largest = count;
    counts[digit] = start;
    start += count;
  }
  return largest;
}

/** Moves each row to its digit's next place. Without `sourceRows`, a row is its own position. */
function scatter(
  sourceRows: Int32Array | undefined,
  sourceWords: Int32Array,
  rows: Int32Array,
  words: Int32Array | undefined,
  from: number,
  to: number,
  least: number,
  shift: number,
  next: Int32Array,
): void {
  for (let i = from; i < to; i++) {
    const word = sourceWords[i];
    const place = next[(word - least) >>> shift]++;
    if (words) words[place] = word;
    rows[place] = sourceRows ? sourceRows[i] : i;
  }
}

function insertionSort(rows: Int32Array, words: Int32Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const word = words[i];
    if (words[i - 1] <= word) continue;
    const row = rows[i];
    let place = i;
    for (; place > from && words[place - 1] > word; place--) {
      words[place] = words[place - 1];
      rows[place] = rows[place - 1];
    }
    words[place] = word;
    rows[place] = row;
  }
}
