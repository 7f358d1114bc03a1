import { show, unexpected } from "../../internal/errors.ts";
import type { TermCompiler } from "../plan/context.ts";
import { bitmapFor } from "./kept_predicate.ts";

/** The rows of a filter that `defineFilter` keeps. */
export const named: TermCompiler = (term, context) => {
  const filter = context.source.predicates.get(term.value as string) ??
    unexpected(
      "INVALID_QUERY",
      `one of the filters ${show([...context.source.predicates.keys()])}`,
      term.value,
    );
  const { column, field } = context.target(filter.column);
  return {
    access: "filter",
    cost: 1,
    verdict: () => "some",
    narrow: (slab, _start, mask) =>
      mask.and(context.source.readOnly(() => bitmapFor(filter, field, slab.segments[column]))),
  };
};
