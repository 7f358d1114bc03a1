import type { Encoding } from "../../../columns/encodings/encoding.ts";
import type { Dictionary } from "../../../columns/storage/dictionary.ts";
import type { Bitfield } from "../../../internal/bitfield.ts";
import type { Scratch } from "../../../internal/scratch.ts";
import type { Page } from "../decode/pages.ts";

/** A block but for its layout, which is known only once all of the column is read. */
export interface Draft {
  readonly length: number;
  readonly data: Encoding;
  readonly nulls: Bitfield | undefined;
}

/** Gathers a flat column, with no JavaScript value for a cell. */
export interface FlatColumn {
  /** One for each slab. */
  readonly drafts: readonly Draft[];
  /** Given if the drafts hold its codes. */
  readonly dictionary?: Dictionary;
  /** Adds a row group. False if a value does not fit, so that the column must be read as values. */
  add(pages: readonly Page[], rows: number, scratch: Scratch): boolean;
}
