import { checkFunction } from "../../internal/checks.ts";
import { expectQuery } from "../../internal/errors.ts";
import { bitmapFor, type NamedFilter } from "../../query/terms/kept_predicate.ts";
import type { Callback } from "../../query/terms/match.ts";
import type { Store } from "./state.ts";

export function defineFilter(
  store: Store,
  name: string,
  column: string,
  predicate: Callback,
): void {
  store.checkWritable();
  expectQuery(
    typeof name === "string" && !store.filters.has(name),
    "a name that is not already a filter's",
    name,
  );
  checkFunction(predicate, column);
  const { header, slabs } = store.frame;
  const position = header.position(column);
  const filter: NamedFilter = { column, predicate, bitmaps: new WeakMap() };
  store.readOnly(() => {
    for (const slab of slabs) {
      bitmapFor(filter, header.fields[position], slab.segments[position]);
    }
  });
  store.filters = new Map(store.filters).set(name, filter);
}

export function dropFilter(store: Store, name: string): boolean {
  store.checkWritable();
  const filters = store.filters = new Map(store.filters);
  return filters.delete(name);
}
