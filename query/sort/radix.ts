/** Sorts `order`, positions in `keys`, stably by key. `max` is the greatest key. It may reuse `order`. */
function sortByWord(order: Uint32Array, keys: Uint32Array, max: number): Uint32Array {
  const bits = 32 - Math.clz32(max);
  const passes = Math.ceil(bits / (order.length < 2 ** 12 ? 8 : 13));
  const width = Math.ceil(bits / passes);
  let sorted: Uint32Array = new Uint32Array(order.length);
  for (let shift = 0; shift < bits; shift += width) {
    const last = (1 << width) - 1;
    const next = new Uint32Array(last + 2);
    for (let i = 0; i < keys.length; i++) next[((keys[i] >>> shift) & last) + 1]++;
    if (next.includes(keys.length)) continue;
    for (let digit = 0; digit < last; digit++) next[digit + 1] += next[digit];
    for (let i = 0; i < order.length; i++) {
      sorted[next[(keys[order[i]] >>> shift) & last]++] = order[i];
    }
    [order, sorted] = [sorted, order];
  }
  return order;
}

/** The least and greatest value, if all are integers. */
function integerBounds(values: Float64Array): [number, number] | undefined {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Math.floor(value) !== value) return undefined;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/**
 * Sorts `order`, positions in `values`, stably by value: ascending, the positions in `nulls` come
 * first and NaN last. It may overwrite `order` and `values`.
 */
export function radixSort(
  order: Uint32Array,
  values: Float64Array,
  nulls: readonly number[],
  ascending: boolean,
): Uint32Array {
  const low = new Uint32Array(values.length);
  const [least, greatest] = integerBounds(values) ?? [NaN, NaN];
  const span = greatest - least + 1;
  if (span < 2 ** 32 - 1) {
    for (let i = 0; i < low.length; i++) {
      low[i] = ascending ? values[i] - least + 1 : greatest - values[i];
    }
    for (const i of nulls) low[i] = ascending ? 0 : span;
    return sortByWord(order, low, span);
  }

  // The bits of a double sort as it does, once those of a negative one are inverted.
  const high = new Uint32Array(values.length);
  const words = new Int32Array(values.buffer);
  const direction = ascending ? 0 : -1;
  for (let i = 0; i < low.length; i++) {
    const isNaN = (values[i] += 0) !== values[i];
    const sign = words[2 * i + 1] >> 31;
    low[i] = (isNaN ? -1 : words[2 * i] ^ sign) ^ direction;
    high[i] = (isNaN ? -1 : words[2 * i + 1] ^ (sign | 1 << 31)) ^ direction;
  }
  for (const i of nulls) low[i] = high[i] = direction;
  return sortByWord(sortByWord(order, low, -1), high, -1);
}
