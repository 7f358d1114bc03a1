// Keys of any size: bytes that sort as the values do. Text is that already, and lists become it.
import type { Block } from "../../columns/storage/block.ts";
import { lengthOf, type TextVector } from "../../columns/vectors/vector.ts";
import { checkLimit } from "../../internal/errors.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Scratch } from "../../internal/scratch.ts";
import { SIGN_BIT, type WordKey } from "./words.ts";

export interface ByteKey {
  readonly form: "bytes";
  /** A word can be read at any byte of any row. */
  readonly view: DataView;
  /** The start and the size of each row, side by side. */
  readonly spans: Uint32Array;
  readonly descending: boolean;
}

/** In place of the next depth: rows that still tie are equal in this key. */
export const SPENT = 0;

const WORD_BYTES = 4;
const MAX_BYTES = 2 ** 32 - 2 * WORD_BYTES;
/** How far to look for a shared prefix at once. The last row could make the whole look vain. */
const LOOK_AHEAD = 64;

function allocate(size: number, rows: number, scratch: Scratch): [Uint8Array, ByteKey] {
  checkLimit(size, MAX_BYTES, "bytes in a column to sort by");
  const bytes = scratch.take(Uint8Array, size + WORD_BYTES);
  const spans = scratch.take(Uint32Array, 2 * rows);
  return [bytes, { form: "bytes", view: new DataView(bytes.buffer), spans, descending: false }];
}

export function textKey(vectors: readonly TextVector[], scratch: Scratch): ByteKey {
  const size = sumOf(vectors, ({ bytes }) => bytes.length);
  const [joined, key] = allocate(size, sumOf(vectors, lengthOf), scratch);
  let row = 0;
  let at = 0;
  for (const { bytes, starts } of vectors) {
    joined.set(bytes, at);
    writeSpans(starts, at, 1, key.spans, row);
    row += starts.length - 1;
    at += bytes.length;
  }
  return key;
}

function writeSpans(
  starts: Uint32Array,
  at: number,
  size: number,
  spans: Uint32Array,
  row: number,
) {
  for (let i = 1; i < starts.length; i++, row++) {
    spans[2 * row] = at + size * starts[i - 1];
    spans[2 * row + 1] = size * (starts[i] - starts[i - 1]);
  }
}

/** The key of tuples or vectors, given the keys of all their elements. */
export function listKey(
  blocks: readonly Block[],
  elements: readonly WordKey[],
  scratch: Scratch,
): ByteKey {
  const sizeOf = ({ bits }: WordKey) => Math.ceil(bits / 8) || 1;
  const size = sumOf(elements, sizeOf);
  const rows = sumOf(blocks, ({ length }) => length);
  const [bytes, key] = allocate(size * elements[0].words.length, rows, scratch);
  let place = 0;
  for (const element of elements) {
    const flip = element.bits === 32 ? SIGN_BIT : 0;
    for (let byte = sizeOf(element) - 1; byte >= 0; byte--) {
      writeByte(element.words, flip, 8 * byte, bytes.subarray(place++), size);
    }
  }
  let row = 0;
  let at = 0;
  for (const block of blocks) {
    const starts = block.starts ??
      new Uint32Array(block.length + 1).map((_, i) => block.startOf(i));
    writeSpans(starts, at, size, key.spans, row);
    row += block.length;
    at += size * block.data.length;
  }
  return key;
}

function writeByte(words: Int32Array, flip: number, shift: number, bytes: Uint8Array, gap: number) {
  for (let i = 0; i < words.length; i++) bytes[i * gap] = (words[i] ^ flip) >> shift;
}

/** Reads a byte of each row, and overwrites `rows`. The shorter a loop, the more reads overlap. */
export function fetchBytes(key: ByteKey, rows: Uint32Array, count: number, depth: number): number {
  const { view, spans } = key;
  const last = view.byteLength - 1;
  let sum = 0;
  for (let i = 0; i < count; i++) rows[i] = spans[2 * rows[i]];
  for (let i = 0; i < count; i++) sum ^= view.getUint8(Math.min(rows[i] + depth, last));
  return sum;
}

/** Four bytes from `depth` on, with zeros past the end. */
function wordAt(view: DataView, start: number, size: number, depth: number): number {
  const left = size - depth;
  if (left <= 0) return 0;
  const word = view.getInt32(start + depth);
  return left >= WORD_BYTES ? word : word & ~(-1 >>> 8 * left);
}

/** The depth of the first byte in which the rows may differ. */
function skipShared(key: ByteKey, rows: Int32Array, from: number, to: number, depth: number) {
  const { view, spans } = key;
  const firstStart = spans[2 * rows[from]];
  const firstSize = spans[2 * rows[from] + 1];
  let shared = Math.min(depth + LOOK_AHEAD, firstSize);
  for (let i = from + 1; i < to && shared > depth; i++) {
    const start = spans[2 * rows[i]];
    const size = spans[2 * rows[i] + 1];
    for (let at = depth; at < shared; at += WORD_BYTES) {
      const difference = wordAt(view, start, size, at) ^ wordAt(view, firstStart, firstSize, at);
      if (difference !== 0) shared = Math.min(shared, at + (Math.clz32(difference) >> 3));
    }
  }
  return Math.max(shared, depth);
}

/** Writes the next word of rows that are equal up to `depth`, and gives the depth after it. */
export function readBytes(
  key: ByteKey,
  rows: Int32Array,
  words: Int32Array,
  from: number,
  to: number,
  depth: number,
): number {
  const { view, spans } = key;
  const flip = key.descending ? ~SIGN_BIT : SIGN_BIT;
  depth = skipShared(key, rows, from, to, depth);
  let longest = 0;
  for (let i = from; i < to; i++) {
    const size = spans[2 * rows[i] + 1];
    if (size > longest) longest = size;
    words[i] = wordAt(view, spans[2 * rows[i]], size, depth) ^ flip;
  }
  if (longest > depth) return depth + WORD_BYTES;
  // Only zeros at the end can tell the rows apart now.
  for (let i = from; i < to; i++) words[i] = spans[2 * rows[i] + 1] ^ flip;
  return SPENT;
}
