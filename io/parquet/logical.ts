// What a column's annotations say, whether they are logical types or the older converted ones.
import type { SchemaElement } from "hyparquet";
import { viewOf } from "../../columns/vectors/text.ts";
import { integerOfBytes } from "../integers.ts";
import { bytesAt, type Stored } from "./decode/values.ts";

/** 1970-01-01 as a Julian day, in which timestamps of 96 bits count. */
export const JULIAN_EPOCH = 2_440_588;

const TICKS: Readonly<Record<string, number>> = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

export function isDecimal({ converted_type, logical_type }: SchemaElement): boolean {
  return converted_type === "DECIMAL" || logical_type?.type === "DECIMAL";
}

export function scaleOf({ scale, logical_type }: SchemaElement): number {
  return scale ?? (logical_type?.type === "DECIMAL" ? logical_type.scale : 0) ?? 0;
}

/** The digits of decimal `i`. */
export function unscaledAt({ type }: SchemaElement, stored: Stored, i: number): bigint {
  const bytes = bytesAt(stored, i);
  if (type === "INT32") return BigInt(viewOf(bytes).getInt32(0, true));
  return type === "INT64" ? viewOf(bytes).getBigInt64(0, true) : integerOfBytes(bytes);
}

/** The double that is nearest to a decimal. */
export function decimalOf(unscaled: bigint, scale: number): number {
  return Number(`${unscaled}e${-scale}`);
}

/** Undefined unless the column is a timestamp of 64 bits. */
export function ticksPerMillisecond(element: SchemaElement): number | undefined {
  const { converted_type: converted, logical_type: logical } = element;
  if (converted?.startsWith("TIMESTAMP_")) return TICKS[converted.slice("TIMESTAMP_".length)];
  return logical?.type === "TIMESTAMP" ? TICKS[logical.unit] : undefined;
}
