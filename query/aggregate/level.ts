import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import type { Slab } from "../../columns/slab.ts";
import { pairTable } from "../../internal/hash.ts";
import type { Cell, Scalar } from "../../internal/scalars.ts";
import { distinctOf } from "./distinct.ts";

/** Rows of one slab, each with its group. A row with a tuple may be listed more than once. */
export interface Labelled {
  readonly slab: Slab;
  readonly offsets: ArrayLike<number>;
  readonly labels: ArrayLike<number>;
  /** How many groups there are so far. */
  readonly groups: number;
}

/** Splits groups by one more column. The new groups are numbered in order of first appearance. */
export interface Level {
  split(rows: Labelled): Labelled;
  /** The group that this one is a part of. */
  parentOf(group: number): number;
  /** The value that the rows of this group share. */
  cellOf(group: number): Cell;
}

/** Without `hasParents`, all rows are taken to come from one group. */
export function levelOf(frame: Frame, field: Field, hasParents: boolean): Level {
  const column = frame.header.position(field.name);
  const { cells, idOf } = distinctOf(frame, column);
  const table = hasParents ? pairTable() : undefined;
  const groupOf = (parent: number, stored: Cell) =>
    table ? table.idOf(parent, idOf(stored)) : idOf(stored);

  return {
    split({ slab, offsets: given, labels: parents }) {
      const block = slab.segments[column].block;
      const offsets: number[] = [];
      const labels: number[] | Int32Array = field.isTuple ? [] : new Int32Array(given.length);
      for (let i = 0; i < given.length; i++) {
        const stored = block.get(given[i]);
        if (!field.isTuple) labels[i] = groupOf(parents[i], stored);
        else {
          const groups = (stored as Scalar[] | null ?? [null]).map((element) =>
            groupOf(parents[i], element)
          );
          for (const group of new Set(groups)) labels[offsets.push(given[i]) - 1] = group;
        }
      }
      return {
        slab,
        offsets: field.isTuple ? offsets : given,
        labels,
        groups: table?.size ?? cells.length,
      };
    },
    parentOf: (group) => table ? table.pairs[2 * group] : 0,
    cellOf: (group) => cells[table ? table.pairs[2 * group + 1] : group],
  };
}
