// What JavaScript does to strings, done to their bytes.
import { allocateText, isContinuation, usedBytes, viewOf } from "../../../columns/vectors/text.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import { sumOf } from "../../../internal/scalars.ts";

const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const LETTERS = 26;

/** If so, each byte is a character. */
export function isASCII(text: TextVector): boolean {
  const bytes = usedBytes(text);
  const view = viewOf(bytes);
  const { length } = bytes;
  let bits = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) bits |= view.getInt32(at, true);
  for (; at < length; at++) bits |= bytes[at];
  return (bits & HIGH_BITS) === 0;
}

export function countUnits(text: TextVector, counts: Float64Array): void {
  const { bytes, starts } = text;
  const hasOnlyASCII = isASCII(text);
  for (let row = 0; row < counts.length; row++) {
    const end = starts[row + 1];
    let count = end - starts[row];
    if (!hasOnlyASCII) {
      for (let at = starts[row]; at < end; at++) count -= +isContinuation(bytes[at]);
    }
    counts[row] = count;
  }
}

/** Gives the other case to the ASCII letters from `a`, which is "a" or "A", four at a time. */
export function flipCase(text: TextVector, a: string): TextVector {
  const source = usedBytes(text);
  const words = new Int32Array(Math.ceil(source.length / 4));
  const bytes = new Uint8Array(words.buffer, 0, source.length);
  bytes.set(source);
  // These carry into the high bit of a byte that is at least A, or beyond Z.
  const fromFirst = (0x80 - a.charCodeAt(0)) * EACH_BYTE | 0;
  const pastLast = fromFirst - LETTERS * EACH_BYTE | 0;
  for (let i = 0; i < words.length; i++) {
    words[i] ^= ((words[i] + fromFirst ^ words[i] + pastLast) & HIGH_BITS) >>> 2;
  }
  const [origin] = text.starts;
  const starts = origin === 0 ? text.starts : text.starts.map((start) => start - origin);
  return { form: "text", bytes, starts };
}

/** Copies `bytes[from[i]..)` to each string `i`. `starts` says how long those are. */
function copyRanges(source: Uint8Array, from: Uint32Array, starts: Uint32Array): TextVector {
  const bytes = allocateText(starts[from.length]);
  for (let row = 0, to = 0; row < from.length; row++) {
    for (let at = from[row], end = starts[row + 1]; to < end;) bytes[to++] = source[at++];
  }
  return { form: "text", bytes, starts };
}

const placeIn = (size: number, position: number): number =>
  position < 0 ? Math.max(size + position, 0) : Math.min(position, size);

export function sliceASCII({ bytes, starts }: TextVector, start: number, end: number): TextVector {
  const from = new Uint32Array(starts.length - 1);
  const sliced = new Uint32Array(starts.length);
  for (let row = 0; row < from.length; row++) {
    const size = starts[row + 1] - starts[row];
    const first = placeIn(size, start);
    from[row] = starts[row] + first;
    sliced[row + 1] = sliced[row] + Math.max(placeIn(size, end) - first, 0);
  }
  return copyRanges(bytes, from, sliced);
}

const isSpace = (byte: number): boolean => byte === 0x20 || byte >= 0x09 && byte <= 0x0d;

export function trimASCII(text: TextVector): TextVector {
  const { bytes, starts } = text;
  const from = new Uint32Array(starts.length - 1);
  const trimmed = new Uint32Array(starts.length);
  for (let row = 0; row < from.length; row++) {
    let start = starts[row];
    let end = starts[row + 1];
    while (start < end && isSpace(bytes[start])) start++;
    while (start < end && isSpace(bytes[end - 1])) end--;
    from[row] = start;
    trimmed[row + 1] = trimmed[row] + end - start;
  }
  return trimmed[from.length] === bytes.length ? text : copyRanges(bytes, from, trimmed);
}

/** Each row's strings, end to end. */
export function concatRows(parts: readonly TextVector[]): TextVector {
  const joined = allocateText(sumOf(parts, (part) => usedBytes(part).length));
  const ends = new Uint32Array(parts[0].starts.length);
  for (let row = 1, to = 0; row < ends.length; row++) {
    for (let i = 0; i < parts.length; i++) {
      const { bytes, starts } = parts[i];
      for (let at = starts[row - 1], end = starts[row]; at < end;) joined[to++] = bytes[at++];
    }
    ends[row] = to;
  }
  return { form: "text", bytes: joined, starts: ends };
}
