// How each type of column becomes words.
import { integerRange } from "../../columns/encodings/values.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Block } from "../../columns/storage/block.ts";
import type { Dictionary } from "../../columns/storage/dictionary.ts";
import { greatestCommonDivisor } from "../../columns/vectors/narrow.ts";
import type { NumberVector } from "../../columns/vectors/vector.ts";
import { wordsIn } from "../../internal/lanes.ts";
import { keyStripOf } from "../batches/batch.ts";
import { codesOf, doublesOf, halvesOf, nullRowsOf } from "../batches/read.ts";
import type { Coder } from "./numbering.ts";

/** The coders that together tell the values of a column of numbers or dictionary codes apart. */
export function codersOf(field: Field, column: number, blocks: readonly Block[]): Coder[] {
  const hasNulls = blocks.some((block) => block.nulls);
  const { dictionary } = field;
  if (dictionary) return [withNulls(dictionaryCoder(column, dictionary), column, hasNulls)];
  const grid = gridOf(field, blocks);
  if (grid) return [withNulls(integerCoder(column, grid), column, hasNulls)];
  if (field.kind.sum !== "bigint") return [doubleCoder(column)];
  return hasNulls ? [bigCoder(column), nullCoder(column)] : [bigCoder(column)];
}

/** Null is one more code. */
function withNulls(coder: Coder, column: number, hasNulls: boolean): Coder {
  if (!hasNulls) return coder;
  return {
    width: 1,
    range: coder.range + 1,
    wordsOf(batch, into) {
      const codes = coder.wordsOf(batch, into);
      const nullRows = nullRowsOf(batch.workspace, keyStripOf(batch, column));
      for (let i = 0; i < nullRows.length; i++) codes[nullRows[i]] = coder.range;
      return codes;
    },
  };
}

function dictionaryCoder(column: number, dictionary: Dictionary): Coder {
  const [zero, otherZero] = dictionary.codesOf(0);
  return {
    width: 1,
    range: Math.max(dictionary.size, 1),
    wordsOf(batch, into) {
      const codes = codesOf(batch.workspace, keyStripOf(batch, column), into);
      if (otherZero === undefined) return codes;
      for (let i = 0; i < codes.length; i++) if (codes[i] === otherZero) codes[i] = zero;
      return codes;
    },
  };
}

/** The integers `least + step * code`, for the codes below `range`. */
interface Grid {
  readonly least: number;
  readonly step: number;
  readonly range: number;
}

/** The grid that all values lie on, if its codes fit a word. */
function gridOf(field: Field, blocks: readonly Block[]): Grid | undefined {
  let least = Infinity;
  let greatest = -Infinity;
  let step = 0;
  for (const block of blocks) {
    if (block.data.length === 0) continue;
    const isWhole = field.kind.integers || block.data.isIntegral;
    const bounds = block.starts ? integerRange(block.data.decode()) : isWhole && block.bounds;
    if (bounds === null) continue;
    if (!bounds || !bounds.every(Number.isSafeInteger)) return undefined;
    const [low, high] = bounds as readonly number[];
    if (low < high || block.starts) step = greatestCommonDivisor(step, block.data.step);
    if (least < Infinity) step = greatestCommonDivisor(step, Math.abs(low - least));
    least = Math.min(least, low);
    greatest = Math.max(greatest, high);
  }
  if (least > greatest) return { least: 0, step: 1, range: 1 };
  step ||= 1;
  const range = (greatest - least) / step + 1;
  const fits = Number.isSafeInteger(greatest - least) && range < 2 ** 32;
  return fits ? { least, step, range } : undefined;
}

function integerCoder(column: number, { least, step, range }: Grid): Coder {
  return {
    width: 1,
    range,
    wordsOf(batch, codes = batch.workspace.words.subarray(0, batch.length)) {
      const { block, offsets, length } = keyStripOf(batch, column);
      const vector = block.data.vector() as NumberVector;
      const shift = (vector.base - least) / step;
      const scale = vector.step / step;
      if (Number.isSafeInteger(shift) && Number.isInteger(scale)) {
        batch.workspace.kernels.code(vector.items, offsets, shift, scale, codes);
      } else {
        // The values lie on the grid, but the block is stored on a finer one.
        const values = doublesOf(batch.workspace, { block, offsets, length });
        for (let i = 0; i < length; i++) codes[i] = (values[i] - least) / step;
      }
      return codes;
    },
  };
}

/** The bits of each double. Null takes those of a NaN that `unify` never gives. */
function doubleCoder(column: number): Coder {
  return {
    width: 2,
    range: Infinity,
    wordsOf(batch) {
      const { workspace } = batch;
      const strip = keyStripOf(batch, column);
      const doubles = doublesOf(workspace, strip);
      workspace.kernels.unify(doubles);
      return withPattern(wordsIn(doubles), nullRowsOf(workspace, strip), 0, -1);
    },
  };
}

/** Every pattern of 64 bits is some integer's, so nulls need a coder of their own beside this. */
function bigCoder(column: number): Coder {
  return {
    width: 2,
    range: Infinity,
    wordsOf(batch) {
      const strip = keyStripOf(batch, column);
      const halves = halvesOf(batch.workspace, strip);
      return withPattern(halves, nullRowsOf(batch.workspace, strip), 0, 0);
    },
  };
}

function withPattern(halves: Int32Array, rows: Uint16Array, low: number, high: number): Int32Array {
  for (let i = 0; i < rows.length; i++) {
    halves[2 * rows[i]] = low;
    halves[2 * rows[i] + 1] = high;
  }
  return halves;
}

function nullCoder(column: number): Coder {
  return withNulls(CONSTANT, column, true);
}

export const CONSTANT: Coder = {
  width: 1,
  range: 1,
  wordsOf: (batch) => batch.workspace.words.subarray(0, batch.length).fill(0),
};
