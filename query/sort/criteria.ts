import type { Header } from "../../columns/header.ts";
import { unexpected } from "../../internal/errors.ts";
import type { Comparator, Criterion } from "../request.ts";
import { checkOrdered } from "../terms/range.ts";

/** Checks one argument of `sortBy`. */
export function criterionOf(header: Header, given: unknown): Criterion {
  if (typeof given === "function") return { compare: given as Comparator, ascending: true };
  const [name, order = true] = Array.isArray(given) ? given : [given];
  if (typeof name !== "string" || (typeof order !== "boolean" && typeof order !== "function")) {
    const expected = "a name, [name, ascending], [name, comparator] or a comparator of rows";
    unexpected("INVALID_QUERY", expected, given);
  }
  const field = header.field(name);
  if (typeof order === "function") return { name, compare: order, ascending: true };
  checkOrdered(field, "sortBy without a comparator");
  return { name, ascending: order };
}
