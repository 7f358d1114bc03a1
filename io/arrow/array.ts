import type { Batch, Column } from "@uwdata/flechette";

/** One column of one batch. */
export type ArrowArray = Batch<unknown> & {
  /** The entries of a dictionary. */
  readonly cache?: ArrayLike<unknown>;
  readonly dictionary?: Column<unknown>;
  /** The bytes of a row of views. */
  view?(row: number): Uint8Array;
  setDictionary?(entries: Column<unknown>): void;
};
