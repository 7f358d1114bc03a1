import { mapColumn, readerByID } from "../../columns/read/extract.ts";
import { countOf, idsOf, keepRows } from "../../columns/storage/selection.ts";
import type { Comparator, Criterion } from "./criteria.ts";
import type { Scan } from "../plan/scan.ts";
import { sortByColumn, sortByComparing } from "./by_column.ts";
import type { Order } from "./radix.ts";
import { contenders } from "./top.ts";

/** The positions of the matches, sorted. Those after the first `needed` may be left out. */
export function sortMatches(
  scan: Scan,
  criteria: readonly Criterion[],
  needed: number,
): Uint32Array {
  const frame = scan.frame;
  const [[first, direction]] = criteria;
  const selection = typeof direction === "boolean"
    ? contenders(scan, frame.header.position(first!), needed || 1, direction)
    : scan.toSelection();

  // Each pass is stable, so the first criterion goes last.
  const order = criteria.reduceRight((order: Order, [name, by]) => {
    if (name === undefined) {
      const rows = Array.from(idsOf(frame, selection), readerByID(frame, frame.header.all, true));
      return sortByComparing(order, rows, by as Comparator);
    }
    const keys = keepRows(frame, selection, [frame.header.position(name)]);
    return typeof by === "boolean"
      ? sortByColumn(order, keys, by)
      : sortByComparing(order, mapColumn(keys, 0, keys.header.fields[0].read), by);
  }, undefined);

  if (order && countOf(selection) === frame.length) return order;
  const ids = idsOf(frame, selection);
  for (let i = 0; order && i < order.length; i++) order[i] = ids[order[i]];
  return order ?? ids;
}
