import { checkOrdered } from "../../columns/schema/supports.ts";
import type { Header } from "../../columns/schema/header.ts";
import type { AnyRow } from "../../columns/read/row_reader.ts";
import { expectQuery } from "../../internal/errors.ts";

export type Comparator = (a: unknown, b: unknown) => number;

/** One argument of `sortBy`: whether a column ascends, or a comparator of its values or of rows. */
export type Criterion = readonly [name: string | undefined, by: boolean | Comparator];

/** Checks one argument of `sortBy`. */
export function criterionOf(header: Header, given: unknown): Criterion {
  if (typeof given === "function") return [undefined, given as Comparator];
  const [name, order = true] = Array.isArray(given) ? given : [given];
  const isFunction = typeof order === "function";
  const isValid = typeof name === "string" && (isFunction || typeof order === "boolean");
  expectQuery(isValid, "a name, [name, ascending], [name, comparator] or a comparator", given);
  if (name === "__row") {
    const compare = isFunction ? order : (a: number, b: number) => order ? a - b : b - a;
    return [undefined, (a, b) => compare((a as AnyRow).__row, (b as AnyRow).__row)];
  }
  const field = header.field(name);
  if (!isFunction) checkOrdered(field, "sortBy without a comparator");
  return [name, order];
}
