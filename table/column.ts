import { columnArray, valuesOf } from "../columns/read/extract.ts";
import { runsOf } from "../columns/read/runs.ts";
import { checkFunction, clampRange } from "../internal/checks.ts";
import { total } from "../query/aggregate/totals.ts";
import { requestFor } from "../query/plan/request.ts";
import { Execution } from "../query/plan/execution.ts";
import { equalRange, findAccepted, findValue } from "../query/read/search.ts";
import type { Callback } from "../query/terms/match.ts";
import { columnBytes } from "./state/memory.ts";
import type { SerializedColumn } from "./snapshot/json_format.ts";
import { columnToJSON } from "./snapshot/json_write.ts";
import type { TableState } from "./state/state.ts";
import type { ColumnValues, Operand, Row, StandIn, Sum, Writable } from "./types.ts";
import { replaceValue } from "./writes/matches.ts";
import { patchRows } from "./writes/patch.ts";

/** A live view of one column of a table. Row ranges are `[start, end)`, clamped to the table. */
export interface Column<V = Row[string]> extends Iterable<V> {
  /** The memory that the column holds, its dictionary and indexes included. */
  readonly byteLength: number;
  /** The value in a row, or `undefined` if there is no such row. */
  getRow(i: number): V | undefined;
  /** The first row that equals `value` as a whole, or -1. */
  indexOf(value: Writable<V> | StandIn<V> | null, start?: number, end?: number): number;
  /** The last row that equals `value` as a whole, or -1. */
  lastIndexOf(value: Writable<V> | StandIn<V> | null, start?: number, end?: number): number;
  /** The first row whose value passes, or -1. */
  findIndex(predicate: (value: V) => unknown, start?: number, end?: number): number;
  /** The last row whose value passes, or -1. */
  findLastIndex(predicate: (value: V) => unknown, start?: number, end?: number): number;
  /** The rows `[from, to)` that equal `value` in an ascending column; empty where it would go. */
  equalRange(
    value: Writable<V> | StandIn<V> | null,
    start?: number,
    end?: number,
  ): [from: number, to: number];
  /** A copy of the values. */
  toArray(start?: number, end?: number): ColumnValues<V>;
  /** The values, with equal neighbours merged. */
  runs(start?: number, end?: number): IterableIterator<{ value: V; count: number }>;
  /** The sum of the non-null values. Once whole segments have been summed, it reads only the edges. */
  sum(start?: number, end?: number): Sum<V>;
  /** Replaces a value everywhere, inside tuples too, and says whether it was there. */
  replaceValue(
    old: Operand<V> | Writable<V> | StandIn<Operand<V> | V> | null,
    value: Operand<V> | Writable<V> | null,
  ): boolean;
  /** Rewrites every value. */
  remap(rewrite: (value: V) => Writable<V> | null): void;
  /** The column's part of a JSON snapshot. */
  toJSON(): SerializedColumn;
}

/** It finds its column by name at each use, so it outlives changes of the schema. */
export function columnView(state: TableState, name: string): Column {
  const position = () => state.header.position(name);

  return {
    get byteLength() {
      return columnBytes(state, position());
    },
    [Symbol.iterator]() {
      const frame = state.lastingFrame();
      const column = position();
      return valuesOf(frame, column);
    },
    getRow(i) {
      const column = position();
      const frame = state.currentFrame();
      return frame.has(i) ? frame.value(column, i) : undefined;
    },
    indexOf: (...sought) => findValue(state, name, 1, ...sought),
    lastIndexOf: (...sought) => findValue(state, name, -1, ...sought),
    findIndex: (...sought) => findAccepted(state, name, 1, ...sought),
    findLastIndex: (...sought) => findAccepted(state, name, -1, ...sought),
    equalRange: (...sought) => equalRange(state, name, ...sought),
    toArray(start, end) {
      const alone = state.currentFrame().project([position()]);
      const [from, to] = clampRange(alone.length, start, end);
      return columnArray(alone.slice(from, to), 0);
    },
    runs: (start, end) =>
      runsOf(state.lastingFrame(), position(), ...clampRange(state.length, start, end)),
    sum(start, end) {
      const range = requestFor(state, { type: "rowRange", value: { start, end } });
      return total(new Execution(range), "sum", name) as number | bigint;
    },
    replaceValue: (old, value) => replaceValue(state, name, old, value),
    remap(rewrite: Callback) {
      checkFunction(rewrite, name);
      state.write((frame) =>
        patchRows(frame, new Execution(requestFor(state)).scan().toSelection(), { [name]: rewrite })
      );
    },
    toJSON: () => columnToJSON(state.currentFrame(), position()),
  };
}
