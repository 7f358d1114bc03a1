// Aggregates over all rows of a query.
import { hasBit } from "../../internal/bitfield.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Execution } from "../plan/execution.ts";
import { partialsOf } from "./partials.ts";
import { inputOf, TOTALS } from "./registry.ts";

const FIRST_SLOT = Int32Array.of(0);

export function count(execution: Execution): number {
  return sumOf(partialsOf(execution, "count", undefined, (scan) => scan.mask.count), Number);
}

/** The value of an operation, as users see it. */
export function total(execution: Execution, operation: keyof typeof TOTALS, name: string): unknown {
  const input = inputOf(execution.frame.header, name);
  const aggregate = TOTALS[operation](input);
  const state = aggregate.start();
  const partials = partialsOf(execution, operation, input.column, ({ slab, mask }) => {
    // Only a watch keeps the state of each slab.
    const partial = execution.request.memo ? aggregate.start() : state;
    aggregate.addAll(partial, slab, mask);
    return partial;
  });
  for (const partial of partials) if (partial !== state) aggregate.merge(state, partial);

  const { scalars: [scalar], nulls } = aggregate.finish(state, FIRST_SLOT, new Float64Array(1));
  if (nulls && hasBit(nulls, 0)) return null;
  if (operation === "min" || operation === "max") return input.field.toValue(scalar);
  return operation === "sum" && input.field.kind.sum === "bigint" ? BigInt(scalar) : scalar;
}
