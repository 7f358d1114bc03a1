// Bit-packed integers, and their mix with runs in which levels and dictionary codes come.
import { type Cursor, expectSound } from "./cursor.ts";

/** The most bits that one 32-bit load holds, wherever in a byte they begin. */
const ONE_LOAD = 25;

/**
 * Fills `out[from..to)` with integers of `width` bits, at most 32. They begin `stride` bits apart,
 * the first `lead` bytes after the cursor, which stays where it is.
 */
export function unpack(
  { bytes, view, offset }: Cursor,
  out: Int32Array,
  from: number,
  to: number,
  width: number,
  stride = width,
  lead = 0,
): void {
  const mask = width === 32 ? -1 : ~(-1 << width);
  const lastLoad = bytes.length - 5;
  let at = offset + lead;
  let shift = 0;
  for (let i = from; i < to; i++) {
    const word = at <= lastLoad
      ? view.getInt32(at, true)
      : bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
    const spill = width > ONE_LOAD ? bytes[at + 4] << 1 << 31 - shift : 0;
    out[i] = (word >>> shift | spill) & mask;
    shift += stride;
    at += shift >> 3;
    shift &= 7;
  }
}

function repeatedValue(cursor: Cursor, width: number): number {
  let value = 0;
  for (let shift = 0; shift < width; shift += 8) value |= cursor.byte() << shift;
  return value;
}

/** Fills `out` from runs and bit-packed groups of integers of `width` bits. */
export function readHybrid(cursor: Cursor, width: number, out: Int32Array): Int32Array {
  expectSound(width <= 32, "a width of at most 32 bits", width);
  if (width === 0) return out.fill(0);
  for (let from = 0; from < out.length;) {
    const header = cursor.varint();
    const isPacked = (header & 1) === 1;
    const to = Math.min(from + (header >>> 1) * (isPacked ? 8 : 1), out.length);
    if (isPacked) {
      unpack(cursor, out, from, to, width);
      cursor.skip(Math.ceil((to - from) * width / 8));
    } else {
      const value = repeatedValue(cursor, width);
      if (to - from > 32) out.fill(value, from, to);
      else for (let i = from; i < to; i++) out[i] = value;
    }
    from = to;
  }
  return out;
}

/** Whether the next `count` levels are one run of `level`, as where a page has no nulls. */
export function isOneRun(cursor: Cursor, level: number, count: number): boolean {
  const { offset } = cursor;
  const header = cursor.varint();
  const isRun = (header & 1) === 0 && header >>> 1 >= count && cursor.byte() === level;
  cursor.offset = offset;
  return isRun;
}

/** Throws unless all `values` are below `bound`. */
export function checkBelow(values: Int32Array, bound: number, what: string): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] >>> 0 >= bound) expectSound(false, `${what} below ${bound}`, values[i] >>> 0);
  }
}
