import { checkLimit } from "../../internal/errors.ts";
import type { Hashing } from "../../internal/kernels/vectors/kernels.ts";
import { MAX_GROUPS, MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { Batch } from "../batches/batch.ts";
import type { Numbered, Numbering } from "./numbering.ts";

/** How far ahead of the keys that it has a table may grow. */
const MAX_LEAP = 16;

/** The growing of a hash table. A subclass hashes its sort of key, keeps each, and probes. */
export abstract class HashTable implements Numbering, Hashing {
  readonly limit: number;
  capacity = 0;
  size = 0;
  entries: Int32Array = new Int32Array(0);
  shift = 32;
  readonly slots: Int32Array;
  readonly fresh: Uint16Array;
  protected readonly workspace: Workspace;
  /** How many keys there would be, if they were evenly spread and as often new as of late. */
  #estimate = 0;

  constructor(workspace: Workspace, limit: number) {
    this.workspace = workspace;
    this.limit = Math.min(limit, 2 * MAX_GROUPS);
    this.slots = workspace.take(Int32Array, MAX_SLAB_ROWS);
    this.fresh = workspace.take(Uint16Array, MAX_SLAB_ROWS);
  }

  /** Fills `slots` and `fresh`. There is room for all keys to be new. */
  protected abstract look(batch: Batch): void;

  number(batch: Batch): Numbered {
    const { length } = batch;
    const sizeBefore = this.size;
    const needed = Math.min(sizeBefore + length, this.limit);
    if (needed > this.capacity) {
      checkLimit(needed, MAX_GROUPS, "groups");
      this.capacity = this.#capacityFor(needed, this.#estimate + length);
      this.grow();
    }
    this.look(batch);
    const found = this.size - sizeBefore;
    this.#estimate = (sizeBefore + found / 2) / (1 - found / length);
    return { slots: this.slots.subarray(0, length), fresh: this.fresh.subarray(0, found) };
  }

  #capacityFor(needed: number, expected: number): number {
    // Leaps are counted back from the limit, so the tables that were outgrown are small beside it.
    let ceiling = Math.min(this.limit, MAX_GROUPS);
    while (ceiling >= MAX_LEAP * needed) ceiling = Math.ceil(ceiling / MAX_LEAP);
    return Math.min(2 ** Math.ceil(Math.log2(Math.max(needed, expected))), ceiling);
  }

  /** Makes room for `capacity` keys, and at least half as many empty entries. */
  protected grow(): void {
    const bits = Math.ceil(Math.log2(1.5 * this.capacity));
    const old = this.entries;
    const entries = this.workspace.zeros(Int32Array, 2 * 2 ** bits);
    const shift = 32 - bits;
    const last = entries.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let to = old[from] >>> shift << 1;
      while (entries[to + 1] !== 0) to = (to + 2) & last;
      entries[to] = old[from];
      entries[to + 1] = old[from + 1];
    }
    this.entries = entries;
    this.shift = shift;
  }
}
