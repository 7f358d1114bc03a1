import { compareCells, type Scalar } from "./scalars.ts";

/** A question about stored values that has no side effect, so the engine may answer it any way. */
export interface Test {
  has(value: Scalar): boolean;
  /** Decides a whole tuple or vector. Without it, a list passes if any of its elements does. */
  hasList?(values: readonly Scalar[]): boolean;
  /**
   * The same test as ascending edges of half-open spans: a value passes if an odd number of edges
   * are at or below it, and NaN never passes. Kernels, indexes and min/max skipping need only this.
   */
  readonly edges?: readonly Scalar[];
  /** Whether the test lists its values, as opposed to describing a range. */
  readonly isEquality?: boolean;
}

/** How many of the edges are at or below `value`. */
export function edgesUpTo(edges: readonly Scalar[], value: Scalar): number {
  let low = 0;
  for (let high = edges.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (edges[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function spansTest(edges: readonly Scalar[], isEquality = false): Test {
  return { has: (value) => (edgesUpTo(edges, value) & 1) === 1, edges, isEquality };
}

export const NOTHING: Test = spansTest([]);

/** `from <= value < until`, unbounded above without `until`. */
export function rangeTest(from: Scalar, until: Scalar | undefined): Test {
  if (until === undefined) return from === from ? spansTest([from]) : NOTHING;
  return from < until ? spansTest([from, until]) : NOTHING;
}

/** The strings that begin with `prefix`. */
export function prefixTest(prefix: string): Test {
  let last = prefix.length - 1;
  while (prefix.charCodeAt(last) === 0xffff) last--;
  const until = last < 0
    ? []
    : [prefix.slice(0, last) + String.fromCharCode(prefix.charCodeAt(last) + 1)];
  return { has: (value) => (value as string).startsWith(prefix), edges: [prefix, ...until] };
}

/** Equality with any of `values`, by SameValueZero. */
export function equalityTest(values: readonly Scalar[]): Test {
  const set = new Set(values);
  const [only] = values;
  const has = set.size === 1 && only === only
    ? (value: Scalar) => value === only
    : (value: Scalar) => set.has(value);
  if (set.has(NaN)) return { has };
  const edges: Scalar[] = [];
  for (const value of [...set].sort(compareCells)) {
    edges.push(value);
    const next = successor(value);
    if (next !== undefined) edges.push(next);
  }
  return { has, edges, isEquality: true };
}

/** The codes whose entry in `passing` is not zero. */
export function codesTest(passing: Uint8Array, isEquality?: boolean): Test {
  const edges: number[] = [];
  for (let code = 0; code < passing.length; code++) {
    if (passing[code] !== (edges.length & 1)) edges.push(code);
  }
  if (edges.length & 1) edges.push(passing.length);
  return { has: (code) => passing[code as number] === 1, edges, isEquality };
}

/** Asks `test` once per entry, and returns the test to put to the entries' codes. */
export function testOnCodes(test: Test, count: number, entry: (code: number) => Scalar): Test {
  const passing = new Uint8Array(count);
  for (let code = 0; code < count; code++) if (test.has(entry(code))) passing[code] = 1;
  return codesTest(passing, test.isEquality);
}

const double = new Float64Array(1);
const doubleBits = new BigInt64Array(double.buffer);

/** The least value above `value`, which turns `<= value` into `< successor`. Infinity has none. */
export function successor(value: Scalar): Scalar | undefined {
  if (typeof value === "string") return `${value}\0`;
  if (typeof value === "bigint") return value + 1n;
  if (value === Infinity) return undefined;
  if (value === 0) return Number.MIN_VALUE;
  if (value !== value) return value;
  double[0] = value;
  doubleBits[0] += value > 0 ? 1n : -1n;
  return double[0];
}
