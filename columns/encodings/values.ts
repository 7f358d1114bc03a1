import {
  laneOf,
  LANES,
  type NumberArray,
  type NumberArrayType,
  readLane,
  widen,
  writeLane,
} from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { isNumeric, type Values } from "./encoding.ts";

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

/** `values[positions[i]]` for each `i`. */
export function valuesAt(values: Values, positions: NumberArray): Values {
  const at = widen(positions);
  const picked = allocateLike(values, at.length);
  if (isNumeric(values) && isNumeric(picked)) {
    const lane = laneOf(values);
    for (let i = 0; i < at.length; i++) writeLane(picked, lane, i, readLane(values, lane, at[i]));
  } else {
    for (let i = 0; i < at.length; i++) (picked as Scalar[])[i] = values[at[i]];
  }
  return picked;
}

/** A stretch of `values`, shared with it where that is possible. */
export function stretchOf(values: Values, start: number, end: number): Values {
  if (end - start === values.length) return values;
  return isNumeric(values) ? values.subarray(start, end) : values.slice(start, end);
}
