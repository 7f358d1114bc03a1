// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.
//
// Each kernel narrows MASK a word of 32 rows at a time, and returns how many rows stay. Values past
// the last row are leftovers of earlier calls, and harmless because their mask bits are zero.

import { ADDRESSES, HASH_FACTOR, HASHES, MASK, SIEVE_BITS, TABLE, VALUES } from "./layout";

/** Notes the bytes of TABLE in which four bits lie, and returns their places within those. */
function locate(quad: i32, bits: v128): v128 {
  v128.store(quad << 4, i32x4.shr_u(bits, 3), ADDRESSES);
  return v128.and(bits, i32x4.splat(7));
}

/** The located bits of eight rows, given their places. */
function fetch(low: v128, high: v128): i32 {
  let bytes = v128.load8_splat(load<u32>(ADDRESSES), TABLE);
  bytes = v128.load8_lane(load<u32>(ADDRESSES + 4), bytes, 1, TABLE);
  bytes = v128.load8_lane(load<u32>(ADDRESSES + 8), bytes, 2, TABLE);
  bytes = v128.load8_lane(load<u32>(ADDRESSES + 12), bytes, 3, TABLE);
  bytes = v128.load8_lane(load<u32>(ADDRESSES + 16), bytes, 4, TABLE);
  bytes = v128.load8_lane(load<u32>(ADDRESSES + 20), bytes, 5, TABLE);
  bytes = v128.load8_lane(load<u32>(ADDRESSES + 24), bytes, 6, TABLE);
  bytes = v128.load8_lane(load<u32>(ADDRESSES + 28), bytes, 7, TABLE);
  const places = i16x8.narrow_i32x4_s(low, high);
  const bit = i8x16.swizzle(i64x2.splat(0x8040201008040201), i8x16.narrow_i16x8_s(places, places));
  return i8x16.bitmask(i8x16.eq(v128.and(bytes, bit), bit)) & 0xff;
}

/** Four items' bits of TABLE. Those outside the window get bit 0, which is never set. */
function flagBits<T>(row: i32, first: v128, size: v128, firstBit: v128): v128 {
  const items = sizeof<T>() == 2 ? v128.load16x4_u(row << 1, VALUES) : v128.load(row << 2, VALUES);
  const distances = i32x4.sub(items, first);
  return v128.and(i32x4.add(distances, firstBit), i32x4.lt_u(distances, size));
}

function keepFlaggedOf<T>(words: i32, first: v128, size: v128, firstBit: v128): i32 {
  let count = 0;
  for (let w = 0; w < words; w++) {
    let kept = load<i32>(w << 2, MASK);
    if (kept == 0) continue;
    let hits = 0;
    for (let i = 0; i < 32; i += 8) {
      const row = (w << 5) + i;
      const low = locate(0, flagBits<T>(row, first, size, firstBit));
      const high = locate(1, flagBits<T>(row + 4, first, size, firstBit));
      hits |= fetch(low, high) << i;
    }
    kept &= hits;
    store<i32>(w << 2, kept, MASK);
    count += popcnt(kept);
  }
  return count;
}

/** The window is the `size` items from `first` on, whose bits begin at `firstBit`. */
export function keepFlagged(words: i32, bytes: i32, first: i32, size: i32, firstBit: i32): i32 {
  const firsts = i32x4.splat(first);
  return bytes == 2
    ? keepFlaggedOf<u16>(words, firsts, i32x4.splat(size), i32x4.splat(firstBit))
    : keepFlaggedOf<u32>(words, firsts, i32x4.splat(size), i32x4.splat(firstBit));
}

/** Turns items that were copied as doubles into the scalars that they stand for. */
export function scale(words: i32, base: f64, step: f64): void {
  const bases = f64x2.splat(base);
  const steps = f64x2.splat(step);
  for (let at = 0; at < words << 8; at += 32) {
    v128.store(at, f64x2.add(f64x2.mul(v128.load(at, VALUES), steps), bases), VALUES);
    v128.store(at, f64x2.add(f64x2.mul(v128.load(at, VALUES + 16), steps), bases), VALUES + 16);
  }
}

/** `hashOf` in tables.ts for four keys, which it notes and returns. */
function hash(row: i32, seed: v128, shift: i32): v128 {
  const a = v128.load(row << 3, VALUES);
  const b = v128.load(row << 3, VALUES + 16);
  const high = i32x4.mul(i32x4.add(i32x4.shuffle(a, b, 1, 3, 5, 7), seed), seed);
  const both = v128.xor(high, i32x4.shuffle(a, b, 0, 2, 4, 6));
  const mixed = i32x4.mul(v128.xor(both, i32x4.shr_u(both, 15)), i32x4.splat(HASH_FACTOR));
  const hashes = i32x4.shr_u(mixed, shift);
  v128.store((row & 31) << 2, hashes, HASHES);
  return hashes;
}

export function keepHashed(words: i32, slots: i32, seed: i32, filler: i64): i32 {
  const seeds = i32x4.splat(seed);
  const shift = clz(slots) + 1 - SIEVE_BITS;
  const keys = slots << (SIEVE_BITS - 3);
  let count = 0;
  for (let w = 0; w < words; w++) {
    let kept = load<i32>(w << 2, MASK);
    if (kept == 0) continue;
    let hits = 0;
    for (let i = 0; i < 32; i += 8) {
      const low = locate(0, hash((w << 5) + i, seeds, shift));
      const high = locate(1, hash((w << 5) + i + 4, seeds, shift));
      hits |= fetch(low, high) << i;
    }
    kept &= hits;
    for (let rest = kept; rest != 0; rest &= rest - 1) {
      const key = load<i64>(((w << 5) + ctz(rest)) << 3, VALUES);
      let slot = load<i32>(ctz(rest) << 2, HASHES) >>> SIEVE_BITS;
      let found = load<i64>(keys + (slot << 3), TABLE);
      while (found != key) {
        if (found == filler) {
          kept ^= rest & -rest;
          break;
        }
        slot = (slot + 1) & (slots - 1);
        found = load<i64>(keys + (slot << 3), TABLE);
      }
    }
    store<i32>(w << 2, kept, MASK);
    count += popcnt(kept);
  }
  return count;
}

/** Moves the span to the bottom of the signed range, so that one comparison decides. */
export function keepBetween(words: i32, first: i64, last: i64): i32 {
  const shift = i64x2.splat(i64.MIN_VALUE - first);
  const top = i64x2.splat(i64.MIN_VALUE - first + last);
  let count = 0;
  for (let w = 0; w < words; w++) {
    let kept = load<i32>(w << 2, MASK);
    for (let i = 0; i < 32; i += 4) {
      const at = ((w << 5) + i) << 3;
      const a = i64x2.gt_s(i64x2.add(v128.load(at, VALUES), shift), top);
      const b = i64x2.gt_s(i64x2.add(v128.load(at, VALUES + 16), shift), top);
      kept &= ~(i32x4.bitmask(i32x4.shuffle(a, b, 0, 2, 4, 6)) << i);
    }
    store<i32>(w << 2, kept, MASK);
    count += popcnt(kept);
  }
  return count;
}
