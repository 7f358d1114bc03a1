import {
  LANES,
  type NumberArray,
  type NumberArrayType,
  pickValues,
  widen,
} from "../../internal/lanes.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { MAX_GATHERED } from "../../internal/kernels/masks/layout.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { textVector } from "../vectors/text_encode.ts";
import { numberVector, type Vector } from "../vectors/vector.ts";

/** Scalars, one after the other. Numbers may come in any array type that holds them exactly. */
export type Values = NumberArray | readonly Scalar[];

export function isNumeric(values: ArrayLike<unknown>): values is NumberArray {
  return ArrayBuffer.isView(values);
}

/** `values` in typed arrays. Numbers keep the array that they are in. */
export function vectorOf(values: Values): Vector {
  if (isNumeric(values)) return numberVector(values);
  if (typeof values[0] === "string") return textVector(values as readonly string[]);
  if (values.every((value) => typeof value === "number")) {
    return numberVector(new Float64Array(values));
  }
  const type = values.some((value) => (value as bigint) < 0) ? BigInt64Array : BigUint64Array;
  return { form: "big", items: new type(values.map(BigInt)) };
}

/** The least and greatest value, if there are any and all are safe integers other than -0. */
export function integerRange(values: Values): [number, number] | undefined {
  // Fractions mostly show at once, which spares widening all the values.
  if (!isNumeric(values) || !Number.isInteger(values[0])) return undefined;
  const doubles = widen(values);
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < doubles.length; i++) {
    const value = doubles[i];
    if (Math.floor(value) !== value || Object.is(value, -0)) return undefined;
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

/** `values[positions[i]]` for each `i`. The result may lie in the kernels' scratch memory. */
export function peekAt(values: Values, positions: NumberArray): Values {
  const suitsKernel = (positions instanceof Uint8Array || positions instanceof Uint16Array) &&
    Math.max(values.length, positions.length) <= MAX_GATHERED;
  return suitsKernel && isNumeric(values)
    ? kernels().gather(values, positions)
    : pickValues(values, positions);
}
