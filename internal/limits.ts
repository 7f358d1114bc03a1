import { checkLimit, expectInput } from "./errors.ts";

/** The most rows in a slab. Scratch memory and 16-bit row offsets are sized for it. */
export const MAX_SLAB_ROWS = 16_384;

/** The most rows in a table: positions must fit a `Uint32Array`. */
export const MAX_ROWS = 2 ** 32 - 1;

/** The most bytes in a text vector: positions must fit a signed 32-bit integer. */
export const MAX_TEXT_BYTES = 2 ** 31 - 1;

/** What a `Map` can hold on V8. */
export const MAX_MAP_SIZE = 2 ** 24;

/** The most distinct keys: positions in their hash table must be 32-bit integers. */
export const MAX_GROUPS = 2 ** 28;

/** The columns that a pivot may make, and their cells, most of which may be empty. */
export const MAX_PIVOT_COLUMNS = 10_000;
export const MAX_PIVOT_CELLS = 2 ** 26;

/** How deep sub-queries may nest, and so may filters. */
export const MAX_QUERY_DEPTH = 64;

/** Sub-queries in one query. Shared ones count each time, so 64 levels could mean 2 ** 64. */
export const MAX_SUB_QUERIES = 2 ** 16;

const DEFAULT_MAX_CELLS = 2 ** 28;

/** Settings that change speed but never a result. Tests vary them to reach every path. */
export const tuning = {
  slabRows: MAX_SLAB_ROWS,
  /** Whether to use WebAssembly where the host allows it. */
  simd: true,
  /** Whether to use `new Function` where the host allows it. */
  generateCode: true,
  /** Scans of a freshly edited segment before it is worth indexing again. */
  scansBeforeIndexing: 64,
  /** Scans or reads of a segment with a few edits before they are copied into a block of its own. */
  scansBeforeSettling: 512,
  /** Unused dictionary entries that are not worth a sweep. */
  dictionarySlack: 1024,
};

/** The cells that a loader may still allocate. */
export interface CellBudget {
  readonly limit: number;
  /** Call before allocating `cells` values. */
  spend(cells: number): void;
}

export function cellBudget(limit: number = DEFAULT_MAX_CELLS): CellBudget {
  expectInput(typeof limit === "number" && limit >= 0, "maxCells of 0 or more", limit);
  let spent = 0;
  return {
    limit,
    spend(cells) {
      spent += cells;
      checkLimit(spent, limit, "cells (see maxCells)");
    },
  };
}

/** From this many bytes on, a call into the host copies faster than a loop over words. */
export const LONG_COPY = 96;
