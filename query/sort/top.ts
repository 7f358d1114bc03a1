import { select } from "../../columns/indexes/select.ts";
import { type Chosen, keepRows, type Selection } from "../../columns/storage/selection.ts";
import { FLAG_SORTED } from "../../columns/schema/spec.ts";
import { type Cell, compareCells, type Scalar } from "../../internal/scalars.ts";
import { NOTHING, rangeTest, successor } from "../../internal/spans.ts";
import type { Scan } from "../plan/scan.ts";
import { OPAQUE } from "../plan/step.ts";
import { sortByColumn } from "./by_column.ts";

/** A top-k pays while it keeps less than one row in this many. */
const TOP_SHARE = 16;

/** The matches, less some that cannot be among the first `k` by this column. */
export function contenders(scan: Scan, column: number, k: number, ascending: boolean): Selection {
  const field = scan.frame.header.fields[column];
  if (!field.isSingle || field.dictionary || k * TOP_SHARE > scan.frame.length) {
    return scan.toSelection();
  }
  const blocks = scan.frame.blocks(column);
  const bests = blocks.map((block) => block.bounds?.[ascending ? 0 : 1] ?? null);

  // Promising slabs first, so that the threshold soon rules out the rest by their bounds. Users'
  // code must see rows in order, though.
  const slabs = [...blocks.keys()];
  if (scan.step.cost !== OPAQUE) {
    slabs.sort((a, b) => compareCells(bests[a], bests[b]) * (ascending ? 1 : -1));
  }
  // At least `k` matches sort no later than this. Without terms, each slab has one at its bound.
  let threshold: Cell | undefined = scan.step.clauses!.length > 0 ? undefined : bests[slabs[k - 1]];

  const narrow = (slab: number): void => {
    const edge = threshold as Scalar | null | undefined;
    // No span holds NaN, which comes first when descending; null then comes last.
    if (
      edge === undefined || edge !== edge ||
      !ascending && (edge === null || Number.isNaN(bests[slab]))
    ) return;
    const test = edge === null
      ? NOTHING
      : ascending
      ? rangeTest(undefined, successor(edge))
      : rangeTest(edge, undefined);
    select(blocks[slab], test, scan.mask, (field.spec.flags & FLAG_SORTED) > 0, ascending);
  };

  const selection: Chosen[] = [];
  for (const slab of slabs) {
    scan.visit(slab);
    if (scan.mask.count > 0) narrow(slab);
    if (scan.mask.count > k) {
      const rows = keepRows(scan.frame, [scan.chosen()], [column]);
      threshold = rows.get(0, sortByColumn(undefined, rows, ascending)?.[k - 1] ?? k - 1);
      narrow(slab);
    }
    if (scan.mask.count > 0) selection.push(scan.chosen());
  }
  scan.index = slabs.length;
  return selection.sort(([a], [b]) => a - b);
}
