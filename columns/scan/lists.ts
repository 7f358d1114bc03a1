// Putting a test to the rows of a tuple or vector column.
import { type Bitfield, createBitfield, wordsFor } from "../../internal/bitfield.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import type { Test } from "../../internal/spans.ts";
import type { Encoding } from "../encodings/encoding.ts";
import { encodingOf } from "../encodings/from_vector.ts";
import type { Block } from "../storage/block.ts";
import { sliceOf } from "../vectors/slice.ts";
import { isSparse } from "./vector.ts";

/** Keeps the rows that pass. `mask` must have no null rows. */
export function keepLists(block: Block, test: Test, mask: Mask): void {
  const { data, starts } = block;
  if (test.hasList) return keepWhole(block, test, mask);
  if (starts && !isSparse(mask)) return keepHolding(passingScalars(data, test), starts, mask);
  mask.keep((row) => (block.get(row) as Scalar[]).some((scalar) => test.has(scalar)));
}

/** A bit for each scalar of `data`, which may be longer than a slab. */
function passingScalars(data: Encoding, test: Test): Bitfield {
  // `keepHolding` reads a word past the last.
  const passing = createBitfield(data.length + 64);
  // An array of strings is one that was too long for a vector.
  const vector = Array.isArray(data.array) ? undefined : data.vector();
  for (let start = 0; start < data.length; start += MAX_SLAB_ROWS) {
    const mask = Mask.of(Math.min(data.length - start, MAX_SLAB_ROWS));
    if (vector) encodingOf(sliceOf(vector, start, start + mask.length)).keep(test, mask);
    else mask.keep((i) => test.has(data.get(start + i)));
    passing.set(mask.words.subarray(0, wordsFor(mask.length)), start >>> 5);
    mask.release();
  }
  return passing;
}

/** Keeps the rows with a scalar that is set in `passing`. Short rows take no branch. */
function keepHolding(passing: Bitfield, starts: Uint32Array, mask: Mask): void {
  const hits = Mask.none(mask.length);
  const { words, length } = hits;
  for (let first = 0; first < length; first += 32) {
    const last = Math.min(first + 32, length);
    let nearby = 0;
    for (let w = starts[first] >>> 5; w <= starts[last] >>> 5; w++) nearby |= passing[w];
    if (nearby === 0) continue;
    let word = 0;
    for (let row = first; row < last; row++) {
      let at = starts[row] | 0;
      let left = (starts[row + 1] | 0) - at;
      let found = 0;
      for (;; at += 31, left -= 31) {
        const bits = passing[at >>> 5] >>> at | passing[(at >>> 5) + 1] << 1 << ~at;
        if (left <= 31) {
          found |= bits & ~(-1 << left);
          break;
        }
        found |= bits & 0x7fffffff;
      }
      word |= ((0 - found) >>> 31) << row;
    }
    words[first >>> 5] = word;
  }
  mask.take(hits);
}

/** Where each row has its scalar number `i`. Any scalar will do for a row that is too short. */
function locate({ starts, layout: { width }, data }: Block, i: number, positions: Uint32Array) {
  const last = data.length - 1;
  for (let row = 0; row < positions.length; row++) {
    const position = (starts ? starts[row] : row * width) + i;
    positions[row] = position < last ? position : last;
  }
}

/** Narrows the rows by one position after another, and asks `hasList` about those that are left. */
function keepWhole(block: Block, test: Test, mask: Mask): void {
  const { data, starts, length } = block;
  const { leading = [], isOneList } = test;
  const fits = (size: number) => isOneList ? size === leading.length : size >= leading.length;
  if (starts) mask.keep((row) => fits(starts[row + 1] - starts[row]));
  else if (!fits(block.layout.width)) return mask.clear();
  let done = 0;
  withScratch((scratch) => {
    const positions = scratch.take(Uint32Array, length);
    for (; done < leading.length && !isSparse(mask); done++) {
      locate(block, done, positions);
      data.pick(positions).keep(leading[done], mask);
    }
  });
  if (isOneList && done === leading.length) return;
  mask.keep((row) => test.hasList!(block.get(row) as Scalar[]));
}
