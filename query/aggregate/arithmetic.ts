// What totals and groups have in common.
import type { Block } from "../../columns/storage/block.ts";
import type { Field } from "../../columns/schema/field.ts";
import { type NumberArray, widen } from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { checkSupported } from "../../columns/schema/supports.ts";

export type Extreme = "min" | "max";

/** Refuses a column that `sum`, `avg`, `min` or `max` makes no sense of. */
export function checkAggregable(field: Field, operation: string): void {
  const isExtreme = operation === "min" || operation === "max";
  checkSupported(
    field.isSingle && (isExtreme ? field.kind.toBound : field.kind.sum),
    field,
    operation,
  );
}

/** The numbers of a single-value block, arbitrary in null rows. Valid until `widen` is next called. */
export function doublesOf({ dictionary }: Field, block: Block): Float64Array {
  const stored = widen(block.data.decode() as NumberArray);
  // Null rows hold a code too, which an empty dictionary lacks.
  return dictionary?.size ? stored.map((code) => dictionary.at(code) as number) : stored;
}

/** The lesser or greater of those that are given, as `Math.min` and `Math.max` decide it. */
export function extremeOf(
  operation: Extreme,
  a: Scalar | undefined,
  b: Scalar | undefined,
): Scalar | undefined {
  if (typeof a === "number" && typeof b === "number") {
    return operation === "min" ? Math.min(a, b) : Math.max(a, b);
  }
  return (operation === "min" ? b! < a! : b! > a!) ? b : a ?? b;
}
