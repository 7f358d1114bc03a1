// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.
//
// Kernels work on whole mask words of 32 rows. Values past the last row are leftovers of earlier
// calls, and harmless because their mask bits are zero.

import { AND, CODES, EDGES, HITS, LOOKUP, MASK, OR, RESULT, TOTALS, VALUES } from "./layout";

/** Beyond this many edges, narrow lanes look values up instead of scanning once per span. */
const SCANNED_EDGES_8 = 2;
const SCANNED_EDGES_16 = 12;

export function combine(operation: i32, target: usize, operand: usize, words: i32): void {
  for (let i: usize = 0; i < <usize> words << 2; i += 16) {
    const a = v128.load(target + i);
    const b = v128.load(operand + i);
    v128.store(
      target + i,
      operation == AND ? v128.and(a, b) : operation == OR ? v128.or(a, b) : v128.andnot(a, b),
    );
  }
}

export function count(words: i32): i32 {
  let sums = i16x8.splat(0);
  let w = 0;
  for (; w + 4 <= words; w += 4) {
    sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(v128.load(w << 2, MASK))));
  }
  let total = <i32> addLanes(i64Pairs<u32>(i32x4.extadd_pairwise_i16x8_u(sums)));
  for (; w < words; w++) total += popcnt(load<i32>(w << 2, MASK));
  return total;
}

// Spans

function signBits<T>(lanes: v128): i32 {
  if (sizeof<T>() == 1) return i8x16.bitmask(lanes);
  if (sizeof<T>() == 4) return i32x4.bitmask(lanes);
  return i64x2.bitmask(lanes);
}

/** Integers: `a` moves the span to the bottom of the signed range, so one comparison decides. */
function outside<T>(address: usize, a: v128, b: v128): v128 {
  const values = v128.load(address, VALUES);
  if (isFloat<T>()) return v128.or(v128.not(v128.ge<T>(values, a)), v128.ge<T>(values, b));
  return v128.gt<T>(v128.add<T>(values, a), b);
}

/** One bit for each of 16 rows that lies outside the span. */
function outsideBits<T>(address: usize, a: v128, b: v128): i32 {
  if (sizeof<T>() == 1) return i8x16.bitmask(outside<T>(address, a, b));
  if (sizeof<T>() == 2) {
    return i8x16.bitmask(
      i8x16.narrow_i16x8_s(outside<T>(address, a, b), outside<T>(address + 16, a, b)),
    );
  }
  let bits = 0;
  for (let i = 0; i < sizeof<T>(); i += 4) {
    const at = address + (i << 4);
    const lanes = 16 / sizeof<T>();
    bits |= (signBits<T>(outside<T>(at, a, b)) |
      signBits<T>(outside<T>(at + 16, a, b)) << lanes |
      signBits<T>(outside<T>(at + 32, a, b)) << 2 * lanes |
      signBits<T>(outside<T>(at + 48, a, b)) << 3 * lanes) << i * lanes;
  }
  return bits;
}

function markSpan<T>(words: i32, a: v128, b: v128): void {
  let address: usize = 0;
  for (let at: usize = 0; at < <usize> words << 2; at += 4) {
    const low = outsideBits<T>(address, a, b);
    const high = outsideBits<T>(address + 16 * sizeof<T>(), a, b);
    store<i32>(at, load<i32>(at, HITS) | ~(low | high << 16), HITS);
    address += 32 * sizeof<T>();
  }
}

function markIntegerSpan<T>(words: i32, first: i64, last: i64): void {
  const bottom = <i64> 1 << (8 * sizeof<T>() - 1);
  markSpan<T>(
    words,
    v128.splat<T>(<T> (bottom - first)),
    v128.splat<T>(<T> (bottom + last - first)),
  );
}

/** The least f32 that is not below `edge`. */
function ceilToF32(edge: f64): f32 {
  const near = <f32> edge;
  if (!(<f64> near < edge)) return near;
  return reinterpret<f32>(reinterpret<i32>(near) + (near < 0 ? -1 : 1));
}

/** Packs the 256 lookup bytes into two vectors of bits, and shuffles through those. */
function markListed8(words: i32): void {
  for (let i = 0; i < 16; i++) {
    store<u16>(i << 1, i8x16.bitmask(v128.load(i << 4, LOOKUP)), RESULT);
  }
  const low = v128.load(RESULT);
  const high = v128.load(RESULT + 16);
  const powers = i64x2.splat(0x8040201008040201);
  for (let i = 0; i < words << 1; i++) {
    const values = v128.load(i << 4, VALUES);
    const byte = i8x16.shr_u(values, 3);
    const bits = v128.or(
      i8x16.swizzle(low, byte),
      i8x16.swizzle(high, i8x16.sub(byte, i8x16.splat(16))),
    );
    const bit = i8x16.swizzle(powers, v128.and(values, i8x16.splat(7)));
    store<u16>(i << 1, i8x16.bitmask(i8x16.eq(v128.and(bits, bit), bit)), HITS);
  }
}

function markListed16(words: i32): void {
  for (let w = 0; w < words; w++) {
    let bits = 0;
    for (let rest = load<i32>(w << 2, MASK); rest != 0; rest &= rest - 1) {
      const value = load<u16>(((w << 5) + ctz(rest)) << 1, VALUES);
      bits |= rest & -rest & <i32> load<i8>(value, LOOKUP);
    }
    store<i32>(w << 2, bits, HITS);
  }
}

/** Sets the bits of HITS for the values that lie in one of the spans at EDGES. */
export function markSpans(lane: i32, words: i32, edges: i32): void {
  const size = <i64> 1 << (8 << (lane >> 1));
  const least: f64 = lane & 1 ? <f64> size / -2 : 0;
  const listed = lane < 2 ? edges > SCANNED_EDGES_8 : lane < 4 && edges > SCANNED_EDGES_16;
  memory.fill(HITS, 0, words << 2);
  if (listed) memory.fill(LOOKUP, 0, <usize> size);

  for (let e = 0; e < edges; e += 2) {
    const from = load<f64>(e << 3, EDGES);
    const bounded = e + 1 < edges;
    // No value is at or above NaN, not even Infinity.
    const until = bounded ? load<f64>(e << 3, EDGES + 8) : NaN;
    if (lane == 7) {
      markSpan<f64>(words, f64x2.splat(from), f64x2.splat(until));
    } else if (lane == 6) {
      markSpan<f32>(words, f32x4.splat(ceilToF32(from)), f32x4.splat(ceilToF32(until)));
    } else {
      const low = max(ceil(from), least);
      const high = min(bounded ? ceil(until) : Infinity, least + <f64> size) - 1;
      if (!(low <= high)) continue;
      const first = <i64> low;
      const last = <i64> high;
      if (listed) {
        for (let v = first; v <= last; v++) store<i8>(<usize> (v & (size - 1)), -1, LOOKUP);
      } else if (lane < 2) markIntegerSpan<i8>(words, first, last);
      else if (lane < 4) markIntegerSpan<i16>(words, first, last);
      else markIntegerSpan<i32>(words, first, last);
    }
  }
  if (listed && lane < 2) markListed8(words);
  else if (listed) markListed16(words);
}

// Sums and extremes

/** All ones in the lanes whose row is selected, for the `vector`th vector of values. */
function selected<T>(vector: i32): v128 {
  if (sizeof<T>() == 1) {
    const powers = i64x2.splat(0x8040201008040201);
    const bytes = i8x16.swizzle(v128.load16_splat(vector << 1, MASK), i64x2(0, 0x0101010101010101));
    return i8x16.eq(v128.and(bytes, powers), powers);
  }
  if (sizeof<T>() == 2) {
    const powers = i16x8(1, 2, 4, 8, 16, 32, 64, 128);
    return i16x8.eq(v128.and(v128.load8_splat(vector, MASK), powers), powers);
  }
  const powers = sizeof<T>() == 4 ? i32x4(1, 2, 4, 8) : i32x4(1, 1, 2, 2);
  const row = vector * (16 / sizeof<T>());
  return i32x4.eq(v128.and(i32x4.splat(load<u8>(row >> 3, MASK) >> (row & 7)), powers), powers);
}

function selectedValues<T>(vector: i32): v128 {
  return v128.and(v128.load(vector << 4, VALUES), selected<T>(vector));
}

function i64Pairs<T>(lanes: v128): v128 {
  return i64x2.add(v128.extend_low<T>(lanes), v128.extend_high<T>(lanes));
}

function addLanes(pair: v128): f64 {
  return <f64> (i64x2.extract_lane(pair, 0) + i64x2.extract_lane(pair, 1));
}

function sumIntegers<T>(words: i32): f64 {
  // A slab of 16-bit values cannot overflow 32-bit lanes.
  let sums = i32x4.splat(0);
  for (let vector = 0; vector < words * 2 * sizeof<T>(); vector++) {
    const values = selectedValues<T>(vector);
    if (sizeof<T>() == 4) {
      sums = i64x2.add(sums, i64Pairs<T>(values));
    } else {
      const pairs = v128.extadd_pairwise<T>(values);
      sums = i32x4.add(sums, sizeof<T>() == 1 ? i32x4.extadd_pairwise_i16x8_s(pairs) : pairs);
    }
  }
  return addLanes(sizeof<T>() == 4 ? sums : i64Pairs<i32>(sums));
}

function sumFloats<T>(words: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (let quad = 0; quad < words << 3; quad++) {
    if (sizeof<T>() == 4) {
      const values = selectedValues<T>(quad);
      low = f64x2.add(low, f64x2.promote_low_f32x4(values));
      high = f64x2.add(high, f64x2.promote_low_f32x4(i64x2.shuffle(values, values, 1, 1)));
    } else {
      low = f64x2.add(low, selectedValues<T>(quad << 1));
      high = f64x2.add(high, selectedValues<T>(quad << 1 | 1));
    }
  }
  const sums = f64x2.add(low, high);
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

export function sum(lane: i32, words: i32): f64 {
  if (lane == 0) return sumIntegers<u8>(words);
  if (lane == 1) return sumIntegers<i8>(words);
  if (lane == 2) return sumIntegers<u16>(words);
  if (lane == 3) return sumIntegers<i16>(words);
  if (lane == 4) return sumIntegers<u32>(words);
  if (lane == 5) return sumIntegers<i32>(words);
  return lane == 6 ? sumFloats<f32>(words) : sumFloats<f64>(words);
}

/** Unselected lanes take the value of row `first`, which is selected. */
function extremesOf<T>(words: i32, first: i32): void {
  const filler = v128.splat<T>(load<T>(first * sizeof<T>(), VALUES));
  let least = filler;
  let greatest = filler;
  for (let vector = 0; vector < words * 2 * sizeof<T>(); vector++) {
    const values = v128.bitselect(v128.load(vector << 4, VALUES), filler, selected<T>(vector));
    least = v128.min<T>(least, values);
    greatest = v128.max<T>(greatest, values);
  }
  v128.store(VALUES, least);
  v128.store(VALUES + 16, greatest);
}

function valueAt(lane: i32, row: i32): f64 {
  if (lane == 0) return load<u8>(row, VALUES);
  if (lane == 1) return load<i8>(row, VALUES);
  if (lane == 2) return load<u16>(row << 1, VALUES);
  if (lane == 3) return load<i16>(row << 1, VALUES);
  if (lane == 4) return load<u32>(row << 2, VALUES);
  if (lane == 5) return load<i32>(row << 2, VALUES);
  return lane == 6 ? load<f32>(row << 2, VALUES) : load<f64>(row << 3, VALUES);
}

export function extremes(lane: i32, words: i32): void {
  let w = 0;
  while (load<i32>(w << 2, MASK) == 0) w++;
  const first = (w << 5) + ctz(load<i32>(w << 2, MASK));
  if (lane == 0) extremesOf<u8>(words, first);
  else if (lane == 1) extremesOf<i8>(words, first);
  else if (lane == 2) extremesOf<u16>(words, first);
  else if (lane == 3) extremesOf<i16>(words, first);
  else if (lane == 4) extremesOf<u32>(words, first);
  else if (lane == 5) extremesOf<i32>(words, first);
  else if (lane == 6) extremesOf<f32>(words, first);
  else extremesOf<f64>(words, first);

  const lanes = lane == 6 ? 4 : 16 >> (lane >> 1);
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < lanes; i++) {
    least = min(least, valueAt(lane, i));
    greatest = max(greatest, valueAt(lane, lanes + i));
  }
  store<f64>(RESULT, least);
  store<f64>(RESULT + 8, greatest);
}

// Groups

/** One vector addition updates a code's sum and its count. */
function tallyOf<T>(words: i32, codeBytes: i32): void {
  const codeMask = (1 << (codeBytes << 3)) - 1;
  const ones = f64x2.splat(1);
  for (let w = 0; w < words; w++) {
    for (let rest = load<i32>(w << 2, MASK); rest != 0; rest &= rest - 1) {
      const row = (w << 5) + ctz(rest);
      const slot = (load<u16>(row * codeBytes, CODES) & codeMask) << 4;
      const entry = f64x2.replace_lane(ones, 0, <f64> load<T>(row * sizeof<T>(), VALUES));
      v128.store(slot, f64x2.add(v128.load(slot, TOTALS), entry), TOTALS);
    }
  }
}

export function tally(lane: i32, words: i32, codeBytes: i32): void {
  if (lane == 0) tallyOf<u8>(words, codeBytes);
  else if (lane == 1) tallyOf<i8>(words, codeBytes);
  else if (lane == 2) tallyOf<u16>(words, codeBytes);
  else if (lane == 3) tallyOf<i16>(words, codeBytes);
  else if (lane == 4) tallyOf<u32>(words, codeBytes);
  else if (lane == 5) tallyOf<i32>(words, codeBytes);
  else if (lane == 6) tallyOf<f32>(words, codeBytes);
  else tallyOf<f64>(words, codeBytes);
}
