import * as arrow from "@uwdata/flechette";
import type { Field } from "../../columns/schema/field.ts";
import { schemaToText } from "../../columns/schema/wire.ts";
import type { Query } from "../../table/query.ts";
import type { Table } from "../../table/table.ts";
import { checkEncodable, exportedValues, frameOf } from "../export.ts";
import { SCHEMA_KEY } from "../foreign.ts";
import { guarded } from "../guard.ts";
import { flatColumn } from "./flat.ts";

const TYPES: Readonly<Record<string, () => arrow.DataType>> = {
  u8: arrow.uint8,
  i8: arrow.int8,
  u16: arrow.uint16,
  i16: arrow.int16,
  u32: arrow.uint32,
  i32: arrow.int32,
  u64: arrow.uint64,
  i64: arrow.int64,
  f32: arrow.float32,
  f64: arrow.float64,
  num: arrow.float64,
  str: arrow.utf8,
  json: arrow.utf8,
  bool: arrow.bool,
  bytes: arrow.binary,
  date: () => arrow.timestamp(arrow.TimeUnit.MILLISECOND, "UTC"),
};

function typeOf(field: Field): arrow.DataType {
  const name = field.kind.name;
  const type = TYPES[name]();
  const { shape, width } = field.layout;
  if (shape === "vector") return arrow.fixedSizeList(arrow.field("item", type), width);
  if (shape === "tuple") return arrow.list(arrow.field("item", type));
  return name === "str" && field.dictionary ? arrow.dictionary(type) : type;
}

/**
 * A table or a query's result in the Arrow IPC file format, with the schema in its metadata.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { fromArrow, toArrow } from "@colonnade/table/arrow";
 * import { assertEquals } from "@std/assert";
 *
 * const table = Table.from([{ n: 7 }, { n: 8 }]);
 * assertEquals([...fromArrow(toArrow(table.query().where("n", 8)))], [{ n: 8 }]);
 * ```
 */
export function toArrow<R extends object, Out extends object>(
  source: Table<R, never> | Query<R, Out>,
): Uint8Array {
  const frame = frameOf(source);
  const { fields } = frame.header;
  return guarded("Arrow", () => {
    const columns = fields.map((field, column) => {
      checkEncodable(field.name, field.name);
      const type = typeOf(field);
      return flatColumn(frame, column, type) ??
        arrow.columnFromArray(Array.from(exportedValues(frame, column)), type, { useBigInt: true });
    });
    const described = fields.map((field, column) => {
      const extension = new Map([["ARROW:extension:name", "arrow.json"]]);
      const metadata = field.kind.name === "json" ? extension : undefined;
      return arrow.field(field.name, columns[column].type, field.isNullable, metadata);
    });
    const schema = {
      version: arrow.Version.V5,
      endianness: arrow.Endianness.Little,
      fields: described,
      metadata: new Map([[SCHEMA_KEY, schemaToText(fields)]]),
    };
    return arrow.tableToIPC(new arrow.Table(schema, columns), { format: "file" })!;
  });
}
