/**
 * An in-memory column store with SIMD queries, transactions and compact snapshots.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const flights = Table.from([{ origin: "SFO", delay: 75 }, { origin: "LAX", delay: 4 }]);
 * assertEquals(flights.query().where({ delay: { gte: 60 } }).first()?.origin, "SFO");
 * ```
 *
 * @module
 */
export { Table } from "./table/table.ts";

export { type CustomColumnType, registerColumnType } from "./columns/schema/custom_types.ts";
export {
  type Cardinality,
  type ColumnOptions,
  type ColumnSchema,
  type ColumnSpec,
  type ColumnType,
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_SORTED,
  FLAG_UNIQUE,
  type FullColumnSpec,
  type NumericType,
  ONE_PLUS,
  OPTIONAL,
  REQUIRED,
  type VectorType,
  ZERO_PLUS,
} from "./columns/schema/spec.ts";
export { type ErrorCode, TableError } from "./internal/errors.ts";
export type { NumberArray } from "./internal/lanes.ts";
export type { PlannedTerm, QueryPlan } from "./query/plan/explain.ts";
export { inRange, matchRegExp, startsWith } from "./query/terms/predicates.ts";
export type { Merge, QueryTerm } from "./query/plan/request.ts";
export type { QueryInfo } from "./query/plan/source.ts";
export type { AccessPath } from "./query/plan/step.ts";
export type { QueryOp, SlabView } from "./query/terms/custom.ts";
export { registerQueryOp } from "./query/terms/registry.ts";
export type { Column } from "./table/column.ts";
export type { Change, Commit } from "./table/changes/commit.ts";
export { createTable } from "./table/create.ts";
export type { InputOf, JSONValue, RowOf, ValueOf, ValueTypes } from "./table/schema_types.ts";
export type { Expression, Expressions } from "./table/expression_types.ts";
export type { LoadOpts, TableOpts } from "./table/options.ts";
export type { Grouping } from "./table/grouping.ts";
export { type Operands, Query } from "./table/query.ts";
export type { SerializedColumn, SerializedTable } from "./table/snapshot/json_format.ts";
export type * from "./table/types.ts";
export type { JoinOpts, Windows } from "./table/verb_types.ts";
export { increment } from "./table/writes/increment.ts";
export type { IndexKind } from "./table/writes/schema.ts";
export type { Upserted } from "./table/writes/upsert.ts";
