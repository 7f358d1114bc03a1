import { setBit } from "../../internal/bitfield.ts";
import { clampRange } from "../../internal/checks.ts";
import { expectQuery, reportingAs } from "../../internal/errors.ts";
import { Mask } from "../../internal/mask.ts";
import { bisect } from "../../internal/scalars.ts";
import { isRecord } from "../../internal/shapes.ts";
import type { TermCompiler } from "../context.ts";
import type { QueryTerm } from "../request.ts";
import type { Step } from "../step.ts";

/** The `start` and `end` of a range term. */
export function endsOf({ value, column }: QueryTerm): [start: unknown, end: unknown] {
  expectQuery(isRecord(value), "{ start, end }", value, column);
  return [value.start, value.end];
}

export const rowRange: TermCompiler = (term, context) => {
  const [from, to] = reportingAs(
    "INVALID_QUERY",
    () => clampRange(context.frame.length, ...endsOf(term)),
  );
  context.isVolatile = true;
  return {
    access: "position",
    cost: 0,
    verdict: ({ length }, start) =>
      from < start + length && to > start && (from <= start && to >= start + length || undefined),
    narrow: (_slab, start, mask) => mask.keepRange(from - start, to - start),
  };
};

/** Rows that are known already, by their ascending positions. */
export function listedRows(ids: ArrayLike<number>): Step {
  const firstFrom = (start: number) => bisect(ids.length, (i) => ids[i] < start);
  return {
    access: "key",
    cost: 0,
    verdict: ({ length }, start) => ids[firstFrom(start)] < start + length && undefined,
    narrow({ length }, start, mask) {
      const listed = Mask.none(length);
      for (let i = firstFrom(start); ids[i] < start + length; i++) {
        setBit(listed.words, ids[i] - start);
      }
      mask.take(listed);
    },
  };
}
