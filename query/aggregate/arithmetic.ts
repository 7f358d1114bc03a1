// What totals and groups have in common.
import type { Block } from "../../columns/block.ts";
import type { Field } from "../../columns/field.ts";
import { fail } from "../../internal/errors.ts";
import { type NumberArray, widen } from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";

/** Refuses a column that `sum`, `avg`, `min` or `max` makes no sense of. */
export function checkAggregable(field: Field, operation: string): void {
  const { kind, isSingle, codec, spec, name: column } = field;
  const isExtreme = operation === "min" || operation === "max";
  if (isSingle && (isExtreme ? kind.toBound : kind.sum && !codec)) return;
  const type = field.isTuple ? `a tuple of ${spec.type}` : spec.type;
  fail("INVALID_QUERY", `${operation} is not supported on ${type}`, { column });
}

/** The numbers of a single-value block, arbitrary in null rows. Valid until `widen` is next called. */
export function doublesOf({ dictionary }: Field, block: Block): Float64Array {
  const stored = widen(block.data.decode() as NumberArray);
  return dictionary ? stored.map((code) => dictionary.values[code] as number) : stored;
}

/** The lesser or greater scalar, as `Math.min` and `Math.max` decide it. */
export function extremeOf(operation: "min" | "max", a: Scalar, b: Scalar): Scalar {
  if (typeof a === "number" && typeof b === "number") {
    return operation === "min" ? Math.min(a, b) : Math.max(a, b);
  }
  return (operation === "min" ? b < a : b > a) ? b : a;
}
