import { expectQuery } from "../../internal/errors.ts";
import type { TermCompiler } from "../context.ts";
import { not } from "../logic.ts";
import { Nested } from "../request.ts";

export const nest: TermCompiler = ({ value }, context) => {
  const { query, invert } = Object(value);
  const isOurs = query instanceof Nested && query.request.source === context.source;
  expectQuery(isOurs, "a query of the same table", query);
  const step = context.nest(query.request);
  return invert ? not(step) : step;
};
