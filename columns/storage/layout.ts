import { bitfieldOf } from "../../internal/bitfield.ts";
import { concat, type NumberArrayType, unsignedType } from "../../internal/lanes.ts";
import { type Scalar, sumOf } from "../../internal/scalars.ts";
import { Bits } from "../encodings/bits.ts";
import type { Encoding } from "../encodings/encoding.ts";
import type { Values } from "../encodings/values.ts";
import { Numbers } from "../encodings/numbers.ts";
import { plainEncoding } from "../encodings/plain.ts";
import { textEncoding } from "../encodings/text.ts";

/** How a column keeps its scalars while they are not compressed. */
export interface Storage {
  /** What stands in a null row. */
  readonly blank: Scalar;
  /** Copies `parts` into one new sequence. */
  join(parts: readonly Values[]): Encoding;
}

function joinScalars(parts: readonly Values[]): Scalar[] {
  const joined = new Array<Scalar>(sumOf(parts, (part) => part.length));
  let position = 0;
  for (const part of parts) for (let i = 0; i < part.length; i++) joined[position++] = part[i];
  return joined;
}

export function numberStorage(type: NumberArrayType): Storage {
  return { blank: 0, join: (parts) => new Numbers(concat(type, parts)) };
}

export const STRING_STORAGE: Storage = {
  blank: "",
  join: (parts) => textEncoding(joinScalars(parts) as string[]),
};

export const BIT_STORAGE: Storage = {
  blank: 0,
  join(parts) {
    const values = concat(Uint8Array, parts);
    return new Bits(bitfieldOf(values.length, (i) => values[i]), values.length);
  },
};

/** Doubles until a segment has an integer that a double would round. */
export const BIG_INTEGER_STORAGE: Storage = {
  blank: 0,
  join: (parts) => plainEncoding(joinScalars(parts)),
};

/** Dictionary codes, each segment as narrow as its own codes allow. */
export const CODE_STORAGE: Storage = {
  blank: 0,
  join(parts) {
    let bits = 0;
    for (const part of parts) {
      for (let i = 0; !(part instanceof Uint8Array) && i < part.length; i++) {
        bits |= part[i] as number;
      }
    }
    return new Numbers(concat(unsignedType(bits), parts));
  },
};

/** How a column's cells are arranged. */
export interface Layout {
  readonly storage: Storage;
  readonly shape: "single" | "vector" | "tuple";
  /** Scalars a row: 1 unless it is a vector. Tuples have offsets instead. */
  readonly width: number;
}
