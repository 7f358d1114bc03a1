// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.
//
// Arrays are passed by address. Kernels that work lane by lane run on past the last row, into the
// padding of their arrays.

import {
  ABOVE,
  AT_LEAST,
  COUNT,
  DIFFERENT,
  ITEMS,
  MEANS,
  MOMENTS,
  OFFSETS,
  ORIGINS,
  PICKED,
  PRODUCTS,
  SQUARES,
} from "./layout";

export { hashWords, numberWords, pad, spread } from "./hashing.assembly";

// Reading a block's items

function pickOf<T>(length: usize): void {
  for (let i: usize = 0; i < length; i++) {
    const offset = <usize> load<u16>(i << 1, OFFSETS);
    store<T>(i * sizeof<T>(), load<T>(offset * sizeof<T>(), ITEMS), PICKED);
  }
}

/** Copies the ITEMS at OFFSETS to PICKED. */
export function pick(length: usize, itemBytes: i32): void {
  if (itemBytes == 1) pickOf<u8>(length);
  else if (itemBytes == 2) pickOf<u16>(length);
  else if (itemBytes == 4) pickOf<u32>(length);
  else pickOf<u64>(length);
}

/** Four items as 32-bit lanes. */
function loadFour<T>(address: usize): v128 {
  if (sizeof<T>() == 4) return v128.load(address);
  if (sizeof<T>() == 2) return isSigned<T>() ? v128.load16x4_s(address) : v128.load16x4_u(address);
  return isSigned<T>()
    ? i32x4.extend_low_i16x8_s(v128.load8x8_s(address))
    : i32x4.extend_low_i16x8_u(v128.load8x8_u(address));
}

function lowDoubles<T>(four: v128, base: v128, step: v128): v128 {
  if (isFloat<T>()) return f64x2.promote_low_f32x4(four);
  const items = sizeof<T>() == 4 && !isSigned<T>()
    ? f64x2.convert_low_i32x4_u(four)
    : f64x2.convert_low_i32x4_s(four);
  return f64x2.add(base, f64x2.mul(step, items));
}

function widenOf<T>(from: usize, length: usize, base: f64, step: f64, into: usize): void {
  const bases = f64x2.splat(base);
  const steps = f64x2.splat(step);
  for (const end = into + (length << 3); into < end; into += 32, from += 4 * sizeof<T>()) {
    const four = loadFour<T>(from);
    v128.store(into, lowDoubles<T>(four, bases, steps));
    v128.store(into, lowDoubles<T>(i64x2.shuffle(four, four, 1, 1), bases, steps), 16);
  }
}

export function widen(
  lane: i32,
  from: usize,
  length: usize,
  base: f64,
  step: f64,
  into: usize,
): void {
  if (lane == 0) widenOf<u8>(from, length, base, step, into);
  else if (lane == 1) widenOf<i8>(from, length, base, step, into);
  else if (lane == 2) widenOf<u16>(from, length, base, step, into);
  else if (lane == 3) widenOf<i16>(from, length, base, step, into);
  else if (lane == 4) widenOf<u32>(from, length, base, step, into);
  else if (lane == 5) widenOf<i32>(from, length, base, step, into);
  else if (lane == 6) widenOf<f32>(from, length, base, step, into);
  else memory.copy(into, from, length << 3);
}

function codeOf<T>(from: usize, length: usize, shift: i32, scale: i32, into: usize): void {
  const shifts = i32x4.splat(shift);
  const scales = i32x4.splat(scale);
  for (const end = into + (length << 2); into < end; into += 32, from += 8 * sizeof<T>()) {
    v128.store(into, i32x4.add(shifts, i32x4.mul(scales, loadFour<T>(from))));
    v128.store(into, i32x4.add(shifts, i32x4.mul(scales, loadFour<T>(from + 4 * sizeof<T>()))), 16);
  }
}

export function code(
  lane: i32,
  from: usize,
  length: usize,
  shift: i32,
  scale: i32,
  into: usize,
): void {
  if (lane == 0) codeOf<u8>(from, length, shift, scale, into);
  else if (lane == 1) codeOf<i8>(from, length, shift, scale, into);
  else if (lane == 2) codeOf<u16>(from, length, shift, scale, into);
  else if (lane == 3) codeOf<i16>(from, length, shift, scale, into);
  else codeOf<i32>(from, length, shift, scale, into);
}

// Keys

export function pack(words: usize, length: usize, range: i32, codes: usize): void {
  const ranges = i32x4.splat(range);
  for (const end = words + (length << 2); words < end; words += 16, codes += 16) {
    v128.store(words, i32x4.add(i32x4.mul(v128.load(words), ranges), v128.load(codes)));
  }
}

export function unify(doubles: usize, length: usize): void {
  const nans = i64x2.splat(-1);
  for (const end = doubles + (length << 3); doubles < end; doubles += 16) {
    const values = f64x2.add(v128.load(doubles), f64x2.splat(0));
    v128.store(doubles, v128.bitselect(values, nans, f64x2.eq(values, values)));
  }
}

/** The lowest bit says whether the code is set. */
function bitOf(bits: usize, code: u32): u32 {
  return load<u32>(bits + (code >> 5 << 2)) >> code;
}

export function firstRows(codes: usize, length: usize, seen: usize, into: usize): i32 {
  let found: usize = 0;
  for (let row: usize = 0; row < length;) {
    const at = codes + (row << 2);
    const areSeen = row + 4 <= length &&
      bitOf(seen, load<u32>(at)) & bitOf(seen, load<u32>(at, 4)) &
        bitOf(seen, load<u32>(at, 8)) & bitOf(seen, load<u32>(at, 12)) & 1;
    if (areSeen) {
      row += 4;
      continue;
    }
    // Where new codes are common, a branch on each would be guessed wrong too often.
    for (const end = min(row + 32, length); row < end; row++) {
      const code = load<u32>(codes + (row << 2));
      const address = seen + (code >> 5 << 2);
      const word = load<u32>(address);
      store<u32>(address, word | 1 << code);
      store<u16>(into + (found << 1), <u16> row);
      found += ~word >> code & 1;
    }
  }
  return <i32> found;
}

// Expressions

function relate(relation: i32, left: usize, right: usize): v128 {
  const a = v128.load(left);
  const b = v128.load(right);
  if (relation == ABOVE) return f64x2.gt(a, b);
  if (relation == AT_LEAST) return f64x2.ge(a, b);
  const equal = v128.or(f64x2.eq(a, b), v128.and(f64x2.ne(a, a), f64x2.ne(b, b)));
  return relation == DIFFERENT ? v128.not(equal) : equal;
}

function relateFour(relation: i32, a: usize, b: usize): i32 {
  const low = inline.always(relate(relation, a, b));
  const high = inline.always(relate(relation, a + 16, b + 16));
  return i32x4.bitmask(i32x4.shuffle(low, high, 0, 2, 4, 6));
}

function clearPadding(bits: usize, length: usize): void {
  const last = bits + (length >> 5 << 2);
  if (length & 31) store<u32>(last, load<u32>(last) & (1 << <u32> length) - 1);
}

export function compare(relation: i32, a: usize, b: usize, length: usize, bits: usize): void {
  for (let row: usize = 0; row < length; row += 8, a += 64, b += 64) {
    const low = inline.always(relateFour(relation, a, b));
    const high = inline.always(relateFour(relation, a + 32, b + 32));
    store<u8>(bits + (row >> 3), low | high << 4);
  }
  clearPadding(bits, length);
}

/** All ones in each lane where `left` is above `right`, or else equal to it. */
function relateLanes<T>(isOrder: bool, left: usize, right: usize): v128 {
  const a = v128.load(left);
  const b = v128.load(right);
  return isOrder ? v128.gt<T>(a, b) : v128.eq<T>(a, b);
}

/** The same for eight rows, in 16 bits each. */
function relateEight(isOrder: bool, size: usize, left: usize, right: usize): v128 {
  if (size == 2) return inline.always(relateLanes<u16>(isOrder, left, right));
  const low = inline.always(relateLanes<i32>(isOrder, left, right));
  const high = inline.always(relateLanes<i32>(isOrder, left + 16, right + 16));
  return i16x8.narrow_i32x4_s(low, high);
}

/** Integers of 1 or 2 bytes are unsigned, and those of 4 are signed. */
export function compareIntegers(
  relation: i32,
  a: usize,
  b: usize,
  length: usize,
  bits: usize,
  size: usize,
): void {
  // "At least" is "not below", and "different" is "not equal".
  const flip = relation == AT_LEAST || relation == DIFFERENT ? 0xffff : 0;
  const isOrder = relation == ABOVE || relation == AT_LEAST;
  let left = relation == AT_LEAST ? b : a;
  let right = relation == AT_LEAST ? a : b;
  for (let row: usize = 0; row < length; row += 16, left += size << 4, right += size << 4) {
    const holds = size == 1
      ? inline.always(relateLanes<u8>(isOrder, left, right))
      : i8x16.narrow_i16x8_s(
        inline.always(relateEight(isOrder, size, left, right)),
        inline.always(relateEight(isOrder, size, left + 8 * size, right + 8 * size)),
      );
    store<u16>(bits + (row >> 3), i8x16.bitmask(holds) ^ flip);
  }
  clearPadding(bits, length);
}

// Aggregates

export function lower(
  slots: usize,
  length: usize,
  values: usize,
  sign: f64,
  least: usize,
  hasValue: usize,
): void {
  const signs = f64x2.splat(sign);
  for (const end = slots + (length << 2); slots < end; slots += 4, values += 8) {
    const slot = <usize> load<u32>(slots);
    const address = least + (slot << 3);
    // The minimum of vectors takes no branch, unlike that of scalars.
    const value = f64x2.mul(signs, v128.load64_zero(values));
    v128.store64_lane(address, f64x2.min(v128.load64_zero(address), value), 0);
    store<u8>(hasValue + slot, 1);
  }
}

/** One addition updates a slot's sum and its count. */
function tallyRow(slot: u32, entry: v128, totals: usize): void {
  const address = totals + (slot << 4);
  v128.store(address, f64x2.add(v128.load(address), entry));
}

function tallyOf<T>(
  slots: usize,
  length: usize,
  from: usize,
  base: f64,
  step: f64,
  totals: usize,
): void {
  const bases = f64x2.splat(base);
  const steps = f64x2.splat(step);
  // V8 would build a constant again in each turn.
  const ones = f64x2.splat(<f64> (totals != 0));
  const end = slots + (length << 2);
  for (; slots + 16 <= end; slots += 16, from += 4 * sizeof<T>()) {
    // Deno checks the bounds of each load, so slots come in pairs, and before any store.
    const first = load<u64>(slots);
    const second = load<u64>(slots, 8);
    let low: v128;
    let high: v128;
    if (isFloat<T>()) {
      low = v128.load(from);
      high = v128.load(from, 16);
    } else {
      const four = loadFour<T>(from);
      low = lowDoubles<T>(four, bases, steps);
      high = lowDoubles<T>(i64x2.shuffle(four, four, 1, 1), bases, steps);
    }
    tallyRow(<u32> first, f64x2.shuffle(low, ones, 0, 2), totals);
    tallyRow(<u32> (first >>> 32), f64x2.shuffle(low, ones, 1, 3), totals);
    tallyRow(<u32> second, f64x2.shuffle(high, ones, 0, 2), totals);
    tallyRow(<u32> (second >>> 32), f64x2.shuffle(high, ones, 1, 3), totals);
  }
  for (; slots < end; slots += 4, from += sizeof<T>()) {
    tallyRow(load<u32>(slots), f64x2(base + step * <f64> load<T>(from), 1), totals);
  }
}

export function tally(
  size: usize,
  slots: usize,
  length: usize,
  from: usize,
  base: f64,
  step: f64,
  totals: usize,
): void {
  if (size == 1) tallyOf<u8>(slots, length, from, base, step, totals);
  else if (size == 2) tallyOf<u16>(slots, length, from, base, step, totals);
  else tallyOf<f64>(slots, length, from, base, step, totals);
}

export function addMoments(
  slots: usize,
  length: usize,
  firsts: usize,
  seconds: usize,
  records: usize,
): void {
  for (let row: usize = 0; row < length; row++) {
    const slot = load<i32>(slots + (row << 2));
    if (slot < 0) continue;
    const at = records + slot * MOMENTS * 8;
    const values = f64x2(load<f64>(firsts + (row << 3)), load<f64>(seconds + (row << 3)));
    const count = load<f64>(at, COUNT * 8) + 1;
    store<f64>(at, count, COUNT * 8);
    if (count == 1) v128.store(at, values, ORIGINS * 8);
    const share = 1 / count;
    const means = v128.load(at, MEANS * 8);
    const distances = f64x2.sub(f64x2.sub(values, v128.load(at, ORIGINS * 8)), means);
    const steps = f64x2.mul(distances, f64x2.splat(share));
    const weighted = f64x2.sub(distances, steps);
    v128.store(at, f64x2.add(means, steps), MEANS * 8);
    v128.store(
      at,
      f64x2.add(v128.load(at, SQUARES * 8), f64x2.mul(weighted, distances)),
      SQUARES * 8,
    );
    const product = f64x2.extract_lane(weighted, 0) * f64x2.extract_lane(distances, 1);
    store<f64>(at, load<f64>(at, PRODUCTS * 8) + product, PRODUCTS * 8);
  }
}
