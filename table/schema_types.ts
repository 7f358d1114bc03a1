// The types of rows, from the type of a schema.
import type { NumericType } from "../columns/schema/spec.ts";
import type { Writable } from "./types.ts";

/** What a `json` column holds. */
export type JSONValue = string | number | boolean | null | JSONValue[] | {
  [key: string]: JSONValue;
};

/**
 * The value of each column type, for `createTable`. Add a custom type by declaration merging;
 * without that, its values are `unknown`.
 */
export interface ValueTypes extends Record<NumericType | "num", number> {
  /** Any string. */
  str: string;
  /** True or false. */
  bool: boolean;
  /** A moment, to the millisecond. */
  date: Date;
  /** A signed 64-bit integer. */
  i64: bigint;
  /** An unsigned 64-bit integer. */
  u64: bigint;
  /** Any number of bytes. */
  bytes: Uint8Array;
  /** Any JSON value but null, which makes the row null. */
  json: NonNullable<JSONValue>;
  /** A vector of `u8`. */
  u8vec: Uint8Array;
  /** A vector of `i8`. */
  i8vec: Int8Array;
  /** A vector of `u16`. */
  u16vec: Uint16Array;
  /** A vector of `i16`. */
  i16vec: Int16Array;
  /** A vector of `u32`. */
  u32vec: Uint32Array;
  /** A vector of `i32`. */
  i32vec: Int32Array;
  /** A vector of `f32`. */
  f32vec: Float32Array;
  /** A vector of `f64`. */
  f64vec: Float64Array;
}

/** The value of a column with this spec, when it is not null. */
export type ValueOf<Spec> = (
  Spec extends { opts: { values: readonly (infer Allowed)[] } } ? Allowed
    : Spec extends { type: infer Type extends keyof ValueTypes } ? ValueTypes[Type]
    : unknown
) extends infer Value
  ? Spec extends { type: "num" | "str"; cardinality: readonly [number, infer Max] }
    ? [Max] extends [1] ? Value : Value[]
  : Value
  : never;

/** The rows that a table with this schema gives. */
export type RowOf<Schema> = {
  -readonly [K in keyof Schema]:
    | ValueOf<Schema[K]>
    | (Schema[K] extends { default: NonNullable<unknown> } ? never
      : Schema[K] extends { cardinality: readonly [0, number] } ? null
      : never);
};

/** The rows that a table with this schema takes. */
export type InputOf<Schema> =
  & { readonly [K in keyof Schema]?: Writable<ValueOf<Schema[K]>> | null }
  & {
    readonly [
      K in keyof Schema as Schema[K] extends
        { default: NonNullable<unknown> } | { cardinality: readonly [0, number] } ? never
        : K
    ]: Writable<ValueOf<Schema[K]>>;
  };
