// What `Table.from` gives. Only whole rows are typed: a type on names, operands or totals would
// refuse programs that add columns later, or that rely on those being untyped.
import type { QueryTerm } from "../query/plan/request.ts";
import type { Query } from "./query.ts";
import type { Table } from "./table.ts";
import type { Row, RowWithMeta } from "./types.ts";

/** The types that a column gives back just as they went in, whatever rows follow. */
type Stable = [string] | [number] | [boolean] | [bigint] | [Date] | [string[]] | [number[]];

type IsStable<V, Candidate = Stable> = Candidate extends [infer Type]
  ? [V, Type] extends [Type, V] ? true : never
  : never;

/** The properties of `Given` whose type a table of such rows is sure to keep. */
type KnownRow<Given, Key extends keyof Given = keyof Given> = {
  -readonly [K in Key as true extends IsStable<Given[K]> ? Exclude<K, symbol> : never]: Given[K];
};

/** Rows written in the call have no declared type to keep. */
export type TableFrom<Rows> = 0 extends 1 & Rows ? Table<Row>
  : Rows extends readonly [] | readonly [unknown, ...unknown[]] ? Table<Row>
  : Rows extends Iterable<infer Given> ? TableGiving<KnownRow<Given>>
  : never;

/**
 * A table that takes any name and value, as its columns may change, and gives rows of `Known`. Any
 * untyped table can be assigned to it, since the compiler compares overloads with their type
 * parameters erased. That is what `T`, and the second form of each method, are for.
 */
interface TableGiving<Known> extends Table<Row> {
  [Symbol.iterator]<T extends Known = Known>(never: never): IterableIterator<T & Row>;
  [Symbol.iterator]<T extends Known = Known>(): IterableIterator<T & Row>;
  getRow<T extends Known = Known>(
    i: number,
    safe: boolean | undefined,
    includeID: true,
  ): RowWithMeta<NoInfer<T> & Row> | undefined;
  getRow<T extends Known = Known>(
    i: number,
    safe?: boolean,
    includeID?: boolean,
  ): (NoInfer<T> & Row) | undefined;
  getRows<T extends Known = Known>(
    start: number | undefined,
    end: number | undefined,
    includeID: true,
  ): IterableIterator<RowWithMeta<NoInfer<T> & Row>>;
  getRows<T extends Known = Known>(
    start?: number,
    end?: number,
    includeID?: boolean,
  ): IterableIterator<NoInfer<T> & Row>;
  query(terms?: Iterable<QueryTerm<Row>>): QueryGiving<Known>;
  copy(): TableGiving<Known>;
  slice(start?: number, end?: number): TableGiving<Known>;
  empty(): TableGiving<Known>;
}

interface QueryGiving<Known> extends Query<Row> {
  [Symbol.iterator]<T extends Known = Known>(never: never): IterableIterator<RowWithMeta<T & Row>>;
  [Symbol.iterator]<T extends Known = Known>(): IterableIterator<RowWithMeta<T & Row>>;
  toArray<T extends Known = Known>(): RowWithMeta<NoInfer<T> & Row>[];
  toArray(never: never): RowWithMeta<Row>[];
  first<T extends Known = Known>(): RowWithMeta<NoInfer<T> & Row> | undefined;
  first(never: never): RowWithMeta<Row> | undefined;
  toTable(): TableGiving<Known>;
}
