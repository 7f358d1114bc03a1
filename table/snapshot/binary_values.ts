// Whether what a binary snapshot holds could have been written through the table.
import type { Block } from "../../columns/block.ts";
import type { Encoding } from "../../columns/encodings/encoding.ts";
import { isNumeric } from "../../columns/encodings/values.ts";
import type { Field } from "../../columns/field.ts";
import type { Kind } from "../../columns/kinds/kind.ts";
import type { Scalar } from "../../internal/scalars.ts";

function holdsIntegers([min, max]: readonly [number, number], data: Encoding): boolean {
  if (data.length === 0) return true;
  const range = data.integerRange();
  return range !== undefined && range[0] >= min && range[1] <= max;
}

function holdsScalar(kind: Kind, scalar: Scalar): boolean {
  try {
    return Object.is(kind.toScalar(kind.fromScalar ? kind.fromScalar(scalar) : scalar), scalar);
  } catch {
    return false;
  }
}

/** `isFiller` tells the positions that may be blank instead. */
export function holdsScalars(
  kind: Kind,
  data: Encoding,
  isFiller?: (i: number) => boolean,
): boolean {
  if (kind.integers) return holdsIntegers(kind.integers, data);
  const values = data.decode();
  if (kind.lane && values.length > 0 && !isNumeric(values)) return false;
  if (kind.lane === Float64Array || values.constructor === kind.lane) return true;
  const { blank } = kind.storage;
  for (let i = 0; i < values.length; i++) {
    const scalar = values[i];
    if (typeof blank === "string" && typeof scalar !== "string") return false;
    const isKnown = i > 0 && scalar !== blank && scalar === values[i - 1];
    if (!isKnown && !holdsScalar(kind, scalar) && !(Object.is(scalar, blank) && isFiller?.(i))) {
      return false;
    }
  }
  return true;
}

export function holdsBlock({ dictionary, kind, isSingle }: Field, block: Block): boolean {
  if (!dictionary) return holdsScalars(kind, block.data, (i) => isSingle && block.isNull(i));
  if (!holdsIntegers([0, Math.max(dictionary.size - 1, 0)], block.data)) return false;
  // Code 0 of an empty dictionary can only be a filler.
  return dictionary.size > 0 || (isSingle ? block.bounds === null : block.data.length === 0);
}
