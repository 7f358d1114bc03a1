import { INDEXES } from "../../columns/indexes/select.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { TableState } from "./state.ts";

/** What one column holds, with its dictionary and whichever indexes have been built. */
export function columnBytes(state: TableState, column: number): number {
  const { keys, predicates } = state;
  const frame = state.currentFrame();
  const bytesOf = (part?: { byteLength: number }) => part?.byteLength ?? 0;
  return bytesOf(frame.header.fields[column].dictionary) + bytesOf(keys[column]) +
    sumOf(
      frame.slabs,
      ({ segments: { [column]: segment } }) =>
        OBJECT_BYTES + bytesOf(segment.block) + bytesOf(INDEXES.get(segment.block)) +
        sumOf([...predicates.values()], (kept) => typedArrayBytes(kept.bitmaps.get(segment))),
    );
}
