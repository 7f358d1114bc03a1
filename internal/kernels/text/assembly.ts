// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.

import { FOLDS, HITS, NEEDLE, STARTS, WINDOW } from "./layout";

function startOf(row: i32): i32 {
  return load<i32>(row << 2, STARTS);
}

/** Sets the bit in HITS of each row whose size, less `size`, has none of `spareBits`. */
export function findSized(rows: i32, size: i32, spareBits: i32): void {
  const sizes = i32x4.splat(size);
  const bits = i32x4.splat(spareBits);
  for (let row = 0; row < rows; row += 8) {
    const low = fitting(row, sizes, bits);
    const high = fitting(row + 4, sizes, bits);
    store<u8>(row >> 3, i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)), HITS);
  }
}

function fitting(row: i32, sizes: v128, spareBits: v128): v128 {
  const found = i32x4.sub(v128.load(row << 2, STARTS + 4), v128.load(row << 2, STARTS));
  return i32x4.eq(v128.and(i32x4.sub(found, sizes), spareBits), i32x4.splat(0));
}

function isNeedleAt(at: i32, size: i32): bool {
  for (let i = 0; i < size; i += 16) {
    const folded = v128.or(v128.load(at + i, WINDOW), v128.load(i, FOLDS));
    const differing = i8x16.bitmask(i8x16.ne(folded, v128.load(i, NEEDLE)));
    if (differing != 0) return i + ctz(differing) >= size;
  }
  return true;
}

/**
 * Sets the bit in HITS of each row in which the needle begins at one of the first `places` bytes of
 * the window. That lies at `origin` in the text, in `row` or later. Returns the row to go on from.
 */
export function findRows(origin: i32, places: i32, size: i32, row: i32): i32 {
  // Three bytes of the needle rule out most places. The lead byte of a character says little.
  const first = <i32> (load<u8>(0, NEEDLE) >= 0xc0);
  const last = size - 1;
  const middle = (first + last) >> 1;
  const firstByte = v128.load8_splat(first, NEEDLE);
  const firstFold = v128.load8_splat(first, FOLDS);
  const middleByte = v128.load8_splat(middle, NEEDLE);
  const middleFold = v128.load8_splat(middle, FOLDS);
  const lastByte = v128.load8_splat(last, NEEDLE);
  const lastFold = v128.load8_splat(last, FOLDS);

  for (let from = 0; from < places;) {
    const a = i8x16.eq(v128.or(v128.load(from + first, WINDOW), firstFold), firstByte);
    const b = i8x16.eq(v128.or(v128.load(from + middle, WINDOW), middleFold), middleByte);
    const c = i8x16.eq(v128.or(v128.load(from + last, WINDOW), lastFold), lastByte);
    let next = from + 16;
    for (let rest = i8x16.bitmask(v128.and(v128.and(a, b), c)); rest != 0; rest &= rest - 1) {
      const at = from + ctz(rest);
      if (at >= places || !isNeedleAt(at, size)) continue;
      while (startOf(row + 1) <= origin + at) row++;
      const end = startOf(row + 1) - origin;
      if (at + size > end) continue;
      const word = row >> 5 << 2;
      store<i32>(word, load<i32>(word, HITS) | 1 << row, HITS);
      next = max(next, end);
    }
    from = next;
  }
  return row;
}
