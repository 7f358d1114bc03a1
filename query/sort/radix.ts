// Stable sorts without comparisons. Each takes the order so far (undefined for row order), which it
// may overwrite, and gives positions in its keys.

import type { NumberArray } from "../../internal/lanes.ts";

export type Order = Uint32Array | undefined;

/** `max` is at least the greatest key. */
function sortByKey(order: Order, keys: NumberArray, max: number): Order {
  const length = keys.length;
  const bits = 32 - Math.clz32(max);
  const width = Math.min(bits, length < 2 ** 12 ? 8 : 13);
  const last = (1 << width) - 1;
  let spare: Order;
  for (let shift = 0; shift < bits; shift += width) {
    const next = new Uint32Array(last + 2);
    for (let i = 0; i < length; i++) next[((keys[i] >>> shift) & last) + 1]++;
    if (next.includes(length)) continue;
    for (let digit = 0; digit < last; digit++) next[digit + 1] += next[digit];
    const sorted = spare ?? new Uint32Array(length);
    for (let i = 0; i < length; i++) {
      const position = order ? order[i] : i;
      sorted[next[(keys[position] >>> shift) & last]++] = position;
    }
    [order, spare] = [sorted, order];
  }
  return order;
}

/**
 * `keys` holds integers from `least` to below `least + span`, wrapped around as the array does it.
 * Ascending, `nulls` come first.
 */
export function sortIntegers(
  order: Order,
  keys: NumberArray,
  least: number,
  span: number,
  nulls: readonly number[],
  ascending: boolean,
): Order {
  const origin = (ascending ? least - 1 : least + (span - 1)) | 0;
  for (let i = 0; i < keys.length; i++) keys[i] = ascending ? keys[i] - origin : origin - keys[i];
  for (const i of nulls) keys[i] = ascending ? 0 : span;
  return sortByKey(order, keys, span);
}

/** Ascending, `nulls` come first and NaN last. */
export function sortDoubles(
  order: Order,
  values: NumberArray,
  nulls: readonly number[],
  ascending: boolean,
): Order {
  // The bits of a double sort as it does, once those of a negative one are inverted.
  const low = new Uint32Array(values.length);
  const high = new Uint32Array(values.length);
  const words = new Int32Array(values.buffer);
  const direction = ascending ? 0 : -1;
  for (let i = 0; i < low.length; i++) {
    // Adding 0 turns -0 into 0.
    const isNaN = Number.isNaN(values[i] += 0);
    const sign = words[2 * i + 1] >> 31;
    low[i] = (isNaN ? -1 : words[2 * i] ^ sign) ^ direction;
    high[i] = (isNaN ? -1 : words[2 * i + 1] ^ (sign | 1 << 31)) ^ direction;
  }
  for (const i of nulls) low[i] = high[i] = direction;
  return sortByKey(sortByKey(order, low, -1), high, -1);
}
