import type { Block } from "../../columns/block.ts";
import type { Field } from "../../columns/field.ts";
import { indexOf, select } from "../../columns/indexes/select.ts";
import { FLAG_SORTED } from "../../columns/spec.ts";
import type { Mask } from "../../internal/mask.ts";
import { compareCells, type Scalar } from "../../internal/scalars.ts";
import { rangeTest, successor, type Test } from "../../internal/tests.ts";

/** The matches in one slab, and the block that they are sorted by. */
export interface Candidates {
  readonly block: Block;
  readonly mask: Mask;
}

/** Values that may pile up beyond twice `k` before the worst are dropped. */
const SLACK = 16;

/** The values that sort no later than `threshold`. */
function atLeastAsGood(threshold: Scalar, ascending: boolean): Test {
  if (!ascending) return rangeTest(threshold, undefined);
  return rangeTest(typeof threshold === "string" ? "" : -Infinity, successor(threshold));
}

/** The `k`th best value other than null and NaN, if there are that many. */
function kthBest(
  slabs: readonly Candidates[],
  k: number,
  ascending: boolean,
  isIndexed: boolean,
): Scalar | undefined {
  const order = (a: Scalar, b: Scalar) => ascending ? compareCells(a, b) : compareCells(b, a);
  const bestOf = ({ block }: Candidates) => block.bounds![ascending ? 0 : 1];
  const best: Scalar[] = [];
  let threshold: Scalar | undefined;
  const dropWorst = () => {
    if (best.length < k) return;
    best.sort(order).length = k;
    threshold = best[k - 1];
  };

  // Promising slabs first, so that the threshold soon rules out the rest by their bounds.
  const promising = slabs.filter(({ block }) => block.bounds);
  for (const slab of promising.sort((a, b) => order(bestOf(a), bestOf(b)))) {
    const { block } = slab;
    const bound = bestOf(slab);
    if (threshold !== undefined && bound === bound && order(bound, threshold) >= 0) continue;
    const mask = slab.mask.copy();
    block.dropNulls(mask);
    const cut = threshold ?? (isIndexed ? indexOf(block)?.nth(k, mask, ascending) : undefined);
    if (cut !== undefined) select(block, atLeastAsGood(cut, ascending), mask, isIndexed);
    const offsets = mask.offsets();
    for (let i = 0; i < offsets.length; i++) {
      const value = block.data.get(offsets[i]);
      const isBetter = threshold === undefined
        ? value === value
        : ascending
        ? value < threshold
        : value > threshold;
      if (isBetter && best.push(value) > 2 * k + SLACK) dropWorst();
    }
    mask.release();
    dropWorst();
  }
  return threshold;
}

/** Drops matches that cannot be among the first `k` by this single-value column without codes. */
export function keepContenders(
  field: Field,
  slabs: readonly Candidates[],
  k: number,
  ascending: boolean,
): void {
  const isIndexed = (field.spec.flags & FLAG_SORTED) !== 0;
  const threshold = kthBest(slabs, k, ascending, isIndexed);
  if (threshold === undefined) return;
  const test = atLeastAsGood(threshold, ascending);
  for (const { block, mask } of slabs) {
    // Descending, NaN comes first, and no span holds it.
    if (!ascending && Number.isNaN(block.bounds?.[0])) continue;
    const nullRows = ascending && block.nulls ? mask.copy() : undefined;
    nullRows?.and(block.nulls!);
    select(block, test, mask, isIndexed);
    if (nullRows) mask.or(nullRows.words);
    nullRows?.release();
  }
}
