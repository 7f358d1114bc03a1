// Putting a test to a vector of 64-bit integers.
import { memberKernels } from "../../internal/kernels/members/active.ts";
import { hashedSetOf } from "../../internal/kernels/members/tables.ts";
import type { Mask } from "../../internal/mask.ts";
import { membersOf, preparedFor, type Test } from "../../internal/spans.ts";
import type { BigVector } from "../vectors/vector.ts";

/** Keeps the rows of `mask` that pass. The test must be one span, or list its values. */
export function keepBigIntegers({ items }: BigVector, test: Test, mask: Mask): void {
  const least = items instanceof BigInt64Array ? -(2n ** 63n) : 0n;
  const end = least + 2n ** 64n;
  const edges = test.edges as readonly (number | bigint)[];
  if (edges.length > 2) {
    // The blocks of a signed column are unsigned where they have no negative value.
    const set = preparedFor(test, `from ${least}`, () => {
      const members = membersOf(test).map(BigInt).filter((member) =>
        member >= least && member < end
      );
      return members.length > 0 && hashedSetOf(new BigInt64Array(members));
    });
    if (set) mask.count = memberKernels().keepBig(mask, items, set);
    else mask.clear();
    return;
  }
  const roundUp = (edge: number | bigint): bigint => {
    if (edge <= least) return least;
    if (edge >= end) return end;
    return BigInt(typeof edge === "number" ? Math.ceil(edge) : edge);
  };
  const [from = end, until = end] = edges.map(roundUp);
  if (from < until) mask.count = memberKernels().keepBetween(mask, items, from, until - 1n);
  else mask.clear();
}
