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
    toValue: field.toValue,
    start: () => ({ least: Float64Array.of(Infinity), hasValue: new Uint8Array(1) }),

    add(state, batch) {
      const { workspace, capacity } = batch;
      // The first arrays are not in the workspace, so even one slot must leave them.
      const size = Math.max(capacity, 2);
      state.least = workspace.grown(state.least, size, Infinity);
      state.hasValue = workspace.grown(state.hasValue, size);
      const strip = stripOf(batch, column);
      const { values, slots } = presentValues(workspace, strip, field.dictionary, batch.slots);
      workspace.kernels.lower(slots, values, sign, state.least, state.hasValue);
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
