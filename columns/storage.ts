import { type NumberArray, type NumberArrayType, unsignedType } from "../internal/lanes.ts";
import type { Scalar } from "../internal/scalars.ts";
import { Bits } from "./encodings/bits.ts";
import type { Encoding } from "./encodings/encoding.ts";
import { isNumeric, type Values } from "./encodings/values.ts";
import { Numbers } from "./encodings/numbers.ts";
import { plainEncoding } from "./encodings/plain.ts";
import { Strings } from "./encodings/strings.ts";

/** How a column keeps its scalars while they are not compressed. */
export interface Storage {
  /** What stands in a null row. */
  readonly blank: Scalar;
  /** Copies `parts`, which have `length` scalars in all, into one new sequence. */
  join(parts: readonly Values[], length: number): Encoding;
}

function joinNumbers(type: NumberArrayType, parts: readonly Values[], length: number): NumberArray {
  const joined = new type(length);
  let position = 0;
  for (const part of parts) {
    joined.set(part as ArrayLike<number>, position);
    position += part.length;
  }
  return joined;
}

function joinScalars(parts: readonly Values[], length: number): Scalar[] {
  const joined = new Array<Scalar>(length);
  let position = 0;
  for (const part of parts) for (let i = 0; i < part.length; i++) joined[position++] = part[i];
  return joined;
}

export function numberStorage(type: NumberArrayType): Storage {
  return { blank: 0, join: (parts, length) => new Numbers(joinNumbers(type, parts, length)) };
}

export const STRING_STORAGE: Storage = {
  blank: "",
  join: (parts, length) => new Strings(joinScalars(parts, length) as string[]),
};

export const BIT_STORAGE: Storage = {
  blank: 0,
  join: (parts, length) => Bits.of(joinNumbers(Uint8Array, parts, length) as Uint8Array),
};

/** Doubles until a segment has an integer that a double would round. */
export const BIG_INTEGER_STORAGE: Storage = {
  blank: 0,
  join: (parts, length) =>
    parts.every((part) => isNumeric(part) || part.every((cell) => typeof cell === "number"))
      ? new Numbers(joinNumbers(Float64Array, parts, length))
      : plainEncoding(joinScalars(parts, length)),
};

/** Dictionary codes, each segment as narrow as its own codes allow. */
export const CODE_STORAGE: Storage = {
  blank: 0,
  join(parts, length) {
    let bits = 0;
    for (const part of parts) {
      if (part instanceof Uint8Array) continue;
      if (part instanceof Uint16Array) bits |= 0xffff;
      else for (let i = 0; i < part.length; i++) bits |= part[i] as number;
    }
    return new Numbers(joinNumbers(unsignedType(bits), parts, length));
  },
};

/** How a column's cells are arranged. */
export interface Layout {
  readonly storage: Storage;
  readonly shape: "single" | "vector" | "tuple";
  /** Scalars a row: 1 unless it is a vector. Tuples have offsets instead. */
  readonly width: number;
}
