// Copying values by their positions.
import { allocateLike, type NumberArray } from "./lanes.ts";
import { specialised } from "./specialise.ts";

type Loop = (
  source: NumberArray,
  positions: NumberArray,
  target: NumberArray,
  from: number,
  to: number,
) => void;

type Picker = (
  source: NumberArray,
  positions: NumberArray,
  target: NumberArray,
  from?: number,
  to?: number,
) => void;

function pickerOf(loop: Loop): Picker {
  return (source, positions, target, from = 0, to = positions.length) =>
    specialised(loop, source, positions, target)(source, positions, target, from, to);
}

/** Sets `target[i]` to `source[positions[i]]`, for each `i` in `[from, to)`: all, by default. */
export const pickInto: Picker = pickerOf((source, positions, target, from, to) => {
  for (let i = from; i < to; i++) target[i] = source[positions[i]];
});

/** The same for 64-bit integers, as two words each, which makes no bigint. */
export const pickHalvesInto: Picker = pickerOf((source, positions, target, from, to) => {
  for (let i = from; i < to; i++) {
    target[2 * i] = source[2 * positions[i]];
    target[2 * i + 1] = source[2 * positions[i] + 1];
  }
});

/** `items[positions[i]]` for each `i`, in the same lane. */
export function pickItems<Items extends NumberArray>(items: Items, positions: NumberArray): Items {
  const picked = allocateLike(items, positions.length) as Items;
  pickInto(items, positions, picked);
  return picked;
}
