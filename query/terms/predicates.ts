import type { Kind } from "../../columns/kinds/kind.ts";
import { STRING_STORAGE } from "../../columns/storage/layout.ts";
import { expectQuery, unexpected } from "../../internal/errors.ts";
import { prefixTest, rangeTest, type Test } from "../../internal/spans.ts";

/** A function that the engine recognises, and answers without calling it on each row. */
type Predicate = (value: unknown) => boolean;

type RangeBound = number | string | bigint | Date;

/** The same predicate as a test on the scalars of a kind, if there is a faster one than calling. */
type TestMaker = (kind: Kind) => Test | undefined;

const TEST_FOR = Symbol();

function recognisable(predicate: Predicate, makeTest: TestMaker): Predicate {
  const testFor: TestMaker = (kind) => {
    const { fromScalar } = kind;
    return makeTest(kind) ??
      { has: fromScalar ? (scalar) => predicate(fromScalar(scalar)) : predicate };
  };
  (predicate as Predicate & { [TEST_FOR]: TestMaker })[TEST_FOR] = testFor;
  return predicate;
}

/** For a built-in predicate, the test on the scalars of a single-value column. */
export function testOf(predicate: unknown, kind: Kind): Test | undefined {
  return (predicate as { [TEST_FOR]?: TestMaker })[TEST_FOR]?.(kind);
}

function checkBound(bound: unknown): RangeBound {
  if (bound instanceof Date) return new Date(bound);
  const type = typeof bound;
  if (type === "number" || type === "string" || type === "bigint") return bound as RangeBound;
  unexpected("INVALID_QUERY", "inRange to get two numbers, strings, bigints or dates", bound);
}

/**
 * A predicate for `min <= value < max`, false on null.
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
  return recognisable(
    (value) => value !== null && from <= (value as RangeBound) && (value as RangeBound) < until,
    (kind) => {
      const low = kind.toBound?.(from);
      const high = kind.toBound?.(until);
      return low === undefined || high === undefined ? undefined : rangeTest(low, high);
    },
  );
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
    (kind) => kind.storage === STRING_STORAGE && !kind.fromScalar ? prefixTest(prefix) : undefined,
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
  expectQuery(pattern instanceof RegExp, "a RegExp", pattern);
  const own = new RegExp(pattern);
  return recognisable((value) => {
    own.lastIndex = 0;
    return value !== null && value !== undefined && own.test(`${value}`);
  }, () => undefined);
}
