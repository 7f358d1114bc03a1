import type { Field } from "../../columns/field.ts";
import { indexKindFor, scansSlowly, select } from "../../columns/indexes/select.ts";
import type { Slab } from "../../columns/slab.ts";
import type { Mask } from "../../internal/mask.ts";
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
    return indexKindFor(this.#field.spec.flags, this.#test) ?? "scan";
  }

  get cost(): number {
    if (this.access !== "scan") return INDEX_COST;
    const field = this.#field;
    if (!this.#test.edges || scansSlowly(field)) return LOOP_COST;
    return KERNEL_COST + (field.dictionary ? 1 : field.kind.lane?.BYTES_PER_ELEMENT ?? 8);
  }

  verdict({ segments }: Slab): boolean | undefined {
    const { block } = segments[this.#column];
    const verdict = block.verdict(this.#test);
    return block.nulls && verdict !== this.#nullPasses ? undefined : verdict;
  }

  narrow({ segments }: Slab, _start: number, mask: Mask): void {
    const { block } = segments[this.#column];
    const nullRows = this.#nullPasses && block.nulls ? mask.copy() : undefined;
    select(block, this.#test, mask, this.access !== "scan");
    if (!nullRows) return;
    nullRows.and(block.nulls!);
    mask.or(nullRows.words);
    nullRows.release();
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
