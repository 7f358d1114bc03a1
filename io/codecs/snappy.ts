// Snappy into lent memory: libraries allocate each result, which costs as much as the decoding.
import { viewOf } from "../../columns/vectors/text.ts";
import type { Scratch } from "../../internal/scratch.ts";
import { LONG_COPY } from "../../internal/limits.ts";
import { checkSize } from "./native.ts";

/** No byte of Snappy stands for more than this many. */
const MAX_RATIO = 22;
/** Copies go eight bytes at a time, and may run past their end into what the next overwrites. */
const SLACK = 8;
const LITERAL = 0;
const NEAR_COPY = 1;
const FAR_COPY = 2;

function damaged(): never {
  throw new RangeError("the Snappy data is damaged");
}

function littleEndian(input: Uint8Array, at: number, bytes: number): number {
  let value = 0;
  for (let i = bytes - 1; i >= 0; i--) value = value * 256 + input[at + i];
  return value;
}

/** Writes the elements from `at` on, and returns how many bytes they make. */
function expand(input: Uint8Array, at: number, output: Uint8Array): number {
  const source = viewOf(input);
  const target = viewOf(output);
  const end = input.length;
  const size = output.length - SLACK;
  let to = 0;
  while (at < end) {
    const tag = input[at++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === LITERAL) {
      if (length > 60) {
        const bytes = length - 60;
        const stated = littleEndian(input, at, bytes);
        length = stated < size ? stated + 1 | 0 : damaged();
        at += bytes;
      }
      if (at + length > end || to + length > size) damaged();
      if (length < LONG_COPY && at + length + SLACK <= end) {
        for (let i = 0; i < length; i += 8) {
          target.setInt32(to + i, source.getInt32(at + i, true), true);
          target.setInt32(to + i + 4, source.getInt32(at + i + 4, true), true);
        }
      } else {
        output.set(input.subarray(at, at + length), to);
      }
      at += length;
      to += length;
      continue;
    }
    let distance = input[at++];
    if (kind === NEAR_COPY) {
      length = (tag >> 2 & 7) + 4;
      distance |= tag >> 5 << 8;
    } else if (kind === FAR_COPY) {
      distance |= input[at++] << 8;
    } else {
      distance |= littleEndian(input, at, 3) << 8;
      at += 3;
    }
    if (at > end || distance <= 0 || distance > to || to + length > size) damaged();
    const from = to - distance;
    if (distance >= 4) {
      for (let i = 0; i < length; i += 8) {
        target.setInt32(to + i, target.getInt32(from + i, true), true);
        target.setInt32(to + i + 4, target.getInt32(from + i + 4, true), true);
      }
    } else {
      for (let i = 0; i < length; i++) output[to + i] = output[from + i];
    }
    to += length;
  }
  return to;
}

/** The `size` bytes in a Snappy block. */
export function decompressSnappy(input: Uint8Array, size: number, scratch?: Scratch): Uint8Array {
  if (size > MAX_RATIO * input.length) damaged();
  const output = scratch?.take(Uint8Array, size + SLACK) ?? new Uint8Array(size + SLACK);
  // The block begins with its size, which the elements must add up to anyway.
  const start = input.findIndex((byte) => byte < 0x80) + 1;
  checkSize(expand(input, start, output), size);
  return output.subarray(0, size);
}
