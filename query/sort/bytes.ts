// Keys of any size: bytes that sort as the values do. Text is that already, and lists become it.
import type { Block } from "../../columns/storage/block.ts";
import { textVector } from "../../columns/vectors/text_encode.ts";
import { TextWords } from "../../columns/vectors/text_words.ts";
import { lengthOf, type TextVector, type Vector } from "../../columns/vectors/vector.ts";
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

/** The key of lists of text. Each string ends in a zero, and its own bytes are raised above that. */
export function textListKey(
  blocks: readonly Block[],
  vectors: readonly Vector[],
  scratch: Scratch,
): ByteKey {
  // An empty vector may have any form.
  const texts = vectors.map((vector) => vector.form === "text" ? vector : textVector([]));
  const size = sumOf(texts, ({ bytes, starts }) => bytes.length + starts.length);
  const [, key] = allocate(size, sumOf(blocks, ({ length }) => length), scratch);
  let row = 0;
  let at = 0;
  blocks.forEach((block, i) => {
    at = writeTextLists(block, new TextWords(texts[i]), key, row, at);
    row += block.length;
  });
  return key;
}

function writeTextLists(block: Block, text: TextWords, key: ByteKey, row: number, at: number) {
  const { view, spans } = key;
  const { starts } = text;
  for (let list = 0, i = 0; list < block.length; list++, row++) {
    spans[2 * row] = at;
    for (const end = block.startOf(list + 1); i < end; i++) {
      const size = starts[i + 1] - starts[i];
      // Text has no byte of 255, so no sum carries.
      for (let done = 0; done < size; done += WORD_BYTES) {
        view.setInt32(at + done, text.wordBefore(starts[i] + done, starts[i + 1]) + 0x01010101);
      }
      at += size;
      view.setUint8(at++, 0);
    }
    spans[2 * row + 1] = at - spans[2 * row];
  }
  return at;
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

/** Lists where each row starts, and from `sizes` on its size. Gives the least and greatest size. */
function readSpans(
  { spans }: ByteKey,
  rows: Int32Array,
  words: Int32Array,
  from: number,
  to: number,
  sizes: number,
): [number, number] {
  let shortest = spans[2 * rows[from] + 1];
  let longest = shortest;
  for (let i = from; i < to; i++) {
    const size = spans[2 * rows[i] + 1];
    words[i] = spans[2 * rows[i]];
    words[sizes + i] = size;
    if (size < shortest) shortest = size;
    if (size > longest) longest = size;
  }
  return [shortest, longest];
}

/** The depth of the first byte in which the rows at `starts` may differ, up to `shared`. */
function skipShared(
  view: DataView,
  starts: Int32Array,
  from: number,
  to: number,
  depth: number,
  shared: number,
): number {
  const first = starts[from] >>> 0;
  for (let i = from + 1; i < to && shared > depth; i++) {
    const start = starts[i] >>> 0;
    for (let at = depth; at < shared; at += WORD_BYTES) {
      const difference = view.getInt32(start + at) ^ view.getInt32(first + at);
      if (difference !== 0) shared = Math.min(shared, at + (Math.clz32(difference) >> 3));
    }
  }
  return Math.max(shared, depth);
}

/**
 * Writes the next word of rows that are equal up to `depth`, and gives the depth after it. The
 * second half of `words` is spare.
 */
export function readBytes(
  key: ByteKey,
  rows: Int32Array,
  words: Int32Array,
  from: number,
  to: number,
  depth: number,
): number {
  const { view } = key;
  const flip = key.descending ? ~SIGN_BIT : SIGN_BIT;
  const sizes = words.length >>> 1;
  const [shortest, longest] = readSpans(key, rows, words, from, to, sizes);
  depth = skipShared(view, words, from, to, depth, Math.min(depth + LOOK_AHEAD, shortest));
  if (depth >= longest) {
    // Only zeros at the end can tell the rows apart now.
    for (let i = from; i < to; i++) words[i] = words[sizes + i] ^ flip;
    return SPENT;
  }
  for (let i = from; i < to; i++) {
    const left = (words[sizes + i] >>> 0) - depth;
    const word = left > 0 ? view.getInt32((words[i] >>> 0) + depth) : 0;
    words[i] = (left < WORD_BYTES ? word & ~(-1 >>> 8 * left) : word) ^ flip;
  }
  return depth + WORD_BYTES;
}
