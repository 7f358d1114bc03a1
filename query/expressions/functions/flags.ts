import type { Mask } from "../../../internal/mask.ts";

/** Writes 1 for each row that `mask` selects, and else 0. The rows are those at `offsets`, or all. */
export function writeFlags({ words }: Mask, out: Float64Array, offsets?: Uint16Array): void {
  for (let i = 0; i < out.length; i++) {
    const row = offsets ? offsets[i] : i;
    out[i] = words[row >>> 5] >>> row & 1;
  }
}
