// A row for each group, and a column for each value.
import { mapColumn } from "../../columns/read/extract.ts";
import { NO_ROW } from "../../columns/read/route.ts";
import { bare } from "../../columns/schema/field.ts";
import { checkSupported } from "../../columns/schema/supports.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { checkLimit, expectQuery } from "../../internal/errors.ts";
import { MAX_PIVOT_CELLS, MAX_PIVOT_COLUMNS } from "../../internal/limits.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { aggregate, type Guard } from "../aggregate/groups.ts";
import { numberingOf } from "../keys/choose.ts";
import type { Execution } from "../plan/execution.ts";
import { firstRows, partitionOf } from "./partition.ts";
import { fieldLike, missingCell, rowsAt, segmentsAt, withColumns } from "./rows.ts";

const COUNTS: readonly unknown[] = ["count", "countDistinct"];

/** The rows or the columns of a pivot. */
interface Axis {
  /** The distinct keys, in order of first appearance. */
  readonly keys: Frame;
  /** For each cell, the position of its key among those. */
  readonly places: Int32Array;
}

export function pivot(
  execution: Execution,
  keys: readonly string[],
  name: string,
  operation: unknown,
): Frame {
  const field = execution.frame.header.field(name);
  const makesNames = (field.isSingle || field.isTuple) && !field.kind.canonical &&
    bare(field).spec.type !== "bytes";
  checkSupported(makesNames, field, "pivot");
  expectQuery(!keys.includes(name), "a column for pivot that is no group key", name, name);
  let result = "pivot";
  while (result === name || keys.includes(result)) result += "_";

  const cells = aggregate(execution, [...keys, name], { [result]: operation }, columnLimit(name));
  const values = cells.project([cells.header.position(result)]);
  const [model] = values.header.fields;
  const isCount = COUNTS.includes(Array.isArray(operation) ? operation[0] : operation);
  const missing = isCount ? 0 : missingCell(model);

  return withScratch((scratch) => {
    const across = axisOf(cells, [name], scratch);
    const down = axisOf(cells, keys, scratch);
    const height = down.keys.length;
    const size = height * across.keys.length;
    checkLimit(size * model.layout.width, MAX_PIVOT_CELLS, "cells in a pivot");

    const grid = scratch.take(Uint32Array, size).fill(NO_ROW);
    for (let cell = 0; cell < cells.length; cell++) {
      grid[across.places[cell] * height + down.places[cell]] = cell;
    }
    const added = namesOf(across.keys, keys).map((name, column) => {
      const ids = grid.subarray(column * height, (column + 1) * height);
      const segments = segmentsAt(values, ids, missing, down.keys);
      return { field: fieldLike(model, name, missing), segments };
    });
    return withColumns(down.keys, added);
  });
}

/** Stops at the first batch that brings the values of `name` over the limit. */
function columnLimit(name: string): Guard {
  return ({ workspace, frame }) => {
    const values = numberingOf(workspace, frame, [frame.header.position(name)]);
    let count = 0;
    return (batch) => {
      count += values.number(batch).fresh.length;
      checkLimit(count, MAX_PIVOT_COLUMNS, "columns in a pivot");
    };
  };
}

function axisOf(cells: Frame, names: readonly string[], scratch: Scratch): Axis {
  const columns = cells.header.positions(names);
  const partition = partitionOf(cells.project(columns), scratch);
  const { slots, capacity } = partition;
  const firsts = firstRows(partition, 1, scratch);
  const placeOfSlot = new Int32Array(capacity);
  for (let i = 0; i < firsts.length; i++) placeOfSlot[slots[firsts[i]]] = i;
  for (let i = 0; i < slots.length; i++) slots[i] = placeOfSlot[slots[i]];
  return { keys: rowsAt(cells, columns, firsts), places: slots };
}

/** Each value as text. One that is taken or reserved gets the column's name and "=" before it. */
function namesOf(values: Frame, keys: readonly string[]): string[] {
  const field = bare(values.header.fields[0]);
  const found = mapColumn(values, 0, field.read);
  const texts = found.map((value) => value instanceof Date ? value.toISOString() : String(value));
  const taken = new Set([...keys, ...texts]);
  return texts.map((text, i) => {
    const isFree = !keys.includes(text) && !text.startsWith("__") &&
      !(found[i] === null && found.includes(text));
    if (isFree) return text;
    let name = text;
    while (taken.has(name)) name = `${field.name}=${name}`;
    taken.add(name);
    return name;
  });
}
