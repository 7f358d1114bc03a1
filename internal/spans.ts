import { cached } from "./cached.ts";
import { compareScalars, listOf, type Scalar } from "./scalars.ts";
import type { TextSearch } from "./text.ts";

/** A question about stored values that has no side effect, so the engine may answer it any way. */
export interface Test {
  has(value: Scalar): boolean;
  /** Decides a whole tuple or vector. Without it, a list passes if any of its elements does. */
  hasList?(values: readonly Scalar[]): boolean;
  /** Beside `hasList`: a list that passes begins with a scalar that passes each of these. */
  readonly leading?: readonly Test[];
  /** Whether the lists that pass are just those that `leading` describes, with nothing after. */
  readonly isOneList?: boolean;
  /**
   * The same test as ascending edges of half-open spans: a value passes if an odd number of edges
   * are at or below it, and NaN never passes. Kernels, indexes and min/max skipping need only this.
   */
  readonly edges?: readonly Scalar[];
  /** Whether each span is one value. See {@linkcode membersOf}. */
  readonly isEquality?: boolean;
  /** Given, in place of `edges`, if NaN passes: the test for all other values. */
  readonly besidesNaN?: Test;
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

/** The spans that reach into `[least, greatest]`. */
export function edgesAround(edges: readonly Scalar[], least: Scalar, greatest: Scalar): Scalar[] {
  return edges.slice(edgesUpTo(edges, least) & ~1, (edgesUpTo(edges, greatest) + 1) & ~1);
}

/** The edge that divides integers `i` as `edge` divides `base + step * i`. */
export function edgeInSteps(edge: Scalar, base: number, step: number): number {
  // No distance within a block reaches 2 ** 53, so no fraction of a step is rounded away.
  return Math.ceil((Math.ceil(Number(edge)) - base) / step);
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

/** Ascending, and several times as fast on numbers as a sort with a comparator. */
function sorted(values: readonly Scalar[]): ArrayLike<Scalar> {
  const areNumbers = values.length > 16 && values.every((value) => typeof value === "number");
  return areNumbers ? new Float64Array(values).sort() : values.slice().sort(compareScalars);
}

/** Equality with any of `values`, by SameValueZero. */
export function equalityTest(values: readonly Scalar[]): Test {
  if (values.includes(NaN)) {
    const besidesNaN = equalityTest(values.filter((value) => value === value));
    return { has: (value) => value !== value || besidesNaN.has(value), besidesNaN };
  }
  const members = sorted(values);
  const edges: Scalar[] = [];
  for (let i = 0; i < members.length; i++) {
    if (i === 0 || members[i] !== members[i - 1]) edges.push(members[i], successor(members[i])!);
  }
  if (edges[edges.length - 2] === Infinity) edges.pop();
  // Kernels never ask, so most tests need no set.
  let set: Set<Scalar> | undefined;
  const has: Test["has"] = edges.length === 2
    ? (value) => value === edges[0]
    : (value) => (set ??= new Set(values)).has(value);
  return { has, edges, isEquality: true };
}

/** The values that pass a test for equality, ascending. */
export function membersOf({ edges }: Test): Scalar[] {
  return listOf((edges!.length + 1) >>> 1, (i) => edges![2 * i]);
}

const PREPARED = new WeakMap<Test, Map<string, unknown>>();

/** What `prepare` makes of a test, made once for all slabs. `form` says what that is. */
export function preparedFor<T>(test: Test, form: string, prepare: () => T): T {
  return cached(cached(PREPARED, test, () => new Map()), form, prepare) as T;
}

const double = new Float64Array(1);
const doubleHalves = new Uint32Array(double.buffer);

/** The least value above `value`, which turns `<= value` into `< successor`. Infinity has none. */
export function successor(value: Scalar): Scalar | undefined {
  if (typeof value === "string") return `${value}\0`;
  if (typeof value === "bigint") return value + 1n;
  if (value === Infinity) return undefined;
  // Adding 0 turns -0 into 0.
  double[0] = value + 0;
  if (value !== value) return value;
  const low = doubleHalves[0] + (value < 0 ? -1 : 1);
  doubleHalves[0] = low;
  doubleHalves[1] += Math.floor(low / 2 ** 32);
  return double[0];
}
