// The first or last value that is not null. Only its row is kept, so every type is served alike.
import { NO_ROW } from "../../columns/read/route.ts";
import { type GroupedBatch, stripOf } from "../batches/batch.ts";
import type { Aggregate, End, Input } from "./aggregate.ts";
import { specLike } from "./specs.ts";

interface Ends {
  /** For each slot, a row of the frame, or `NO_ROW`. */
  rows: Uint32Array;
}

export function valueAtEnd(input: Input, end: End): Aggregate<Ends> {
  const { field, column } = input;
  return {
    spec: { ...specLike(field), cardinality: field.spec.cardinality, default: field.spec.default },
    inputs: [input],
    knows: [`${end} ${column}`],
    picks: end,
    start: () => ({ rows: Uint32Array.of(NO_ROW) }),

    add(state, batch) {
      state.rows = batch.workspace.grown(state.rows, batch.capacity, NO_ROW);
      noteRows(state.rows, batch, column, end === "last");
    },

    finish({ rows }, slots, picked) {
      for (let i = 0; i < slots.length; i++) picked[i] = rows[slots[i]];
      return { scalars: picked };
    },
  };
}

function noteRows(rows: Uint32Array, batch: GroupedBatch, column: number, replaces: boolean): void {
  const { slots, start } = batch;
  const { block, offsets } = stripOf(batch, column);
  for (let i = 0; i < slots.length; i++) {
    if (!replaces && rows[slots[i]] !== NO_ROW) continue;
    const offset = offsets ? offsets[i] : i;
    if (!block.isNull(offset)) rows[slots[i]] = start + offset;
  }
}
