// Putting a test to a vector of numbers.
import { kernels } from "../../internal/kernels/masks/active.ts";
import { memberKernels } from "../../internal/kernels/members/active.ts";
import { type Flags, flagsOf, hashedSetOf } from "../../internal/kernels/members/tables.ts";
import { FIRST_FLOAT_LANE, laneOf, readLane } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import {
  edgeInSteps,
  edgesAround,
  membersOf,
  preparedFor,
  type Test,
} from "../../internal/spans.ts";
import type { NumberVector } from "../vectors/vector.ts";

/** Up to this many edges, a pass over the items for each span beats looking each item up. */
const FEW_EDGES = 8;
/** Bytes are looked up sixteen at a time, in a table that is made for each slab. */
const MAX_BYTE_EDGES = 128;
/** A list is hashed if its flags would take more bits than both of these. */
const MAX_FLAGS = 2 ** 18;
const MAX_FLAGS_PER_EDGE = 256;

/** Keeps the rows of `mask` that pass. */
export function keepNumbers(vector: NumberVector, test: Test, mask: Mask): void {
  const { items, base, step } = vector;
  const { edges } = test;
  const lane = laneOf(items);
  if (test.besidesNaN) return keepWithNaN(vector, test.besidesNaN, mask);
  if (edges && edges.length <= FEW_EDGES) return keepSpans(vector, edges, mask);
  if (edges && items.BYTES_PER_ELEMENT === 1) {
    const near = edgesAround(edges, base - 128 * step, base + 255 * step);
    if (near.length <= MAX_BYTE_EDGES) return keepSpans(vector, near, mask);
  }
  // Scalars that are whole steps apart share their flags, whatever the base of their block.
  const phase = base % step;
  const flags = edges && lane < FIRST_FLOAT_LANE &&
    preparedFor(test, `${phase} ${step}`, () => flagsFor(test, phase, step));
  if (flags) {
    mask.count = memberKernels().keepFlagged(mask, items, (base - phase) / step, flags);
  } else if (test.isEquality) {
    const set = preparedFor(test, "doubles", () => hashedSetOf(doublesOf(test)));
    mask.count = memberKernels().keepNumbers(mask, items, base, step, set);
  } else {
    mask.keep((i) => test.has(base + step * readLane(items, lane, i)));
  }
}

function keepSpans({ items, base, step }: NumberVector, edges: readonly Scalar[], mask: Mask) {
  if (base !== 0 || step !== 1) edges = edges.map((edge) => edgeInSteps(edge, base, step));
  mask.count = kernels().keepSpans(mask, items, edges);
}

function flagsFor(test: Test, base: number, step: number): Flags | false {
  const edges = test.edges!.map((edge) => edgeInSteps(edge, base, step));
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const room = test.isEquality ? Math.max(MAX_FLAGS, MAX_FLAGS_PER_EDGE * edges.length) : 2 ** 24;
  const areExact = Math.max(-first, last) * step < 2 ** 52;
  return edges.length % 2 === 0 && areExact && last - first <= room && flagsOf(edges);
}

/** A bigint that gets rounded here stays too large to equal any scalar of a vector of numbers. */
function doublesOf(test: Test): Float64Array {
  const members = membersOf(test).map(Number);
  if (test.has(0)) members.push(0, -0);
  return new Float64Array(members);
}

/** Keeps the rows that are NaN or pass. */
function keepWithNaN(vector: NumberVector, test: Test, mask: Mask): void {
  mask.drop((failing) => {
    keepSpans(vector, [-Infinity], failing);
    failing.drop((passing) => keepNumbers(vector, test, passing));
  });
}
