/** Stores each distinct value once, and a code for each row. */
export const FLAG_DICT = 1;
/** Indexes the rows of each value, for equality terms. */
export const FLAG_BITMAP = 2;
/** Drops repeats inside one tuple, keeping the first. */
export const FLAG_UNIQUE = 4;
/** Run-length codes the column in JSON snapshots. */
export const FLAG_RLE = 8;
/** Indexes the rows in value order, for ranges, prefixes and `sortBy`. */
export const FLAG_SORTED = 0x100;
/** Refuses a second row with the same non-null value, and enables `findBy` and `upsert`. */
export const FLAG_KEY = 0x200;

/** The name of each flag, as a JSON snapshot may spell it. */
export const FLAGS_BY_NAME: ReadonlyMap<string, number> = new Map([
  ["dict", FLAG_DICT],
  ["bitmap", FLAG_BITMAP],
  ["unique", FLAG_UNIQUE],
  ["rle", FLAG_RLE],
  ["sorted", FLAG_SORTED],
  ["key", FLAG_KEY],
]);

/** The least and the most values in one row of a column. */
export type Cardinality = readonly [min: number, max: number];

/** Exactly one value a row; the default. */
export const REQUIRED: readonly [1, 1] = /* @__PURE__ */ Object.freeze([1, 1] as const);
/** One value or null. */
export const OPTIONAL: readonly [0, 1] = /* @__PURE__ */ Object.freeze([0, 1] as const);
/** A tuple of at least one value. */
export const ONE_PLUS: readonly [1, 4294967295] = /* @__PURE__ */ Object.freeze(
  [1, 4294967295] as const,
);
/** A tuple of any length, or null. */
export const ZERO_PLUS: readonly [0, 4294967295] = /* @__PURE__ */ Object.freeze(
  [0, 4294967295] as const,
);

/** The types that are stored in a typed array. */
export type NumericType = "u8" | "i8" | "u16" | "i16" | "u32" | "i32" | "f32" | "f64";

/** A fixed number of numbers a row, read as a typed array. */
export type VectorType = `${NumericType}vec`;

/** A built-in type, or the name of one made with `registerColumnType`. */
export type ColumnType =
  | NumericType
  | VectorType
  | "num"
  | "str"
  | "bool"
  | "date"
  | "i64"
  | "u64"
  | "bytes"
  | "json"
  | (string & Record<never, never>);

/** A column's options. Other keys are kept for custom types, and must be JSON. */
export interface ColumnOptions {
  /** Decimals to which JSON snapshots round a float or float vector column. */
  readonly prec?: number;
  /** The only strings that a `str` column accepts. */
  readonly values?: readonly string[];
  /** An option of a custom type. */
  readonly [option: string]: unknown;
}

/** The definition of one column. */
export interface ColumnSpec {
  /** What the column holds. */
  readonly type: ColumnType;
  /** How many values a row has; `REQUIRED` if left out. */
  readonly cardinality?: Cardinality | readonly number[];
  /** `FLAG_*` constants, joined with `|`. */
  readonly flags?: number;
  /** What a missing or null value becomes. */
  readonly default?: unknown;
  /** Options of the type. */
  readonly opts?: ColumnOptions;
}

/** A spec for each column of the row type `R`. */
export type ColumnSchema<R = Record<string, unknown>> = { readonly [K in keyof R]: ColumnSpec };

/** A spec as a table reports it. */
export interface FullColumnSpec extends ColumnSpec {
  /** How many values a row has. */
  readonly cardinality: Cardinality;
  /** `FLAG_*` constants, joined with `|`. */
  readonly flags: number;
}
