import type { Block } from "../../columns/block.ts";
import type { Field } from "../../columns/field.ts";
import { indexOf, select } from "../../columns/indexes/select.ts";
import { FLAG_SORTED } from "../../columns/spec.ts";
import { Mask } from "../../internal/mask.ts";
import { compareCells, type Scalar } from "../../internal/scalars.ts";
import { rangeTest, successor, type Test } from "../../internal/tests.ts";

/** The matches in one slab, and the block that they are sorted by. */
export interface Candidates {
  readonly block: Block;
  /** Undefined stands for all rows, which spares a copy. */
  mask: Mask | undefined;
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
  promising.sort((a, b) => order(bestOf(a), bestOf(b)));
  // Each whole slab has a row as good as its bound, so the `k`th of those is a first cut.
  const firstCut =
    promising.filter(({ mask }) => !mask).map(bestOf).filter((bound) => bound === bound)[k - 1];
  for (const slab of promising) {
    const { block } = slab;
    const bound = bestOf(slab);
    if (threshold !== undefined && bound === bound && order(bound, threshold) >= 0) continue;
    const mask = slab.mask?.copy() ?? Mask.all(block.length);
    block.dropNulls(mask);
    const cut = threshold ?? firstCut ??
      (isIndexed ? indexOf(block)?.nth(k, mask, ascending) : undefined);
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
export function keepContenders<Slab extends Candidates>(
  field: Field,
  slabs: readonly Slab[],
  k: number,
  ascending: boolean,
): readonly Slab[] {
  const isIndexed = (field.spec.flags & FLAG_SORTED) !== 0;
  const threshold = kthBest(slabs, k, ascending, isIndexed);
  if (threshold === undefined) return slabs;
  const test = atLeastAsGood(threshold, ascending);
  return slabs.filter((slab) => {
    const { block } = slab;
    // Descending, NaN comes first, and no span holds it. Ascending, null does.
    if (!ascending && Number.isNaN(block.bounds?.[0])) return true;
    const keepsNulls = ascending && block.nulls !== undefined;
    if (!keepsNulls && block.verdict(test) === false) return false;
    const mask = slab.mask ??= Mask.all(block.length);
    select(block, test, mask, isIndexed, keepsNulls);
    return mask.count > 0;
  });
}
