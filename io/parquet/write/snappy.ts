// Snappy, a word at a time. The library's goes by bytes, and would take most of a write's time.
import { viewOf } from "../../../columns/vectors/text.ts";

const HASH_BITS = 14;
const MAX_DISTANCE = 0xffff;
const MAX_COPY = 64;
/** No match begins this near the end, so that whole words can be read. */
const MARGIN = 16;

/** Where each hash of four bytes was last seen. */
const lastSeen = new Int32Array(2 ** HASH_BITS);

/** The room that {@linkcode compressSnappy} needs. */
export const snappyRoom = (size: number): number => size + Math.ceil(size / 6) + 32;

function putLiteral(input: Uint8Array, start: number, end: number, out: Uint8Array, to: number) {
  const extra = end - start - 1;
  if (extra < 60) {
    out[to++] = extra << 2;
    for (let at = start; at < end; at++) out[to++] = input[at];
    return to;
  }
  const sizeBytes = 4 - (Math.clz32(extra) >> 3);
  out[to++] = 59 + sizeBytes << 2;
  for (let i = 0; i < sizeBytes; i++) out[to++] = extra >>> 8 * i;
  out.set(input.subarray(start, end), to);
  return to + end - start;
}

/** Gives the part of `out` that it filled. */
export function compressSnappy(input: Uint8Array, out: Uint8Array): Uint8Array {
  const source = viewOf(input);
  const target = viewOf(out);
  const { length } = input;
  const last = length - MARGIN;
  const seen = lastSeen.fill(0);
  let to = 0;
  let rest = length;
  for (; rest > 0x7f; rest >>>= 7) out[to++] = rest | 0x80;
  out[to++] = rest;

  let written = 0;
  for (let at = 1; at < last;) {
    const word = source.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1 | 0) >>> 32 - HASH_BITS;
    const earlier = seen[slot];
    const distance = at - earlier;
    seen[slot] = at;
    if (source.getInt32(earlier, true) !== word || distance > MAX_DISTANCE) {
      // The longer nothing has matched, the longer the strides.
      at += 1 + (at - written >> 5);
      continue;
    }
    if (at - written > 8) to = putLiteral(input, written, at, out, to);
    else if (at > written) {
      out[to] = at - written - 1 << 2;
      target.setInt32(to + 1, source.getInt32(written, true), true);
      target.setInt32(to + 5, source.getInt32(written + 4, true), true);
      to += 1 + at - written;
    }
    let end = at + 4;
    while (end < last) {
      const difference = source.getInt32(end, true) ^ source.getInt32(end - distance, true);
      if (difference !== 0) {
        end += 31 - Math.clz32(difference & -difference) >> 3;
        break;
      }
      end += 4;
    }
    if (end - at < 12 && distance < 2048) {
      target.setUint16(to, 1 | end - at - 4 << 2 | distance >> 8 << 5 | distance << 8, true);
      to += 2;
    } else {
      for (; at < end; at += MAX_COPY, to += 3) {
        target.setInt32(to, 2 | Math.min(end - at, MAX_COPY) - 1 << 2 | distance << 8, true);
      }
    }
    written = at = end;
  }
  if (written < length) to = putLiteral(input, written, length, out, to);
  return out.subarray(0, to);
}
