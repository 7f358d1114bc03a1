import { setBit } from "../../internal/bitfield.ts";
import { clampRange } from "../../internal/checks.ts";
import { expectQuery, reportingAs } from "../../internal/errors.ts";
import { Mask } from "../../internal/mask.ts";
import { bisect } from "../../internal/scalars.ts";
import { isRecord } from "../../internal/shapes.ts";
import type { TermCompiler } from "../plan/context.ts";
import type { QueryTerm } from "../plan/request.ts";
import type { Step } from "../plan/step.ts";

/** The `start` and `end` of a range term. */
export function endsOf(term: QueryTerm): [start: unknown, end: unknown] {
  expectQuery(isRecord(term.value), "{ start, end }", term.value, term.column);
  return [term.value.start, term.value.end];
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
    verdict(slab, start) {
      const end = start + slab.length;
      if (from >= end || to <= start) return "none";
      return from <= start && to >= end ? "all" : "some";
    },
    narrow: (_slab, start, mask) => mask.keepRange(from - start, to - start),
  };
};

/** Rows that are known already, by their ascending positions. */
export function listedRows(ids: ArrayLike<number>): Step {
  const firstFrom = (start: number) => bisect(ids.length, (i) => ids[i] < start);
  return {
    access: "key",
    cost: 0,
    // Past the last of the ids, the comparison is with undefined, and false.
    verdict: (slab, start) => ids[firstFrom(start)] < start + slab.length ? "some" : "none",
    narrow(slab, start, mask) {
      const listed = Mask.none(slab.length);
      for (let i = firstFrom(start); ids[i] < start + slab.length; i++) {
        setBit(listed.words, ids[i] - start);
      }
      mask.take(listed);
    },
  };
}
