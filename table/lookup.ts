import { readerByID } from "../columns/extract.ts";
import type { Place } from "../columns/indexes/key_index.ts";
import type { AnyRow } from "../columns/row_reader.ts";
import { FLAG_KEY } from "../columns/spec.ts";
import { fail } from "../internal/errors.ts";
import type { Scalar } from "../internal/scalars.ts";
import type { Store } from "./store.ts";

function placeOf(store: Store, name: string, key: unknown, operation: string): Place | undefined {
  const { frame } = store;
  const column = frame.header.position(name);
  const field = frame.header.fields[column];
  if (!(field.spec.flags & FLAG_KEY)) {
    const problem = `${operation} needs a key: add FLAG_KEY, or call createIndex(name, "key")`;
    fail("INVALID_QUERY", problem, { column: name });
  }
  const cell = field.seek(key);
  return cell === undefined || cell === null
    ? undefined
    : store.keys.find(frame, column, cell as Scalar);
}

/** The position of the row with this key, or -1. */
export function findKey(store: Store, name: string, key: unknown, operation: string): number {
  const place = placeOf(store, name, key, operation);
  return place ? store.frame.starts[place.slab] + place.offset : -1;
}

export function findBy(store: Store, name: string, key: unknown): AnyRow | undefined {
  const place = placeOf(store, name, key, "findBy");
  if (!place) return undefined;
  const { header, slabs, starts } = store.frame;
  const { slab, offset } = place;
  return header.reader(header.all, true)(slabs[slab].segments, offset, starts[slab] + offset);
}

/** The row at a position, or undefined. Without `names`, it has all columns. */
export function getRow(
  { frame }: Store,
  position: number,
  includeID: boolean,
  names?: readonly string[],
): AnyRow | undefined {
  const columns = names ? frame.header.positions(names) : frame.header.all;
  return frame.has(position) ? readerByID(frame, columns, includeID)(position) : undefined;
}
