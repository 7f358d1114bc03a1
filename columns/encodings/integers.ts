import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { withAllRows } from "../../internal/mask.ts";
import type { Encoding } from "./encoding.ts";
import { integerRange } from "./values.ts";

/** Whether all values are integers from `min` to `max`, and none is -0. */
export function holdsIntegers(data: Encoding, min: number, max: number): boolean {
  if (data.length === 0) return true;
  const range = data.isIntegral && data.length <= MAX_SLAB_ROWS
    ? withAllRows(data.length, (all) => data.extremes(all) as [number, number])
    : integerRange(data.decode());
  return !!range && range[0] >= min && range[1] <= max;
}
