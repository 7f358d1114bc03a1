/** One stored value. A 64-bit integer is a `bigint` only where a number would round it. */
export type Scalar = number | string | bigint;

/** What a column stores for one row: a scalar, the scalars of a tuple or vector, or null. */
export type Cell = Scalar | readonly Scalar[] | null;

/** SameValueZero. */
export function equalScalars(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

/** Whether two cells are equal, list elements compared by `equal`. */
export function equalCells(
  a: Cell,
  b: Cell,
  equal: (a: unknown, b: unknown) => boolean = equalScalars,
): boolean {
  if (!isListCell(a) || !isListCell(b)) return equal(a, b);
  return a.length === b.length && a.every((element, i) => equal(element, b[i]));
}

/** Whether the cell belongs to a tuple or vector, and is not null. */
export function isListCell(cell: Cell): cell is readonly Scalar[] {
  return typeof cell === "object" && cell !== null;
}

/** The cell with each of its scalars converted. */
export function mapCell<T>(cell: Cell, convert: (scalar: Scalar) => T): T | T[] | null {
  if (cell === null) return null;
  return isListCell(cell) ? cell.map((scalar) => convert(scalar)) : convert(cell);
}

/** Ascending order, NaN last. */
export function compareScalars(a: Scalar, b: Scalar): number {
  if (a < b) return -1;
  return a > b ? 1 : Number(a !== a) - Number(b !== b);
}

/** Ascending order: null first, lists element by element. */
export function compareCells(a: Cell, b: Cell, compare = compareScalars): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (isListCell(a) && isListCell(b)) {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compare(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  return compare(a as Scalar, b as Scalar);
}

/** Several times as fast as `Array.from({ length }, make)`. */
export function listOf<T>(length: number, make: (i: number) => T): T[] {
  const list = new Array<T>(length);
  for (let i = 0; i < length; i++) list[i] = make(i);
  return list;
}

export function sumOf<T>(items: readonly T[], amountOf: (item: T) => number): number {
  return items.reduce((sum, item) => sum + amountOf(item), 0);
}

/** The first position in `[0, length)` that is not `before`, which must hold for a prefix. */
export function bisect(length: number, before: (position: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `findLastIndex`, which users who compile our source for ES2022 do not have. */
export function lastIndexWhere<T>(items: ArrayLike<T>, passes: (item: T) => unknown): number {
  let i = items.length - 1;
  while (i >= 0 && !passes(items[i])) i--;
  return i;
}
