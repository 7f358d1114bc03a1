import type { Slab } from "../../columns/slab.ts";
import { setBit } from "../../internal/bitfield.ts";
import { clampRange, isRecord } from "../../internal/checks.ts";
import { reportingAs, unexpected } from "../../internal/errors.ts";
import { Mask } from "../../internal/mask.ts";
import { bisect } from "../../internal/scalars.ts";
import type { TermCompiler } from "../context.ts";
import type { QueryTerm } from "../request.ts";
import type { Step } from "../step.ts";

/** The `{ start, end }` of a range term. */
export function endsOf({ value, column }: QueryTerm): { start?: unknown; end?: unknown } {
  return isRecord(value) ? value : unexpected("INVALID_QUERY", "{ start, end }", value, { column });
}

/** The rows `[from, to)`. */
function rowRangeStep(from: number, to: number): Step {
  return {
    access: "position",
    cost: 0,
    verdict({ length }, start) {
      if (from >= start + length || to <= start) return false;
      return (from <= start && to >= start + length) || undefined;
    },
    narrow: (_slab, start, mask) => mask.keepRange(from - start, to - start),
  };
}

export const rowRange: TermCompiler = (term, context) => {
  const { start, end } = endsOf(term);
  context.isVolatile = true;
  return rowRangeStep(
    ...reportingAs("INVALID_QUERY", [], () => clampRange(context.frame.length, start, end)),
  );
};

/** Rows that are known already, by their ascending positions. */
export class ListedRows implements Step {
  readonly access = "key";
  readonly cost = 0;
  readonly #ids: ArrayLike<number>;

  constructor(ids: ArrayLike<number>) {
    this.#ids = ids;
  }

  #firstFrom(start: number): number {
    return bisect(this.#ids.length, (i) => this.#ids[i] < start);
  }

  verdict({ length }: Slab, start: number): false | undefined {
    return this.#ids[this.#firstFrom(start)] < start + length ? undefined : false;
  }

  narrow({ length }: Slab, start: number, mask: Mask): void {
    const ids = this.#ids;
    const listed = Mask.none(length);
    for (let i = this.#firstFrom(start); ids[i] < start + length; i++) {
      setBit(listed.words, ids[i] - start);
    }
    mask.and(listed.words);
    listed.release();
  }
}
