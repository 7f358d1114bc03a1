import { cached } from "../../internal/cached.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { edgesAround, type Test } from "../../internal/spans.ts";
import { keepLists } from "../scan/lists.ts";
import type { Block } from "../storage/block.ts";
import type { Layout } from "../storage/layout.ts";
import { keepIndexed, type ValueIndex, valueIndexOf } from "./value_index.ts";

// Costs a row, in units of setting one bit from an index's list.
const KERNEL_SCAN_COST = 1 / 16;
const SLOW_SCAN_COST = 8;
/** Looking into an index is always allowed this much. */
const MIN_BUDGET = 256;
const FEW_EDGES = 8;

/** The indexes that have been built. */
export const INDEXES = new WeakMap<Block, ValueIndex>();

/** Whether no kernel serves this layout. */
export function scansSlowly(layout: Layout): boolean {
  return layout.shape !== "single" || layout.storage.blank !== 0;
}

/** Keeps the rows that pass: by min/max, by index or by scan, whichever is cheapest. */
export function select(
  block: Block,
  test: Test,
  mask: Mask,
  isIndexed: boolean,
  nullPasses?: boolean,
): void {
  if (nullPasses && block.nulls) {
    const nullRows = mask.copy();
    nullRows.and(block.nulls);
    select(block, test, mask, isIndexed);
    mask.or(nullRows.words);
    return nullRows.release();
  }
  const verdict = block.verdict(test);
  if (verdict === "none") return mask.clear();
  block.dropNulls(mask);
  if (verdict === "all" || mask.count === 0) return;
  if (isIndexed && keepByIndex(block, test, mask)) return;
  if (block.layout.shape === "single") block.data.keep(test, mask);
  else keepLists(block, test, mask);
}

/** Of a long list of values, only those within the block's bounds need looking for. */
function clipped(edges: readonly Scalar[], block: Block): readonly Scalar[] {
  if (edges.length <= FEW_EDGES || block.layout.shape !== "single") return edges;
  const [least, greatest] = block.bounds!;
  return least === least ? edgesAround(edges, least, greatest) : edges;
}

/** Builds the index if need be, unless the block was edited too recently for that to pay. */
function keepByIndex(block: Block, test: Test, mask: Mask): boolean {
  const isSlow = scansSlowly(block.layout);
  if (block.patience > 0) {
    block.patience -= isSlow ? SLOW_SCAN_COST : 1;
    return false;
  }
  const scanCost = isSlow ? mask.count * SLOW_SCAN_COST : block.length * KERNEL_SCAN_COST;
  const index = cached(INDEXES, block, () => valueIndexOf(block));
  return keepIndexed(index, clipped(test.edges!, block), mask, Math.max(scanCost, MIN_BUDGET));
}
