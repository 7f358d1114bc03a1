// Whether what a binary snapshot holds could have been written through the table.
import type { Block } from "../../columns/storage/block.ts";
import type { Encoding } from "../../columns/encodings/encoding.ts";
import { holdsIntegers } from "../../columns/encodings/integers.ts";
import { isNumeric } from "../../columns/encodings/values.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Kind } from "../../columns/kinds/kind.ts";
import type { Scalar } from "../../internal/scalars.ts";

/** The null rows of `block` may be blank instead. */
export function holdsScalars(kind: Kind, data: Encoding, block?: Block): boolean {
  if (kind.integers) return holdsIntegers(data, ...kind.integers);
  const values = data.decode();
  if (kind.lane === Float64Array && isNumeric(values) || values.constructor === kind.lane) {
    return true;
  }
  const holds = (scalar: Scalar, i: number) =>
    Object.is(scalar, kind.storage.blank)
      ? block?.isNull(i) || survives(kind, scalar)
      : i > 0 && scalar === values[i - 1] || survives(kind, scalar);
  try {
    return (values as Scalar[]).every(holds);
  } catch {
    return false;
  }
}

function survives({ toScalar, fromScalar }: Kind, scalar: Scalar): boolean {
  return Object.is(toScalar(fromScalar ? fromScalar(scalar) : scalar), scalar);
}

export function holdsBlock(field: Field, block: Block): boolean {
  if (!field.dictionary) {
    return holdsScalars(field.kind, block.data, field.isSingle ? block : undefined);
  }
  // Code 0 of an empty dictionary can only be a filler.
  return holdsIntegers(block.data, 0, field.dictionary.size - 1) ||
    field.isSingle && holdsIntegers(block.data, 0, 0) && !block.bounds;
}
