import { assemble, pick, type Piece } from "../../columns/storage/assemble.ts";
import type { Block } from "../../columns/storage/block.ts";
import { Segment } from "../../columns/storage/segment.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { tuning } from "../../internal/limits.ts";
import { pickInto } from "../../internal/pick.ts";
import { type GroupedBatch, keyStripOf, offsetsAt } from "../batches/batch.ts";

/** Collects the keys of groups from their first rows, as they are stored there. */
export class KeyColumns {
  readonly #columns: readonly number[];
  readonly #slabs: Slab[] = [];
  /** For each stretch of groups in the slab to come, a block for each key. */
  #parts: Block[][] = [];
  #slots: Int32Array = new Int32Array(0);
  #groups = 0;
  #length = 0;

  constructor(columns: readonly number[]) {
    this.#columns = columns;
  }

  add(batch: GroupedBatch, fresh: Uint16Array): void {
    const slots = batch.workspace.grown(this.#slots, batch.capacity);
    pickInto(batch.slots, fresh, slots.subarray(this.#groups));
    this.#slots = slots;
    this.#groups += fresh.length;

    for (let from = 0; from < fresh.length; from += tuning.slabRows) {
      const rows = fresh.subarray(from, from + tuning.slabRows);
      if (this.#length + rows.length > tuning.slabRows) this.#closeSlab();
      const blocks = this.#columns.map((column) => {
        const { block, offsets } = keyStripOf(batch, column);
        // The block of a tuple's elements does not outlast the batch.
        const isWhole = !offsets && !batch.elements && rows.length === block.length;
        return isWhole ? block : pick(block, offsetsAt(offsets, rows));
      });
      this.#parts.push(blocks);
      this.#length += rows.length;
    }
  }

  /** The slots of the groups `[start, end)`. */
  slotsOf(start: number, end: number): Int32Array {
    return this.#slots.subarray(start, end);
  }

  finish(): Slab[] {
    if (this.#length > 0) this.#closeSlab();
    return this.#slabs;
  }

  #closeSlab(): void {
    const parts = this.#parts;
    const length = this.#length;
    const segments = parts[0].map((first, key) => {
      const pieces = parts.map((blocks): Piece => {
        return { source: blocks[key], start: 0, count: blocks[key].length };
      });
      return Segment.of(parts.length === 1 ? first : assemble(first.layout, pieces, length));
    });
    this.#slabs.push({ length, segments });
    this.#parts = [];
    this.#length = 0;
  }
}
