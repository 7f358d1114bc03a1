import type { FullColumnSpec } from "../../columns/schema/spec.ts";

/** One step of a commit. Values are by column, spelled as in a JSON snapshot. */
export type Change =
  | {
    readonly op: "splice";
    readonly start: number;
    readonly deleteCount: number;
    readonly insertCount: number;
    readonly values: Readonly<Record<string, readonly unknown[]>>;
  }
  | {
    readonly op: "update";
    readonly rows: readonly number[];
    readonly values: Readonly<Record<string, readonly unknown[]>>;
  }
  | { readonly op: "delete"; readonly rows: readonly number[] }
  | { readonly op: "clear" }
  | {
    readonly op: "addColumn";
    readonly name: string;
    readonly spec: FullColumnSpec;
    /** Only if a function or `restore` filled the column. */
    readonly values?: Readonly<Record<string, readonly unknown[]>>;
    /** Only from `restore`: its place among the columns. */
    readonly position?: number;
  }
  | { readonly op: "removeColumn"; readonly name: string }
  | { readonly op: "setFlags"; readonly name: string; readonly flags: number }
  | { readonly op: "reindex" };

/** What a write or a transaction did, as data that survives `JSON.stringify`. */
export interface Commit {
  /** The table's revision after it. */
  readonly revision: number;
  /** Its steps, in order. */
  readonly changes: readonly Change[];
  /** Only from a table that stems from a copy of uncommitted writes. `replay` needs it. */
  readonly branch?: number;
}
