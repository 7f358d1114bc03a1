import type { ColumnSchema } from "../columns/schema/spec.ts";
import { expectInput, fail, show } from "../internal/errors.ts";
import { isCount, isRecord } from "../internal/shapes.ts";
import { nearest } from "../internal/text.ts";
import type { RowOf } from "../table/schema_types.ts";
import type { LoadOpts } from "../table/options.ts";
import type { Row } from "../table/types.ts";

/** @internal A row of a file that is read with `schema`: its columns are typed, and there may be others. */
export type ReadRow<Schema> = RowOf<Schema> & Row;

/** Something in a file that was read, though perhaps not as its author meant it. */
export interface ReadWarning {
  /** What was found, and the option that settles it. */
  readonly message: string;
  /** The column concerned, if there is one. */
  readonly column?: string;
}

/** The options of every reader. */
export interface ReadOpts extends LoadOpts {
  /** Specs for some columns, in place of those that the file has or suggests. */
  readonly schema?: ColumnSchema;
  /** The columns to keep, in this order. */
  readonly columns?: readonly string[];
  /** The most rows to read. Types are inferred from those alone. */
  readonly limit?: number;
  /** Gets each warning. Without it, they go to `console.warn`. */
  readonly onWarning?: (warning: ReadWarning) => void;
}

/** The options of readers that take their time. */
export interface ProgressOpts {
  /** Called with the share of the work that is done, rising to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Stops the reading, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

const READ_OPTIONS: readonly (keyof ReadOpts)[] = [
  "schema",
  "columns",
  "limit",
  "onWarning",
  "maxCells",
  "onQuery",
  "onError",
  "expiry",
];

export const PROGRESS_OPTIONS: readonly (keyof ProgressOpts)[] = ["onProgress", "signal"];

/** Refuses an option that is set and not among `known`. */
export function checkOptionNames(opts: object, known: readonly string[]): void {
  expectInput(isRecord(opts as unknown), "an object of options", opts);
  for (const [name, value] of Object.entries(opts)) {
    if (value === undefined || known.includes(name)) continue;
    const hint = known.length > 0 ? `; did you mean ${show(nearest(name, known))}?` : "";
    fail("INVALID_INPUT", `there is no option ${show(name)}${hint}`);
  }
}

/** Checks the options that all readers share, and refuses others that are not among `ownNames`. */
export function checkOptions(
  opts: ReadOpts & ProgressOpts,
  ownNames: readonly string[] = [],
): void {
  checkOptionNames(opts, [...READ_OPTIONS, ...ownNames]);
  const { columns = [], limit = 0, signal } = opts;
  const areNames = Array.isArray(columns) && columns.every((name) => typeof name === "string");
  expectInput(areNames, "opts.columns to be a list of names", columns);
  expectInput(isCount(limit) || limit === Infinity, "opts.limit to be a count", limit);
  for (const name of ["onWarning", "onProgress"] as const) {
    const isValid = opts[name] === undefined || typeof opts[name] === "function";
    expectInput(isValid, `opts.${name} to be a function`, opts[name]);
  }
  const isSignal = signal === undefined || typeof signal?.throwIfAborted === "function";
  expectInput(isSignal, "opts.signal to be an AbortSignal", signal);
}
