import { compareCells, type Scalar } from "./scalars.ts";
import type { TextSearch } from "./text.ts";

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
  /** The same test as a search, which can run on the bytes of text. */
  readonly search?: TextSearch;
}

/** Which rows pass, as far as that is known without reading them. */
export type Verdict = "all" | "none" | "some";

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

export function spansTest(edges: readonly Scalar[]): Test {
  return { has: (value) => (edgesUpTo(edges, value) & 1) === 1, edges };
}

export const NOTHING: Test = spansTest([]);

/** `from <= value < until`. Either may be left out, but not both. */
export function rangeTest(from: Scalar | undefined, until: Scalar | undefined): Test {
  from ??= typeof until === "string" ? "" : -Infinity;
  if (until === undefined) return Number.isNaN(from) ? NOTHING : spansTest([from]);
  return from < until ? spansTest([from, until]) : NOTHING;
}

/** The strings that begin with `prefix`. */
export function prefixTest(prefix: string): Test {
  let last = prefix.length - 1;
  while (prefix.charCodeAt(last) === 0xffff) last--;
  const until = prefix.slice(0, last) + String.fromCharCode(prefix.charCodeAt(last) + 1);
  return rangeTest(prefix, last < 0 ? undefined : until);
}

/** Equality with any of `values`, by SameValueZero. */
export function equalityTest(values: readonly Scalar[]): Test {
  const set = new Set(values);
  const has = (value: Scalar) => set.has(value);
  if (has(NaN)) return { has };
  const edges: Scalar[] = [];
  for (const value of [...set].sort(compareCells)) edges.push(value, successor(value)!);
  if (has(Infinity)) edges.pop();
  return { has: set.size === 1 ? (value) => value === edges[0] : has, edges, isEquality: true };
}

/** Asks `test` once for each of the first `count` entries, and returns the test for their codes. */
export function testOnCodes(test: Test, entries: ArrayLike<Scalar>, count = entries.length): Test {
  const passing = new Uint8Array(count);
  const edges: number[] = [];
  for (let code = 0; code <= count; code++) {
    const passes = code < count && test.has(entries[code]);
    if (passes) passing[code] = 1;
    if (Number(passes) !== (edges.length & 1)) edges.push(code);
  }
  return { has: (code) => passing[code as number] === 1, edges, isEquality: test.isEquality };
}

const double = new Float64Array(1);
const doubleBits = new BigInt64Array(double.buffer);

/** The least value above `value`, which turns `<= value` into `< successor`. Infinity has none. */
export function successor(value: Scalar): Scalar | undefined {
  if (typeof value === "string") return `${value}\0`;
  if (typeof value === "bigint") return value + 1n;
  if (value === Infinity) return undefined;
  // Adding 0 turns -0 into 0.
  double[0] = value + 0;
  if (value === value) doubleBits[0] += value < 0 ? -1n : 1n;
  return double[0];
}
