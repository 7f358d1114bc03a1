import { expectQuery } from "../../internal/errors.ts";
import type { TermCompiler } from "../plan/context.ts";
import { not } from "../plan/logic.ts";

export const nest: TermCompiler = (term, context) => {
  const { query, invert } = Object(term.value);
  // `Query` has put its request in its own place. Nothing else can hold the table's state.
  expectQuery(query?.source === context.source, "a query of the same table", query);
  const step = context.nest(query);
  return invert ? not(step) : step;
};
