import type { Bitfield } from "../../internal/bitfield.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Encoding } from "../encodings/encoding.ts";
import type { Values } from "../encodings/values.ts";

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
  /** The same with nothing decoded, where the storage can do that. */
  stitch?(stretches: readonly Stretch[], nulls?: Bitfield): Encoding | undefined;
}

/** How a column's cells are arranged. */
export interface Layout {
  readonly storage: Storage;
  readonly shape: "single" | "vector" | "tuple";
  /** Scalars a row: 1 unless it is a vector. Tuples have offsets instead. */
  readonly width: number;
}
