import { slotFor } from "../plan/memo.ts";
import { isPaged } from "../plan/request.ts";
import type { Execution } from "../plan/execution.ts";
import type { Scan } from "../plan/scan.ts";

/** `compute` of each slab with matches. `operation` and `column` say what it computes. */
export function partialsOf<T>(
  execution: Execution,
  operation: string,
  column: number | undefined,
  compute: (scan: Scan) => T,
): T[] {
  const columns = column === undefined ? execution.columns : [column, ...execution.columns];
  const scan = column === undefined ? execution.scanUnsorted() : execution.scan();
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
    if (known?.[2].every((segment, i) => segment === slab.segments[columns[i]])) {
      scan.total += known[1];
    } else {
      scan.visit(index);
      const count = scan.mask.count;
      known = [count && compute(scan), count, columns.map((column) => slab.segments[column])];
      memo.set(slab.segments[columns[0]], known);
    }
    if (known[1] > 0) partials.push(known[0] as T);
  });
  return partials;
}
