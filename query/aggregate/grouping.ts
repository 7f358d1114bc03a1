import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import { PairTable } from "../../internal/hash.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Scan } from "../scan.ts";
import { Distinct, type Labelled } from "./distinct.ts";
import type { Measure } from "./measures.ts";

/** A measure, and the column that it reads if it is not a count. */
export interface Aggregate {
  readonly measure: Measure;
  readonly field?: Field;
}

/** The groups that were found, in order of first appearance. */
export interface Groups {
  readonly count: number;
  /** For each key column, each group's cell. */
  readonly keys: readonly (readonly Cell[])[];
}

/** Splits the groups so far by one more column. */
class Level {
  readonly distinct: Distinct;
  /** Each group here is a pair: a group so far, and a value. The first level needs none. */
  readonly pairs: PairTable | undefined;
  readonly #column: number;

  constructor(frame: Frame, field: Field, isFirst: boolean) {
    this.distinct = new Distinct(frame, field);
    this.pairs = isFirst ? undefined : new PairTable();
    this.#column = frame.header.position(field.name);
  }

  get groups(): number {
    return this.pairs?.size ?? this.distinct.cells.length;
  }

  split({ slab }: Scan, { offsets, labels }: Labelled): Labelled {
    const { pairs } = this;
    const { ids, from } = this.distinct.find(slab.segments[this.#column].block, offsets);
    for (let i = 0; pairs && i < ids.length; i++) {
      ids[i] = pairs.idOf(labels[from ? from[i] : i], ids[i]);
    }
    return { offsets: from ? Uint16Array.from(from, (i) => offsets[i]) : offsets, labels: ids };
  }
}

/** Groups by any columns, and feeds the measures. */
export function groupByHashing(
  scan: Scan,
  keys: readonly Field[],
  aggregates: readonly Aggregate[],
): Groups {
  const columnOf = (field: Field) => scan.frame.header.position(field.name);
  const levels = keys.map((field, i) => new Level(scan.frame, field, i === 0));
  let count = 0;
  while (scan.next()) {
    const offsets = scan.mask.offsets();
    let rows: Labelled = { offsets, labels: new Int32Array(keys.length > 0 ? 0 : offsets.length) };
    for (const level of levels) rows = level.split(scan, rows);
    count = levels.at(-1)?.groups ?? 1;
    for (const { measure, field } of aggregates) {
      measure.add(rows, count, field && scan.slab.segments[columnOf(field)].block);
    }
  }
  return { count, keys: keysOf(levels, count) };
}

/** Follows each group back through the levels. */
function keysOf(levels: readonly Level[], count: number): Cell[][] {
  if (levels.length === 1) return [levels[0].distinct.cells];
  let groups = Array.from({ length: count }, (_, group) => group);
  return levels.toReversed().map(({ distinct: { cells }, pairs: table }) => {
    const keys = groups.map((group) => cells[table ? table.pairs[2 * group + 1] : group]);
    if (table) groups = groups.map((group) => table.pairs[2 * group]);
    return keys;
  }).reverse();
}
