import type { Mask } from "../../internal/mask.ts";
import { edgesUpTo, type Test } from "../../internal/tests.ts";
import type { Block } from "../block.ts";
import { FLAG_BITMAP, FLAG_SORTED } from "../spec.ts";
import type { Layout } from "../storage.ts";
import { ValueIndex } from "./value_index.ts";

// Costs a row, in units of setting one bit from an index's list.
const KERNEL_SCAN_COST = 1 / 16;
const SLOW_SCAN_COST = 8;
/** Looking into an index is always allowed this much. */
const MIN_BUDGET = 256;
const FEW_EDGES = 8;

const indexes = new WeakMap<Block, ValueIndex>();

/** The index that a column with these flags offers for this test. */
export function indexKindFor(flags: number, test: Test): "bitmap" | "sorted" | undefined {
  if (!test.edges) return undefined;
  if (flags & FLAG_BITMAP && test.isEquality) return "bitmap";
  return flags & FLAG_SORTED ? "sorted" : undefined;
}

/** Whether no kernel serves this layout. */
export function scansSlowly({ layout }: { readonly layout: Layout }): boolean {
  return layout.shape !== "single" || typeof layout.storage.blank === "string";
}

/** The block's index, built now unless the block was edited too recently for that to pay. */
export function indexOf(block: Block): ValueIndex | undefined {
  let index = indexes.get(block);
  if (index) return index;
  if (block.patience > 0) block.patience -= scansSlowly(block) ? SLOW_SCAN_COST : 1;
  else indexes.set(block, index = new ValueIndex(block));
  return index;
}

export function indexBytes(block: Block): number {
  return indexes.get(block)?.byteLength ?? 0;
}

export function forgetIndex(block: Block): void {
  indexes.delete(block);
}

/** Of a long list of values, only those within the block's bounds need looking for. */
function clipped(test: Test, block: Block): Test {
  const { edges } = test;
  if (!edges || edges.length <= FEW_EDGES || block.layout.shape !== "single") return test;
  const [least, greatest] = block.bounds!;
  if (least !== least) return test;
  const end = edgesUpTo(edges, greatest);
  return { ...test, edges: edges.slice(edgesUpTo(edges, least) & ~1, end + (end & 1)) };
}

/** Keeps the rows that pass: by min/max, by index or by scan, whichever is cheapest. */
export function select(
  block: Block,
  test: Test,
  mask: Mask,
  isIndexed: boolean,
  nullPasses = false,
): void {
  if (nullPasses && block.nulls) {
    const nullRows = mask.copy();
    nullRows.and(block.nulls);
    select(block, test, mask, isIndexed);
    mask.or(nullRows.words);
    return nullRows.release();
  }
  const verdict = block.verdict(test);
  if (verdict === false) return mask.clear();
  block.dropNulls(mask);
  if (verdict || mask.count === 0) return;
  test = clipped(test, block);
  if (isIndexed) {
    const scanCost = scansSlowly(block)
      ? mask.count * SLOW_SCAN_COST
      : block.length * KERNEL_SCAN_COST;
    if (indexOf(block)?.keep(test.edges!, mask, Math.max(scanCost, MIN_BUDGET))) return;
  }
  block.scan(test, mask);
}
