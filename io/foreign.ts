// What the readers of Arrow and Parquet have in common.
import type { Field } from "../columns/schema/field.ts";
import { inferSpec, repeatsOften } from "../columns/ingest/infer.ts";
import { type ColumnSpec, FLAG_DICT, OPTIONAL, REQUIRED } from "../columns/schema/spec.ts";
import { isDate, isList } from "../internal/shapes.ts";
import { type Chunk, type TableBuilder, valuesOf } from "./builder.ts";
import { guarded } from "./guard.ts";
import { withoutRounding } from "./integers.ts";

/** The metadata entry with our schema: a JSON list of `[name, spec]`. */
export const SCHEMA_KEY = "colonnade.schema";

export function schemaFromText(text: string | undefined): Map<string, unknown> {
  return guarded(`the metadata ${SCHEMA_KEY}`, () => new Map(JSON.parse(text ?? "[]")));
}

/** The millisecond in which a timestamp lies. */
export function dateOfTicks(ticks: bigint, perSecond: bigint): Date {
  const scaled = ticks * 1000n;
  return new Date(Number(scaled / perSecond) - Number(scaled % perSecond < 0n));
}

/** One column of a file. */
export interface ForeignColumn {
  readonly name: string;
  readonly chunks: readonly Chunk[];
  /** Our type for the file's, unless it is nested or has no match. */
  readonly type: string | undefined;
  /** For a vector. */
  readonly width?: number;
  readonly hasNulls: boolean;
}

const isPlainScalar = (value: unknown) => typeof value === "string" || typeof value === "number";

/** A nested value as JSON data, as far as that loses nothing. */
export function plain(value: unknown): unknown {
  if (typeof value === "bigint") {
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  }
  if (typeof value !== "object" || value === null) return value ?? null;
  if (isDate(value)) return value.toJSON();
  if (Array.isArray(value) && value.every(isPlainScalar)) return value;
  if (isList(value)) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
}

/** `value` with each part that is no list or object replaced. It is copied only if one changes. */
function mapLeaves(value: unknown, replace: (leaf: unknown) => unknown): unknown {
  if (typeof value !== "object" || value === null) return replace(value);
  const parts = Object.values(value);
  const mapped = parts.map((part) => mapLeaves(part, replace));
  if (mapped.every((part, i) => part === parts[i])) return value;
  if (Array.isArray(value)) return mapped;
  return Object.fromEntries(Object.keys(value).map((key, i) => [key, mapped[i]]));
}

/** JSON has no NaN or infinities, so a `json` column has them as text, as snapshots do. */
export function withFiniteNumbers(value: unknown): unknown {
  return mapLeaves(
    value,
    (leaf) => typeof leaf === "number" && !Number.isFinite(leaf) ? `${leaf}` : leaf,
  );
}

/** Our own `json` columns hold only doubles, however many digits they are written with. */
function withDoubles(value: unknown): unknown {
  return mapLeaves(value, (leaf) => typeof leaf === "bigint" ? Number(leaf) : leaf);
}

/** The type of a decimal without a fraction, whose values come as numbers or bigints. */
export const WHOLE_DECIMAL = "whole decimal";

/** Numbers if all are safe, else 64-bit integers if all fit, else text. */
function withoutRoundingAll(column: ForeignColumn): ForeignColumn {
  const narrow = (value: unknown) =>
    Number.isSafeInteger(Number(value)) && value !== null ? Number(value) : value ?? null;
  const found = column.chunks.flatMap((chunk) => Array.from(valuesOf(chunk), narrow));
  const values = withoutRounding(found) ?? found.map((value) => value === null ? null : `${value}`);
  let end = 0;
  const chunks = column.chunks.map((chunk) => values.slice(end, end += valuesOf(chunk).length));
  return { ...column, chunks, type: inferSpec(values).type };
}

export function addForeign(
  builder: TableBuilder,
  given: ForeignColumn,
  specified: Field | undefined,
): void {
  const column = given.type === WHOLE_DECIMAL ? withoutRoundingAll(given) : given;
  const { name, type, width, hasNulls } = column;
  const isAsItIs = (type !== undefined && type !== "json") ||
    (specified?.isSingle && specified.kind.toBound);
  const mapAll = (chunks: readonly Chunk[], convert: (value: unknown) => unknown) =>
    chunks.map((chunk) => Array.from(valuesOf(chunk), convert));
  const isOurJSON = type === "json" && builder.saved.has(name);
  const chunks = isAsItIs ? column.chunks : mapAll(column.chunks, isOurJSON ? withDoubles : plain);
  const inferred = (): ColumnSpec => {
    if (type === undefined) return inferSpec((chunks as unknown[][]).flat());
    const repeats = type === "str" &&
      chunks.some((chunk) => "codes" in chunk || repeatsOften(chunk));
    const cardinality = width ? [width, width] : hasNulls ? OPTIONAL : REQUIRED;
    return { type, cardinality, flags: repeats ? FLAG_DICT : 0 };
  };
  const field = specified ?? builder.define(name, inferred());
  builder.add(field, field.kind.name === "json" ? mapAll(chunks, withFiniteNumbers) : chunks);
}
