// The least or greatest of text and of 64-bit integers, which do not fit a double.
import type { Field } from "../../columns/schema/field.ts";
import { TextWords } from "../../columns/vectors/text_words.ts";
import { bitfieldOf } from "../../internal/bitfield.ts";
import { compareScalars, listOf, type Scalar } from "../../internal/scalars.ts";
import type { Workspace } from "../../internal/workspace.ts";
import { type GroupedBatch, type Strip, stripOf } from "../batches/batch.ts";
import { codesOf, halvesOf } from "../batches/read.ts";
import type { Input, Total } from "./aggregate.ts";
import { blockExtremes } from "./block_extremes.ts";
import { specLike } from "./specs.ts";

interface Extremes {
  readonly best: (Scalar | undefined)[];
  /** For each slot, one more than its best row in the current batch; 0 between batches. */
  leaders: Uint16Array;
}

/** `sign` is 1 for the least and -1 for the greatest. */
export function extremeOfScalars(input: Input, sign: 1 | -1): Total<Extremes> {
  const { field, column } = input;
  const extremeOf = blockExtremes(field, sign);
  const offer = ({ best }: Extremes, slot: number, scalar: Scalar | undefined) => {
    best[slot] = better(best[slot], scalar, sign);
  };
  return {
    spec: specLike(field),
    inputs: [input],
    knows: [`extreme ${sign} ${column}`],
    toValue: field.toValue,
    start: () => ({ best: [], leaders: new Uint16Array(0) }),

    add(state, batch) {
      const { slots, capacity, workspace } = batch;
      const strip = stripOf(batch, column);
      const leaders = workspace.grown(state.leaders, capacity);
      state.leaders = leaders;
      while (state.best.length < capacity) state.best.push(undefined);
      findLeaders(batch, strip, comparerOf(workspace, field, strip), sign, leaders);
      for (let row = 0; row < slots.length; row++) {
        if (leaders[slots[row]] !== row + 1) continue;
        leaders[slots[row]] = 0;
        const stored = strip.block.get(strip.offsets?.[row] ?? row);
        offer(state, slots[row], field.resolve(stored) as Scalar);
      }
    },

    addAll(state, slab, mask) {
      offer(state, 0, extremeOf(state, slab.segments[column].block, mask));
    },

    merge: (state, other) => offer(state, 0, other.best[0]),

    finish: ({ best }, slots) => ({
      scalars: listOf(slots.length, (i) => best[slots[i]] ?? field.kind.storage.blank),
      nulls: bitfieldOf(slots.length, (i) => best[slots[i]] === undefined),
    }),
  };
}

function better(a: Scalar | undefined, b: Scalar | undefined, sign: number): Scalar | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  return sign * compareScalars(b, a) < 0 ? b : a;
}

type Comparer = (row: number, other: number) => number;

function comparerOf(workspace: Workspace, field: Field, strip: Strip): Comparer {
  const { block, offsets } = strip;
  if (field.dictionary) {
    const entries = field.dictionary.entries();
    const codes = codesOf(workspace, strip);
    return (i, j) => codes[i] === codes[j] ? 0 : entries[codes[i]] < entries[codes[j]] ? -1 : 1;
  }
  const vector = block.data.vector();
  if (vector.form === "text") {
    const text = new TextWords(vector);
    return (i, j) => text.compare(offsets?.[i] ?? i, text, offsets?.[j] ?? j);
  }
  const halves = halvesOf(workspace, strip);
  const bias = field.kind.array === BigInt64Array ? 0 : 1 << 31;
  return (i, j) =>
    (halves[2 * i + 1] ^ bias) - (halves[2 * j + 1] ^ bias) ||
    (halves[2 * i] >>> 0) - (halves[2 * j] >>> 0);
}

function findLeaders(
  { slots }: GroupedBatch,
  { block, offsets }: Strip,
  compare: Comparer,
  sign: number,
  leaders: Uint16Array,
): void {
  for (let row = 0; row < slots.length; row++) {
    if (block.isNull(offsets ? offsets[row] : row)) continue;
    const leader = leaders[slots[row]] - 1;
    if (leader < 0 || sign * compare(row, leader) < 0) leaders[slots[row]] = row + 1;
  }
}
