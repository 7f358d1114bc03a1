import { isDate, isList } from "./shapes.ts";
import { cutShort } from "./text.ts";

/** The stable reason for a {@linkcode TableError}. */
export type ErrorCode =
  | "INVALID_SCHEMA"
  | "INVALID_VALUE"
  | "UNKNOWN_COLUMN"
  | "INVALID_QUERY"
  | "ROW_OUT_OF_RANGE"
  | "DUPLICATE_KEY"
  | "INVALID_SNAPSHOT"
  | "INVALID_INPUT"
  | "LIMIT_EXCEEDED"
  | "INVALID_STATE";

/** Where an error was found, and what caused it. */
export interface ErrorDetails {
  /** The column's name. */
  column?: string;
  /** The row's position. */
  row?: number;
  /** The error behind this one. */
  cause?: unknown;
}

/**
 * The one error class of this package.
 *
 * @example
 * ```ts
 * import { Table, TableError } from "@colonnade/table";
 * import { assertThrows } from "@std/assert";
 *
 * const table = new Table({ age: { type: "u8" } });
 * assertThrows(() => table.addRow({ age: 300 }), TableError, "300 does not fit u8 (0..255)");
 * ```
 */
export class TableError extends Error {
  /** Always `"TableError"`. */
  override readonly name: string = "TableError";
  /** What kind of problem this is. */
  declare readonly code: ErrorCode;
  /** The column concerned, if there is one. */
  declare readonly column?: string;
  /** The row concerned, if there is one. */
  declare readonly row?: number;

  /** Prefixes `problem` with the column and row. */
  constructor(code: ErrorCode, problem: string, details: ErrorDetails = {}) {
    super(placeOf(details) + problem, details);
    this.code = code;
    this.column = details.column;
    this.row = details.row;
  }
}

function placeOf({ column, row }: ErrorDetails): string {
  const place = [
    column !== undefined && `column ${JSON.stringify(column)}`,
    row !== undefined && `row ${row}`,
  ].filter(Boolean).join(", ");
  return place && `${place}: `;
}

/** Throws a {@linkcode TableError}; usable inside an expression. */
export function fail(
  code: ErrorCode,
  problem: string,
  column?: string,
  row?: number,
  cause?: unknown,
): never {
  throw new TableError(code, problem, { column, row, ...(cause !== undefined && { cause }) });
}

/** Throws "expected …, found …". */
export function unexpected(
  code: ErrorCode,
  expected: string,
  found: unknown,
  column?: string,
  row?: number,
): never {
  fail(code, `expected ${expected}, found ${show(found)}`, column, row);
}

/** Throws "expected …, found …" unless `condition` holds. */
export type Expect = (
  condition: unknown,
  expected: string,
  found: unknown,
  column?: string,
  row?: number,
) => asserts condition;

function expecting(code: ErrorCode): Expect {
  return (condition, expected, found, column, row) => {
    if (!condition) unexpected(code, expected, found, column, row);
  };
}

export const expectSchema: Expect = expecting("INVALID_SCHEMA");
export const expectValue: Expect = expecting("INVALID_VALUE");
export const expectQuery: Expect = expecting("INVALID_QUERY");
export const expectInput: Expect = expecting("INVALID_INPUT");
export const expectSnapshot: Expect = expecting("INVALID_SNAPSHOT");

/** Throws "expected one of …, found …". */
export function notOneOf(
  code: ErrorCode,
  known: Iterable<unknown>,
  found: unknown,
  column?: string,
): never {
  unexpected(code, `one of ${[...known].join(", ")}`, found, column);
}

/** Refuses to go past a limit. */
export function checkLimit(count: number, limit: number, things: string): void {
  if (count > limit) unexpected("LIMIT_EXCEEDED", `at most ${limit} ${things}`, count);
}

/** Runs `work` and gives our errors the code `code`, except those whose code is in `kept`. */
export function reportingAs<T>(code: ErrorCode, work: () => T, ...kept: ErrorCode[]): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof TableError) || [code, ...kept].includes(cause.code)) throw cause;
    fail(code, cause.message.slice(placeOf(cause).length), cause.column, cause.row, cause);
  }
}

const SHOWN_CHARACTERS = 60;
const SHOWN_ITEMS = 6;

/** A short rendering of any value, for messages. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === "string") {
    return JSON.stringify(cutShort(value, SHOWN_CHARACTERS));
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
  if (isDate(value)) return value.toJSON() ?? "an invalid Date";
  if (!isList(value)) return "an object";
  const head = Array.from(
    { length: Math.min(value.length, SHOWN_ITEMS + 1) },
    (_, i) => i < SHOWN_ITEMS && depth < 2 ? show(value[i], depth + 1) : "…",
  );
  return `[${head.join(", ")}]`;
}
