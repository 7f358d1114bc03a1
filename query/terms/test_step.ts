import type { Block } from "../../columns/block.ts";
import type { Field } from "../../columns/field.ts";
import { indexKindFor, scansSlowly, select } from "../../columns/indexes/select.ts";
import type { Slab } from "../../columns/slab.ts";
import { Mask } from "../../internal/mask.ts";
import { type Cell, isListCell } from "../../internal/scalars.ts";
import { type Test, testOnCodes } from "../../internal/tests.ts";
import type { Target } from "../context.ts";
import type { Step } from "../step.ts";

// An index is cheapest, then a kernel by the bytes that it reads, then a loop in JavaScript.
const INDEX_COST = 2;
const KERNEL_COST = 3;
const LOOP_COST = 32;

/** Puts a test to the stored cells of one column. */
export class TestStep implements Step {
  readonly #column: number;
  readonly #field: Field;
  readonly #makeTest: () => Test;
  readonly #nullPasses: boolean;
  #made: Test | undefined;
  #access: Step["access"] | undefined;

  /** The test is made when first needed, since that may take a pass over a dictionary. */
  constructor({ column, field }: Target, makeTest: () => Test, nullPasses = false) {
    this.#column = column;
    this.#field = field;
    this.#makeTest = makeTest;
    this.#nullPasses = nullPasses;
  }

  get #test(): Test {
    return this.#made ??= this.#makeTest();
  }

  get access(): Step["access"] {
    return this.#access ??= indexKindFor(this.#field.spec.flags, this.#test) ?? "scan";
  }

  get cost(): number {
    if (this.access !== "scan") return INDEX_COST;
    const field = this.#field;
    if (!this.#test.edges || scansSlowly(field)) return LOOP_COST;
    return KERNEL_COST + (field.dictionary ? 1 : field.kind.lane?.BYTES_PER_ELEMENT ?? 8);
  }

  verdict({ segments }: Slab): boolean | undefined {
    const segment = segments[this.#column];
    const { patchwork } = segment;
    const block = patchwork?.base ?? segment.block;
    const verdict = block.verdict(this.#test);
    if (verdict === undefined || (block.nulls && verdict !== this.#nullPasses)) return undefined;
    return patchwork?.cells.some((cell) => this.#passes(cell) !== verdict) ? undefined : verdict;
  }

  narrow({ segments }: Slab, _start: number, mask: Mask): void {
    const segment = segments[this.#column];
    // A patchwork asks about all rows of its base, which a slow scan of a few cannot afford.
    const patchwork = segment.array || this.cost === LOOP_COST ? undefined : segment.patchwork;
    if (!patchwork) return this.#narrowBlock(segment.block, mask);
    const hits = Mask.all(patchwork.base.length);
    this.#narrowBlock(patchwork.base, hits);
    const stitched = patchwork.stitch(hits, (cell) => this.#passes(cell));
    mask.and(stitched.words);
    stitched.release();
  }

  #narrowBlock(block: Block, mask: Mask): void {
    select(block, this.#test, mask, this.access !== "scan", this.#nullPasses);
  }

  #passes(cell: Cell): boolean {
    const test = this.#test;
    if (!isListCell(cell)) return cell === null ? this.#nullPasses : test.has(cell);
    return test.hasList ? test.hasList(cell) : cell.some((element) => test.has(element));
  }
}

/** The step for a test on plain scalars. A dictionary answers it once for each entry. */
export function stepOnScalars(target: Target, test: Test): Step {
  const { dictionary } = target.field;
  return new TestStep(target, () => {
    return dictionary
      ? testOnCodes(test, dictionary.size, (code) => dictionary.values[code])
      : test;
  });
}
