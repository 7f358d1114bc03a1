import { columnArray } from "../columns/read/extract.ts";
import type { Frame } from "../columns/storage/frame.ts";
import { checkFunction } from "../internal/checks.ts";
import { cloneData } from "../internal/data.ts";
import { expectQuery, notOneOf, reportingAs } from "../internal/errors.ts";
import { isCount, isIterable, isRecord } from "../internal/shapes.ts";
import { countBy } from "../query/aggregate/groups.ts";
import { describe } from "../query/aggregate/describe.ts";
import { aggregateAll, count, total } from "../query/aggregate/totals.ts";
import { join } from "../query/join/join.ts";
import { explain, type QueryPlan } from "../query/plan/explain.ts";
import { buildCondition } from "../query/expressions/build.ts";
import { checkTerms, derive, headerOf } from "../query/plan/plan.ts";
import {
  copyRequest,
  derivedColumns,
  type Merge,
  type QueryTerm,
  type Request,
  requestFor,
} from "../query/plan/request.ts";
import { collectRows, iterateRows } from "../query/read/rows.ts";
import { execute, Execution } from "../query/plan/execution.ts";
import { criterionOf } from "../query/sort/criteria.ts";
import { compareByIdentity, defineTag } from "./comparison.ts";
import { attachRequest, factories, requestOf, stateOf } from "./state/access.ts";
import { type Grouping, groupingOf } from "./grouping.ts";
import { definePreview } from "./preview.ts";
import type { TableState } from "./state/state.ts";
import type { Table } from "./table.ts";
import type {
  Aggregates,
  ColumnID,
  ColumnValues,
  ColumnWith,
  Condition,
  Filter,
  GroupKey,
  Operand,
  Patch,
  QueryResult,
  Row,
  RowWithMeta,
  SortCriterion,
  StandIn,
  Sum,
} from "./types.ts";
import type { Derivations, Expressions, Test, Updates } from "./expression_types.ts";
import type {
  DerivedRow,
  Description,
  JoinedRow,
  JoinKeys,
  JoinKind,
  JoinOpts,
  KnownKeys,
  Totals,
} from "./verb_types.ts";
import { watch } from "./changes/watch.ts";
import { patchByExpressions } from "./writes/expressions.ts";
import { writeMatches } from "./writes/matches.ts";
import { patchRows } from "./writes/patch.ts";
import { deleteRows } from "./writes/splice.ts";

/** One value to look for in a column of `V`, or several. */
export type Operands<V> =
  | Operand<V>
  | StandIn<Operand<V>>
  | null
  | Condition<V>["in"]
  | (V extends number[] ? readonly V[] : never);

/** How each mode of `nest` takes the sub-query's rows, and joins them to the rows so far. */
const NEST_MODES = new Map<string, { readonly invert: boolean; readonly merge: Merge }>([
  ["and", { invert: false, merge: "and" }],
  ["or", { invert: false, merge: "or" }],
  ["nand", { invert: true, merge: "and" }],
  ["nor", { invert: true, merge: "or" }],
]);

/**
 * A chain of terms on one table. Builder methods change the query and return it; nothing runs until
 * a result is asked for, and each run sees current data. `R` is the table's row, `Out` the result's.
 *
 * @example
 * ```ts
 * import { inRange, Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const table = Table.from([{ n: 1 }, { n: 5 }, { n: 9 }]);
 * assertEquals(table.query().matchColumn("n", inRange(2, 9)).toArray(), [{ n: 5, __row: 1 }]);
 * ```
 */
export class Query<R extends object = Row[string], Out extends object = R>
  implements Iterable<RowWithMeta<Out>> {
  readonly #table: Table<R, never>;
  readonly #state: TableState;
  readonly #request: Request;

  /** The same as `table.query(terms)`. */
  constructor(table: Table<R, never>, terms?: Iterable<QueryTerm<R>>) {
    this.#table = table;
    this.#state = stateOf(table);
    this.#request = requestFor(this.#state);
    attachRequest(this, this.#request);
    compareByIdentity(this);
    if (terms !== undefined) this.addTerms(terms);
  }

  /**
   * An independent query with the same terms, order, page and selection. A sub-query is not
   * copied: both see it as it is when they run.
   */
  clone(): Query<R, Out> {
    // A clone may outlive the watch whose memo this query has.
    return this.#queryOn({ ...this.#request, memo: undefined });
  }

  #queryOn(request: Request): Query<R, Out> {
    const query = new Query<R, Out>(this.#table);
    Object.assign(query.#request, copyRequest(request));
    return query;
  }

  #tableOf<Result extends object>(frame: Frame): Table<Result> {
    return factories.get(this.#table)!(frame) as Table<Result>;
  }

  /** Adds a term that is given as data. */
  addTerm(term: QueryTerm<R>): this {
    return this.addTerms([term]);
  }

  /** Adds terms that are given as data: all of them, or none if one is bad. */
  addTerms(terms: Iterable<QueryTerm<R>>): this {
    expectQuery(isIterable(terms), "a list of terms", terms);
    return this.#append(Array.from(terms, (term) => {
      expectQuery(isRecord(term), "a term: { type, column, value }", term);
      return cloneData(
        { ...term },
        (other) => requestOf(other) ?? other,
      );
    }));
  }

  #append(terms: readonly QueryTerm[]): this {
    checkTerms(this.#request, terms);
    for (const term of terms) this.#request.terms.push(term);
    return this;
  }

  #add(
    type: string,
    column: string | undefined,
    value: unknown,
    merge: unknown,
    params?: unknown,
  ): this {
    return this.#append([{ type, column, value: cloneData(value), params, merge: merge as Merge }]);
  }

  /** Tells apart the forms of `or`, `and`, `nor` and `nand`. */
  #compare(type: "or" | "and" | "nor" | "nand", [subject, value, merge]: unknown[]): this {
    if (subject instanceof Query) return this.nest(subject, type);
    if (typeof subject === "function" && (type === "or" || type === "nor")) {
      const condition = buildCondition(subject, this.#state.header, derivedColumns(this.#request));
      return this.#add(type === "or" ? "expression" : "notExpression", undefined, condition, value);
    }
    const isFilter = typeof subject !== "string" && (type === "or" || type === "nor");
    if (isFilter) {
      return this.#add(type === "or" ? "filter" : "notFilter", undefined, subject, value);
    }
    return this.#add(type, subject as string, value, merge);
  }

  /** The rows for which the expression that `build` returns is true. */
  where(build: Test<R>, merge?: Merge): this;
  /** The rows for which all conditions of the filter hold. */
  where(filter: Filter<R>, merge?: Merge): this;
  /** The same as `or(name, values)`. */
  where<K extends ColumnID<R>>(name: K, values: Operands<R[K]>, merge?: Merge): this;
  /**
   * The same as `or(sub)`.
   *
   * @deprecated It **unites** the rows so far with the sub-query's. Write `or(sub)` for that, or
   * `and(sub)` to narrow them.
   */
  where(sub: Query): this;
  // The two forms below take nothing new. When more than three fail, the compiler reports only the
  // last, so a misspelt key gets one short error, about the filter, with the row type spelt out.
  /** The rows for which all conditions of the filter hold. */
  where(filter: Filter<R>): this;
  /** The rows for which all conditions of the filter hold. */
  where(filter: Filter<{ [K in keyof R]: R[K] }>): this;
  where(...form: unknown[]): this {
    return this.#compare("or", form);
  }

  /** The complement of `where(build)`, null rows included. */
  whereNot(build: Test<R>, merge?: Merge): this;
  /** The rows for which some condition of the filter fails. */
  whereNot(filter: Filter<R>, merge?: Merge): this;
  /** The same as `nor(name, values)`. */
  whereNot<K extends ColumnID<R>>(name: K, values: Operands<R[K]>, merge?: Merge): this;
  /**
   * The same as `nor(sub)`.
   *
   * @deprecated It **unites** the rows so far with those outside the sub-query. Write `nor(sub)`
   * for that, or `nand(sub)` to narrow them.
   */
  whereNot(sub: Query): this;
  // For short errors, as in `where`.
  /** The rows for which some condition of the filter fails. */
  whereNot(filter: Filter<R>): this;
  /** The rows for which some condition of the filter fails. */
  whereNot(filter: Filter<{ [K in keyof R]: R[K] }>): this;
  whereNot(...form: unknown[]): this {
    return this.#compare("nor", form);
  }

  /** The rows equal to any of the values; for a tuple, those holding any. */
  or<K extends ColumnID<R>>(name: K, values: Operands<R[K]>, merge?: Merge): this;
  /** Unites the rows so far with the sub-query's. */
  or(sub: Query): this;
  or(...form: unknown[]): this {
    return this.#compare("or", form);
  }

  /** The rows equal to all of the values; for a tuple, those holding all. */
  and<K extends ColumnID<R>>(name: K, values: Operands<R[K]>, merge?: Merge): this;
  /** Intersects the rows so far with the sub-query's. */
  and(sub: Query): this;
  and(...form: unknown[]): this {
    return this.#compare("and", form);
  }

  /** The complement of `or(name, values)`, null rows included. */
  nor<K extends ColumnID<R>>(name: K, values: Operands<R[K]>, merge?: Merge): this;
  /** Unites the rows so far with those outside the sub-query. */
  nor(sub: Query): this;
  nor(...form: unknown[]): this {
    return this.#compare("nor", form);
  }

  /** The complement of `and(name, values)`, null rows included. */
  nand<K extends ColumnID<R>>(name: K, values: Operands<R[K]>, merge?: Merge): this;
  /** Intersects the rows so far with those outside the sub-query. */
  nand(sub: Query): this;
  nand(...form: unknown[]): this {
    return this.#compare("nand", form);
  }

  /** Joins the terms of another query of the same table, as one term. */
  nest(sub: Query, mode: "and" | "or" | "nand" | "nor" = "and"): this {
    const { invert, merge } = NEST_MODES.get(mode) ??
      notOneOf("INVALID_QUERY", NEST_MODES.keys(), mode);
    return this.addTerm({ type: "nest", value: { query: sub, invert }, merge });
  }

  /** The rows whose value in one column passes. */
  matchColumn<K extends ColumnID<R>>(
    name: K,
    predicate: (value: R[K]) => unknown,
    merge?: Merge,
  ): this {
    return this.#add("matchCol", name, predicate, merge);
  }

  /** The rows that pass, given only some of their columns. */
  matchPartialRow<K extends ColumnID<R>>(
    names: readonly K[],
    predicate: (row: Pick<R, K>) => unknown,
    merge?: Merge,
  ): this {
    return this.#add("matchPartialRow", undefined, predicate, merge, cloneData(names));
  }

  /** The rows that pass. */
  matchRow(predicate: (row: R) => unknown, merge?: Merge): this {
    return this.#add("matchRow", undefined, predicate, merge);
  }

  /** The rows with `min <= value <= max`; a bound that is left out does not count. */
  valueRange<K extends ColumnID<R>>(
    name: K,
    min?: Condition<R[K]>["gt"] | null,
    max?: Condition<R[K]>["gt"] | null,
    merge?: Merge,
  ): this {
    return this.#add("valueRange", name, { start: min, end: max }, merge);
  }

  /** The rows at the positions `[start, end)`. */
  rowRange(start = 0, end?: number, merge?: Merge): this {
    return this.#add("rowRange", undefined, { start, end }, merge);
  }

  /** The rows of a filter that `defineFilter` keeps. */
  with(filterName: string, merge?: Merge): this {
    return this.#add("with", undefined, filterName, merge);
  }

  /** The rows outside a filter that `defineFilter` keeps. */
  without(filterName: string, merge?: Merge): this {
    return this.#add("without", undefined, filterName, merge);
  }

  /** Adds columns to the query, not to the table. A name that exists is replaced. */
  derive<D extends Derivations>(
    build: (columns: Expressions<R>) => D,
  ): Query<DerivedRow<R, D>, DerivedRow<Out, D>> {
    derive(this.#request, build);
    // As in `select`, the row types follow the request.
    return this as Query;
  }

  /** Sets the order of the result. Ties keep row order. */
  sortBy(...criteria: SortCriterion<R>[]): this {
    this.#request.criteria = criteria.map((given) => criterionOf(headerOf(this.#request), given));
    return this;
  }

  /** Keeps at most `limit` rows, after passing over `offset`. */
  limit(limit: number, offset = 0): this {
    expectQuery(isCount(limit) || limit === Infinity, "a limit of 0 or more", limit);
    expectQuery(isCount(offset), "an offset of 0 or more", offset);
    this.#request.limit = limit;
    this.#request.offset = offset;
    return this;
  }

  /** Narrows result rows to these columns. Terms and aggregates still see them all. */
  select<K extends ColumnID<R>>(...names: K[]): Query<R, Pick<R, K>> {
    headerOf(this.#request).positions(names);
    this.#request.names = names;
    // `Out` says only which columns the request names, so it changes with them.
    return this as Query<R, Row[string]>;
  }

  /** The rows as the table was when iteration began, found one slab at a time. */
  [Symbol.iterator](): IterableIterator<RowWithMeta<Out>> {
    const rows = iterateRows(
      new Execution(copyRequest(this.#request), Infinity, this.#state.lastingFrame()),
    );
    return rows as IterableIterator<RowWithMeta<Out>>;
  }

  /** The rows. */
  toArray(): RowWithMeta<Out>[] {
    return execute(this.#request, collectRows) as RowWithMeta<Out>[];
  }

  /** The rows, with the number of matches before paging. */
  exec(): QueryResult<Out> {
    const { offset, limit } = this.#request;
    return execute(this.#request, (execution) => {
      const results = collectRows(execution) as RowWithMeta<Out>[];
      return { results, total: execution.total(), offset, limit };
    });
  }

  /** The first row, or `undefined`. */
  first(): RowWithMeta<Out> | undefined {
    return execute(this.#request, collectRows, 1)[0] as RowWithMeta<Out> | undefined;
  }

  /** Whether there is a row. */
  exists(): boolean {
    return execute(this.#request, (execution) => execution.scanUnsorted().next(), 1);
  }

  /** The number of rows. */
  count(): number {
    return execute(this.#request, count);
  }

  /** The positions of the rows. */
  rowIDs(): Uint32Array {
    return execute(this.#request, (execution) => execution.ids());
  }

  /** The rows as an independent table. */
  toTable(): Table<Out> {
    return this.#tableOf(execute(this.#request, (execution) => execution.toFrame().detach()));
  }

  /** The values of the rows by column, as `column.toArray` gives them. */
  toColumns(): { [K in keyof Out]: ColumnValues<Out[K]> } {
    const frame = execute(this.#request, (execution) => execution.toFrame());
    const columns = frame.header.toRecord((_, column) => columnArray(frame, column));
    return columns as { [K in keyof Out]: ColumnValues<Out[K]> };
  }

  /** The sum of the non-null values; 0 if there are none. */
  sum<K extends ColumnWith<R, number | bigint>>(name: K): Sum<R[K]> {
    return execute(this.#request, (execution) => total(execution, "sum", name)) as Sum<R[K]>;
  }

  /** The mean of the non-null values; null if there are none. */
  avg(name: ColumnWith<R, number | bigint>): number | null {
    return execute(this.#request, (execution) => total(execution, "avg", name)) as number | null;
  }

  /** The least non-null value; null if there is none. */
  min<K extends ColumnWith<R, number | bigint | string | boolean | Date | Uint8Array>>(
    name: K,
  ): R[K] | null {
    return execute(this.#request, (execution) => total(execution, "min", name)) as R[K] | null;
  }

  /** The greatest non-null value; null if there is none. */
  max<K extends ColumnWith<R, number | bigint | string | boolean | Date | Uint8Array>>(
    name: K,
  ): R[K] | null {
    return execute(this.#request, (execution) => total(execution, "max", name)) as R[K] | null;
  }

  /** Works out several aggregates over all rows, in one pass. */
  aggregate<const A extends Aggregates<R>>(aggregates: A): Totals<R, A> {
    const totals = execute(this.#request, (execution) => aggregateAll(execution, aggregates));
    return totals as Totals<R, A>;
  }

  /**
   * A table with a row for each column: `column` and `type` (strings), `nulls` and `distinct`
   * (numbers), `min` and `max` (`string | null`: text, so that every type fits without loss, and
   * null for a type without order) and `mean` (`number | null`: null unless it holds numbers).
   */
  describe(): Table<Description> {
    return this.#tableOf(execute(this.#request, describe));
  }

  /** The number of rows with each value, in order of first appearance. */
  countBy<K extends ColumnID<R>>(name: K): Map<GroupKey<R[K]>, number> {
    const counts = execute(this.#request, (execution) => countBy(execution, name));
    return counts as Map<GroupKey<R[K]>, number>;
  }

  /** Groups the rows by these columns, in order of first appearance. */
  groupBy<K extends ColumnID<R>>(...names: K[]): Grouping<R, K, Out> {
    headerOf(this.#request).positions(names);
    return groupingOf(names, (verb) => this.#tableOf(execute(this.#request, verb)));
  }

  /** A table of these rows beside those of `other` that have the same key. */
  join<
    Right extends object,
    const On extends JoinKeys<R, Right>,
    Shown extends object = Right,
    How extends JoinKind = "inner",
    Suffix extends string = "_right",
  >(
    other: Table<Right, never> | Query<Right, Shown>,
    opts: JoinOpts<On, How, Suffix> & NoInfer<KnownKeys<R, On>>,
  ): Table<JoinedRow<Out, Right, Shown, On, How, Suffix>> {
    const right = requestOf(Object(other)) ??
      requestFor(reportingAs("INVALID_QUERY", () => stateOf(other)));
    return this.#tableOf(
      execute(this.#request, (ours) => execute(right, (theirs) => join(ours, theirs, opts))),
    );
  }

  /** How the query would run, without running it. */
  explain(): QueryPlan {
    return explain(this.#request);
  }

  /** Patches the rows, all or none, and returns their number. Expressions read the old row. */
  update<K extends string>(patch: Patch<R> | ((columns: Expressions<R>) => Updates<R, K>)): number {
    if (typeof patch === "function") {
      const edit = patchByExpressions(this.#state, patch, derivedColumns(this.#request));
      return writeMatches(this.#state, this.#request, edit);
    }
    return writeMatches(this.#state, this.#request, (frame, rows) => patchRows(frame, rows, patch));
  }

  /** Deletes the rows, and returns their number. */
  delete(): number {
    return writeMatches(this.#state, this.#request, deleteRows);
  }

  /**
   * Calls `listener` with the result of `evaluate` now, and after each commit that changes it.
   * `evaluate` gets a fresh copy of the query each time. Returns the function that stops it.
   */
  watch<T>(evaluate: (query: Query<R, Out>) => T, listener: (result: T) => void): () => void {
    checkFunction(evaluate);
    const watched = copyRequest(this.#request);
    return watch(this.#state, watched, (request) => evaluate(this.#queryOn(request)), listener);
  }
}

definePreview(Query.prototype, "Query", (query) => requestOf(query)!);
defineTag(Query.prototype, "Query");
