import type { Header } from "../../columns/header.ts";
import type { AnyRow } from "../../columns/row_reader.ts";
import { unexpected } from "../../internal/errors.ts";
import type { Comparator, Criterion } from "../request.ts";
import { checkOrdered } from "../terms/range.ts";

const ascending = (a: number, b: number) => a - b;

/** Checks one argument of `sortBy`. */
export function criterionOf(header: Header, given: unknown): Criterion {
  if (typeof given === "function") return { compare: given as Comparator, ascending: true };
  const [name, order = true] = Array.isArray(given) ? given : [given];
  if (typeof name !== "string" || (typeof order !== "boolean" && typeof order !== "function")) {
    const expected = "a name, [name, ascending], [name, comparator] or a comparator of rows";
    unexpected("INVALID_QUERY", expected, given);
  }
  if (name === "__row") {
    const compare = order === true ? ascending : order || ((a: number, b: number) => b - a);
    return {
      compare: (a, b) => compare((a as AnyRow).__row, (b as AnyRow).__row),
      ascending: true,
    };
  }
  const field = header.field(name);
  if (typeof order === "function") return { name, compare: order, ascending: true };
  checkOrdered(field, "sortBy without a comparator");
  return { name, ascending: order };
}
