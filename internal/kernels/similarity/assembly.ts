// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.

import { GAPS, LEFT, PRODUCTS, RIGHT, SQUARES, SUMS } from "./layout";

function term(kind: i32, a: v128, b: v128): v128 {
  if (kind == PRODUCTS) return f64x2.mul(a, b);
  const factor = kind == GAPS ? f64x2.sub(a, b) : a;
  return f64x2.mul(factor, factor);
}

/** The terms of two neighbouring components. */

function pair<T>(kind: i32, left: i32, right: i32, nth: i32): v128 {
  const a = sizeof<T>() == 4
    ? f64x2.promote_low_f32x4(v128.load64_zero(left + 8 * nth, LEFT))
    : v128.load(left + 16 * nth, LEFT);
  return term(kind, a, v128.load(right + 16 * nth, RIGHT));
}

function sumRows<T>(kind: i32, rows: i32, width: i32, rightStep: i32): void {
  let left = 0;
  for (let row = 0; row < rows; row++) {
    let right = row * rightStep << 3;
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (const end = right + (width >> 3 << 6); right < end; right += 64) {
      a = f64x2.add(a, pair<T>(kind, left, right, 0));
      b = f64x2.add(b, pair<T>(kind, left, right, 1));
      c = f64x2.add(c, pair<T>(kind, left, right, 2));
      d = f64x2.add(d, pair<T>(kind, left, right, 3));
      left += 8 * <i32> sizeof<T>();
    }
    const halves = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
    let sum = f64x2.extract_lane(halves, 0) + f64x2.extract_lane(halves, 1);
    for (const end = right + ((width & 7) << 3); right < end; right += 8) {
      sum += f64x2.extract_lane(pair<T>(kind, left, right, 0), 0);
      left += <i32> sizeof<T>();
    }
    store<f64>(row << 3, sum, SUMS);
  }
}

function sumLane<T>(kind: i32, rows: i32, width: i32, rightStep: i32): void {
  if (kind == PRODUCTS) sumRows<T>(PRODUCTS, rows, width, rightStep);
  else if (kind == GAPS) sumRows<T>(GAPS, rows, width, rightStep);
  else sumRows<T>(SQUARES, rows, width, rightStep);
}

/** Writes to SUMS the sum for each row of LEFT. RIGHT has doubles, `rightStep` more for each row. */
export function sum(kind: i32, rows: i32, width: i32, rightStep: i32, isDouble: bool): void {
  if (isDouble) sumLane<f64>(kind, rows, width, rightStep);
  else sumLane<f32>(kind, rows, width, rightStep);
}
