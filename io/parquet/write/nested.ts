// Tuples and vectors, which the library writes from their values.
import { getSchemaPath } from "hyparquet/src/schema.js";
import type { ByteWriter } from "hyparquet-writer";
import { writeColumn } from "hyparquet-writer/src/column.js";
import { encodeNestedValues } from "hyparquet-writer/src/dremel.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import type { Field } from "../../../columns/schema/field.ts";
import { isList } from "../../../internal/shapes.ts";
import { LEAVES, type SchemaElement } from "../types.ts";
import type { ColumnChunk } from "./footer.ts";

const PAGE_BYTES = 2 ** 20;

/** The column's part of the file's schema. */
export function elementsOf(field: Field): SchemaElement[] {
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

function hasNegativeZero(value: unknown): boolean {
  return isList(value) ? (value as unknown[]).some(hasNegativeZero) : Object.is(value, -0);
}

export function writeNested(writer: ByteWriter, field: Field, values: unknown[]): ColumnChunk {
  const elements = elementsOf(field);
  const schemaPath = [{ name: "root", num_children: 1 }, ...elements];
  const path = getSchemaPath(schemaPath, elements.map(({ name }) => name));
  return writeColumn({
    writer,
    pageData: encodeNestedValues(path as Parameters<typeof encodeNestedValues>[0], values),
    column: {
      columnName: field.name,
      element: elements.at(-1)!,
      schemaPath,
      codec: "SNAPPY",
      compressors: { SNAPPY: snappyCompress },
      stats: true,
      pageSize: PAGE_BYTES,
      columnIndex: false,
      offsetIndex: false,
      // The library's dictionaries take -0 for 0.
      encoding: field.kind.lane && hasNegativeZero(values) ? "PLAIN" : undefined,
    },
  }).chunk;
}
