import type { NumberArray } from "../../internal/lanes.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { MAX_GATHERED } from "../../internal/kernels/masks/layout.ts";
import { pickItems } from "../../internal/pick.ts";
import { listOf, type Scalar } from "../../internal/scalars.ts";
import { safeRange } from "../vectors/narrow.ts";
import { textVector } from "../vectors/text_encode.ts";
import { numberVector, type Vector } from "../vectors/vector.ts";

/** Scalars, one after the other. Numbers may come in any array type that holds them exactly. */
export type Values = NumberArray | readonly Scalar[];

/** Places in a sequence. They may repeat, and need not ascend. */
export type Positions = Uint8Array | Uint16Array | Uint32Array;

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
  return isNumeric(values) ? safeRange(values) : undefined;
}

/** `values[positions[i]]` for each `i`. */
export function pickValues(values: Values, positions: NumberArray): Values {
  if (isNumeric(values)) return pickItems(values, positions);
  return listOf(positions.length, (i) => values[positions[i]]);
}

/** {@linkcode pickValues}, but the result may lie in the kernels' scratch memory. */
export function peekAt(values: Values, positions: NumberArray): Values {
  const suitsKernel = (positions instanceof Uint8Array || positions instanceof Uint16Array) &&
    Math.max(values.length, positions.length) <= MAX_GATHERED;
  return suitsKernel && isNumeric(values)
    ? kernels().gather(values, positions)
    : pickValues(values, positions);
}
