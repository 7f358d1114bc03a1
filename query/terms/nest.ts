import { isRecord } from "../../internal/checks.ts";
import { fail, unexpected } from "../../internal/errors.ts";
import type { TermCompiler } from "../context.ts";
import { Not } from "../logic.ts";
import { Request } from "../request.ts";

export const nest: TermCompiler = ({ value }, context) => {
  const { query, invert } = isRecord(value) ? value : { query: value, invert: false };
  if (!(query instanceof Request)) unexpected("INVALID_QUERY", "a query to nest", query);
  if (query.source !== context.source) {
    fail("INVALID_QUERY", "expected a sub-query of the same table, found one of another");
  }
  const step = context.nest(query);
  return invert ? new Not(step) : step;
};
