import { laneOf, readLane } from "../internal/lanes.ts";
import type { Mask } from "../internal/mask.ts";
import type { Block } from "./block.ts";
import { isNumeric } from "./encodings/encoding.ts";
import type { Field } from "./field.ts";

/** Keeps the rows whose value `callback` accepts, asking about each selected row in order. */
export function keepAccepted(
  field: Field,
  block: Block,
  callback: (value: unknown) => unknown,
  mask: Mask,
): void {
  const values = field.isPlain && !block.nulls && !field.dictionary && mask.isFull &&
    block.data.decode();
  if (!values || !isNumeric(values)) {
    return mask.keep((row) => callback(field.read(block.get(row))));
  }
  const lane = laneOf(values);
  mask.keep((row) => callback(readLane(values, lane, row)));
}
