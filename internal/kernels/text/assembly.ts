// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.

import {
  CANDIDATES,
  FOLDS,
  HASHES,
  HITS,
  MEMBER_STARTS,
  MEMBERS,
  NEEDLE,
  SLOTS,
  STARTS,
  WINDOW,
} from "./layout";

const SPREAD: i64 = 0x5851f42d4c957f2d;

function startOf(row: i32): i32 {
  return load<i32>(row << 2, STARTS);
}

function setHit(row: i32): void {
  const word = row >> 5 << 2;
  store<i32>(word, load<i32>(word, HITS) | 1 << row, HITS);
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
      setHit(row);
      next = max(next, end);
    }
    from = next;
  }
  return row;
}

/** The 16 bytes at `at`, with zeros past the first `size`, which may be negative. */
function chunkAt(at: i32, size: i32): v128 {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.and(v128.load(at), i8x16.lt_s(places, i8x16.splat(<i8> min(size, 16))));
}

function stir(hash: v128, chunk: v128): v128 {
  const spread = i32x4.mul(v128.xor(hash, chunk), i32x4.splat(0x2c1b3c6d));
  return v128.xor(spread, i32x4.shr_u(spread, 15));
}

/** Fills in HASHES for the rows `[first, end)`, whose text is in the window. */
export function hashRows(first: i32, end: i32, seed: i32): void {
  const shift = WINDOW - startOf(first);
  for (let row = first; row < end; row++) {
    let at = startOf(row) + shift;
    let size = startOf(row + 1) - startOf(row);
    let hash = i32x4.splat(seed + size);
    // Sizes vary too much for a branch, so most strings take just one turn.
    for (; size > 0; size -= 32, at += 32) {
      hash = stir(stir(hash, chunkAt(at, size)), chunkAt(at + 16, size - 16));
    }
    const both = i64x2.extract_lane(hash, 0) * SPREAD + i64x2.extract_lane(hash, 1);
    store<u16>(row << 1, <u16> (both * SPREAD >>> 48), HASHES);
  }
}

function areEqual(left: i32, right: i32, size: i32): bool {
  for (let i = 0; i < size; i += 32) {
    const low = i8x16.bitmask(i8x16.ne(v128.load(left + i), v128.load(right + i)));
    const high = i8x16.bitmask(i8x16.ne(v128.load(left + i, 16), v128.load(right + i, 16)));
    if (ctz(low | high << 16) < min(size - i, 32)) return false;
  }
  return true;
}

/** One more than the member in a slot, or 0. `last` is one less than a power of two. */
function entryIn(slot: i32, last: i32): i32 {
  return load<u16>((slot & last) << 1, SLOTS);
}

/** Sets the bit in HITS of each member among the rows that were just hashed. */
export function findMembers(first: i32, end: i32, last: i32): void {
  // Listing the rows whose slot is taken needs no branch.
  let count = 0;
  for (let row = first; row < end; row++) {
    store<u16>(count << 1, row, CANDIDATES);
    count += <i32> (entryIn(load<u16>(row << 1, HASHES), last) != 0);
  }
  for (let i = 0; i < count; i++) {
    const row = <i32> load<u16>(i << 1, CANDIDATES);
    const at = WINDOW + startOf(row) - startOf(first);
    const size = startOf(row + 1) - startOf(row);
    for (let slot = <i32> load<u16>(row << 1, HASHES); entryIn(slot, last) != 0; slot++) {
      const entry = entryIn(slot, last) << 2;
      const start = load<i32>(entry, MEMBER_STARTS - 4);
      if (load<i32>(entry, MEMBER_STARTS) - start == size && areEqual(at, MEMBERS + start, size)) {
        setHit(row);
        break;
      }
    }
  }
}
