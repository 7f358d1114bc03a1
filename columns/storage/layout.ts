import type { Bitfield } from "../../internal/bitfield.ts";
import { type Scalar, sumOf } from "../../internal/scalars.ts";
import type { Encoding } from "../encodings/encoding.ts";
import type { Values } from "../encodings/values.ts";
import { textEncoding } from "../encodings/text.ts";

/** The scalars `[from, to)` of a block or a list. */
export interface Stretch {
  readonly source: Encoding | Values;
  readonly from: number;
  readonly to: number;
}

/** How a column keeps its scalars while they are not compressed. */
export interface Storage {
  /** What stands in a null row. */
  readonly blank: Scalar;
  /** Copies `parts` into one new sequence. The scalars at `nulls` may be changed. */
  join(parts: readonly Values[], nulls?: Bitfield): Encoding;
  /** The same with nothing decoded, for a storage whose blocks are costly to decode. */
  stitch?(stretches: readonly Stretch[], nulls?: Bitfield): Encoding;
}

function joinScalars(parts: readonly Values[]): Scalar[] {
  const joined = new Array<Scalar>(sumOf(parts, (part) => part.length));
  let position = 0;
  for (const part of parts) for (let i = 0; i < part.length; i++) joined[position++] = part[i];
  return joined;
}

export const STRING_STORAGE: Storage = {
  blank: "",
  join: (parts) => textEncoding(joinScalars(parts) as string[]),
};

/** How a column's cells are arranged. */
export interface Layout {
  readonly storage: Storage;
  readonly shape: "single" | "vector" | "tuple";
  /** Scalars a row: 1 unless it is a vector. Tuples have offsets instead. */
  readonly width: number;
}
