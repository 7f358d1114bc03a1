import { scansSlowly, select } from "../../columns/indexes/select.ts";
import { testOnDictionary } from "../../columns/scan/codes.ts";
import type { Field } from "../../columns/schema/field.ts";
import { FLAG_BITMAP, FLAG_SORTED } from "../../columns/schema/spec.ts";
import { Mask } from "../../internal/mask.ts";
import { type Cell, isListCell } from "../../internal/scalars.ts";
import type { Test } from "../../internal/spans.ts";
import type { Context, Target } from "../plan/context.ts";
import { ALL_ROWS } from "../plan/logic.ts";
import type { Step } from "../plan/step.ts";

// An index is cheapest, then a kernel by the bytes that it reads, then a loop in JavaScript.
const INDEX_COST = 2;
const KERNEL_COST = 3;
const LOOP_COST = 32;

/** The index of a column that can answer a test. */
function indexFor({ spec: { flags } }: Field, test: Test): "bitmap" | "sorted" | undefined {
  if (!test.edges) return undefined;
  if (flags & FLAG_BITMAP && test.isEquality) return "bitmap";
  return flags & FLAG_SORTED ? "sorted" : undefined;
}

function kernelCost({ dictionary, kind }: Field): number {
  return KERNEL_COST + (dictionary ? 1 : kind.lane?.BYTES_PER_ELEMENT ?? 8);
}

/** Puts a test to the stored cells of one column. */
export function testStep(target: Target, test: Test, nullPasses = false): Step {
  const { field } = target;
  const index = indexFor(field, test);
  const isSlow = !index && (!test.edges || scansSlowly(field.layout));
  const scanCost = isSlow ? LOOP_COST : kernelCost(field);
  const cellPasses = (cell: Cell) => {
    if (cell === null) return nullPasses;
    return isListCell(cell) ? test.hasList?.(cell) ?? cell.some(test.has) : test.has(cell);
  };
  return {
    access: index ?? "scan",
    cost: index ? INDEX_COST : scanCost,

    verdict(slab) {
      const segment = slab.segments[target.column];
      const patchwork = segment.scanAsPatchwork();
      const block = patchwork?.base ?? segment.block;
      const verdict = block.verdict(test);
      if (verdict === "some") return verdict;
      const restPass = verdict === "all";
      const hasExceptions = (block.nulls && nullPasses !== restPass) ||
        patchwork?.cells.some(([, cell]) => cellPasses(cell) !== restPass);
      return hasExceptions ? "some" : verdict;
    },

    narrow(slab, _start, mask) {
      const segment = slab.segments[target.column];
      // A patchwork asks about all rows of its base, which a slow scan of a few cannot afford.
      const patchwork = !isSlow && segment.scanAsPatchwork();
      if (!patchwork) return select(segment.block, test, mask, !!index, nullPasses);
      const hits = Mask.of(patchwork.base.length);
      select(patchwork.base, test, hits, !!index, nullPasses);
      mask.take(patchwork.stitch(hits, cellPasses));
    },
  };
}

/** The step for a test on plain scalars. A dictionary answers it once for each entry. */
export function stepOnScalars(context: Context, target: Target, test: Test): Step {
  if (!context.willRun) return ALL_ROWS;
  const { dictionary, kind } = target.field;
  return testStep(target, dictionary ? testOnDictionary(test, dictionary, kind.storage) : test);
}
