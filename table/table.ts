import { equalFrames } from "../columns/read/differences.ts";
import { compactFrame } from "../columns/storage/compact.ts";
import { defineField } from "../columns/schema/define.ts";
import { Frame } from "../columns/storage/frame.ts";
import { entriesOfSchema, Header } from "../columns/schema/header.ts";
import { slabsOfBatch } from "../columns/ingest/batch.ts";
import { frameOfRows } from "../columns/ingest/infer.ts";
import { cellsOfRow, slabsOfRows } from "../columns/ingest/rows.ts";
import type { ColumnSchema, ColumnSpec, FullColumnSpec } from "../columns/schema/spec.ts";
import { checkFunction, clampRange } from "../internal/checks.ts";
import { cloneData } from "../internal/data.ts";
import { expectInput } from "../internal/errors.ts";
import { cellBudget } from "../internal/limits.ts";
import { sumOf } from "../internal/scalars.ts";
import { type QueryTerm, requestFor } from "../query/plan/request.ts";
import { findValue } from "../query/read/search.ts";
import type { Callback } from "../query/terms/match.ts";
import { factories, stateOf, states } from "./state/access.ts";
import { type Column, columnView } from "./column.ts";
import { compareByContents, defineTag, unlistGetters } from "./comparison.ts";
import type { Commit } from "./changes/commit.ts";
import { expire } from "./changes/expiry.ts";
import { defineFilter, dropFilter } from "./state/kept_predicates.ts";
import { findKey, getRow, getRows } from "./state/lookup.ts";
import { columnBytes } from "./state/memory.ts";
import { copyState, deriveState, openState } from "./state/open.ts";
import type { LoadOpts, TableOpts } from "./options.ts";
import { definePreview } from "./preview.ts";
import type { InputOf, RowOf } from "./schema_types.ts";
import type { TableFrom } from "./table_from.ts";
import { Query } from "./query.ts";
import { replay } from "./changes/replay.ts";
import { frameFromBytes } from "./snapshot/binary_read.ts";
import { stateToBytes } from "./snapshot/binary_write.ts";
import { checkSchema } from "./snapshot/expected_schema.ts";
import type { SerializedTable } from "./snapshot/json_format.ts";
import { frameFromJSON } from "./snapshot/json_read.ts";
import { tableToJSON } from "./snapshot/json_write.ts";
import { TableState } from "./state/state.ts";
import { Symbol } from "./symbols.ts";
import { transaction } from "./state/transaction.ts";
import type { ColumnID, Patch, Row, RowInput, RowWithMeta, StandIn, Writable } from "./types.ts";
import { addRow } from "./writes/add.ts";
import { reindex } from "./writes/dictionaries.ts";
import { patchRows, replaceRow, selectRow } from "./writes/patch.ts";
import { restore } from "./writes/restore.ts";
import { addColumn, type IndexKind, removeColumn, rowByRow, setIndex } from "./writes/schema.ts";
import { appendRows, checkPosition, clearRows, emptied, spliceRows } from "./writes/splice.ts";
import { upsert, type Upserted, upsertRows } from "./writes/upsert.ts";

type SnapshotOpts = LoadOpts & { readonly schema?: ColumnSchema };

/**
 * An in-memory column store. Every write is all or nothing, and row ranges are `[start, end)`,
 * clamped to the table. `R` is the row that it gives, and `Input` the row that it takes.
 *
 * @example
 * ```ts
 * import { FLAG_DICT, Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const table = new Table({ city: { type: "str", flags: FLAG_DICT }, people: { type: "u32" } });
 * table.addRows([{ city: "Oslo", people: 3 }, { city: "Lima", people: 4 }]);
 * assertEquals(table.query().where("city", "Lima").sum("people"), 4);
 * ```
 */
export class Table<
  R extends object = Row[string],
  Input extends object = 0 extends 1 & R ? R : RowInput<R>,
> implements Iterable<R> {
  readonly #state: TableState;
  #columns: { readonly header: Header; readonly views: object } | undefined;

  /** An empty table with these columns. */
  constructor(schema: ColumnSchema, opts?: TableOpts);
  constructor(source: ColumnSchema | TableState, opts?: TableOpts) {
    this.#state = source instanceof TableState ? source : openState(emptyFrame(source), opts);
    states.set(this, this.#state);
    factories.set(this, tableOf);
    compareByContents(this);
  }

  /** A table of these rows, with a schema inferred from all of them. It gives them back typed. */
  static from<const Rows extends Iterable<object>, R extends object = never>(
    rows: Rows,
    overrides?: undefined,
    opts?: LoadOpts,
  ): [R] extends [never] ? TableFrom<Rows> : Table<R>;
  /** A table of these rows, with a schema inferred from all of them. `overrides` gives some specs. */
  static from<R extends object = Row>(
    rows: Iterable<NoInfer<RowInput<R>>>,
    overrides?: ColumnSchema,
    opts?: LoadOpts,
  ): Table<R>;
  static from(rows: Iterable<object>, overrides?: ColumnSchema, opts?: LoadOpts): Table<Row> {
    return tableOf(frameOfRows(rows, overrides, cellBudget(opts?.maxCells)), opts);
  }

  /** The table in a JSON snapshot, which must have the columns of `opts.schema`, typed by it. */
  static load<const Schema extends ColumnSchema>(
    snapshot: object | string,
    opts: LoadOpts & { readonly schema: Schema },
  ): Table<RowOf<Schema>, InputOf<Schema>>;
  /** The table in a JSON snapshot, parsed or as text. */
  static load<R extends object = Row>(snapshot: object | string, opts?: LoadOpts): Table<R>;
  static load(snapshot: object | string, opts?: SnapshotOpts): Table {
    const frame = frameFromJSON(snapshot, cellBudget(opts?.maxCells));
    return tableOf(checkSchema(frame, opts?.schema), opts);
  }

  /** The table in a binary snapshot, which must have the columns of `opts.schema`, typed by it. */
  static fromBytes<const Schema extends ColumnSchema>(
    bytes: Uint8Array | ArrayBufferLike,
    opts: LoadOpts & { readonly schema: Schema },
  ): Table<RowOf<Schema>, InputOf<Schema>>;
  /** The table in a binary snapshot. */
  static fromBytes<R extends object = Row>(
    bytes: Uint8Array | ArrayBufferLike,
    opts?: LoadOpts,
  ): Table<R>;
  static fromBytes(bytes: Uint8Array | ArrayBufferLike, opts?: SnapshotOpts): Table {
    const [frame, stamp] = frameFromBytes(bytes, cellBudget(opts?.maxCells));
    return tableOf(checkSchema(frame, opts?.schema), opts, stamp);
  }

  /** The number of rows. */
  get length(): number {
    return this.#state.length;
  }

  /** A copy of each column's spec, with `cardinality` and `flags` filled in. */
  get schema(): { [K in ColumnID<R>]: FullColumnSpec } {
    const schema = this.#state.header.toRecord((field) => cloneData(field.spec));
    return schema as { [K in ColumnID<R>]: FullColumnSpec };
  }

  /** The options that the table was given. */
  get opts(): TableOpts {
    return this.#state.opts;
  }

  /** The columns, by name. */
  get columns(): { readonly [K in ColumnID<R>]: Column<R[K]> } {
    const header = this.#state.header;
    if (this.#columns?.header !== header) {
      const views = header.toRecord((field) => columnView(this.#state, field.name));
      Object.setPrototypeOf(views, null);
      this.#columns = { header, views: Object.freeze(views) };
    }
    return this.#columns.views as { [K in ColumnID<R>]: Column<R[K]> };
  }

  /** The number of commits that have changed the table. */
  get revision(): number {
    return this.#state.revision;
  }

  /** The memory that the table holds, indexes included. */
  get byteLength(): number {
    return sumOf(this.#state.header.all, (column) => columnBytes(this.#state, column));
  }

  /** The rows, as they were when iteration began. */
  [Symbol.iterator](): IterableIterator<R> {
    return this.getRows();
  }

  /** The row at `i` with its `__row`, or `undefined` if there is none. */
  getRow(i: number, safe: boolean | undefined, includeID: true): RowWithMeta<R> | undefined;
  /** The row at `i`, or `undefined` if there is none, whatever `safe` says. */
  getRow(i: number, safe?: boolean, includeID?: boolean): R | undefined;
  getRow(i: number, _safe?: boolean, includeID?: boolean): unknown {
    return getRow(this.#state, i, includeID);
  }

  /** Some columns of the row at `i` with its `__row`, or `undefined` if there is none. */
  getPartialRow<K extends ColumnID<R>>(
    i: number,
    names: readonly K[],
    safe: boolean | undefined,
    includeID: true,
  ): RowWithMeta<Pick<R, K>> | undefined;
  /** Some columns of the row at `i`, or `undefined` if there is none. */
  getPartialRow<K extends ColumnID<R>>(
    i: number,
    names: readonly K[],
    safe?: boolean,
    includeID?: boolean,
  ): Pick<R, K> | undefined;
  getPartialRow(
    i: number,
    names: readonly string[],
    _safe?: boolean,
    includeID?: boolean,
  ): unknown {
    return getRow(this.#state, i, includeID, names);
  }

  /** The rows `[start, end)` with their `__row`, one by one. */
  getRows(
    start: number | undefined,
    end: number | undefined,
    includeID: true,
  ): IterableIterator<RowWithMeta<R>>;
  /** The rows `[start, end)`, one by one. */
  getRows(start?: number, end?: number, includeID?: boolean): IterableIterator<R>;
  getRows(start?: number, end?: number, includeID?: boolean): IterableIterator<unknown> {
    return getRows(this.#state, start, end, includeID);
  }

  /** Some columns of the rows `[start, end)` with their `__row`, one by one. */
  getPartialRows<K extends ColumnID<R>>(
    names: readonly K[],
    start: number | undefined,
    end: number | undefined,
    includeID: true,
  ): IterableIterator<RowWithMeta<Pick<R, K>>>;
  /** Some columns of the rows `[start, end)`, one by one. */
  getPartialRows<K extends ColumnID<R>>(
    names: readonly K[],
    start?: number,
    end?: number,
    includeID?: boolean,
  ): IterableIterator<Pick<R, K>>;
  getPartialRows(
    names: readonly string[],
    start?: number,
    end?: number,
    includeID?: boolean,
  ): IterableIterator<unknown> {
    return getRows(this.#state, start, end, includeID, names);
  }

  /** The first row whose value equals `value` as a whole; -1 if there is none, or no such column. */
  indexOf<K extends ColumnID<R>>(
    name: K,
    value: Writable<R[K]> | StandIn<R[K]> | null,
    start?: number,
    end?: number,
  ): number {
    return findValue(this.#state, name, 1, value, start, end);
  }

  /** The last row whose value equals `value` as a whole; -1 if there is none, or no such column. */
  lastIndexOf<K extends ColumnID<R>>(
    name: K,
    value: Writable<R[K]> | StandIn<R[K]> | null,
    start?: number,
    end?: number,
  ): number {
    return findValue(this.#state, name, -1, value, start, end);
  }

  /** The row with this key, or `undefined`. The column needs `FLAG_KEY`. */
  findBy<K extends ColumnID<R>>(name: K, key: R[K] | StandIn<R[K]>): RowWithMeta<R> | undefined {
    return getRow(this.#state, findKey(this.#state, name, key), true) as RowWithMeta<R> | undefined;
  }

  /** Whether the other table has the same names, types and values, in the same order. */
  equals<Other extends object>(other: Table<Other, never>): boolean {
    return equalFrames(this.#state.currentFrame(), stateOf(other).currentFrame());
  }

  /** A new query, with these terms to begin with. */
  query(terms?: Iterable<QueryTerm<R>>): Query<R> {
    return new Query<R>(this, terms);
  }

  /** Appends a row. `ttl` makes it expire that many milliseconds from now. */
  addRow(row: Input, opts?: { readonly ttl?: number }): void {
    addRow(this.#state, row, opts?.ttl);
  }

  /** Appends rows. */
  addRows(rows: Iterable<Input>): void {
    this.#state.write((frame) =>
      appendRows(frame, slabsOfRows(frame.header.fields, rows, frame.length))
    );
  }

  /** Appends equally long columns, without building rows. A vector column is flat. */
  addBatch(
    columns: {
      readonly [K in keyof Input]: ArrayLike<
        | Input[K]
        | (ArrayLike<number> extends Input[K] ? number : never)
      >;
    },
  ): void {
    this.#state.write((frame) =>
      appendRows(frame, slabsOfBatch(frame.header, columns, frame.length))
    );
  }

  /** Replaces the whole row at `i`. */
  updateRow(i: number, row: Input): void {
    this.#state.write((frame) => replaceRow(frame, i, row));
  }

  /** Writes some columns of the row at `i`. */
  patchRow(i: number, patch: Patch<R>): void {
    this.#state.write((frame) => patchRows(frame, selectRow(frame, i), patch));
  }

  /** Replaces the row with the same key, or else appends the row. Returns its position. */
  upsert(keyName: ColumnID<R>, row: Input): number {
    return upsert(this.#state, keyName, row);
  }

  /** Upserts each row in turn, as one write. With `merge`, a row that exists keeps what is left out. */
  upsertRows(
    keyName: ColumnID<R>,
    rows: Iterable<Partial<Input>>,
    opts: { readonly merge: true },
  ): Upserted;
  /** Upserts each row in turn, as one write. */
  upsertRows(
    keyName: ColumnID<R>,
    rows: Iterable<Input>,
    opts?: { readonly merge?: boolean },
  ): Upserted;
  upsertRows(
    keyName: string,
    rows: Iterable<object>,
    opts?: { readonly merge?: boolean },
  ): Upserted {
    return upsertRows(this.#state, keyName, rows, Boolean(opts?.merge));
  }

  /** Takes the schema and the rows of another table, most often an earlier copy, as one commit. */
  restore(earlier: Table<R, never>): void {
    const source = stateOf(earlier);
    this.#state.write((frame) => restore(this.#state, frame, source.currentFrame()));
  }

  /** Removes the row at `i`; later rows move up. */
  removeRow(i: number): void {
    this.#state.write((frame) => spliceRows(frame, checkPosition(frame, i), i + 1, []));
  }

  /** Replaces `deleteCount` rows from `start` with `rows`, and returns how many it removed. */
  splice(start: number, deleteCount: number, rows: Iterable<Input> = []): number {
    const [from] = clampRange(this.length, start);
    expectInput(typeof deleteCount === "number", "a number of rows", deleteCount);
    const [, removed] = clampRange(this.length - from, 0, deleteCount);
    this.#state.write((frame) =>
      spliceRows(frame, from, from + removed, slabsOfRows(frame.header.fields, rows, from))
    );
    return removed;
  }

  /** Removes all rows. */
  clear(): void {
    this.#state.write(clearRows);
  }

  /** Deletes the rows that are due by `now`, and returns their number. It needs `opts.expiry`. */
  expire(now: Date = new Date()): number {
    return expire(this.#state, now);
  }

  /** Stops the expiry timer. */
  [Symbol.dispose](): void {
    clearInterval(this.#state.timer);
  }

  /** Runs `work` as one commit. If it throws, all its writes are undone. */
  transaction<T>(work: () => T): T {
    return transaction(this.#state, work);
  }

  /** Calls `listener` after each commit, in order. Returns the function that stops it. */
  subscribe(listener: (commit: Commit) => void): () => void {
    checkFunction(listener);
    return this.#state.feed.join(listener, true);
  }

  /** Applies the next commit of the table that this one is a replica of. */
  replay(commit: Commit): void {
    replay(this.#state, commit);
  }

  /** Adds a column, in which the rows so far get what `fill` returns, or the default or null. */
  addColumn(name: string, spec: ColumnSpec, fill?: (row: R) => unknown): Column {
    if (fill !== undefined) checkFunction(fill);
    this.#state.write((frame) =>
      addColumn(frame, defineField(name, spec), fill && rowByRow(frame, fill))
    );
    return columnView(this.#state, name);
  }

  /** Removes a column, and says whether it was there. */
  removeColumn(name: string): boolean {
    const exists = this.#state.header.has(name);
    if (exists) this.#state.write((frame) => removeColumn(frame, name, this.#state));
    return exists;
  }

  /** Sets an index flag on a column. */
  createIndex(name: ColumnID<R>, kind: IndexKind): void {
    this.#state.write((frame) => setIndex(frame, name, kind, true));
  }

  /** Clears an index flag of a column. */
  dropIndex(name: ColumnID<R>, kind: IndexKind): void {
    this.#state.write((frame) => setIndex(frame, name, kind, false));
  }

  /** Keeps a bitmap of the rows that pass, for `with` and `without`. `predicate` must be pure. */
  defineFilter<K extends ColumnID<R>>(
    filterName: string,
    name: K,
    predicate: (value: R[K]) => unknown,
  ): void {
    defineFilter(this.#state, filterName, name, predicate as Callback);
  }

  /** Forgets a filter, and says whether it was there. */
  dropFilter(filterName: string): boolean {
    return dropFilter(this.#state, filterName);
  }

  /** Drops unused dictionary entries, and orders the rest by falling frequency. */
  reindex(): void {
    this.#state.write(reindex);
  }

  /** Re-encodes each segment in its smallest form. No result changes. */
  compact(): void {
    this.#state.reform(compactFrame(this.#state.currentFrame()));
  }

  /** Throws unless the row fits the schema. Keys are not compared with those in the table. */
  validateRow(row: object): void {
    cellsOfRow(this.#state.header.fields, row);
  }

  /** Throws unless the name and the spec make a valid column. */
  validateColumnSpec(name: string, spec: ColumnSpec): void {
    defineField(name, spec);
  }

  /** An independent table with the same rows and revision. It shares memory until either is written. */
  copy(): Table<R, Input> {
    return tableOn(copyState(this.#state));
  }

  /** An independent table with the rows `[start, end)`. */
  slice(start = 0, end?: number): Table<R, Input> {
    const frame = this.#state.currentFrame();
    const [from, to] = clampRange(frame.length, start, end);
    return tableOn(deriveState(this.#state, frame.slice(from, to)));
  }

  /** An independent table with the same columns and no rows. */
  empty(): Table<R, Input> {
    return tableOn(deriveState(this.#state, emptied(this.#state.currentFrame())));
  }

  /** The JSON snapshot, as plain data that shares nothing with the table. */
  toJSON(): SerializedTable {
    return tableToJSON(this.#state.currentFrame());
  }

  /** The binary snapshot. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return stateToBytes(this.#state);
  }
}

definePreview(Table.prototype, "Table", (table) => requestFor(stateOf(table)));
defineTag(Table.prototype, "Table");
unlistGetters(Table.prototype, ["revision", "opts", "byteLength", "columns"]);

function emptyFrame(schema: ColumnSchema): Frame {
  const fields = entriesOfSchema(schema).map(([name, spec]) => defineField(name, spec));
  return new Frame(new Header(fields));
}

/** The one way to the form of the constructor that users are not shown. */
function tableOn<R extends object, Input extends object>(state: TableState): Table<R, Input> {
  return Reflect.construct(Table, [state]);
}

/** A table on a frame that nothing else uses. `stamp` is that of a binary snapshot. */
export function tableOf<R extends object>(
  frame: Frame,
  opts?: TableOpts,
  stamp?: number,
): Table<R> {
  return tableOn(openState(frame, opts, stamp));
}
