import {
  laneOf,
  LANES,
  type NumberArray,
  type NumberArrayType,
  widen,
} from "../../internal/lanes.ts";
import { kernels } from "../../internal/kernels/active.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Scalar } from "../../internal/scalars.ts";
/** Scalars, one after the other. Numbers may come in any array type that holds them exactly. */
export type Values = NumberArray | readonly Scalar[];

export function isNumeric(values: ArrayLike<unknown>): values is NumberArray {
  return ArrayBuffer.isView(values);
}

/** The least and greatest value, if there are any and all are safe integers other than -0. */
export function integerRange(values: Values): [number, number] | undefined {
  if (!isNumeric(values) || values.length === 0) return undefined;
  const doubles = widen(values);
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < doubles.length; i++) {
    const value = doubles[i];
    if (Math.floor(value) !== value || (value === 0 && 1 / value < 0)) return undefined;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return Number.isSafeInteger(least) && Number.isSafeInteger(greatest)
    ? [least, greatest]
    : undefined;
}

/** The narrowest array type for the integers from `least` to `greatest`. */
export function integerType(least: number, greatest: number): NumberArrayType {
  const signed = least < 0;
  for (let lane = Number(signed), size = 256; size <= 2 ** 32; lane += 2, size *= size) {
    if (signed ? least >= -size / 2 && greatest < size / 2 : greatest < size) return LANES[lane];
  }
  return Float64Array;
}

/** An empty array that can hold what `like` holds. */
export function allocateLike(like: Values, length: number): NumberArray | Scalar[] {
  return isNumeric(like) ? new LANES[laneOf(like)](length) : new Array<Scalar>(length);
}

/** Whether the `gather` kernel takes these, and there is enough work for it. */
export function canGather(values: Values, positions: NumberArray): boolean {
  const areCodes = positions instanceof Uint8Array || positions instanceof Uint16Array;
  return areCodes && isNumeric(values) &&
    Math.max(values.length, positions.length) <= MAX_SLAB_ROWS &&
    positions.length * 64 > values.length;
}

/** `values[positions[i]]` for each `i`. */
export function valuesAt(values: Values, positions: NumberArray): Values {
  if (canGather(values, positions)) {
    return kernels().gather(values as NumberArray, positions as Uint16Array).slice();
  }
  const at = widen(positions);
  const picked = allocateLike(values, at.length);
  for (let i = 0; i < at.length; i++) picked[i] = values[at[i]];
  return picked;
}

/** A stretch of `values`, shared with it where that is possible. */
export function stretchOf(values: Values, start: number, end: number): Values {
  if (end - start === values.length) return values;
  return isNumeric(values) ? values.subarray(start, end) : values.slice(start, end);
}
