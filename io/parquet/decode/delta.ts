import { type Cursor, expectSound } from "./cursor.ts";
import { unpack } from "./hybrid.ts";

/** Deltas are unpacked this many at a time: a multiple of 8, so that each batch begins a byte. */
const BATCH = 256;
const lows = new Int32Array(BATCH);
const highs = new Int32Array(BATCH);

/** Adds `least` and a delta to each integer to get the next, for the integers `[from, to)`. */
function accumulate32(out: Int32Array, from: number, to: number, least: number): void {
  for (let i = from; i < to; i++) out[i] = out[i - 1] + least + lows[i - from];
}

function accumulate64(
  out: Int32Array,
  from: number,
  to: number,
  least: { low: number; high: number },
): void {
  for (let i = from; i < to; i++) {
    const low = (out[2 * i - 2] >>> 0) + (least.low >>> 0) + (lows[i - from] >>> 0);
    out[2 * i] = low;
    out[2 * i + 1] = out[2 * i - 1] + least.high + highs[i - from] + Math.floor(low / 2 ** 32);
  }
}

/**
 * Fills `out` with the first integers of DELTA_BINARY_PACKED, `words` to each, and passes over the
 * rest. Sums wrap around, so it is all one whether a writer took 32-bit integers as signed,
 * as unsigned or as 64-bit ones.
 */
export function readDeltas(cursor: Cursor, words: 1 | 2, out: Int32Array): Int32Array {
  const wanted = out.length / words;
  const blockSize = cursor.varint();
  const miniblocks = cursor.varint();
  const total = cursor.varint();
  const size = blockSize / miniblocks;
  expectSound(size > 0 && size % 8 === 0, "miniblocks of a multiple of 8 deltas", size);
  expectSound(total >= wanted, `${wanted} deltas`, total);
  const first = cursor.zigzag();
  out[0] = first.low;
  if (words === 2) out[1] = first.high;

  for (let start = 1; start < total;) {
    const least = cursor.zigzag();
    const widths = cursor.skip(miniblocks);
    for (let i = 0; i < miniblocks && start < total; i++, start += size) {
      const width = cursor.bytes[widths + i];
      expectSound(width <= 64, "deltas of at most 64 bits", width);
      cursor.expect(Math.ceil(Math.min(size, total - start) * width / 8));
      const end = Math.min(start + size, wanted);
      for (let from = start; from < end; from += BATCH) {
        const to = Math.min(from + BATCH, end);
        const lead = (from - start) * width / 8;
        unpack(cursor, lows, 0, to - from, Math.min(width, 32), width, lead);
        if (words === 1) {
          accumulate32(out, from, to, least.low);
          continue;
        }
        if (width > 32) unpack(cursor, highs, 0, to - from, width - 32, width, lead + 4);
        else highs.fill(0, 0, to - from);
        accumulate64(out, from, to, least);
      }
      // Some writers leave out the padding of the last miniblock.
      cursor.skip(Math.min(size * width / 8, cursor.remaining));
    }
  }
  return out;
}
