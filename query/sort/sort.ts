import { mapColumn, readerByID } from "../../columns/read/extract.ts";
import { countOf, idsOf, keepRows } from "../../columns/storage/selection.ts";
import { type Cell, compareCells } from "../../internal/scalars.ts";
import { checkSortable, type Comparator, type Criterion, type Ordering } from "./criteria.ts";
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
  const [first] = criteria;
  const selection = first.by === "column" && isNatural(first.ordering)
    ? contenders(scan, frame.header.position(first.name), needed || 1, !first.ordering.descending)
    : scan.toSelection();

  // Each pass is stable, so the first criterion goes last.
  const order = criteria.reduceRight((order: Order, criterion) => {
    if (criterion.by === "rows") {
      const rows = Array.from(idsOf(frame, selection), readerByID(frame, frame.header.all, true));
      return sortByComparing(order, rows, criterion.compare);
    }
    const keys = keepRows(frame, selection, [frame.header.position(criterion.name)]);
    const [field] = keys.header.fields;
    if (criterion.by === "values") {
      return sortByComparing(
        order,
        mapColumn(keys, 0, (cell) => field.read(cell)),
        criterion.compare,
      );
    }
    const { ordering } = criterion;
    checkSortable(field, ordering);
    return isNatural(ordering) ? sortByColumn(order, keys, !ordering.descending) : sortByComparing(
      order,
      mapColumn(keys, 0, (cell) => field.resolve(cell)),
      comparatorOf(ordering),
    );
  }, undefined);

  if (order && countOf(selection) === frame.length) return order;
  const ids = idsOf(frame, selection);
  for (let i = 0; order && i < order.length; i++) order[i] = ids[order[i]];
  return order ?? ids;
}

function isNatural({ descending, nullsFirst, collator }: Ordering): boolean {
  return !collator && descending !== nullsFirst;
}

function comparatorOf({ descending, nullsFirst, collator }: Ordering): Comparator {
  const compareScalars = collator?.compare as Comparator | undefined;
  return (a, b) => {
    const isReversed = a === null || b === null ? !nullsFirst : descending;
    return compareCells(a as Cell, b as Cell, compareScalars) * (isReversed ? -1 : 1);
  };
}
