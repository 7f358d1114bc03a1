import { inferSpec } from "../../columns/ingest/infer.ts";
import type { ColumnSpec } from "../../columns/schema/spec.ts";
import { withoutRounding } from "../integers.ts";

/** The bounds between the integers that `i64`, `u64`, both or neither can hold. */
const INTEGER_BOUNDS = [-(2n ** 63n), 0n, 2n ** 63n, 2n ** 64n];

/** Values of one class have the same say in a column's type. */
function classOf(value: unknown): string {
  if (typeof value === "bigint") return `${INTEGER_BOUNDS.findIndex((bound) => value < bound)}`;
  if (typeof value === "number") {
    if (!Number.isSafeInteger(value)) return "float";
    return value < 0 ? "negative" : "natural";
  }
  if (!Array.isArray(value)) return value === null ? "null" : typeof value;
  const type = typeof value[0];
  const isTuple = type !== "object" && value.every((element) => typeof element === type);
  return isTuple ? `list of ${type}` : "object";
}

/** A long integer that no 64-bit column can take keeps its digits as text. */
function withOneSortOfInteger(values: unknown[]): unknown[] {
  return withoutRounding(values) ??
    values.map((value) => typeof value === "bigint" ? `${value}` : value);
}

/** One value of each class in a column, from which its type follows as it would from all. */
export class Witnesses {
  readonly #byClass = new Map<string, unknown>();

  add(value: unknown): void {
    this.#byClass.set(classOf(value), value);
  }

  addAll(other: Witnesses): void {
    for (const value of other.#byClass.values()) this.add(value);
  }

  /** The same for many numbers. Null rows may hold 0, which fits wherever a number does. */
  addNumbers(numbers: Float64Array): void {
    if (this.#byClass.has("float")) return;
    let least = 0;
    for (let i = 0; i < numbers.length; i++) {
      if (!Number.isSafeInteger(numbers[i])) return this.add(numbers[i]);
      if (numbers[i] < least) least = numbers[i];
    }
    this.add(least);
  }

  /** It never has `FLAG_DICT`, which depends on all the values. */
  spec(): ColumnSpec {
    return { ...inferSpec(withOneSortOfInteger([...this.#byClass.values()])), flags: 0 };
  }
}
