// Reading a strip into the arrays of a workspace. A result is valid until the next of its type.
import type { Dictionary } from "../../columns/storage/dictionary.ts";
import { doubleAt, type NumberVector, type Vector, wordsOf } from "../../columns/vectors/vector.ts";
import { writeHalves } from "../../columns/vectors/widen.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import type { Offsets } from "../../internal/kernels/vectors/kernels.ts";
import { wordsIn } from "../../internal/lanes.ts";
import { pickHalvesInto } from "../../internal/pick.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { Strip } from "./batch.ts";

const NO_ROWS = new Uint16Array(0);

/** The positions of the null rows, ascending. */
export function nullRowsOf(workspace: Workspace, { block, offsets }: Strip): Uint16Array {
  const { nulls } = block;
  if (!nulls) return NO_ROWS;
  const { positions } = workspace;
  if (!offsets) {
    const count = kernels().listRows({ words: nulls, length: block.length }, positions);
    return positions.subarray(0, count);
  }
  let found = 0;
  for (let i = 0; i < offsets.length; i++) {
    positions[found] = i;
    found += nulls[offsets[i] >>> 5] >>> offsets[i] & 1;
  }
  return positions.subarray(0, found);
}

/** The dictionary codes; arbitrary in null rows. */
export function codesOf(
  workspace: Workspace,
  { block, offsets, length }: Strip,
  codes: Int32Array = workspace.words.subarray(0, length),
): Int32Array {
  const { items, base, step } = block.data.vector() as NumberVector;
  workspace.kernels.code(items, offsets, base, step, codes);
  return codes;
}

/** The numbers, rounded if they are beyond 2 ** 53; arbitrary in null rows. */
export function doublesOf(
  workspace: Workspace,
  strip: Strip,
  dictionary?: Dictionary,
  doubles: Float64Array = workspace.doubles.subarray(0, strip.length),
): Float64Array {
  const { block, offsets } = strip;
  if (dictionary) {
    const codes = codesOf(workspace, strip);
    const entries = dictionary.entries() as readonly number[];
    for (let i = 0; i < codes.length; i++) doubles[i] = entries[codes[i]];
    return doubles;
  }
  return widenInto(workspace, block.data.vector(), offsets, doubles);
}

/** The same for a vector that is at hand: making one may decode a block. */
export function widenInto(
  workspace: Workspace,
  vector: Vector,
  offsets: Offsets,
  doubles: Float64Array,
): Float64Array {
  if (vector.form === "numbers") {
    workspace.kernels.widen(vector.items, offsets, vector.base, vector.step, doubles);
  } else if (vector.form === "big") {
    const words = wordsOf(vector);
    const isSigned = vector.items instanceof BigInt64Array;
    for (let i = 0; i < doubles.length; i++) {
      doubles[i] = doubleAt(words, offsets ? offsets[i] : i, isSigned);
    }
  }
  return doubles;
}

/** The low and the high half of each 64-bit integer, in the memory of the workspace's doubles. */
export function halvesOf(workspace: Workspace, strip: Strip): Int32Array {
  const { block, offsets, length } = strip;
  const vector = block.data.vector();
  const halves = wordsIn(workspace.doubles.subarray(0, length));
  if (vector.form !== "big") {
    writeHalves(doublesOf(workspace, strip), halves);
  } else if (offsets) {
    pickHalvesInto(wordsOf(vector), offsets, halves);
  } else {
    halves.set(wordsOf(vector));
  }
  return halves;
}

/** The numbers of the rows that have one, with the slots of those rows, in any order. */
export function presentValues(
  workspace: Workspace,
  strip: Strip,
  dictionary: Dictionary | undefined,
  slots: Int32Array,
): { values: Float64Array; slots: Int32Array } {
  const values = doublesOf(workspace, strip, dictionary);
  const nullRows = nullRowsOf(workspace, strip);
  if (nullRows.length === 0) return { values, slots };
  const keptSlots = workspace.words;
  keptSlots.set(slots);
  let kept = values.length;
  for (let i = nullRows.length - 1; i >= 0; i--) {
    values[nullRows[i]] = values[--kept];
    keptSlots[nullRows[i]] = keptSlots[kept];
  }
  return { values: values.subarray(0, kept), slots: keptSlots.subarray(0, kept) };
}
