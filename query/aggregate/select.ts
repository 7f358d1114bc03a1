// Finding the values of given ranks without sorting the rest.

/** This few values are sorted. */
const FEW_VALUES = 8;

/**
 * Reorders `values[start..end)`, none of them NaN, until the places `first` and `last` hold what
 * they would if it were sorted. Pivots are random, so no order of the input is slow.
 */
export function select(
  values: Float64Array,
  start: number,
  end: number,
  first: number,
  last: number,
): void {
  while (end - start > FEW_VALUES) {
    const pivot = pivotOf(values, start, end);
    let split = moveBelow(values, start, end, pivot);
    if (split === start) {
      // The pivot is the least value, so its repeats are in place once they are in front.
      split = moveEqual(values, start, end, pivot);
      if (last < split) return;
    } else if (last < split) {
      end = split;
      continue;
    } else if (first < split) select(values, start, split, first, first);
    if (first < split) first = last;
    start = split;
  }
  sortFew(values, start, end);
}

/** The median of a random value from each third. */
function pivotOf(values: Float64Array, start: number, end: number): number {
  const third = (end - start) / 3 >>> 0;
  const at = start + (Math.random() * third >>> 0);
  const a = values[at];
  const b = values[at + third];
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[at + 2 * third]));
}

// Both of these move some values to the front and return where those end. They swap every value,
// as a branch would be guessed wrong half of the time.

function moveBelow(values: Float64Array, start: number, end: number, pivot: number): number {
  let split = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    values[i] = values[split];
    values[split] = value;
    split += +(value < pivot);
  }
  return split;
}

function moveEqual(values: Float64Array, start: number, end: number, pivot: number): number {
  let split = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    values[i] = values[split];
    values[split] = value;
    split += +(value === pivot);
  }
  return split;
}

function sortFew(values: Float64Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let place = i;
    for (; place > start && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}
