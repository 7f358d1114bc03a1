import { assemble, pick, type Piece } from "../../columns/storage/assemble.ts";
import type { Block } from "../../columns/storage/block.ts";
import { Segment } from "../../columns/storage/segment.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { concat } from "../../internal/lanes.ts";
import { tuning } from "../../internal/limits.ts";
import { type GroupedBatch, keyStripOf, offsetsAt, slotsAt } from "../batches/batch.ts";

/** The keys of consecutive groups, and the slot of each. */
export interface KeySlab extends Slab {
  readonly slots: Int32Array;
}

interface Part {
  readonly blocks: readonly Block[];
  readonly slots: Int32Array;
}

/** Collects the keys of groups from their first rows, as they are stored there. */
export class KeyColumns {
  readonly #columns: readonly number[];
  readonly #slabs: KeySlab[] = [];
  #parts: Part[] = [];
  #length = 0;

  constructor(columns: readonly number[]) {
    this.#columns = columns;
  }

  add(batch: GroupedBatch, fresh: Uint16Array): void {
    for (let from = 0; from < fresh.length; from += tuning.slabRows) {
      const rows = fresh.subarray(from, from + tuning.slabRows);
      if (this.#length + rows.length > tuning.slabRows) this.#closeSlab();
      const blocks = this.#columns.map((column) => {
        const { block, offsets } = keyStripOf(batch, column);
        const isWhole = !offsets && rows.length === block.length;
        return isWhole ? block : pick(block, offsetsAt(offsets, rows));
      });
      this.#parts.push({ blocks, slots: slotsAt(batch.slots, rows) });
      this.#length += rows.length;
    }
  }

  finish(): KeySlab[] {
    if (this.#length > 0) this.#closeSlab();
    return this.#slabs;
  }

  #closeSlab(): void {
    const parts = this.#parts;
    const length = this.#length;
    const segments = parts[0].blocks.map((first, key) => {
      const pieces = parts.map(({ blocks }): Piece => {
        return { source: blocks[key], start: 0, count: blocks[key].length };
      });
      return Segment.of(parts.length === 1 ? first : assemble(first.layout, pieces, length));
    });
    const slots = concat(Int32Array, parts.map((part) => part.slots)) as Int32Array;
    this.#slabs.push({ length, segments, slots });
    this.#parts = [];
    this.#length = 0;
  }
}
