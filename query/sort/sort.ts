import { mapColumn, readerByID } from "../../columns/extract.ts";
import { choose, countOf, idsOf, keepRows, type Selection } from "../../columns/selection.ts";
import { Mask } from "../../internal/mask.ts";
import type { Criterion } from "../request.ts";
import type { Scan } from "../scan.ts";
import { sortByColumn, sortByComparing } from "./by_column.ts";
import type { Order } from "./radix.ts";
import { type Candidates, keepContenders } from "./top.ts";

/** A top-k pays while it keeps less than one match in this many. */
const TOP_SHARE = 16;

/** The positions of the matches, sorted. Those after the first `needed` may be left out. */
export function sortMatches(
  scan: Scan,
  criteria: readonly Criterion[],
  needed: number,
): Uint32Array {
  const { frame } = scan;
  const selection = contenders(scan, criteria[0], needed);
  let order: Order;

  // Each pass is stable, so the first criterion goes last.
  for (const { name, compare, ascending } of criteria.toReversed()) {
    if (name === undefined) {
      const rows = Array.from(
        idsOf(frame, selection),
        readerByID(frame, frame.header.all, true),
      );
      order = sortByComparing(order, rows, compare!);
      continue;
    }
    const keys = keepRows(frame, selection, [frame.header.position(name)]);
    const [field] = keys.header.fields;
    order = compare
      ? sortByComparing(order, mapColumn(keys, 0, (stored) => field.read(stored)), compare)
      : sortByColumn(order, keys, ascending);
  }
  if (order && countOf(selection) === frame.length) return order;
  const ids = idsOf(frame, selection);
  for (let i = 0; order && i < order.length; i++) order[i] = ids[order[i]];
  return order ?? ids;
}

function contenders(
  scan: Scan,
  { name, compare, ascending }: Criterion,
  needed: number,
): Selection {
  const { header, length } = scan.frame;
  const column = compare || needed * TOP_SHARE > length ? undefined : header.position(name!);
  if (column === undefined) return scan.toSelection();
  const field = header.fields[column];
  if (!field.isSingle || field.dictionary) return scan.toSelection();

  const slabs: (Candidates & { index: number })[] = [];
  while (scan.next()) {
    const { index, slab, mask } = scan;
    slabs.push({
      index,
      block: slab.segments[column].block,
      mask: mask.isFull ? undefined : mask.copy(),
    });
  }
  return keepContenders(field, slabs, Math.max(needed, 1), ascending).map(
    ({ index, block, mask }) => {
      mask ??= Mask.all(block.length);
      const chosen = choose(index, mask);
      mask.release();
      return chosen;
    },
  );
}
