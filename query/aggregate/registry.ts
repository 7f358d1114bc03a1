import type { Header } from "../../columns/schema/header.ts";
import { checkSupported } from "../../columns/schema/supports.ts";
import { expectQuery } from "../../internal/errors.ts";
import type { Aggregate, Input, Total } from "./aggregate.ts";
import { sumOfBigIntegers } from "./big_sum.ts";
import { COUNT } from "./count.ts";
import { countDistinct } from "./count_distinct.ts";
import { extremeOfScalars } from "./extreme_scalars.ts";
import { extremeOfNumbers } from "./extremes.ts";
import { sumOfNumbers } from "./sum.ts";

function sum(input: Input, operation: "sum" | "avg"): Total {
  const { field } = input;
  checkSupported(field.isSingle && field.kind.sum, field, operation);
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

/** Every operation that takes a column. */
const OPERATIONS: ReadonlyMap<unknown, (input: Input) => Aggregate> = new Map(
  Object.entries({ ...TOTALS, countDistinct }),
);

export function inputOf(header: Header, name: string): Input {
  const column = header.position(name);
  return { field: header.fields[column], column };
}

/** The aggregate that a user asked for under the name `result`. */
export function aggregateOf(header: Header, given: unknown, result: string): Aggregate {
  if (given === "count") return COUNT;
  const [operation, name] = Array.isArray(given) ? given : [];
  const make = OPERATIONS.get(operation);
  expectQuery(make, `"count" or [${[...OPERATIONS.keys()].join("|")}, column]`, given, result);
  return make(inputOf(header, name));
}
