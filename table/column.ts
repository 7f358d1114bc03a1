import { columnArray, valuesOf } from "../columns/extract.ts";
import type { Frame } from "../columns/frame.ts";
import { runsOf } from "../columns/runs.ts";
import { checkFunction, clampRange } from "../internal/checks.ts";
import { sum } from "../query/aggregate/totals.ts";
import { Request } from "../query/request.ts";
import { Run } from "../query/run.ts";
import { equalRange, findAccepted, findValue, type Within } from "../query/search.ts";
import type { Callback } from "../query/terms/match.ts";
import { columnBytes } from "./memory.ts";
import type { SerializedColumn } from "./snapshot/json_format.ts";
import { columnToJSON } from "./snapshot/json_write.ts";
import type { Store } from "./store.ts";
import type { ColumnValues, Operand, Row, Sum, Writable } from "./types.ts";
import { replaceValue, writeMatches } from "./writes/matches.ts";
import { patchRows } from "./writes/patch.ts";

/** A live view of one column of a table. Row ranges are `[start, end)`, clamped to the table. */
export interface Column<V = Row[string]> extends Iterable<V> {
  /** The memory that the column holds, its dictionary and indexes included. */
  readonly byteLength: number;
  /** The value in a row, or `undefined` if there is no such row. */
  getRow(i: number): V | undefined;
  /** The first row that equals `value` as a whole, or -1. */
  indexOf(value: Writable<V> | null, start?: number, end?: number): number;
  /** The last row that equals `value` as a whole, or -1. */
  lastIndexOf(value: Writable<V> | null, start?: number, end?: number): number;
  /** The first row whose value passes, or -1. */
  findIndex(predicate: (value: V) => unknown, start?: number, end?: number): number;
  /** The last row whose value passes, or -1. */
  findLastIndex(predicate: (value: V) => unknown, start?: number, end?: number): number;
  /** The rows `[from, to)` that equal `value` in an ascending column; empty where it would go. */
  equalRange(value: Writable<V> | null, start?: number, end?: number): [from: number, to: number];
  /** A copy of the values. */
  toArray(start?: number, end?: number): ColumnValues<V>;
  /** The values, with equal neighbours merged. */
  runs(start?: number, end?: number): IterableIterator<{ value: V; count: number }>;
  /** The sum of the non-null values. Once whole segments have been summed, it reads only the edges. */
  sum(start?: number, end?: number): Sum<V>;
  /** Replaces a value everywhere, inside tuples too, and says whether it was there. */
  replaceValue(
    old: Operand<V> | Writable<V> | null,
    value: Operand<V> | Writable<V> | null,
  ): boolean;
  /** Rewrites every value. */
  remap(rewrite: (value: V) => Writable<V> | null): void;
  /** The column's part of a JSON snapshot. */
  toJSON(): SerializedColumn;
}

/** It finds its column by name at each use, so it outlives changes of the schema. */
export class ColumnView implements Column {
  readonly #store: Store;
  readonly #name: string;

  constructor(store: Store, name: string) {
    this.#store = store;
    this.#name = name;
  }

  get #position(): number {
    return this.#store.header.position(this.#name);
  }

  #rows(frame: Frame, [start, end]: Within): Frame {
    return frame.project([this.#position]).slice(...clampRange(frame.length, start, end));
  }

  get byteLength(): number {
    return columnBytes(this.#store, this.#position);
  }

  [Symbol.iterator](): Iterator<unknown> {
    return valuesOf(this.#store.lastingFrame, this.#position);
  }

  getRow(i: number): unknown {
    const { frame } = this.#store;
    const column = this.#position;
    return frame.has(i) ? frame.header.fields[column].read(frame.get(column, i)) : undefined;
  }

  indexOf(value: unknown, start?: number, end?: number): number {
    return findValue(this.#store, this.#name, value, [start, end], 1);
  }

  lastIndexOf(value: unknown, start?: number, end?: number): number {
    return findValue(this.#store, this.#name, value, [start, end], -1);
  }

  findIndex(predicate: Callback, start?: number, end?: number): number {
    return findAccepted(this.#store, this.#name, predicate, [start, end], 1);
  }

  findLastIndex(predicate: Callback, start?: number, end?: number): number {
    return findAccepted(this.#store, this.#name, predicate, [start, end], -1);
  }

  equalRange(value: unknown, start?: number, end?: number): [number, number] {
    return equalRange(this.#store, this.#name, value, [start, end]);
  }

  toArray(start?: number, end?: number): unknown {
    return columnArray(this.#rows(this.#store.frame, [start, end]), 0);
  }

  runs(start?: number, end?: number): IterableIterator<{ value: unknown; count: number }> {
    return runsOf(this.#rows(this.#store.lastingFrame, [start, end]), 0);
  }

  sum(start?: number, end?: number): number | bigint {
    const rows = new Request(this.#store, [{ type: "rowRange", value: { start, end } }]);
    return sum(new Run(rows), this.#name);
  }

  replaceValue(old: unknown, value: unknown): boolean {
    return replaceValue(this.#store, this.#name, old, value);
  }

  remap(rewrite: Callback): void {
    checkFunction(rewrite, "the argument of remap", this.#name);
    const patch = { [this.#name]: rewrite };
    const all = () => new Run(new Request(this.#store)).scan().toSelection();
    writeMatches(this.#store, all, (frame, rows) => patchRows(frame, rows, patch));
  }

  toJSON(): SerializedColumn {
    return columnToJSON(this.#store.frame, this.#position);
  }
}
