// How a method of expressions is defined.
import type { Encoding } from "../../columns/encodings/encoding.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { Strip } from "../batches/batch.ts";

/** What an expression gives. Bytes, JSON and custom types are "other". */
export type ValueType = "number" | "boolean" | "text" | "date" | "tuple" | "vector" | "other";

/**
 * The values of an expression in the selected rows of one slab; read-only. Null rows hold arbitrary
 * values, which a function must get through without throwing.
 */
export interface Input {
  /** Describes the strip, which has codes if this has a dictionary. */
  readonly field: Field;
  /** Given if the user wrote a value, not an expression. */
  readonly constant?: NonNullable<Cell>;
  /** Numbers, milliseconds, or zeros and ones: one a row. */
  doubles(): Float64Array;
  /** Text, never codes: one string a row. */
  text(): Encoding;
  /** Exact values of any type, never codes. */
  cells(): Cell[];
  /** The rows as they are stored. */
  strip(): Strip;
}

/**
 * Works out `out.length` rows from the subject and then the arguments. It returns text, and writes
 * any other result to `out`. A row in which an input is null becomes null, whatever is given for it.
 */
export type Evaluate = (
  inputs: readonly Input[],
  out: Float64Array,
  workspace: Workspace,
) => Encoding | void;

/** One use of a method. */
export interface Call {
  readonly subject: Field;
  /** What the user gave after the arguments that the method `takes`; unchecked. */
  readonly settings: readonly unknown[];
  /** Throws `INVALID_QUERY`, naming the column and the method, unless `condition` holds. */
  expect(condition: unknown, expected: string, found: unknown): void;
}

/**
 * A method. On text with a dictionary, and with only values for arguments, it is run on the entries
 * in place of the rows, and text that it gives has a dictionary too.
 */
export interface Method {
  /** The arguments that may be expressions. "element" is the type of the subject's elements. */
  readonly takes?: readonly (ValueType | "element")[];
  /** Whether the last of those may be given any number of times. */
  readonly isVariadic?: boolean;
  /** The most settings: plain values that follow the arguments. */
  readonly settings?: number;
  readonly gives: "number" | "boolean" | "text" | "date";
  /** Checks the settings, when the expression is built. */
  prepare(call: Call): Evaluate;
}

/** The methods of one type, by name. */
export type Methods = Readonly<Record<string, Method>>;
