import type { Header } from "../../columns/schema/header.ts";
import { checkSupported } from "../../columns/schema/supports.ts";
import { expectQuery } from "../../internal/errors.ts";
import type { Aggregate, Input, Total } from "./aggregate.ts";
import { sumOfBigIntegers } from "./big_sum.ts";
import { COUNT, countValues } from "./count.ts";
import { countDistinct } from "./count_distinct.ts";
import { valueAtEnd } from "./ends.ts";
import { extremeOfScalars } from "./extreme_scalars.ts";
import { extremeOfNumbers } from "./extremes.ts";
import { correlation, spread } from "./moments.ts";
import { quantile } from "./quantile.ts";
import { sumOfNumbers } from "./sum.ts";

/** Refuses a column that holds no numbers. */
function numeric(input: Input, operation: string): Input {
  const { field } = input;
  checkSupported(field.isSingle && field.kind.sum, field, operation);
  return input;
}

function sum(input: Input, operation: "sum" | "avg"): Total {
  const { field } = numeric(input, operation);
  const sumOf = field.kind.sum === "bigint" ? sumOfBigIntegers : sumOfNumbers;
  return sumOf(input, operation === "avg");
}

function extreme(input: Input, operation: "min" | "max"): Total {
  const { field } = input;
  checkSupported(field.isSingle && field.kind.toBound, field, operation);
  const extremeOf = field.kind.lane || field.kind.integers ? extremeOfNumbers : extremeOfScalars;
  return extremeOf(input, operation === "min" ? 1 : -1);
}

/** The operations that a query has methods for. */
export const TOTALS = {
  sum: (input: Input): Total => sum(input, "sum"),
  avg: (input: Input): Total => sum(input, "avg"),
  min: (input: Input): Total => extreme(input, "min"),
  max: (input: Input): Total => extreme(input, "max"),
};

/** `argument` is what follows the column. */
type Operation = (input: Input, argument: unknown, header: Header) => Aggregate;

/** Every operation that takes a column. */
const OPERATIONS: ReadonlyMap<unknown, Operation> = new Map(Object.entries<Operation>({
  ...TOTALS,
  countDistinct,
  count: countValues,
  first: (input) => valueAtEnd(input, "first"),
  last: (input) => valueAtEnd(input, "last"),
  median: (input) => quantile(numeric(input, "median"), 0.5),
  quantile(input, fraction) {
    const isFraction = typeof fraction === "number" && fraction >= 0 && fraction <= 1;
    expectQuery(isFraction, "a quantile from 0 to 1", fraction, input.field.name);
    return quantile(numeric(input, "quantile"), fraction);
  },
  stddev: (input) => spread(numeric(input, "stddev"), "stddev"),
  variance: (input) => spread(numeric(input, "variance"), "variance"),
  corr(input, other, header) {
    expectQuery(typeof other === "string", "a second column for corr", other, input.field.name);
    return correlation(numeric(input, "corr"), numeric(inputOf(header, other), "corr"));
  },
}));

export function inputOf(header: Header, name: string): Input {
  const column = header.position(name);
  return { field: header.fields[column], column };
}

/** The aggregate that a user asked for under the name `result`. */
export function aggregateOf(header: Header, given: unknown, result: string): Aggregate {
  if (given === "count") return COUNT;
  const [operation, name, argument] = Array.isArray(given) ? given : [];
  const make = OPERATIONS.get(operation);
  const expected = `"count" or [${[...OPERATIONS.keys()].join("|")}, column]`;
  expectQuery(make && name !== undefined, expected, given, result);
  return make(inputOf(header, name), argument, header);
}
