// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.
//
// Kernels work on whole mask words of 32 rows. Values past the last row are leftovers of earlier
// calls, and harmless because their mask bits are zero.

import {
  BITFIELD_BYTES,
  BYTE_LANES,
  BYTE_ROWS,
  CODES,
  EDGES,
  HITS,
  LOOKUP,
  MASK,
  ROWS,
  VALUES,
} from "./layout";

/** Beyond this many edges, bytes are looked up instead of scanned once per span. */
const SCANNED_EDGES = 2;

// Fills the two tables: which lanes a byte selects, and the positions of its set bits.
for (let byte = 0; byte < 256; byte++) {
  let at = byte << 4;
  for (let rest = byte; rest != 0; rest &= rest - 1, at += 2) {
    store<i16>((byte << 4) + (ctz(rest) << 1), -1, BYTE_LANES);
    store<i16>(at, ctz(rest), BYTE_ROWS);
  }
}

// Bitfields. Each of these changes MASK, and returns how many rows it then has.

/** Keeps the rows that are set in any of the bitfields that lie side by side from `first` on. */
export function intersect(words: i32, first: i32, bitfields: i32): i32 {
  const end = first + bitfields * BITFIELD_BYTES;
  for (let at = 0; at < words << 2; at += 64) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let from = first + at; from < end; from += BITFIELD_BYTES) {
      a = v128.or(a, v128.load(from));
      b = v128.or(b, v128.load(from, 16));
      c = v128.or(c, v128.load(from, 32));
      d = v128.or(d, v128.load(from, 48));
    }
    v128.store(at, v128.and(v128.load(at, MASK), a), MASK);
    v128.store(at, v128.and(v128.load(at, MASK + 16), b), MASK + 16);
    v128.store(at, v128.and(v128.load(at, MASK + 32), c), MASK + 32);
    v128.store(at, v128.and(v128.load(at, MASK + 48), d), MASK + 48);
  }
  return count(words);
}

/** Adds the rows of HITS. */
export function unite(words: i32): i32 {
  for (let at = 0; at < words << 2; at += 16) {
    v128.store(at, v128.or(v128.load(at, MASK), v128.load(at, HITS)), MASK);
  }
  return count(words);
}

/** Drops the rows of HITS. */
export function subtract(words: i32): i32 {
  for (let at = 0; at < words << 2; at += 16) {
    v128.store(at, v128.andnot(v128.load(at, MASK), v128.load(at, HITS)), MASK);
  }
  return count(words);
}

/** On 64-bit words, which engines count faster than vectors. */
function count(words: i32): i32 {
  v128.store(words << 2, i32x4.splat(0), MASK);
  v128.store(words << 2, i32x4.splat(0), MASK + 16);
  let total: i64 = 0;
  for (let at = 0; at < words << 2; at += 32) {
    total += popcnt(load<i64>(at, MASK)) + popcnt(load<i64>(at, MASK + 8)) +
      (popcnt(load<i64>(at, MASK + 16)) + popcnt(load<i64>(at, MASK + 24)));
  }
  return <i32> total;
}

// Rows and look-ups

/** Lists the selected rows at ROWS, with no branch that depends on them. Returns their number. */
export function listRows(words: i32): i32 {
  const eights = i16x8.splat(8);
  let first = i16x8.splat(0);
  let at = 0;
  for (let i = 0; i < words << 2; i++) {
    const byte = <i32> load<u8>(i, MASK);
    v128.store(at, i16x8.add(v128.load(byte << 4, BYTE_ROWS), first), ROWS);
    at += popcnt(byte) << 1;
    first = i16x8.add(first, eights);
  }
  return at >> 1;
}

function gatherOf<Code, T>(count: i32): void {
  const end = count * sizeof<Code>();
  // Two at a time. A code past the last is a leftover, and even the greatest reads within the memory.
  for (let from = 0, to = 0; from < end; from += 2 * sizeof<Code>(), to += 2 * sizeof<T>()) {
    store<T>(to, load<T>(<i32> load<Code>(from, CODES) * sizeof<T>(), LOOKUP), VALUES);
    store<T>(
      to,
      load<T>(<i32> load<Code>(from, CODES + sizeof<Code>()) * sizeof<T>(), LOOKUP),
      VALUES + sizeof<T>(),
    );
  }
}

function gatherBy<Code>(count: i32, valueBytes: i32): void {
  if (valueBytes == 1) gatherOf<Code, u8>(count);
  else if (valueBytes == 2) gatherOf<Code, u16>(count);
  else if (valueBytes == 4) gatherOf<Code, u32>(count);
  else gatherOf<Code, u64>(count);
}

/** For each code, puts its entry of LOOKUP into VALUES. */
export function gather(count: i32, codeBytes: i32, valueBytes: i32): void {
  if (codeBytes == 1) gatherBy<u8>(count, valueBytes);
  else gatherBy<u16>(count, valueBytes);
}

// Spans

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
  for (let i = 0; i < sizeof<T>(); i++) {
    const lanes = outside<T>(address + (i << 4), a, b);
    bits |= sizeof<T>() == 4 ? i32x4.bitmask(lanes) << (i << 2) : i64x2.bitmask(lanes) << (i << 1);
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

function markIntegerSpan<T>(words: i32, a: i64, b: i64): void {
  markSpan<T>(words, v128.splat<T>(<T> a), v128.splat<T>(<T> b));
}

/** The least f32 that is not below `edge`. */
function ceilToF32(edge: f64): f32 {
  const near = <f32> edge;
  if (!(<f64> near < edge)) return near;
  return reinterpret<f32>(reinterpret<i32>(near) + (near < 0 ? -1 : 1));
}

/** Shuffles through the 256 bits at LOOKUP. */
function markListed(words: i32): void {
  const low = v128.load(LOOKUP);
  const high = v128.load(LOOKUP + 16);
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

/**
 * Keeps the rows whose value lies in one of the spans at EDGES, and returns their number. A span
 * without an end has NaN there, which no value reaches, not even Infinity.
 */
export function keepSpans(lane: i32, words: i32, edges: i32): i32 {
  const half = <i64> 1 << ((8 << (lane >> 1)) - 1);
  const least = lane & 1 ? -half : 0;
  const listed = lane < 2 && edges > SCANNED_EDGES;
  memory.fill(HITS, 0, words << 2);
  if (listed) memory.fill(LOOKUP, 0, 32);

  for (let e = 0; e < edges; e += 2) {
    const from = load<f64>(e << 3, EDGES);
    const until = load<f64>(e << 3, EDGES + 8);
    if (lane == 7) {
      markSpan<f64>(words, f64x2.splat(from), f64x2.splat(until));
    } else if (lane == 6) {
      markSpan<f32>(words, f32x4.splat(ceilToF32(from)), f32x4.splat(ceilToF32(until)));
    } else {
      // These conversions saturate.
      const top = least + 2 * half;
      const first = max(<i64> ceil(from), least);
      const end = until < <f64> top ? <i64> ceil(until) : top;
      if (first >= end) continue;
      const a = half - first;
      const b = a + end - 1;
      if (listed) {
        for (let next = <i32> first; next < <i32> end; next++) {
          const value = next & 0xff;
          store<i32>(value >> 5 << 2, load<i32>(value >> 5 << 2, LOOKUP) | 1 << value, LOOKUP);
        }
      } else if (lane < 2) markIntegerSpan<i8>(words, a, b);
      else if (lane < 4) markIntegerSpan<i16>(words, a, b);
      else markIntegerSpan<i32>(words, a, b);
    }
  }
  if (listed) markListed(words);
  return intersect(words, HITS, 1);
}

// Sums and extremes

/** All ones in the lanes whose row is selected, for the `vector`th vector of values. */
function selected<T>(vector: i32): v128 {
  if (sizeof<T>() == 1) {
    return i8x16.narrow_i16x8_s(selected<i16>(2 * vector), selected<i16>(2 * vector + 1));
  }
  if (sizeof<T>() == 2) return v128.load(<i32> load<u8>(vector, MASK) << 4, BYTE_LANES);
  const row = vector * (16 / sizeof<T>());
  const four = v128.load16x4_s(
    (<i32> load<u8>(row >> 3, MASK) << 4) + ((row & 7) << 1),
    BYTE_LANES,
  );
  return sizeof<T>() == 4 ? four : i64x2.extend_low_i32x4_s(four);
}

function selectedValues<T>(vector: i32, bias: v128 = i32x4.splat(0)): v128 {
  const values = v128.load(vector << 4, VALUES);
  return v128.and(isFloat<T>() ? values : v128.xor(values, bias), selected<T>(vector));
}

/** A selected lane is -1, so one instruction masks eight values, negates them and adds pairs. */
function negatedPairs(vector: i32, bias: v128): v128 {
  return i32x4.dot_i16x8_s(v128.xor(v128.load(vector << 4, VALUES), bias), selected<i16>(vector));
}

function i64Pairs(lanes: v128): v128 {
  return i64x2.add(i64x2.extend_low_i32x4_s(lanes), i64x2.extend_high_i32x4_s(lanes));
}

/** Unsigned values are first moved into the signed range. Narrow ones cannot overflow 32-bit lanes. */
function sumIntegers(lane: i32, words: i32): f64 {
  const shift = <i64> (~lane & 1) << ((8 << (lane >> 1)) - 1);
  let sums = i32x4.splat(0);
  if (lane < 2) {
    for (let vector = 0; vector < words << 1; vector++) {
      const values = selectedValues<i8>(vector, i8x16.splat(<i8> shift));
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_s(values)));
    }
  } else if (lane < 4) {
    const bias = i16x8.splat(<i16> shift);
    for (let vector = 0; vector < words << 2; vector += 4) {
      const low = i32x4.add(negatedPairs(vector, bias), negatedPairs(vector + 1, bias));
      const high = i32x4.add(negatedPairs(vector + 2, bias), negatedPairs(vector + 3, bias));
      sums = i32x4.sub(sums, i32x4.add(low, high));
    }
  }
  sums = i64Pairs(sums);
  for (let vector = 0; lane > 3 && vector < words << 3; vector++) {
    sums = i64x2.add(sums, i64Pairs(selectedValues<i32>(vector, i32x4.splat(<i32> shift))));
  }
  return <f64> (i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1) + shift * count(words));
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
  if (lane < 6) return sumIntegers(lane, words);
  return lane == 6 ? sumFloats<f32>(words) : sumFloats<f64>(words);
}

/**
 * Leaves a vector of minima and one of maxima at VALUES. Unselected lanes take the value of row
 * `first`, which is selected.
 */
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
}
