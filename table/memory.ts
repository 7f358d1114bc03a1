import { indexBytes } from "../columns/indexes/select.ts";
import { OBJECT_BYTES } from "../internal/memory.ts";
import type { Store } from "./store.ts";

/** What one column holds, with its dictionary and whichever indexes have been built. */
export function columnBytes({ frame, keys, filters }: Store, column: number): number {
  const { name, dictionary } = frame.header.fields[column];
  const ownFilters = [...filters.values()].filter((filter) => filter.column === name);
  let bytes = (dictionary?.byteLength ?? 0) + keys.byteLength(name);
  for (const { segments: { [column]: segment } } of frame.slabs) {
    bytes += OBJECT_BYTES + segment.block.byteLength + indexBytes(segment.block);
    for (const filter of ownFilters) bytes += filter.byteLength(segment);
  }
  return bytes;
}

export function tableBytes(store: Store): number {
  const { header, slabs } = store.frame;
  const own = OBJECT_BYTES * (slabs.length + 1);
  return header.all.reduce((bytes, column) => bytes + columnBytes(store, column), own);
}
