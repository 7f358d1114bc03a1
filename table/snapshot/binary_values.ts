// Whether what a binary snapshot holds could have been written through the table.
import type { Block } from "../../columns/storage/block.ts";
import type { Encoding } from "../../columns/encodings/encoding.ts";
import { holdsIntegers } from "../../columns/encodings/integers.ts";
import { Text } from "../../columns/encodings/text.ts";
import { isNumeric } from "../../columns/encodings/values.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Kind } from "../../columns/kinds/kind.ts";
import { STR } from "../../columns/kinds/strings.ts";
import type { Scalar } from "../../internal/scalars.ts";

/** The null rows of `block` may be blank instead. */
export function holdsScalars(kind: Kind, data: Encoding, block?: Block): boolean {
  if (kind.integers) return holdsIntegers(data, ...kind.integers);
  if (kind === STR && data instanceof Text) return true;
  if (kind.someIntegers && data.isIntegral && holdsIntegers(data, ...kind.someIntegers)) {
    return true;
  }
  const values = data.decode();
  const isInItsLane = values.constructor === kind.lane;
  if (isInItsLane || (kind.lane === Float64Array && isNumeric(values))) return true;

  const { blank } = kind.storage;
  let lastChecked: Scalar | undefined;
  for (let i = 0; i < values.length; i++) {
    const scalar = values[i];
    if (Object.is(scalar, lastChecked)) continue;
    if (block?.isNull(i) && Object.is(scalar, blank)) continue;
    if (!survivesRoundTrip(kind, scalar)) return false;
    lastChecked = scalar;
  }
  return true;
}

function survivesRoundTrip({ toScalar, fromScalar }: Kind, scalar: Scalar): boolean {
  try {
    return Object.is(toScalar(fromScalar ? fromScalar(scalar) : scalar), scalar);
  } catch {
    return false;
  }
}

export function holdsBlock({ dictionary, kind, isSingle }: Field, block: Block): boolean {
  if (!dictionary) return holdsScalars(kind, block.data, isSingle ? block : undefined);
  if (holdsIntegers(block.data, 0, dictionary.size - 1)) return true;
  // Code 0 of an empty dictionary can only be a filler.
  return isSingle && holdsIntegers(block.data, 0, 0) && !block.bounds;
}
