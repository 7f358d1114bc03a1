import { createBitfield, setBit } from "../../internal/bitfield.ts";
import type { Results } from "./aggregate.ts";

/** Fills `into` with the number of each slot. */
export function resultsOf(
  slots: Int32Array,
  into: Float64Array,
  resultOf: (slot: number) => number | null,
): Results {
  const nulls = createBitfield(slots.length);
  for (let i = 0; i < slots.length; i++) {
    const result = resultOf(slots[i]);
    into[i] = result ?? 0;
    if (result === null) setBit(nulls, i);
  }
  return { scalars: into, nulls };
}
