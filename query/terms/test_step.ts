import { scansSlowly, select } from "../../columns/indexes/select.ts";
import { FLAG_BITMAP, FLAG_SORTED } from "../../columns/schema/spec.ts";
import { Mask } from "../../internal/mask.ts";
import { type Cell, isListCell } from "../../internal/scalars.ts";
import { type Test, testOnCodes } from "../../internal/spans.ts";
import type { Context, Target } from "../plan/context.ts";
import { ALL_ROWS } from "../plan/logic.ts";
import type { Step } from "../plan/step.ts";

// An index is cheapest, then a kernel by the bytes that it reads, then a loop in JavaScript.
const INDEX_COST = 2;
const KERNEL_COST = 3;
const LOOP_COST = 32;

/** Puts a test to the stored cells of one column. */
export function testStep(target: Target, test: Test, nullPasses = false): Step {
  const { spec: { flags }, dictionary, kind, layout } = target.field;
  const index = test.edges &&
    (flags & FLAG_BITMAP && test.isEquality ? "bitmap" : flags & FLAG_SORTED && "sorted");
  const isSlow = !index && (!test.edges || scansSlowly(layout));
  const cellPasses = (cell: Cell) =>
    cell === null
      ? nullPasses
      : isListCell(cell)
      ? test.hasList?.(cell) ?? cell.some(test.has)
      : test.has(cell);
  return {
    access: index || "scan",
    cost: index
      ? INDEX_COST
      : isSlow
      ? LOOP_COST
      : KERNEL_COST + (dictionary ? 1 : kind.lane?.BYTES_PER_ELEMENT ?? 8),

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
  const dictionary = target.field.dictionary;
  return testStep(
    target,
    dictionary ? testOnCodes(test, dictionary.entries(), dictionary.size) : test,
  );
}
