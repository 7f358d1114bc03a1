import { type ColumnSource, parquetWriteBuffer } from "hyparquet-writer";
import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { schemaToText } from "../../columns/schema/wire.ts";
import { isList } from "../../internal/shapes.ts";
import type { Query } from "../../table/query.ts";
import type { Table } from "../../table/table.ts";
import { exportedValues, frameOf } from "../export.ts";
import { SCHEMA_KEY } from "../foreign.ts";
import { guarded } from "../guard.ts";
import { LEAVES, type SchemaElement } from "./types.ts";

const ROW_GROUP_ROWS = 2 ** 17;

function elementsOf(field: Field): SchemaElement[] {
  const leaf = LEAVES[field.kind.name];
  const column = {
    name: field.name,
    repetition_type: field.isNullable ? "OPTIONAL" : "REQUIRED",
  } as const;
  return field.isSingle ? [{ ...column, ...leaf }] : [
    { ...column, converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: "REQUIRED", ...leaf },
  ];
}

function sourceOf(frame: Frame, column: number): ColumnSource {
  const { name, kind } = frame.header.fields[column];
  const values = exportedValues(frame, column) as unknown[];
  if (kind.name === "json") {
    return { name, data: values.map((text) => text === null ? null : JSON.parse(text as string)) };
  }
  // The library converts values above 2 ** 31 only in an ordinary array, and its dictionaries take
  // -0 for 0.
  const data = values instanceof Uint32Array ? Array.from(values) : values;
  return { name, data, encoding: kind.lane && hasNegativeZero(values) ? "PLAIN" : undefined };
}

function hasNegativeZero(value: unknown): boolean {
  return isList(value) ? (value as unknown[]).some(hasNegativeZero) : Object.is(value, -0);
}

/**
 * A table or a query's result as a Snappy-compressed Parquet file, with the schema in its metadata.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { fromParquet, toParquet } from "@colonnade/table/parquet";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = await toParquet(Table.from([{ n: 7 }, { n: 8 }]).query().where("n", 8));
 * assertEquals([...await fromParquet(bytes)], [{ n: 8 }]);
 * ```
 */
// deno-lint-ignore require-await
export async function toParquet<R extends object, Out extends object>(
  source: Table<R, never> | Query<R, Out>,
): Promise<Uint8Array<ArrayBuffer>> {
  const frame = frameOf(source);
  const { fields } = frame.header;
  return guarded("Parquet", () =>
    new Uint8Array(parquetWriteBuffer({
      columnData: fields.map((_, column) => sourceOf(frame, column)),
      schema: [{ name: "root", num_children: fields.length }, ...fields.flatMap(elementsOf)],
      kvMetadata: [{ key: SCHEMA_KEY, value: schemaToText(fields) }],
      rowGroupSize: ROW_GROUP_ROWS,
    })));
}
