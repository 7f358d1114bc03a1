import { mapColumn, readerByID } from "../../columns/extract.ts";
import type { Frame } from "../../columns/frame.ts";
import { countOf, idsOf, keepRows, type Selection } from "../../columns/selection.ts";
import type { Comparator, Criterion } from "../request.ts";
import { sortByColumn, sortByComparing } from "./by_column.ts";
import type { Order } from "./radix.ts";
import { contenders } from "./top.ts";

/** The positions of the selected rows, sorted. Those after the first `needed` may be left out. */
export function sortRows(
  frame: Frame,
  selection: Selection,
  criteria: readonly Criterion[],
  needed: number,
): Uint32Array {
  const [[first, direction]] = criteria;
  if (typeof direction === "boolean") {
    selection = contenders(frame, frame.header.position(first!), selection, needed || 1, direction);
  }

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
  return order?.map((i) => ids[i]) ?? ids;
}
