// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.
//
// Kernels work on whole mask words of 32 rows. Values past the last row are leftovers of earlier
// calls, and harmless because their mask bits are zero.

import {
  BYTE_LANES,
  BYTE_ROWS,
  CHANGED,
  CODES,
  EDGES,
  HITS,
  LOOKUP,
  MASK,
  OVERFLOW,
  PACKED,
  RESULT,
  ROWS,
  TOTALS,
  UNCHANGED,
  VALUES,
} from "./layout";

/** Beyond this many edges, narrow lanes look values up instead of scanning once per span. */
const SCANNED_EDGES_8 = 2;
const SCANNED_EDGES_16 = 12;

/** Fills the two tables: which lanes a byte selects, and the positions of its set bits. */
export function prepare(): void {
  for (let byte = 0; byte < 256; byte++) {
    let at = byte << 4;
    for (let rest = byte; rest != 0; rest &= rest - 1, at += 2) {
      store<i16>((byte << 4) + (ctz(rest) << 1), -1, BYTE_LANES);
      store<i16>(at, ctz(rest), BYTE_ROWS);
    }
  }
}

// Bitfields. Each of these changes MASK, and returns how many rows it then has.

/** Keeps the rows that are set in any of the bitfields that lie side by side from `first` on. */
export function keepUnion(words: i32, first: usize, bitfields: i32): i32 {
  const end = first + (bitfields << 11);
  for (let at: usize = 0; at < <usize> words << 2; at += 64) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let from = first + at; from < end; from += 2048) {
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

/** Sets or clears the rows of HITS. */
export function assign(words: i32, bit: i32): i32 {
  const bits = i32x4.splat(-bit);
  for (let at: usize = 0; at < <usize> words << 2; at += 16) {
    v128.store(at, v128.bitselect(bits, v128.load(at, MASK), v128.load(at, HITS)), MASK);
  }
  return count(words);
}

/** On 64-bit words, which engines count faster than vectors. */
function count(words: i32): i32 {
  let total: i64 = 0;
  let at = 0;
  for (; at + 32 <= words << 2; at += 32) {
    total += popcnt(load<i64>(at, MASK)) + popcnt(load<i64>(at, MASK + 8)) +
      (popcnt(load<i64>(at, MASK + 16)) + popcnt(load<i64>(at, MASK + 24)));
  }
  for (; at < words << 2; at += 4) total += popcnt(load<i32>(at, MASK));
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
  for (let i = 0; i < count; i += 4) {
    const from = i * sizeof<Code>();
    const to = i * sizeof<T>();
    store<T>(to, load<T>(<i32> load<Code>(from, CODES) * sizeof<T>(), LOOKUP), VALUES);
    store<T>(
      to,
      load<T>(<i32> load<Code>(from, CODES + sizeof<Code>()) * sizeof<T>(), LOOKUP),
      VALUES + sizeof<T>(),
    );
    store<T>(
      to,
      load<T>(<i32> load<Code>(from, CODES + 2 * sizeof<Code>()) * sizeof<T>(), LOOKUP),
      VALUES + 2 * sizeof<T>(),
    );
    store<T>(
      to,
      load<T>(<i32> load<Code>(from, CODES + 3 * sizeof<Code>()) * sizeof<T>(), LOOKUP),
      VALUES + 3 * sizeof<T>(),
    );
  }
}

function gatherBy<Code>(count: i32, valueBytes: i32): void {
  if (valueBytes == 1) gatherOf<Code, u8>(count);
  else if (valueBytes == 2) gatherOf<Code, u16>(count);
  else if (valueBytes == 4) gatherOf<Code, u32>(count);
  else gatherOf<Code, u64>(count);
}

/** For each code, puts its entry of LOOKUP into VALUES. Three codes past the last must be zero. */
export function gather(count: i32, codeBytes: i32, valueBytes: i32): void {
  if (codeBytes == 1) gatherBy<u8>(count, valueBytes);
  else gatherBy<u16>(count, valueBytes);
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
  if (sizeof<T>() == 2) return v128.load(<i32> load<u8>(vector, MASK) << 4, BYTE_LANES);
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

/** A selected lane is -1, so one instruction masks eight values, negates them and adds pairs. */
function negatedPairs<T>(vector: i32, bias: v128): v128 {
  const values = v128.load(vector << 4, VALUES);
  return i32x4.dot_i16x8_s(isSigned<T>() ? values : v128.xor(values, bias), selected<T>(vector));
}

/** Unsigned values are first moved into the signed range. A slab cannot overflow 32-bit lanes. */
function sum16<T>(words: i32): f64 {
  const bias = i16x8.splat(-32768);
  let sums = i32x4.splat(0);
  for (let vector = 0; vector < words << 2; vector += 4) {
    const low = i32x4.add(negatedPairs<T>(vector, bias), negatedPairs<T>(vector + 1, bias));
    const high = i32x4.add(negatedPairs<T>(vector + 2, bias), negatedPairs<T>(vector + 3, bias));
    sums = i32x4.sub(sums, i32x4.add(low, high));
  }
  return addLanes(i64Pairs<i32>(sums)) + (isSigned<T>() ? 0 : 32768.0 * count(words));
}

function sumIntegers<T>(words: i32): f64 {
  let sums = i32x4.splat(0);
  for (let vector = 0; vector < words * 2 * sizeof<T>(); vector++) {
    const values = selectedValues<T>(vector);
    if (sizeof<T>() == 4) {
      sums = i64x2.add(sums, i64Pairs<T>(values));
    } else {
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(v128.extadd_pairwise<T>(values)));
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
  if (lane == 2) return sum16<u16>(words);
  if (lane == 3) return sum16<i16>(words);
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

// Writes

function addIntegers<T>(rows: i32, amount: f64, least: f64, greatest: f64): i32 {
  if (rows == 0 || amount == 0) return UNCHANGED;
  if (abs(amount) > greatest - least) return OVERFLOW;
  const step = <i64> amount;
  const bottom = <i64> least;
  const span = <u64> (greatest - least);
  for (let i = 0; i < rows; i++) {
    const at = <i32> load<u16>(i << 1, ROWS) * sizeof<T>();
    const sum = <i64> load<T>(at, VALUES) + step;
    if (<u64> (sum - bottom) > span) return OVERFLOW;
    store<T>(at, <T> sum, VALUES);
  }
  return CHANGED;
}

function addFloats<T>(rows: i32, amount: f64): i32 {
  let outcome = UNCHANGED;
  for (let i = 0; i < rows; i++) {
    const at = <i32> load<u16>(i << 1, ROWS) * sizeof<T>();
    const old = <f64> load<T>(at, VALUES);
    const sum = <T> (old + amount);
    store<T>(at, sum, VALUES);
    if (!isNaN(old) && reinterpret<i64>(<f64> sum) != reinterpret<i64>(old)) outcome = CHANGED;
  }
  return outcome;
}

/** Adds to the values of the rows at ROWS. */
export function add(lane: i32, rows: i32, amount: f64, least: f64, greatest: f64): i32 {
  if (lane == 0) return addIntegers<u8>(rows, amount, least, greatest);
  if (lane == 1) return addIntegers<i8>(rows, amount, least, greatest);
  if (lane == 2) return addIntegers<u16>(rows, amount, least, greatest);
  if (lane == 3) return addIntegers<i16>(rows, amount, least, greatest);
  if (lane == 4) return addIntegers<u32>(rows, amount, least, greatest);
  if (lane == 5) return addIntegers<i32>(rows, amount, least, greatest);
  return lane == 6 ? addFloats<f32>(rows, amount) : addFloats<f64>(rows, amount);
}

// Groups

/**
 * One addition updates a code's sum and its count. Narrow integers share a 64-bit word at PACKED
 * with their count, which is faster than the pair of doubles at TOTALS.
 */
function tallyRow<Code, T>(row: i32): void {
  const code = <i32> load<Code>(row * sizeof<Code>(), CODES);
  const value = load<T>(row * sizeof<T>(), VALUES);
  if (sizeof<T>() <= 2) {
    store<i64>(code << 3, load<i64>(code << 3, PACKED) + ((<i64> value << 16) + 1), PACKED);
  } else {
    const entry = f64x2.replace_lane(f64x2.splat(1), 0, <f64> value);
    v128.store(code << 4, f64x2.add(v128.load(code << 4, TOTALS), entry), TOTALS);
  }
}

function tallyOf<Code, T>(words: i32, length: i32): void {
  if (count(words) < length) {
    for (let at = 0, end = listRows(words) << 1; at < end; at += 2) {
      tallyRow<Code, T>(load<u16>(at, ROWS));
    }
    return;
  }
  let row = 0;
  for (; row + 4 <= length; row += 4) {
    tallyRow<Code, T>(row);
    tallyRow<Code, T>(row + 1);
    tallyRow<Code, T>(row + 2);
    tallyRow<Code, T>(row + 3);
  }
  for (; row < length; row++) tallyRow<Code, T>(row);
}

function tallyBy<Code>(lane: i32, words: i32, length: i32): void {
  if (lane == 0) tallyOf<Code, u8>(words, length);
  else if (lane == 1) tallyOf<Code, i8>(words, length);
  else if (lane == 2) tallyOf<Code, u16>(words, length);
  else if (lane == 3) tallyOf<Code, i16>(words, length);
  else if (lane == 4) tallyOf<Code, u32>(words, length);
  else if (lane == 5) tallyOf<Code, i32>(words, length);
  else if (lane == 6) tallyOf<Code, f32>(words, length);
  else tallyOf<Code, f64>(words, length);
}

export function tally(lane: i32, length: i32, codeBytes: i32, codes: i32): void {
  if (codeBytes == 1) tallyBy<u8>(lane, (length + 31) >> 5, length);
  else tallyBy<u16>(lane, (length + 31) >> 5, length);
  for (let code = 0; lane < 4 && code < codes; code++) {
    const packed = load<i64>(code << 3, PACKED);
    const entry = f64x2(<f64> (packed >> 16), <f64> (packed & 0xffff));
    v128.store(code << 4, f64x2.add(v128.load(code << 4, TOTALS), entry), TOTALS);
    store<i64>(code << 3, 0, PACKED);
  }
}
