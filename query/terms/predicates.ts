import { DATE } from "../../columns/kinds/date.ts";
import type { Kind } from "../../columns/kinds/kind.ts";
import { STRING_STORAGE } from "../../columns/storage/text.ts";
import { expectQuery, unexpected } from "../../internal/errors.ts";
import { isDate, isRegExp } from "../../internal/shapes.ts";
import type { Test } from "../../internal/spans.ts";
import { scalarRange } from "./range.ts";
import { textTest } from "./text.ts";

/** A function that the engine recognises, and answers without calling it on each row. */
type Predicate = (value: unknown) => boolean;

type RangeBound = number | string | bigint | Date;

/** The same predicate as a test on the scalars of a kind, if there is a faster one than calling. */
type TestMaker = (kind: Kind) => Test | undefined;

const TEST_FOR = Symbol("testFor");

function recognisable(predicate: Predicate, makeTest: TestMaker): Predicate {
  const testFor: TestMaker = (kind) => {
    const { fromScalar } = kind;
    return makeTest(kind) ??
      { has: fromScalar ? (scalar) => predicate(fromScalar(scalar)) : predicate };
  };
  return Object.assign(predicate, { [TEST_FOR]: testFor });
}

/** For a built-in predicate, the test on the scalars of a single-value column. */
export function testOf(predicate: unknown, kind: Kind): Test | undefined {
  return (predicate as { [TEST_FOR]?: TestMaker })[TEST_FOR]?.(kind);
}

function checkBound(bound: unknown): RangeBound {
  if (isDate(bound)) return new Date(bound);
  const type = typeof bound;
  if (type === "number" || type === "string" || type === "bigint") return bound as RangeBound;
  unexpected("INVALID_QUERY", "inRange to get two numbers, strings, bigints or dates", bound);
}

/**
 * A predicate for `min <= value < max`, false on null. Against a date, a bound may be ISO 8601 text.
 *
 * @example
 * ```ts
 * import { inRange } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([0, 1, 2, null].map(inRange(0, 2)), [true, true, false, false]);
 * ```
 */
export function inRange(
  min: number | string | bigint | Date,
  max: number | string | bigint | Date,
): (value: unknown) => boolean {
  const from = checkBound(min);
  const until = checkBound(max);
  const fromTime = DATE.toBound!(from) ?? from;
  const untilTime = DATE.toBound!(until) ?? until;
  const isWithin = (value: unknown) => {
    if (isDate(value)) return fromTime <= value && value < untilTime;
    return value !== null && from <= (value as RangeBound) && (value as RangeBound) < until;
  };
  return recognisable(isWithin, (kind) => {
    const low = kind.toBound?.(from);
    const high = kind.toBound?.(until);
    if (low === undefined || high === undefined) return undefined;
    return scalarRange(kind, [{ comparison: "gte", bound: low }, {
      comparison: "lt",
      bound: high,
    }]);
  });
}

/**
 * A predicate for the strings that begin with `prefix`, false on anything else.
 *
 * @example
 * ```ts
 * import { startsWith } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["SFO", "LAX", null].map(startsWith("S")), [true, false, false]);
 * ```
 */
export function startsWith(prefix: string): (value: unknown) => boolean {
  expectQuery(typeof prefix === "string", "a string as the prefix", prefix);
  return recognisable(
    (value) => typeof value === "string" && value.startsWith(prefix),
    (kind) =>
      kind.storage === STRING_STORAGE && !kind.fromScalar
        ? textTest({ kind: "startsWith", text: prefix, ignoreCase: false })
        : undefined,
  );
}

/**
 * A predicate for the values whose text matches, false on null. Each is searched from its start,
 * whatever the `g` or `y` state of `pattern`.
 *
 * @example
 * ```ts
 * import { matchRegExp } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["a", "ba", "b"].map(matchRegExp(/a/g)), [true, true, false]);
 * ```
 */
export function matchRegExp(pattern: RegExp): (value: unknown) => boolean {
  expectQuery(isRegExp(pattern), "a RegExp", pattern);
  const own = new RegExp(pattern);
  return recognisable((value) => {
    own.lastIndex = 0;
    return value !== null && value !== undefined && own.test(`${value}`);
  }, () => undefined);
}
