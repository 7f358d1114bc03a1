import type { QueryInfo } from "../query/plan/source.ts";

/** The options of a table. */
export interface TableOpts {
  /** Called after each run of a query. */
  readonly onQuery?: (info: QueryInfo) => void;
  /**
   * Gets the errors that no caller can be given: those of listeners during a rollback or on the
   * expiry timer. Without it, they go to `console.error`.
   */
  readonly onError?: (error: unknown) => void;
  /**
   * Enables `expire` and the `ttl` of `addRow`. `column` is a nullable `date` column with the moment
   * at which each row is due. With `everyMs`, a timer calls `expire` that often.
   */
  readonly expiry?: { readonly column: string; readonly everyMs?: number };
}

/** The options of everything that loads a table. */
export interface LoadOpts extends TableOpts {
  /** The most values (rows × values a row) to accept; `2 ** 28` if left out. */
  readonly maxCells?: number;
}
