import type { Frame } from "../../columns/storage/frame.ts";
import type { Workspace } from "../../internal/workspace.ts";
import { type Batch, batchOf, elementsAt, type GroupedBatch } from "../batches/batch.ts";
import { unnest } from "../batches/unnest.ts";
import type { Scan } from "../plan/scan.ts";
import { numberingOf } from "./choose.ts";
import type { Numbering } from "./numbering.ts";

/** Takes the rows of a batch, with the positions of those that are the first of their group. */
type Consumer = (batch: GroupedBatch, fresh: Uint16Array) => void;

/** Puts rows into groups. A row with a tuple is in the group of each of its distinct elements. */
export class Grouper {
  readonly numbering: Numbering;
  readonly #workspace: Workspace;
  readonly #tuples: readonly number[];
  /** For each slot, one more than the last row that was put there. */
  #lastRows: Uint32Array = new Uint32Array(0);

  constructor(workspace: Workspace, frame: Frame, columns: readonly number[]) {
    this.numbering = numberingOf(workspace, frame, columns);
    this.#workspace = workspace;
    this.#tuples = columns.filter((column) => frame.header.fields[column].isTuple);
  }

  /** Groups all remaining rows of the scan. */
  run(scan: Scan, consume: Consumer): void {
    while (scan.next()) {
      this.#group(batchOf(this.#workspace, scan.slab, scan.start, scan.mask), 0, consume);
    }
  }

  #group(batch: Batch, unnested: number, consume: Consumer): void {
    if (unnested < this.#tuples.length) {
      for (const part of unnest(batch, this.#tuples[unnested])) {
        this.#group(part, unnested + 1, consume);
      }
      return;
    }
    const { slots, fresh } = this.numbering.number(batch);
    const grouped = { ...batch, slots, capacity: this.numbering.capacity };
    consume(unnested > 0 ? this.#withoutRepeats(grouped, fresh) : grouped, fresh);
  }

  /** Drops the rows that a repeated element put into a group again, and moves `fresh` to match. */
  #withoutRepeats(batch: GroupedBatch, fresh: Uint16Array): GroupedBatch {
    const lastRows = this.#workspace.grown(this.#lastRows, batch.capacity);
    this.#lastRows = lastRows;
    const kept = this.#workspace.positions;
    const length = dropRepeats(batch, lastRows, kept);
    if (length === batch.length) return batch;

    for (let i = 0, position = 0; i < fresh.length; i++) {
      while (kept[position] !== fresh[i]) position++;
      fresh[i] = position;
    }
    return {
      ...batch,
      length,
      offsets: batch.offsets!.subarray(0, length),
      slots: batch.slots.subarray(0, length),
      elements: elementsAt(batch, kept.slice(0, length)),
    };
  }
}

/** Closes the gaps in the batch's own arrays, lists the rows that stay, and counts those. */
function dropRepeats(batch: GroupedBatch, lastRows: Uint32Array, kept: Uint16Array): number {
  const { slots, start } = batch;
  const offsets = batch.offsets!;
  let count = 0;
  for (let i = 0; i < slots.length; i++) {
    const slot = slots[i];
    const offset = offsets[i];
    const row = start + offset + 1;
    if (lastRows[slot] === row) continue;
    lastRows[slot] = row;
    slots[count] = slot;
    offsets[count] = offset;
    kept[count++] = i;
  }
  return count;
}
