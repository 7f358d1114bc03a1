// The types of expressions. Each method says through `this` which expressions have it, so there is
// one interface, an untyped column has every method, and an error names only two short types.
import type { NumberArray } from "../internal/lanes.ts";
import type { ColumnID, StandIn, Writable } from "./types.ts";

declare const valueType: unique symbol;

/** @internal A `V` that may be missing. */
export type Maybe<V> = V | null | undefined;

/** @internal What arithmetic takes. */
export type Numeric = number | bigint | null | undefined;

/** @internal What has an order. */
export type Ordered = number | bigint | string | boolean | Date | Uint8Array | null | undefined;

/** @internal Null if a `V` may be missing. What is untyped stays so. */
export type NullOf<V> = 0 extends 1 & V ? V : V extends null | undefined ? null : never;

/** @internal Every type whose values can be compared with a `V`. */
export type Like<V> = 0 extends 1 & V ? V
  : V extends number | bigint ? number | bigint
  : V extends string ? string
  : V extends boolean ? boolean
  : NonNullable<V>;

/** @internal A value to compare a `V` with. Null is left out, as `isNull` is the test for it. */
export type Literal<V> = Writable<NonNullable<V>> | StandIn<V>;

/** @internal The type of a column that holds the constant `V`. Text keeps its few values. */
export type Widened<V> = V extends number ? number
  : V extends bigint ? bigint
  : V extends boolean ? boolean
  : V;

/** 64-bit integers stay so beside the number `N` only if it is a whole constant. */
type BesideBigInt<N extends number> = number extends N ? number | bigint
  : `${N}` extends `${bigint}` ? bigint
  : number;

/** @internal The type of a choice among `V`. */
export type Chosen<V> = 0 extends 1 & V ? V
  : [Extract<V, number>] extends [never] ? Widened<V>
  : (bigint extends V ? BesideBigInt<Extract<V, number>> : number) | NullOf<V>;

/** @internal A method that compares with another expression, or with a value. */
export type Comparison<Subject> = <A extends Subject, B extends Maybe<Like<A>> = never>(
  this: Expression<A>,
  other: Expression<B> | NoInfer<Subject extends Ordered ? Like<A> | StandIn<A> : Literal<A>>,
) => Expression<boolean | NullOf<A | B>>;

/** @internal A method of an expression of `Subject` that takes values only. */
export type Unary<Subject, Result, Args extends unknown[] = []> = <A extends Maybe<Subject>>(
  this: Expression<A>,
  ...args: Args
) => Expression<Result | NullOf<A>>;

/** @internal A method of an expression of `Subject` that takes another, or a value. */
export type Binary<Subject, Result, Value = Subject> = <
  A extends Maybe<Subject>,
  B extends Maybe<Subject> = never,
>(this: Expression<A>, other: Expression<B> | Value) => Expression<Result | NullOf<A | B>>;

/**
 * A value of type `V` for each row, as a recipe that the table works out. Null in gives null out,
 * unless a method says otherwise. A time zone is an IANA name, and UTC if left out.
 *
 * @example
 * ```ts
 * import { type Expression, Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const hours = (minutes: Expression<number>) => minutes.div(60).round(1);
 * const flights = Table.from([{ delay: 90 }]).query();
 * assertEquals(flights.derive((c) => ({ late: hours(c.delay) })).first()?.late, 1.5);
 * ```
 */
export interface Expression<V = unknown> {
  /** @internal Keeps anything but an expression from passing for one. */
  readonly [valueType]: V;

  /** Whether the two are equal. */
  readonly eq: Comparison<unknown>;
  /** Whether the two differ. */
  readonly ne: Comparison<unknown>;
  /** Whether this is above the other. */
  readonly gt: Comparison<Ordered>;
  /** Whether this is at or above the other. */
  readonly gte: Comparison<Ordered>;
  /** Whether this is below the other. */
  readonly lt: Comparison<Ordered>;
  /** Whether this is at or below the other. */
  readonly lte: Comparison<Ordered>;
  /** Whether this equals any of the values. */
  in<A>(
    this: Expression<A>,
    values: NoInfer<readonly Literal<A>[] | ReadonlySet<Literal<A>>>,
  ): Expression<boolean | NullOf<A>>;
  /** Whether this is null. Never null itself. */
  isNull(): Expression<boolean>;
  /** This, or the fallback where this is null. */
  orElse<A, B extends Maybe<Like<A>>>(
    this: Expression<A>,
    fallback: Expression<B> | B,
  ): Expression<Chosen<NonNullable<A> | B>>;

  /** The sum. Like all arithmetic, it is worked out in `f64`. */
  readonly add: Binary<number | bigint, number>;
  /** The difference. */
  readonly sub: Binary<number | bigint, number>;
  /** The product. */
  readonly mul: Binary<number | bigint, number>;
  /** The quotient. */
  readonly div: Binary<number | bigint, number>;
  /** The remainder, with the sign of this, as `%` gives it. */
  readonly mod: Binary<number | bigint, number>;
  /** This to the power of the other. */
  readonly pow: Binary<number | bigint, number>;
  /** The negation. */
  readonly neg: Unary<number | bigint, number>;
  /** The absolute value. */
  readonly abs: Unary<number | bigint, number>;
  /** The square root. */
  readonly sqrt: Unary<number | bigint, number>;
  /** The natural logarithm. */
  readonly log: Unary<number | bigint, number>;
  /** Rounded down. */
  readonly floor: Unary<number | bigint, number>;
  /** Rounded up. */
  readonly ceil: Unary<number | bigint, number>;
  /** Rounded to so many digits after the point; 0 if left out. */
  readonly round: Unary<number | bigint, number, [digits?: number]>;
  /** The start of the bin of that width in which this falls. */
  readonly bin: Binary<number | bigint, number>;

  /** Whether both hold. False if either is, even beside a null. */
  readonly and: Binary<boolean, boolean>;
  /** Whether either holds. True if either is, even beside a null. */
  readonly or: Binary<boolean, boolean>;
  /** The opposite. */
  readonly not: Unary<boolean, boolean>;
  /** `yes` where this is true, and `no` where it is false or null. */
  ifElse<
    const Yes,
    const No extends [Yes] extends [null] ? unknown : Maybe<Like<Yes>>,
  >(
    this: Expression<Maybe<boolean>>,
    yes: Expression<Yes> | Yes,
    no: Expression<No> | No,
  ): Expression<Chosen<Yes | No>>;

  /** The text in lower case. */
  readonly lower: Unary<string, string>;
  /** The text in upper case. */
  readonly upper: Unary<string, string>;
  /** The text without white space at its ends. */
  readonly trim: Unary<string, string>;
  /** The number of UTF-16 code units in a text, or of elements in a tuple. */
  readonly length: Unary<string | string[] | number[], number>;
  /** Part of the text, as `String.prototype.slice` gives it. */
  readonly slice: Unary<string, string, [start?: number, end?: number]>;
  /** The text, followed by the others. */
  concat<A extends Maybe<string>, Others extends (Expression<Maybe<string>> | string)[]>(
    this: Expression<A>,
    ...others: Others
  ): Expression<string | NullOf<A | ValueIn<Others[number]>>>;
  /** Whether the text has the other in it. */
  readonly contains: Binary<string, boolean>;
  /** Whether the text starts with the other. */
  readonly startsWith: Binary<string, boolean>;
  /** Whether the text ends with the other. */
  readonly endsWith: Binary<string, boolean>;

  /** The year. */
  readonly year: Unary<Date, number, [timeZone?: string]>;
  /** The month, from 1. */
  readonly month: Unary<Date, number, [timeZone?: string]>;
  /** The day of the month, from 1. */
  readonly day: Unary<Date, number, [timeZone?: string]>;
  /** The hour, from 0 to 23. */
  readonly hour: Unary<Date, number, [timeZone?: string]>;
  /** The minute of the hour. */
  readonly minute: Unary<Date, number, [timeZone?: string]>;
  /** The day of the week, from 1 for Monday to 7. */
  readonly weekday: Unary<Date, number, [timeZone?: string]>;
  /** The start of the unit of time in which the date falls. */
  readonly trunc: Unary<Date, Date, [
    unit: "second" | "minute" | "hour" | "day" | "week" | "month" | "quarter" | "year",
    timeZone?: string,
  ]>;

  /** Whether the tuple holds this element. */
  has<A extends Maybe<string[] | number[]>, B extends Maybe<Like<NonNullable<A>[number]>> = never>(
    this: Expression<A>,
    element: Expression<B> | NoInfer<Literal<NonNullable<A>[number]>>,
  ): Expression<boolean | NullOf<A | B>>;

  /** The dot product with a vector of the same length. */
  readonly dot: Binary<NumberArray, number, ArrayLike<number>>;
  /** The Euclidean distance to a vector of the same length. */
  readonly distance: Binary<NumberArray, number, ArrayLike<number>>;
  /** The cosine similarity with a vector of the same length. */
  readonly cosine: Binary<NumberArray, number, ArrayLike<number>>;
}

/**
 * What a builder is given: an expression for each column of `R`.
 *
 * @example
 * ```ts
 * import { createTable, type Expressions } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const isLoss = (c: Expressions<{ cost: number; price: number }>) => c.cost.gt(c.price);
 * const sales = createTable({ cost: { type: "f64" }, price: { type: "f64" } });
 * sales.addRows([{ cost: 3, price: 2 }, { cost: 3, price: 5 }]);
 * assertEquals(sales.query().where(isLoss).count(), 1);
 * ```
 */
export type Expressions<R> =
  & { readonly [K in ColumnID<R>]: Expression<R[K]> }
  // Makes an error list the columns, instead of the schema that `R` came from.
  & unknown;

/** @internal What an expression or a constant gives for each row. */
export type ValueIn<E> = E extends Expression<infer V> ? V : Widened<E>;

/** @internal Builds the condition of `where` or `whereNot`. */
export type Test<R> = (columns: Expressions<R>) => Expression<Maybe<boolean>>;

/** @internal New columns by name. A plain boolean is left out, to catch `c.a > c.b`. */
export type Derivations = Readonly<Record<string, Expression | number | bigint | string | Date>>;

/** What an expression may give for a column of `V`. Arithmetic has only doubles for a bigint. */
type Storable<V> = V extends number | bigint ? Numeric : Maybe<V>;

/** @internal New values for the columns `Names` of `R`. */
export type Updates<R, Names extends string> = {
  readonly [K in Names]: K extends keyof R ? Expression<Storable<R[K]>> | Writable<R[K]> | null
    : never;
};
