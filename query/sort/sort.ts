import { mapColumn, readerByID } from "../../columns/read/extract.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { countOf, idsOf, keepRows, type Selection } from "../../columns/storage/selection.ts";
import { pickInto } from "../../internal/pick.ts";
import { listOf } from "../../internal/scalars.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import {
  type ByColumn,
  checkSortable,
  type Comparator,
  comparatorOf,
  type Criterion,
  isByColumn,
} from "./criteria.ts";
import { columnKeys, packKeys } from "./keys.ts";
import { RadixSort } from "./radix.ts";

/** Below this many rows, comparing is faster than making keys. */
const FEW_ROWS = 48;

/** Positions within the selection; undefined for table order. */
type Order = Uint32Array | undefined;

/**
 * The positions of the selected rows, sorted stably: all of them, or the first `needed`.
 * They may lie in memory from `lender`.
 */
export function sortRows(
  frame: Frame,
  selection: Selection,
  criteria: readonly Criterion[],
  needed = Infinity,
  lender?: Scratch,
): Uint32Array {
  const count = countOf(selection);
  const columnOf = (name: string) => keepRows(frame, selection, [frame.header.position(name)]);
  for (const { name, ordering } of criteria.filter(isByColumn)) {
    checkSortable(frame.header.field(name), ordering);
  }

  const compareBy = (order: Order, criterion: Criterion): Order => {
    if (criterion.by === "rows") {
      const rows = Array.from(idsOf(frame, selection), readerByID(frame, frame.header.all, true));
      return sortByComparing(order, rows, criterion.compare);
    }
    const column = columnOf(criterion.name);
    const [field] = column.header.fields;
    return criterion.by === "values"
      ? sortByComparing(order, mapColumn(column, 0, field.read), criterion.compare)
      : sortByComparing(
        order,
        mapColumn(column, 0, field.resolve),
        comparatorOf(criterion.ordering),
      );
  };
  const radixBy = (order: Order, columns: readonly ByColumn[], needed: number): Order =>
    withScratch((scratch) => {
      const keys = columns.flatMap((by) => columnKeys(columnOf(by.name), by.ordering, scratch));
      const rows = new RadixSort(packKeys(keys), count, scratch, order).run(needed);
      if (!lender) return rows.slice(0, needed);
      const kept = lender.take(Uint32Array, Math.min(count, needed));
      kept.set(rows.subarray(0, needed));
      return kept;
    });

  // Each sort is stable, so the first criteria go last. Neighbouring columns go together.
  let order: Order;
  for (let end = criteria.length; end > 0;) {
    let start = end;
    while (count >= FEW_ROWS && start > 0 && isByColumn(criteria[start - 1])) start--;
    order = start < end
      ? radixBy(order, criteria.slice(start, end) as ByColumn[], start === 0 ? needed : count)
      : compareBy(order, criteria[--start]);
    end = start;
  }

  if (order && order.length > needed) order = order.slice(0, needed);
  if (order && count === frame.length) return order;
  const ids = idsOf(frame, selection);
  if (!order) return ids.slice(0, needed);
  pickInto(ids, order, order);
  return order;
}

function sortByComparing<T>(
  order: Order,
  values: readonly T[],
  compare: Comparator | ((a: T, b: T) => number),
): Order {
  const positions = listOf(values.length, (i) => order ? order[i] : i);
  return new Uint32Array(positions.sort((a, b) => compare(values[a], values[b])));
}
