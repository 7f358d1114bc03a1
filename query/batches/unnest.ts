import { Block } from "../../columns/storage/block.ts";
import type { Layout } from "../../columns/storage/layout.ts";
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { Scratch } from "../../internal/scratch.ts";
import { type Batch, selectRows, stripOf } from "./batch.ts";

/**
 * Batches with a row for each element of a tuple column, and one with a null for each null tuple.
 * Each is valid until the next is asked for.
 */
export function* unnest<B extends Batch>(batch: B, column: number): Generator<B, undefined> {
  const { block, offsets } = stripOf(batch, column);
  const layout: Layout = { storage: block.layout.storage, shape: "single", width: 1 };
  const scratch = new Scratch();
  const cursor = new Cursor(scratch, Math.min(block.data.length + batch.length, MAX_SLAB_ROWS));
  while (cursor.row < batch.length) {
    const length = cursor.advance(block, offsets, batch.length);
    if (length === 0) break;
    const data = block.data.length > 0
      ? block.data.pick(cursor.scalars.subarray(0, length))
      : block.layout.storage.join([new Array(length).fill(block.layout.storage.blank)]);
    const elements = new Block(layout, length, data, cursor.nulls);
    const rows = selectRows(batch, cursor.parents.subarray(0, length));
    const strip = { block: elements, offsets: undefined, length };
    yield { ...rows, elements: new Map(rows.elements).set(column, strip) };
  }
  scratch.release();
}

/** Walks the elements of a strip, as many at a time as its arrays hold. */
class Cursor {
  /** For each element, its row in the strip and its position among the block's scalars. */
  readonly parents: Uint16Array;
  readonly scalars: Uint32Array;
  nulls: Bitfield | undefined;
  row = 0;
  /** How many elements of `row` were taken already. */
  #taken = 0;

  constructor(scratch: Scratch, size: number) {
    this.parents = scratch.take(Uint16Array, size);
    this.scalars = scratch.take(Uint32Array, size);
  }

  /** Returns how many elements it found. */
  advance(block: Block, offsets: Uint16Array | undefined, rows: number): number {
    const { parents, scalars } = this;
    const starts = block.starts!;
    const nulls = block.nulls && createBitfield(parents.length);
    let { row } = this;
    let taken = this.#taken;
    let found = 0;
    while (row < rows && found < parents.length) {
      const offset = offsets ? offsets[row] : row;
      const end = starts[offset + 1];
      let scalar = starts[offset] + taken;
      if (scalar === end && nulls && block.isNull(offset)) {
        setBit(nulls, found);
        parents[found] = row;
        scalars[found++] = 0;
      }
      while (scalar < end && found < parents.length) {
        parents[found] = row;
        scalars[found++] = scalar++;
      }
      taken = scalar < end ? scalar - starts[offset] : 0;
      if (scalar === end) row++;
    }
    this.row = row;
    this.#taken = taken;
    this.nulls = nulls?.subarray(0, (found + 31) >>> 5);
    return found;
  }
}
