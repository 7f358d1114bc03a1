import type { NumberArrayType } from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { FLAG_BITMAP, FLAG_KEY, FLAG_RLE, FLAG_SORTED } from "../schema/spec.ts";
import type { Storage } from "../storage/layout.ts";

/** What any type with an order supports. */
export const ORDERED_FLAGS = FLAG_BITMAP | FLAG_RLE | FLAG_SORTED | FLAG_KEY;

/**
 * A built-in type: how one of its values becomes a scalar and back. Searching, indexing and
 * compressing work on scalars, so a kind has nothing to do with them.
 */
export interface Kind {
  readonly name: string;
  /** What fits, for messages, where the name does not say it all. */
  readonly hint?: string;
  readonly storage: Storage;
  /** The flags that a single-value column may have. */
  readonly flags: number;
  /** Whether `value` has the right JavaScript type, whether or not it fits. */
  accepts(value: unknown): boolean;
  /** The scalar for `value`, or undefined if it does not fit. */
  toScalar(value: unknown): Scalar | undefined;
  /** The inverse of `toScalar`; left out if a scalar is its own value. */
  fromScalar?(scalar: Scalar): unknown;
  /** The value that an operand of another JavaScript type is exactly equal to, if there is one. */
  fromStandIn?(operand: unknown): unknown;
  /**
   * A value or stand-in as the end of a range, never rounded, so it may lie between two scalars.
   * Undefined for a wrong type. Left out if there is no order.
   */
  toBound?(value: unknown): Scalar | undefined;
  /** The same for all scalars whose values are equal; left out if only one is. */
  canonical?(scalar: Scalar): Scalar;
  /** A scalar in a snapshot or commit; left out if that is its value. */
  toJSON?(scalar: Scalar): unknown;
  /** The value that `json` stands for; undefined if that is `json` itself, or nothing. */
  fromJSON?(json: unknown): unknown;
  /** The type of a sum; left out if values do not add up. */
  readonly sum?: "number" | "bigint";
  /** The typed array that stores the values, if they are plain numbers. */
  readonly lane?: NumberArrayType;
  /** What `toArray` fills for a column without nulls; left out for an ordinary array. */
  readonly array?: NumberArrayType | BigInt64ArrayConstructor | BigUint64ArrayConstructor;
  /** Given if the scalars are exactly the integers in this range. */
  readonly integers?: readonly [min: number, max: number];
  /** For other sorts of numbers: a range in which every integer is a scalar, and a number. */
  readonly someIntegers?: readonly [min: number, max: number];
  /** Whether a cardinality above 1 makes a tuple. */
  readonly hasTuples?: boolean;
}

/** The scalar that equals a value or stand-in, or undefined if there can be none. */
export function seekScalar(kind: Kind, operand: unknown): Scalar | undefined {
  return kind.toScalar(kind.fromStandIn?.(operand) ?? operand);
}
