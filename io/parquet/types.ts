import type { SchemaTree } from "hyparquet";
import type { ParquetWriteOptions } from "hyparquet-writer";
import { WHOLE_DECIMAL } from "../foreign.ts";
import { isDecimal, scaleOf } from "./logical.ts";

export type SchemaElement = NonNullable<ParquetWriteOptions["schema"]>[number];

type Leaf = Omit<SchemaElement, "name">;

const integer = (sign: "INT" | "UINT", bitWidth: 8 | 16 | 32 | 64): Leaf => ({
  type: bitWidth === 64 ? "INT64" : "INT32",
  converted_type: `${sign}_${bitWidth}`,
});

/** The Parquet type for each of ours. */
export const LEAVES: Readonly<Record<string, Leaf>> = {
  u8: integer("UINT", 8),
  i8: integer("INT", 8),
  u16: integer("UINT", 16),
  i16: integer("INT", 16),
  u32: integer("UINT", 32),
  i32: integer("INT", 32),
  u64: integer("UINT", 64),
  i64: integer("INT", 64),
  f32: { type: "FLOAT" },
  f64: { type: "DOUBLE" },
  num: { type: "DOUBLE" },
  bool: { type: "BOOLEAN" },
  str: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  json: { type: "BYTE_ARRAY", converted_type: "JSON" },
  bytes: { type: "BYTE_ARRAY" },
  date: {
    type: "INT64",
    converted_type: "TIMESTAMP_MILLIS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" },
  },
};

/** Our type for a logical, converted or physical type, whichever is found first. */
const OURS: ReadonlyMap<string | undefined, string> = new Map(Object.entries({
  STRING: "str",
  UTF8: "str",
  UUID: "str",
  ENUM: "str",
  JSON: "json",
  DATE: "date",
  TIMESTAMP: "date",
  TIMESTAMP_MILLIS: "date",
  TIMESTAMP_MICROS: "date",
  INT96: "date",
  DECIMAL: "f64",
  FLOAT16: "f32",
  FLOAT: "f32",
  DOUBLE: "f64",
  BOOLEAN: "bool",
  INT32: "i32",
  INT64: "i64",
  BYTE_ARRAY: "bytes",
  FIXED_LEN_BYTE_ARRAY: "bytes",
}));

/** Our type for a column, unless it is nested. */
export function typeOf({ element, children }: SchemaTree): string | undefined {
  const { type, converted_type: converted, logical_type: logical, repetition_type } = element;
  const isNested = children.length > 0 || repetition_type === "REPEATED" ||
    converted === "INTERVAL";
  if (isNested || logical?.type === "GEOMETRY" || logical?.type === "GEOGRAPHY") return undefined;
  if (isDecimal(element) && scaleOf(element) === 0) return WHOLE_DECIMAL;
  if (logical?.type === "INTEGER") return `${logical.isSigned ? "i" : "u"}${logical.bitWidth}`;
  const [, unsigned, bits] = /^(U?)INT_(\d+)$/.exec(converted ?? "") ?? [];
  if (bits) return `${unsigned ? "u" : "i"}${bits}`;
  return OURS.get(logical?.type) ?? OURS.get(converted) ?? OURS.get(type);
}
