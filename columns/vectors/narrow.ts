// Finding the narrowest vector for some numbers.
import { type Bitfield, hasBit, lowestBit } from "../../internal/bitfield.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { narrowing } from "../../internal/kernels/narrowing/active.ts";
import {
  FIRST_FLOAT_LANE,
  laneOf,
  laneRange,
  LANES,
  type NumberArray,
  type NumberArrayType,
} from "../../internal/lanes.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { withAllRows } from "../../internal/mask.ts";
import { withScratch } from "../../internal/scratch.ts";
import { type BigVector, doubleAt, type NumberVector, numberVector, wordsOf } from "./vector.ts";

/** The narrowest array type for the integers from `least` to `greatest`. */
export function integerType(least: number, greatest: number): NumberArrayType {
  const signed = least < 0;
  for (let lane = Number(signed), size = 256; size <= 2 ** 32; lane += 2, size *= size) {
    if (signed ? least >= -size / 2 && greatest < size / 2 : greatest < size) return LANES[lane];
  }
  return Float64Array;
}

/** The least and greatest value, if there are any and all are safe integers other than -0. */
export function safeRange(values: NumberArray): [number, number] | undefined {
  // Fractions mostly show at once.
  if (!Number.isInteger(values[0])) return undefined;
  if (laneOf(values) >= FIRST_FLOAT_LANE || values.length > MAX_SLAB_ROWS) {
    const range = narrowing().range(values);
    return range?.every(Number.isSafeInteger) ? range : undefined;
  }
  return withAllRows(values.length, (all) => kernels().extremes(all, values));
}

/** Tells the integers that a vector of integer items could hold with its lane, base and step. */
export function fitsLaneOf({ items, base, step }: NumberVector): (value: unknown) => boolean {
  const [first, last] = laneRange(items);
  return (value) => {
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) return false;
    const distance = value as number - base;
    return Number.isSafeInteger(distance) && distance % step === 0 &&
      distance >= first * step && distance <= last * step;
  };
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Values that are asked for the step before all of them are tried with it. */
const STEP_SAMPLES = 8;

/** A copy of `values` in items of fewer than `size` bytes, if there is one. */
export function narrowerThan(size: number, values: NumberArray): NumberVector | undefined {
  const range = size > 1 && safeRange(values);
  if (!range) return undefined;
  const [base, greatest] = range;
  const span = greatest - base;
  if (!Number.isSafeInteger(span)) return undefined;
  const direct = integerType(base, greatest);
  const sizeToBeat = Math.min(size, direct.BYTES_PER_ELEMENT);

  let step = span || 1;
  for (let i = 0; i < STEP_SAMPLES; i++) {
    const sample = values[Math.floor(i * values.length / STEP_SAMPLES)];
    step = greatestCommonDivisor(step, sample - base);
  }
  // Each value that the step misses at least halves it.
  while (integerType(0, span / step).BYTES_PER_ELEMENT < sizeToBeat) {
    const type = integerType(0, span / step);
    if (type === integerType(0, span)) step = 1;
    const items = new type(values.length);
    const missed = narrowing().countSteps(values, base, step, items);
    if (missed < 0) return numberVector(items, base, step);
    step = greatestCommonDivisor(step, values[missed] - base);
  }
  if (direct.BYTES_PER_ELEMENT >= size) return undefined;
  if (laneOf(values) < FIRST_FLOAT_LANE) return numberVector(new direct(values));
  // Engines turn doubles into integers more slowly than the kernel does.
  const items = new direct(values.length);
  narrowing().countSteps(values, 0, 1, items);
  return numberVector(items);
}

/** Null rows repeat the first value, so that they widen no range and spoil no step. */
function fillNulls(values: NumberArray, nulls: Bitfield): void {
  let first = 0;
  while (first < values.length && hasBit(nulls, first)) first++;
  const filler = first < values.length ? values[first] : 0;
  for (let w = 0; w << 5 < values.length; w++) {
    for (let rest = nulls[w]; rest !== 0; rest &= rest - 1) {
      values[(w << 5) + lowestBit(rest)] = filler;
    }
  }
}

/** A copy of `values`, which all fit `widest` but for the null rows, in the narrowest lane. */
export function narrowest(
  values: NumberArray,
  widest: NumberArrayType = Float64Array,
  nulls?: Bitfield,
): NumberVector {
  if (!nulls) {
    return narrowerThan(widest.BYTES_PER_ELEMENT, values) ?? numberVector(new widest(values));
  }
  return withScratch((scratch) => {
    const filled = scratch.take(LANES[laneOf(values)], values.length);
    filled.set(values);
    fillNulls(filled, nulls);
    return narrowest(filled, widest);
  });
}

/** The narrowest form of 64-bit integers. That is `vector` itself if a double would round one. */
export function narrowestOfBig(vector: BigVector, nulls?: Bitfield): NumberVector | BigVector {
  const words = wordsOf(vector);
  const isSigned = vector.items instanceof BigInt64Array;
  return withScratch((scratch) => {
    const doubles = scratch.take(Float64Array, vector.items.length);
    for (let i = 0; i < doubles.length; i++) {
      doubles[i] = doubleAt(words, i, isSigned);
      const isRounded = Math.abs(doubles[i]) > Number.MAX_SAFE_INTEGER;
      if (isRounded && !(nulls && hasBit(nulls, i))) return vector;
    }
    return narrowest(doubles, Float64Array, nulls);
  });
}

/** `vector` in narrower items, if its values have come close enough together; else itself. */
export function tightened(vector: NumberVector): NumberVector {
  const { items, base, step } = vector;
  const inner = narrowerThan(items.BYTES_PER_ELEMENT, items);
  return inner ? numberVector(inner.items, base + step * inner.base, step * inner.step) : vector;
}
