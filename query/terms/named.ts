import { show, unexpected } from "../../internal/errors.ts";
import type { TermCompiler } from "../context.ts";

/** The rows of a filter that `defineFilter` keeps. */
export const named: TermCompiler = ({ value }, context) => {
  const { source } = context;
  const filter = source.filters.get(value as string) ?? unexpected(
    "INVALID_QUERY",
    `the name of a defined filter (${show([...source.filters.keys()])})`,
    value,
  );
  const { column, field } = context.target(filter.column);
  return {
    access: "filter",
    cost: 1,
    verdict: () => undefined,
    narrow({ segments: { [column]: segment } }, _start, mask) {
      mask.and(filter.known(segment) ?? source.readOnly(() => filter.build(field, segment)));
    },
  };
};
