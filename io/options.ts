import type { ColumnSchema } from "../columns/schema/spec.ts";
import type { LoadOpts } from "../table/options.ts";

/** The options of every reader. */
export interface ReadOpts extends LoadOpts {
  /** Specs for some columns, in place of those that the file has or suggests. */
  readonly schema?: ColumnSchema;
}

/** The options of readers that take their time. */
export interface ProgressOpts {
  /** Called with the share of the work that is done, rising to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Stops the reading, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}
