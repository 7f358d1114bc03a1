import type { Run } from "../run.ts";
import type { Scan } from "../scan.ts";

/** `compute` of each slab with matches. `operation` and `column` say what it computes. */
export function partialsOf<T>(
  run: Run,
  operation: string,
  column: number | undefined,
  compute: (scan: Scan) => T,
): T[] {
  const { plan, request, frame } = run;
  const columns = column === undefined ? plan.columns : [column, ...plan.columns];
  const partials: T[] = [];
  if (!request.memo || plan.isVolatile || request.isPaged || columns.length === 0) {
    const scan = column === undefined ? run.scanUnsorted() : run.scan();
    while (scan.next()) partials.push(compute(scan));
    return partials;
  }

  const memo = request.memo.slotFor([operation, columns, plan.termLists, request.source.filters]);
  const scan = run.scanUnsorted();
  for (const { segments } of frame.slabs) {
    let known = memo.get(segments[columns[0]]);
    if (known?.segments.every((segment, i) => segment === segments[columns[i]])) {
      scan.skip(known.matches);
    } else {
      scan.advance();
      const matches = scan.mask.count;
      const partial = matches > 0 ? compute(scan) : undefined;
      known = { segments: columns.map((column) => segments[column]), matches, partial };
      memo.set(segments[columns[0]], known);
    }
    if (known.matches > 0) partials.push(known.partial as T);
  }
  return partials;
}
