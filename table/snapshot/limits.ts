// What snapshots and commits can hold. Past these sizes an engine would throw a RangeError, or die.
import { checkLimit, fail } from "../../internal/errors.ts";

/** Just under the longest array that V8 makes. */
const MAX_LIST_LENGTH = 134_000_000;

/** Two gigabytes of lists, and more than the longest JSON text on V8 has room for. */
const MAX_JSON_VALUES = 2 ** 28;

/** Call before making one array of JSON data. */
export function checkListLength(length: number): void {
  checkLimit(length, MAX_LIST_LENGTH, "values in one list of a JSON snapshot or a commit");
}

/** Call before making the arrays of one snapshot, or of one change. */
export function checkValueCount(count: number): void {
  checkLimit(count, MAX_JSON_VALUES, "values in a JSON snapshot or a commit");
}

/** An ordinary array. Spreading would grow it in steps, the last of which V8 may not survive. */
export function plainList(numbers: ArrayLike<number>): number[] {
  checkListLength(numbers.length);
  const list = new Array<number>(numbers.length);
  for (let i = 0; i < list.length; i++) list[i] = numbers[i];
  return list;
}

/** Runs `work`, which calls no user's code, and names the limit if the engine refuses it a buffer. */
export function withinEngineLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const problem = "expected a snapshot within the engine's largest buffer and string, " +
      `found a larger one (${cause.message})`;
    fail("LIMIT_EXCEEDED", problem, undefined, undefined, cause);
  }
}
