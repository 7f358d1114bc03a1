// The least or greatest of numbers, as `Math.min` and `Math.max` decide it.
import { createBitfield, setBit } from "../../internal/bitfield.ts";
import { stripOf } from "../batches/batch.ts";
import { presentValues } from "../batches/read.ts";
import type { Input, Total } from "./aggregate.ts";
import { blockExtremes } from "./block_extremes.ts";
import { specLike } from "./specs.ts";

interface Extremes {
  /** For each slot, the least of its values times the sign. */
  least: Float64Array;
  hasValue: Uint8Array;
}

/** `sign` is 1 for the least and -1 for the greatest. */
export function extremeOfNumbers(input: Input, sign: 1 | -1): Total<Extremes> {
  const { field, column } = input;
  const extremeOf = blockExtremes(field, sign);
  const offer = ({ least, hasValue }: Extremes, signed: number) => {
    least[0] = Math.min(least[0], signed);
    hasValue[0] = 1;
  };
  return {
    spec: specLike(field),
    inputs: [input],
    knows: [`extreme ${sign} ${column}`],
    start: () => ({ least: Float64Array.of(Infinity), hasValue: new Uint8Array(1) }),

    add(state, batch) {
      const { workspace, capacity } = batch;
      state.least = workspace.grown(state.least, capacity, Infinity);
      state.hasValue = workspace.grown(state.hasValue, capacity);
      const strip = stripOf(batch, column);
      const { values, slots } = presentValues(workspace, strip, field.dictionary, batch.slots);
      lower(state, slots, values, sign);
    },

    addAll(state, slab, mask) {
      const extreme = extremeOf(state, slab.segments[column].block, mask);
      if (extreme !== undefined) offer(state, sign * (extreme as number));
    },

    merge(state, other) {
      if (other.hasValue[0]) offer(state, other.least[0]);
    },

    finish({ least, hasValue }, slots, extremes) {
      const nulls = createBitfield(slots.length);
      for (let i = 0; i < slots.length; i++) {
        extremes[i] = hasValue[slots[i]] ? sign * least[slots[i]] : 0;
        if (!hasValue[slots[i]]) setBit(nulls, i);
      }
      return { scalars: extremes, nulls };
    },
  };
}

function lower(state: Extremes, slots: Int32Array, values: Float64Array, sign: number): void {
  const { least, hasValue } = state;
  for (let i = 0; i < slots.length; i++) {
    const slot = slots[i];
    const value = sign * values[i];
    const known = least[slot];
    // Ties and NaN are left to `Math.min`, but a repeat changes nothing unless it is a zero.
    if (value > known || (value === known && value !== 0 && value !== Infinity)) continue;
    least[slot] = Math.min(known, value);
    hasValue[slot] = 1;
  }
}
