// Comparing and copying text as bytes.
import { checkLimit } from "../../internal/errors.ts";
import { LONG_COPY, MAX_TEXT_BYTES } from "../../internal/limits.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { TextVector } from "./vector.ts";

/** Room for the text of one vector. */
export function allocateText(size: number): Uint8Array<ArrayBuffer> {
  checkLimit(size, MAX_TEXT_BYTES, "bytes of text in neighbouring rows of a column");
  return new Uint8Array(size);
}

/** Whether a byte is the second or third of a code unit. */
export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Negative, zero or positive, as string `i` of `a` is below, equal to or above string `j` of `b`. */
export function compareText(a: TextVector, i: number, b: TextVector, j: number): number {
  const left = a.bytes;
  const right = b.bytes;
  const leftStart = a.starts[i];
  const rightStart = b.starts[j];
  const leftSize = a.starts[i + 1] - leftStart;
  const rightSize = b.starts[j + 1] - rightStart;
  const shared = Math.min(leftSize, rightSize);
  for (let at = 0; at < shared; at++) {
    const difference = left[leftStart + at] - right[rightStart + at];
    if (difference !== 0) return difference;
  }
  return leftSize - rightSize;
}

/** The strings `[start, end)`, in the same memory. */
export function sliceText({ bytes, starts }: TextVector, start: number, end: number): TextVector {
  return { form: "text", bytes, starts: starts.subarray(start, end + 1) };
}

/** The bytes of all the strings, in the same memory. */
export function usedBytes({ bytes, starts }: TextVector): Uint8Array {
  return bytes.subarray(starts[0], starts[starts.length - 1]);
}

/** A copy of `parts`, one after the other. */
export function joinText(parts: readonly TextVector[]): TextVector {
  const bytes = allocateText(sumOf(parts, (part) => usedBytes(part).length));
  const starts = new Uint32Array(sumOf(parts, (part) => part.starts.length - 1) + 1);
  let row = 0;
  for (const part of parts) {
    const from = part.starts;
    const shift = starts[row] - from[0];
    bytes.set(usedBytes(part), starts[row]);
    for (let i = 1; i < from.length; i++) starts[++row] = from[i] + shift;
  }
  return { form: "text", bytes, starts };
}

/** A copy of the strings at `positions`. */
export function pickText(vector: TextVector, positions: ArrayLike<number>): TextVector {
  const from = vector.starts;
  const count = positions.length;
  const starts = new Uint32Array(count + 1);
  let total = 0;
  for (let i = 0; i < count; i++) {
    total += from[positions[i] + 1] - from[positions[i]];
    starts[i + 1] = total;
  }
  const bytes = allocateText(total);
  const source = viewOf(vector.bytes);
  const target = viewOf(bytes);
  for (let i = 0, next = 1; i < count; i = next++) {
    // Neighbours are copied in one go.
    while (next < count && positions[next] === positions[next - 1] + 1) next++;
    const start = from[positions[i]];
    const to = starts[i];
    const size = starts[next] - to;
    // Whole words may run past the end of a string, into what the next one overwrites.
    if (size < LONG_COPY && start + size + 3 < vector.bytes.length && to + size + 3 < total) {
      for (let at = 0; at < size; at += 4) {
        target.setInt32(to + at, source.getInt32(start + at, true), true);
      }
    } else {
      bytes.set(vector.bytes.subarray(start, start + size), to);
    }
  }
  return { form: "text", bytes, starts };
}
