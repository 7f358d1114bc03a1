import type { Encoding } from "../../columns/encodings/encoding.ts";
import { Text } from "../../columns/encodings/text.ts";
import { Block } from "../../columns/storage/block.ts";
import type { Layout } from "../../columns/storage/layout.ts";
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { pickInto } from "../../internal/pick.ts";
import { Scratch } from "../../internal/scratch.ts";
import { type Batch, elementsAt, offsetsAt, type Strip, stripOf } from "./batch.ts";

/** Tuples up to this size are listed without a loop, whose end would be mispredicted. */
const SHORT = 4;

/**
 * Batches with a row for each element of a tuple column, and one with a null for each null tuple.
 * Each, and the block of its elements, is valid until the next is asked for.
 */
export function* unnest<B extends Batch>(batch: B, column: number): Generator<B, undefined> {
  const tuples = stripOf(batch, column);
  const layout: Layout = { storage: tuples.block.layout.storage, shape: "single", width: 1 };
  const scratch = new Scratch();
  const cursor = new Cursor(scratch, tuples);
  const allSlots = batch.slots && scratch.take(Int32Array, cursor.parents.length);
  for (let length = cursor.advance(); length > 0; length = cursor.advance()) {
    const parents = cursor.parents.subarray(0, length);
    const slots = allSlots?.subarray(0, length);
    if (slots) pickInto(batch.slots!, parents, slots);
    const block = new Block(layout, length, cursor.elements(length), cursor.nulls);
    const elements = elementsAt(batch, parents).set(column, { block, offsets: undefined, length });
    yield { ...batch, offsets: offsetsAt(batch.offsets, parents), length, elements, slots };
  }
  scratch.release();
}

/** Walks the elements of a strip, as many at a time as its arrays hold. */
class Cursor {
  /** For each element, its row in the strip. */
  readonly parents: Uint16Array;
  nulls: Bitfield | undefined;
  readonly #tuples: Strip;
  /** For each element, its position among the block's scalars; for a null, that of the next. */
  readonly #scalars: Uint32Array;
  #row = 0;
  /** How many elements of that row were taken already. */
  #taken = 0;

  constructor(scratch: Scratch, tuples: Strip) {
    const size = Math.min(tuples.block.data.length + tuples.length, MAX_SLAB_ROWS);
    this.parents = scratch.take(Uint16Array, size);
    this.#scalars = scratch.take(Uint32Array, size + 1);
    this.#tuples = tuples;
  }

  /** Returns how many elements it found. */
  advance(): number {
    const { parents } = this;
    const scalars = this.#scalars;
    const { block, offsets, length } = this.#tuples;
    const starts = block.starts!;
    const nulls = block.nulls && createBitfield(parents.length);
    let row = this.#row;
    let taken = this.#taken;
    let found = 0;
    let next = 0;
    while (row < length && found < parents.length) {
      const offset = offsets ? offsets[row] : row;
      const first = starts[offset] + taken;
      const left = starts[offset + 1] - first;
      const count = Math.min(left, parents.length - found);
      let i = 0;
      if (found + SHORT <= parents.length) {
        parents[found] =
          parents[found + 1] =
          parents[found + 2] =
          parents[found + 3] =
            row;
        scalars[found] = first;
        scalars[found + 1] = first + 1;
        scalars[found + 2] = first + 2;
        scalars[found + 3] = first + 3;
        i = SHORT;
      }
      for (; i < count; i++) {
        parents[found + i] = row;
        scalars[found + i] = first + i;
      }
      if (left === 0 && nulls && block.isNull(offset)) {
        setBit(nulls, found);
        parents[found] = row;
        scalars[found++] = first;
      }
      found += count;
      next = first + count;
      taken = count < left ? taken + count : 0;
      if (count === left) row++;
    }
    scalars[found] = next;
    this.#row = row;
    this.#taken = taken;
    this.nulls = nulls?.subarray(0, (found + 31) >>> 5);
    return found;
  }

  /** The scalars of the elements just found. */
  elements(length: number): Encoding {
    const { block: { data, layout: { storage } }, offsets } = this.#tuples;
    const scalars = this.#scalars.subarray(0, length + 1);
    if (data instanceof Text && !offsets) {
      // Neighbouring strings stay where they are.
      const { bytes, starts } = data.vector();
      pickInto(starts, scalars, scalars);
      return new Text({ form: "text", bytes, starts: scalars });
    }
    if (data.length === 0) return storage.join([new Array(length).fill(storage.blank)]);
    // A null may have no next scalar.
    for (let i = 0; this.nulls && i < length; i++) if (scalars[i] === data.length) scalars[i] = 0;
    return data.pick(scalars.subarray(0, length));
  }
}
