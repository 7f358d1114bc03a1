// AssemblyScript. `deno task kernels` compiles it into wasm.generated.ts.
//
// Kernels take four values at a time, so the caller pads doubles with copies of a real one.

import { DOUBLES, EXTREMES, WORDS } from "./layout";

/** Adding this rounds to an integer, which then lies in the low 32 bits. */
const ROUNDER: f64 = 6755399441055744;

/** All bits are zero only for a finite integer other than -0. */
function fractionOf(values: v128): v128 {
  return f64x2.sub(values, f64x2.add(f64x2.trunc(values), f64x2.splat(0)));
}

/** Whether all are integers. If so, EXTREMES has their range. */
export function survey(count: i32): bool {
  let least = v128.load(DOUBLES);
  let greatest = least;
  let fractions = f64x2.splat(0);
  for (let at = 0; at < count << 3; at += 32) {
    const low = v128.load(at, DOUBLES);
    const high = v128.load(at, DOUBLES + 16);
    fractions = v128.or(fractions, v128.or(fractionOf(low), fractionOf(high)));
    least = f64x2.pmin(least, f64x2.pmin(low, high));
    greatest = f64x2.pmax(greatest, f64x2.pmax(low, high));
  }
  v128.store(EXTREMES, least);
  v128.store(EXTREMES + 16, greatest);
  return !v128.any_true(fractions);
}

/** Puts each value's number of steps from `base` at WORDS. Says whether all of those are whole. */
export function countSteps(count: i32, base: f64, step: f64): bool {
  const bases = f64x2.splat(base);
  const steps = f64x2.splat(step);
  const inverses = f64x2.splat(1 / step);
  const rounders = f64x2.splat(ROUNDER);
  let misfits = f64x2.splat(0);
  for (let at = 0; at < count << 2; at += 16) {
    const low = f64x2.sub(v128.load(at << 1, DOUBLES), bases);
    const high = f64x2.sub(v128.load(at << 1, DOUBLES + 16), bases);
    const lowItems = f64x2.add(f64x2.mul(low, inverses), rounders);
    const highItems = f64x2.add(f64x2.mul(high, inverses), rounders);
    misfits = v128.or(misfits, f64x2.ne(f64x2.mul(f64x2.sub(lowItems, rounders), steps), low));
    misfits = v128.or(misfits, f64x2.ne(f64x2.mul(f64x2.sub(highItems, rounders), steps), high));
    v128.store(at, i32x4.shuffle(lowItems, highItems, 0, 2, 4, 6), WORDS);
  }
  return !v128.any_true(misfits);
}

/** The inverse of `countSteps`, in place. */
export function scale(count: i32, base: f64, step: f64): void {
  const bases = f64x2.splat(base);
  const steps = f64x2.splat(step);
  for (let at = 0; at < count << 3; at += 16) {
    v128.store(at, f64x2.add(bases, f64x2.mul(steps, v128.load(at, DOUBLES))), DOUBLES);
  }
}

/** The same at WORDS, modulo 2 ** 32. */
export function scaleWords(count: i32, base: i32, step: i32): void {
  const bases = i32x4.splat(base);
  const steps = i32x4.splat(step);
  for (let at = 0; at < count << 2; at += 16) {
    v128.store(at, i32x4.add(bases, i32x4.mul(steps, v128.load(at, WORDS))), WORDS);
  }
}
