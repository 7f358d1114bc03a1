import type { ColumnSchema } from "../columns/schema/spec.ts";
import type { TableOpts } from "./options.ts";
import type { InputOf, RowOf } from "./schema_types.ts";
import { Table } from "./table.ts";

/**
 * A table whose row type is inferred from the schema literal.
 *
 * @example
 * ```ts
 * import { createTable, OPTIONAL } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const people = createTable({ name: { type: "str" }, age: { type: "u8", cardinality: OPTIONAL } });
 * people.addRow({ name: "Ada" });
 * const age: number | null = people.getRow(0)!.age;
 * assertEquals(age, null);
 * ```
 */
export function createTable<const Schema extends ColumnSchema>(
  schema: Schema,
  opts?: TableOpts,
): Table<RowOf<Schema>, InputOf<Schema>> {
  return new Table(schema, opts);
}
