// The types that follow from a row type.
import type { NumberArray } from "../internal/lanes.ts";

/** A row of a table whose columns the compiler has not been told. */
// deno-lint-ignore no-explicit-any
export type Row = Record<string, any>;

/** A row with its position in the table. */
export type RowWithMeta<R = Row> = R & { __row: number };

/** The name of a column. */
export type ColumnID<R = Row> = keyof R & string;

/** The names of the columns whose values, apart from null, are of type `V`. */
export type ColumnWith<R, V> =
  & { [K in ColumnID<R>]: NonNullable<R[K]> extends V ? K : never }[ColumnID<R>]
  // Makes an error list the names, instead of the schema that `R` came from.
  & unknown;

/** What may be written where a `V` is read: any list for a vector, a read-only one for a tuple. */
export type Writable<V> = V extends NumberArray ? ArrayLike<number>
  : V extends (infer Element)[] ? readonly Element[]
  : V;

/** What `addRow` takes when only the row type is known: anything may have a default. */
export type RowInput<R> = { readonly [K in keyof R]?: Writable<R[K]> | null };

/** What terms compare in a column of `V`: the elements of a tuple, else the whole value. */
export type Operand<V> = V extends (infer Element)[] ? Element : Writable<V>;

/** The other forms that a `V` may take in an operand, a bound or a key, but not when written. */
export type StandIn<V> = V extends number ? bigint
  : V extends bigint ? number
  : V extends Date ? string
  : V extends readonly number[] ? readonly (number | bigint)[]
  : never;

/** The operators of a filter on a column of `V`. All that are given must hold. */
export interface Condition<V> {
  /** Equal to this; for a tuple, holding it. */
  readonly eq?: Operand<V> | StandIn<Operand<V>> | null;
  /** The complement of `eq`, null rows included. */
  readonly ne?: Operand<V> | StandIn<Operand<V>> | null;
  /** Above this. */
  readonly gt?: Writable<Exclude<V, unknown[] | null | undefined>> | StandIn<Exclude<V, unknown[]>>;
  /** At or above this. */
  readonly gte?: Condition<V>["gt"];
  /** Below this. */
  readonly lt?: Condition<V>["gt"];
  /** At or below this. */
  readonly lte?: Condition<V>["gt"];
  /** Equal to any of these; for a tuple, holding any. */
  readonly in?:
    | readonly (Operand<V> | StandIn<Operand<V>> | null)[]
    | ReadonlySet<Operand<V> | StandIn<Operand<V>> | null>;
  /** The complement of `in`, null rows included. */
  readonly notIn?: Condition<V>["in"];
  /** For a tuple, holding all of these. */
  readonly all?: Condition<V>["in"];
  /** A string with this prefix; for a tuple, holding one. */
  readonly startsWith?: string extends Operand<V> ? string
    : Operand<NonNullable<V>> extends string ? string
    : never;
  /** A string with this suffix; for a tuple, holding one. */
  readonly endsWith?: Condition<V>["startsWith"];
  /** A string with this in it; for a tuple, holding one. */
  readonly contains?: Condition<V>["startsWith"];
  /** Makes the text operators beside it compare in lower case. */
  readonly ignoreCase?: [Condition<V>["startsWith"]] extends [undefined] ? never : boolean;
}

/** The keys that join filters. A column of the same name wins. */
export interface Junctions<R> {
  /** Any of these holds. An empty list selects nothing. */
  readonly $or?: "$or" extends keyof R ? unknown : readonly Filter<R>[];
  /** All of these hold. The list must not be empty. */
  readonly $and?: "$and" extends keyof R ? unknown : readonly Filter<R>[];
  /** The complement of this, null rows included. */
  readonly $not?: "$not" extends keyof R ? unknown : Filter<R>;
}

/**
 * Conditions by column, all of which must hold. A bare value means `eq`. `$or`, `$and` and `$not`
 * nest filters, unless a column has that name.
 */
export type Filter<R = Row> =
  & { readonly [K in keyof R]?: Operand<R[K]> | StandIn<Operand<R[K]>> | null | Condition<R[K]> }
  & Junctions<R>;

/** New values by column, or functions from the old value to the new. */
export type Patch<R = Row> = {
  readonly [K in keyof R]?: 0 extends 1 & R[K]
    ? ((old: R[K]) => unknown) | NonNullable<unknown> | null
    : Writable<R[K]> | null | ((old: R[K]) => Writable<R[K]> | null);
};

/** How `sortBy` orders one column. */
export interface SortOrder {
  /** Whether the greatest value comes first. */
  readonly descending?: boolean;
  /** Where the null rows go, whatever the direction. */
  readonly nulls?: "first" | "last";
  /** Orders text as this language does, instead of by UTF-16 code unit. */
  readonly locale?: string | Intl.Collator;
}

/**
 * One argument of `sortBy`. A comparator of a column's values is also given its nulls, so declare
 * its parameters as `V | null` where the column is optional.
 */
export type SortCriterion<R = Row> =
  | ColumnID<R>
  | "__row"
  | readonly [
    ColumnID<R> | "__row",
    boolean | ((a: Row[string] | null, b: Row[string] | null) => number),
  ]
  | ((a: RowWithMeta<R>, b: RowWithMeta<R>) => number)
  | readonly [ColumnID<R> | "__row", SortOrder];

/** The sum of a column of `V`. */
export type Sum<V> = 0 extends 1 & V ? V : NonNullable<V> extends bigint ? bigint : number;

/** All values of a column of `V`: a typed array where the column's type has one. Vectors are flat. */
export type ColumnValues<V> = 0 extends 1 & V ? V
  : [V] extends [number] ? NumberArray | number[]
  : [V] extends [bigint] ? BigInt64Array | BigUint64Array | bigint[]
  : [V] extends [Uint8Array] ? V | V[]
  : [V] extends [NumberArray] ? V
  : V[];

/** What to work out for each group, by the name of its column in the result. */
export type Aggregates<R = Row> = Readonly<
  Record<
    string,
    | "count"
    | readonly ["sum" | "avg", ColumnWith<R, number | bigint>]
    | readonly [
      "min" | "max",
      ColumnWith<R, number | bigint | string | boolean | Date | Uint8Array>,
    ]
    | readonly ["countDistinct", ColumnID<R>]
    | readonly ["count" | "first" | "last", ColumnID<R>]
    | readonly ["median" | "stddev" | "variance", ColumnWith<R, number | bigint>]
    | readonly ["quantile", ColumnWith<R, number | bigint>, number]
    | readonly ["corr", ColumnWith<R, number | bigint>, ColumnWith<R, number | bigint>]
  >
>;

/** What a row of a column of `V` is counted under: each element of a tuple, else its value. */
export type GroupKey<V> = V extends (infer Element)[] ? Element : V;

/** A row of the table that `aggregate` gives. */
export type GroupRow<R, Key extends keyof R, A> =
  & { [K in Key]: GroupKey<R[K]> }
  & {
    -readonly [Name in keyof A]: A[Name] extends
      readonly [infer Operation, infer K extends keyof R, ...unknown[]]
      ? Operation extends "sum" ? Sum<R[K]>
      : Operation extends "avg" | "median" | "quantile" ? number | Extract<R[K], null>
      : Operation extends "stddev" | "variance" | "corr" ? number | null
      : Operation extends "count" | "countDistinct" ? number
      : R[K]
      : number;
  };

/** One page of a query's rows. */
export interface QueryResult<R = Row> {
  /** The rows of the page. */
  results: RowWithMeta<R>[];
  /** The number of matches before paging. */
  total: number;
  /** The matches before the page. */
  offset: number;
  /** The most rows in a page; `Infinity` if unset. */
  limit: number;
}
