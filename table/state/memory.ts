import { INDEXES } from "../../columns/indexes/select.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { TableState } from "./state.ts";

/** What one column holds, with its dictionary and whichever indexes have been built. */
export function columnBytes(state: TableState, column: number): number {
  const { header, slabs } = state.currentFrame();
  const { name, dictionary } = header.fields[column];
  const predicates = [...state.predicates.values()].filter((kept) => kept.column === name);
  let bytes = bytesOf(dictionary) + bytesOf(state.keys[column]);
  for (const slab of slabs) {
    const segment = slab.segments[column];
    bytes += OBJECT_BYTES + segment.block.byteLength + bytesOf(INDEXES.get(segment.block));
    bytes += sumOf(predicates, (kept) => typedArrayBytes(kept.bitmaps.get(segment)));
  }
  return bytes;
}

function bytesOf(part: { readonly byteLength: number } | undefined): number {
  return part?.byteLength ?? 0;
}
