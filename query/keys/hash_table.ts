import { checkLimit } from "../../internal/errors.ts";
import { MAX_GROUPS, MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { Batch } from "../batches/batch.ts";
import { type Numbered, type Numbering } from "./numbering.ts";

/** Entries beyond this many no longer fit the cache. */
const CACHED_ENTRIES = 2 ** 16;
/** Rows whose entries are fetched together. */
const STRETCH = 512;
/** How far ahead of the keys that it has a table may grow. */
const MAX_LEAP = 16;

/**
 * Numbers keys 0, 1, 2… in order of first appearance, by open addressing. A subclass hashes its
 * sort of key, keeps a copy of each, and probes.
 */
export abstract class HashTable implements Numbering {
  readonly limit: number;
  capacity = 0;
  protected size = 0;
  /** Pairs of a hash and one more than a slot, which is 0 where there is none. Half full at most. */
  protected entries: Int32Array = new Int32Array(0);
  /** A hash's top bits are the position of its entry, so growing walks both tables in order. */
  protected shift = 32;
  // For the rows of the current batch.
  protected readonly hashes: Int32Array;
  protected readonly slots: Int32Array;
  protected readonly fresh: Uint16Array;
  protected found = 0;
  protected readonly workspace: Workspace;
  /** Keeps the fetching of entries from being optimised away. */
  fetched = 0;

  constructor(workspace: Workspace, limit: number) {
    this.workspace = workspace;
    this.limit = Math.min(limit, 2 * MAX_GROUPS);
    this.hashes = workspace.take(Int32Array, MAX_SLAB_ROWS);
    this.slots = workspace.take(Int32Array, MAX_SLAB_ROWS);
    this.fresh = workspace.take(Uint16Array, MAX_SLAB_ROWS);
  }

  /** Fills `hashes`, and makes room for the keys. Gives the function that probes for some rows. */
  protected abstract prepare(batch: Batch): (from: number, to: number) => void;

  number(batch: Batch): Numbered {
    const { length } = batch;
    this.reserve(length);
    this.found = 0;
    const probe = this.prepare(batch);
    for (let from = 0; from < length; from += STRETCH) {
      const to = Math.min(from + STRETCH, length);
      if (this.size > CACHED_ENTRIES / 4) this.#fetch(from, to);
      probe(from, to);
    }
    return this.numbered(length);
  }

  protected numbered(length: number): Numbered {
    return { slots: this.slots.subarray(0, length), fresh: this.fresh.subarray(0, this.found) };
  }

  /** Loads that depend on nothing wait for memory side by side, which probes cannot. */
  #fetch(from: number, to: number): void {
    const { entries, hashes, shift } = this;
    let fetched = 0;
    for (let i = from; i < to; i++) fetched |= entries[hashes[i] >>> shift << 1];
    this.fetched = fetched;
  }

  /** Raises `capacity` so that it holds `rows` more keys. True if that was needed. */
  protected raiseCapacity(rows: number): boolean {
    const needed = Math.min(this.size + rows, this.limit);
    checkLimit(needed, MAX_GROUPS, "groups");
    if (needed <= this.capacity) return false;
    // While nearly every row brings a new key, small steps would only copy the table more often.
    const leap = this.found > rows * 0.9 ? MAX_LEAP : 2;
    const wanted = Math.max(needed, Math.min(this.size * leap, this.limit, MAX_GROUPS), 2);
    this.capacity = 2 ** Math.ceil(Math.log2(wanted));
    return true;
  }

  protected reserve(rows: number): void {
    if (!this.raiseCapacity(rows)) return;
    const old = this.entries;
    const entries = this.workspace.zeros(Int32Array, 4 * this.capacity);
    const shift = Math.clz32(this.capacity);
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

  /** Gives the key of a row the next slot, in the free entry at `at`. */
  protected insert(row: number, at: number): number {
    this.entries[at] = this.hashes[row];
    this.entries[at + 1] = this.size + 1;
    return this.nextSlot(row);
  }

  protected nextSlot(row: number): number {
    this.fresh[this.found++] = row;
    return this.size++;
  }
}
