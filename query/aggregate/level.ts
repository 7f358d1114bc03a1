import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { pairTable } from "../../internal/hash.ts";
import type { Cell, Scalar } from "../../internal/scalars.ts";
import { distinctOf } from "./distinct.ts";

/** Rows of one slab, each with its group. A row with a tuple may be listed more than once. */
export interface Labelled {
  readonly slab: Slab;
  readonly offsets: Uint16Array;
  readonly labels: Int32Array;
  /** How many groups there are so far. */
  readonly groups: number;
}

/** Splits groups by one more column. The new groups are numbered in order of first appearance. */
export interface Level {
  split(rows: Labelled): Labelled;
  /** The column's distinct values. Without parents, there is a group for each. */
  readonly cells: Cell[];
  /** The group that this one is a part of. */
  parentOf(group: number): number;
  /** The value that the rows of this group share. */
  cellOf(group: number): Cell;
}

/** Without `hasParents`, all rows are taken to come from one group. */
export function levelOf(frame: Frame, field: Field, hasParents: boolean): Level {
  const column = frame.header.position(field.name);
  const { cells, idOf, idsOf } = distinctOf(frame, column);
  const table = hasParents ? pairTable() : undefined;

  return {
    cells,
    split(rows) {
      const block = rows.slab.segments[column].block;
      const [offsets, parents, labels] = field.isTuple
        ? byElement(
          rows,
          (offset) => new Set((block.get(offset) as Scalar[] | null ?? [null]).map(idOf)),
        )
        : [rows.offsets, rows.labels, idsOf(block, rows.offsets)];
      for (let i = 0; table && i < labels.length; i++) {
        labels[i] = table.idOf(parents[i], labels[i]);
      }
      return { slab: rows.slab, offsets, labels, groups: table?.size ?? cells.length };
    },
    parentOf: (group) => table ? table.pairs[2 * group] : 0,
    cellOf: (group) => cells[table ? table.pairs[2 * group + 1] : group],
  };
}

/** Lists each row once for each of its ids. */
function byElement(
  rows: Labelled,
  idsAt: (offset: number) => Iterable<number>,
): [offsets: Uint16Array, parents: Int32Array, ids: Int32Array] {
  const offsets: number[] = [];
  const parents: number[] = [];
  const ids: number[] = [];
  rows.offsets.forEach((offset, i) => {
    for (const id of idsAt(offset)) {
      offsets.push(offset);
      parents.push(rows.labels[i]);
      ids.push(id);
    }
  });
  return [new Uint16Array(offsets), new Int32Array(parents), new Int32Array(ids)];
}
