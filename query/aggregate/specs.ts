import type { Field } from "../../columns/schema/field.ts";
import { type ColumnSpec, FLAG_DICT } from "../../columns/schema/spec.ts";

export const COUNT_SPEC: ColumnSpec = { type: "u32" };

/** A column for some of the values of `field` (the elements, for a tuple). */
export function specLike(field: Field): ColumnSpec {
  const { type, opts, flags } = field.spec;
  const cardinality = field.isTuple || field.spec.cardinality[1] === 1
    ? [Number(!field.isNullable), 1]
    : field.spec.cardinality;
  // Indexes and keys stay behind; the upper bits may matter to a custom type.
  return {
    type,
    cardinality,
    flags: flags & (FLAG_DICT | ~0xffff),
    opts,
    default: cardinality[0] === 0 ? field.spec.default : undefined,
  };
}

export function doubleSpec(isNullable: boolean): ColumnSpec {
  return { type: "f64", cardinality: [Number(!isNullable), 1] };
}
