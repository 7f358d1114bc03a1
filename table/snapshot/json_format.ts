import type { Field } from "../../columns/schema/field.ts";
import { FLAG_RLE, type FullColumnSpec } from "../../columns/schema/spec.ts";

/** The format with a list of rows. Format 1 has a list for each column. */
export const ROWS_VERSION = 2;

/** One column of a JSON snapshot. */
export interface SerializedColumn {
  /** Under `FLAG_DICT`, the values by code. */
  dict?: { index: unknown[]; next: number };
  /** The values or codes, run-length coded under `FLAG_RLE`. */
  values: unknown[];
}

/** A JSON snapshot. */
export interface SerializedTable {
  /** Each column's spec. */
  schema: Record<string, FullColumnSpec>;
  /** Each column's values. */
  columns: Record<string, SerializedColumn>;
  /** The number of rows. */
  length: number;
}

/** How a column's `values` are coded. */
export function codecOf(
  { spec, kind, dictionary, isNullable }: Field,
): "none" | "binary" | "simple" {
  if (!(spec.flags & FLAG_RLE)) return "none";
  if (isNullable) return "simple";
  return dictionary || (kind.lane && kind.integers) ? "binary" : "simple";
}
