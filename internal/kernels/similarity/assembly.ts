// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.

import { GAPS, LEFT, PRODUCTS, RAW, RIGHT, SQUARES, SUMS } from "./layout";

function term(kind: i32, a: v128, b: v128): v128 {
  if (kind == PRODUCTS) return f64x2.mul(a, b);
  const factor = kind == GAPS ? f64x2.sub(a, b) : a;
  return f64x2.mul(factor, factor);
}

function promote(floats: v128): v128 {
  return f64x2.promote_low_f32x4(floats);
}

function sumRows<T>(kind: i32, rows: i32, width: i32, rightStep: i32): void {
  const isDouble = sizeof<T>() == 8;
  let left = 0;
  for (let row = 0; row < rows; row++) {
    let right = row * rightStep << 3;
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (const end = right + (width >> 3 << 6); right < end; right += 64) {
      const x0 = isDouble ? v128.load(left, LEFT) : promote(v128.load64_zero(left, LEFT));
      const x1 = isDouble ? v128.load(left, LEFT + 16) : promote(v128.load64_zero(left, LEFT + 8));
      const x2 = isDouble ? v128.load(left, LEFT + 32) : promote(v128.load64_zero(left, LEFT + 16));
      const x3 = isDouble ? v128.load(left, LEFT + 48) : promote(v128.load64_zero(left, LEFT + 24));
      a = f64x2.add(a, inline.always(term(kind, x0, v128.load(right, RIGHT))));
      b = f64x2.add(b, inline.always(term(kind, x1, v128.load(right, RIGHT + 16))));
      c = f64x2.add(c, inline.always(term(kind, x2, v128.load(right, RIGHT + 32))));
      d = f64x2.add(d, inline.always(term(kind, x3, v128.load(right, RIGHT + 48))));
      left += 8 * <i32> sizeof<T>();
    }
    const halves = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
    let sum = f64x2.extract_lane(halves, 0) + f64x2.extract_lane(halves, 1);
    for (const end = right + ((width & 7) << 3); right < end; right += 8) {
      const x = f64x2.splat(<f64> load<T>(left, LEFT));
      sum += f64x2.extract_lane(inline.always(term(kind, x, v128.load(right, RIGHT))), 0);
      left += <i32> sizeof<T>();
    }
    store<f64>(row << 3, sum, SUMS);
  }
}

function sumLane<T>(kind: i32, rows: i32, width: i32, rightStep: i32): void {
  if (kind == PRODUCTS) inline.always(sumRows<T>(PRODUCTS, rows, width, rightStep));
  else if (kind == GAPS) inline.always(sumRows<T>(GAPS, rows, width, rightStep));
  else inline.always(sumRows<T>(SQUARES, rows, width, rightStep));
}

/** Writes to SUMS the sum for each row of LEFT. RIGHT has doubles, `rightStep` more for each row. */
export function sum(kind: i32, rows: i32, width: i32, rightStep: i32, isDouble: bool): void {
  if (isDouble) sumLane<f64>(kind, rows, width, rightStep);
  else sumLane<f32>(kind, rows, width, rightStep);
}

/** Four components of RAW, in 32 bits each. */
function wordsAt<T>(at: i32): v128 {
  if (sizeof<T>() == 2) return isSigned<T>() ? v128.load16x4_s(at, RAW) : v128.load16x4_u(at, RAW);
  return i32x4.extend_low_i16x8_s(
    isSigned<T>() ? v128.load8x8_s(at, RAW) : v128.load8x8_u(at, RAW),
  );
}

function widenLane<T>(count: i32, to: i32): void {
  for (let i = 0; i < count; i += 4, to += 32) {
    const words = wordsAt<T>(i * <i32> sizeof<T>());
    v128.store(to, f64x2.convert_low_i32x4_s(words));
    v128.store(to, f64x2.convert_low_i32x4_s(i64x2.shuffle(words, words, 1, 1)), 16);
  }
}

/** Writes the components of RAW, which have 8 or 16 bits, as doubles, and up to three more. */
export function widen(lane: i32, count: i32, to: i32): void {
  if (lane == 0) widenLane<u8>(count, to);
  else if (lane == 1) widenLane<i8>(count, to);
  else if (lane == 2) widenLane<u16>(count, to);
  else widenLane<i16>(count, to);
}
