import { slotFor } from "../plan/memo.ts";
import { isPaged } from "../plan/request.ts";
import type { Execution } from "../plan/execution.ts";
import type { Scan } from "../plan/scan.ts";

/** `compute` of each slab with matches. `operation` and `inputs` say what it computes. */
export function partialsOf<T>(
  execution: Execution,
  operation: string,
  inputs: readonly number[],
  compute: (scan: Scan) => T,
): T[] {
  const columns = [...inputs, ...execution.columns];
  const scan = inputs.length === 0 ? execution.scanUnsorted() : execution.scanToRead(inputs);
  const partials: T[] = [];
  if (
    !execution.request.memo || execution.isVolatile || isPaged(execution.request) ||
    columns.length === 0
  ) {
    while (scan.next()) partials.push(compute(scan));
    return partials;
  }

  const memo = slotFor(execution.request.memo, [
    operation,
    columns,
    execution.termLists,
    execution.source.predicates,
  ]);
  execution.frame.slabs.forEach((slab, index) => {
    let known = memo.get(slab.segments[columns[0]]);
    if (known?.segments.every((segment, i) => segment === slab.segments[columns[i]])) {
      scan.total += known.matches;
    } else {
      scan.visit(index);
      const matches = scan.mask.count;
      const segments = columns.map((column) => slab.segments[column]);
      known = { partial: matches > 0 ? compute(scan) : undefined, matches, segments };
      memo.set(slab.segments[columns[0]], known);
    }
    if (known.matches > 0) partials.push(known.partial as T);
  });
  return partials;
}
