// Refusing what makes no sense for the type of a column.
import { fail } from "../../internal/errors.ts";
import type { Field } from "./field.ts";

export function checkSupported(isSupported: unknown, field: Field, operation: string): void {
  if (isSupported) return;
  const type = field.layout.shape === "tuple" ? "tuples" : field.spec.type;
  fail("INVALID_QUERY", `${operation} is not supported on ${type}`, field.name);
}

/** Refuses a column whose values have no order. */
export function checkOrdered(field: Field, operation: string): void {
  checkSupported(field.kind.toBound, field, operation);
}

/** Refuses a column that has no ranges. */
export function checkRanged(field: Field, operation: string): void {
  checkSupported(field.kind.toBound && field.layout.shape !== "tuple", field, operation);
}
