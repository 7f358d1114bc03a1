// What the verbs take, and the rows that they give.
import type { Like, NullOf, ValueIn } from "./expression_types.ts";
import type { Aggregates, ColumnID, ColumnWith, GroupRow, Row, Sum } from "./types.ts";

/** @internal `R` with the columns of `Added`, which replace its own. What is untyped stays so. */
export type Extended<R, Added> = string extends keyof R ? R & object
  : string extends keyof Added ? Row
  : { [K in keyof R | keyof Added]: K extends keyof Added ? Added[K] : R[K & keyof R] };

/** @internal A row after `derive`. */
export type DerivedRow<R, D> = Extended<R, { [K in keyof D]: ValueIn<D[K]> }>;

/** @internal What `query.aggregate` gives. There may be no rows, so only counts and sums are sure. */
export type Totals<R, A> = string extends keyof A ? Row : {
  -readonly [Name in keyof A]:
    | GroupRow<R, never, A>[Name]
    | (A[Name] extends "count" | readonly ["count" | "countDistinct" | "sum", string] ? never
      : null);
};

/** @internal A row of the table that `describe` gives. */
export type Description = {
  column: string;
  type: string;
  nulls: number;
  distinct: number;
  min: string | null;
  max: string | null;
  mean: number | null;
};

/**
 * What `window` is to work out for each row, by the name of its column in the result.
 *
 * @example
 * ```ts
 * import { Table, type Windows } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const running = { total: ["cumsum", "n"] } as const satisfies Windows<{ n: number }>;
 * const table = Table.from([{ n: 1 }, { n: 2 }]).query().groupBy().window(running);
 * assertEquals(table.getRow(1), { n: 2, total: 3 });
 * ```
 */
export type Windows<R = Row> = Readonly<
  Record<
    string,
    | "rowNumber"
    | "rank"
    | readonly [operation: "lag" | "lead", name: ColumnID<R>, rows?: number]
    | readonly [operation: "cumsum", name: ColumnWith<R, number | bigint>]
    | readonly [
      operation: "rollingSum" | "rollingAvg",
      name: ColumnWith<R, number | bigint>,
      rows: number,
    ]
  >
>;

/** @internal A row of the table that `window` gives. */
export type WindowRow<R, Out, W> = Extended<
  Out,
  {
    [Name in keyof W]: W[Name] extends
      readonly [infer Operation, infer K extends keyof R, ...unknown[]]
      ? Operation extends "lag" | "lead" ? R[K] | null
      : Operation extends "rollingAvg" ? number | NullOf<R[K]>
      : Sum<R[K]>
      : number;
  }
>;

/** @internal A row of the table that `pivot` gives. Only the data can name its other columns. */
export type PivotRow<R, Key extends keyof R> = GroupRow<R, Key, Record<never, never>> & Row;

/** @internal One operation of `aggregate`. */
export type Operation<R> = Aggregates<R>[string];

/** @internal Which rows a join keeps. */
export type JoinKind = "inner" | "left" | "right" | "full" | "semi" | "anti";

/** @internal The columns of `Right` that a key of type `V` can match. */
export type Partner<Right, V> = ColumnWith<Right, Like<V>>;

/** @internal The names that `Left` and `Right` share, with types that can match. */
export type SharedKey<Left, Right> = string extends keyof Left ? ColumnID<Right>
  : { [K in ColumnID<Left>]: K extends Partner<Right, Left[K]> ? K : never }[ColumnID<Left>];

/** @internal The three forms of `on`. */
export type JoinKeys<Left, Right> =
  & (
    | SharedKey<Left, Right>
    | readonly SharedKey<Left, Right>[]
    | { readonly [K in keyof Left]?: Partner<Right, Left[K]> }
  )
  // For short errors, as in `ColumnWith`.
  & unknown;

/** @internal Refuses a wrong left name in `on`, which a right one beside it would let through. */
export type KnownKeys<Left, On> = On extends string | readonly string[] ? unknown
  : { readonly on: { readonly [K in Exclude<keyof On, keyof Left>]: never } };

/**
 * How `join` pairs rows, and names the columns of its result.
 *
 * @example
 * ```ts
 * import { type JoinOpts, Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const byCode: JoinOpts = { on: { origin: "code" }, how: "left" };
 * const airports = Table.from([{ code: "SFO", state: "CA" }]);
 * const joined = Table.from([{ origin: "OSL" }]).query().join(airports, byCode);
 * assertEquals(joined.getRow(0), { origin: "OSL", state: null });
 * ```
 */
export interface JoinOpts<
  On = JoinKeys<Row, Row>,
  How extends JoinKind = JoinKind,
  Suffix extends string = string,
> {
  /** The key: a name that both sides have, several, or `{ leftName: rightName }`. */
  readonly on: On;
  /** Which rows to keep; `"inner"` if left out. `"semi"` and `"anti"` add no columns. */
  readonly how?: How;
  /** What is added to a right name that the left has too; `"_right"` if left out. */
  readonly suffix?: Suffix;
  /** A result with more cells than this is refused before it is built. */
  readonly maxCells?: number;
}

/** Any form of `on`, as `{ leftName: rightName }`. */
type Pairs<On> = [On] extends [string] ? { [K in On]: K }
  : [On] extends [readonly (infer Name extends string)[]] ? { [K in Name]: K }
  : On;

/** A key after right rows without a partner have put theirs into it. Numbers keep the left type. */
type MergedKey<Ours, Theirs> = Ours | Extract<Theirs, string> | NullOf<Theirs>;

/** A right row without a partner has its own key, and null in the other left columns. */
type LeftColumns<Left, Right, Keys, How> = {
  [K in keyof Left]: How extends "right" | "full"
    ? K extends keyof Keys ? MergedKey<Left[K], Right[Keys[K] & keyof Right]> : Left[K] | null
    : Left[K];
};

type RightColumns<Left, Shown, Keys, How, Suffix extends string> = {
  [
    K in Exclude<ColumnID<Shown>, Keys[keyof Keys]> as K extends keyof Left ? `${K}${Suffix}` : K
  ]: Shown[K] | (How extends "left" | "full" ? null : never);
};

/** @internal A row of the table that `join` gives. `Shown` is what is selected of `Right`. */
export type JoinedRow<Left, Right, Shown, On, How, Suffix extends string> = How extends
  "semi" | "anti" ? Left & object
  : string extends keyof Left | keyof Shown ? Row
  : Extended<
    LeftColumns<Left, Right, Pairs<On>, How>,
    RightColumns<Left, Shown, Pairs<On>, How, Suffix>
  >;
