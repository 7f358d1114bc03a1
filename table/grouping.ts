import type { Frame } from "../columns/storage/frame.ts";
import { aggregate } from "../query/aggregate/groups.ts";
import type { Execution } from "../query/plan/execution.ts";
import { head } from "../query/windows/head.ts";
import { pivot } from "../query/windows/pivot.ts";
import { windowed } from "../query/windows/window.ts";
import type { Table } from "./table.ts";
import type { Aggregates, ColumnID, GroupRow, Row } from "./types.ts";
import type { Operation, PivotRow, WindowRow, Windows } from "./verb_types.ts";

/** The groups of a query, waiting to be told what to work out. `Out` is its selected row. */
export interface Grouping<R, Key extends keyof R, Out extends object = Row[string]> {
  /** Runs the query, and returns a new table with a row for each group. */
  aggregate<const A extends Aggregates<R>>(aggregates: A): Table<GroupRow<R, Key, A>>;
  /** A new table of the first `n` rows of each group, in the query's order. */
  head(n: number): Table<Out>;
  /** A new table of all rows in the query's order, with a further column for each function. */
  window<const W extends Windows<R>>(functions: W): Table<WindowRow<R, Out, W>>;
  /** A new table with a row for each group, and a column for each value of `name`. */
  pivot(name: ColumnID<R>, operation: Operation<R>): Table<PivotRow<R, Key>>;
}

/** Runs a query through a verb, and makes a table of the result. */
type Run = <Result extends object>(verb: (execution: Execution) => Frame) => Table<Result>;

/** The groups that the columns `keys` make of the query behind `run`. */
export function groupingOf<R, Key extends keyof R, Out extends object>(
  keys: readonly string[],
  run: Run,
): Grouping<R, Key, Out> {
  return {
    aggregate: (wanted) => run((execution) => aggregate(execution, keys, wanted)),
    head: (n) => run((execution) => head(execution, keys, n)),
    window: (wanted) => run((execution) => windowed(execution, keys, wanted)),
    pivot: (name, operation) => run((execution) => pivot(execution, keys, name, operation)),
  };
}
