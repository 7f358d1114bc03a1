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
  readonly code: ErrorCode;
  /** The column concerned, if there is one. */
  readonly column?: string;
  /** The row concerned, if there is one. */
  readonly row?: number;

  /** Prefixes `problem` with the column and row. */
  constructor(code: ErrorCode, problem: string, details: ErrorDetails = {}) {
    super(placeOf(details) + problem, "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.column = details.column;
    this.row = details.row;
  }
}

function placeOf({ column, row }: ErrorDetails): string {
  const parts = [];
  if (column !== undefined) parts.push(`column ${JSON.stringify(column)}`);
  if (row !== undefined) parts.push(`row ${row}`);
  return parts.length > 0 ? `${parts.join(", ")}: ` : "";
}

/** Throws a {@linkcode TableError}; usable inside an expression. */
export function fail(code: ErrorCode, problem: string, details?: ErrorDetails): never {
  throw new TableError(code, problem, details);
}

/** Throws "expected …, found …". */
export function unexpected(
  code: ErrorCode,
  expected: string,
  found: unknown,
  details?: ErrorDetails,
): never {
  return fail(code, `expected ${expected}, found ${show(found)}`, details);
}

/** Throws "expected …, found …" unless `condition` holds. */
export type Expect = (
  condition: unknown,
  expected: string,
  found: unknown,
  column?: string,
  row?: number,
) => asserts condition;

export function expecting(code: ErrorCode): Expect {
  return (condition, expected, found, column, row) => {
    if (!condition) unexpected(code, expected, found, { column, row });
  };
}

/** Runs `work` and gives our errors the code `code`, except those whose code is in `kept`. */
export function reportingAs<T>(code: ErrorCode, kept: readonly ErrorCode[], work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof TableError) || cause.code === code || kept.includes(cause.code)) {
      throw cause;
    }
    const { column, row, message } = cause;
    return fail(code, message.slice(placeOf(cause).length), { column, row, cause });
  }
}

const SHOWN_CHARACTERS = 60;
const SHOWN_ITEMS = 6;

/** A short rendering of any value, for messages. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === "string") {
    const cut = value.length > SHOWN_CHARACTERS;
    return JSON.stringify(cut ? `${value.slice(0, SHOWN_CHARACTERS)}…` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  if (value instanceof Date) return value.toJSON() ?? "an invalid Date";
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return "an object";
  if (depth > 1) return "[…]";
  const head: unknown[] = Array.prototype.slice.call(value, 0, SHOWN_ITEMS + 1);
  return `[${head.map((item, i) => i < SHOWN_ITEMS ? show(item, depth + 1) : "…").join(", ")}]`;
}
