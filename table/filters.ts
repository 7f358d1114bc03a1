import { checkFunction } from "../internal/checks.ts";
import { fail, show, unexpected } from "../internal/errors.ts";
import { NamedFilter } from "../query/named_filter.ts";
import type { Callback } from "../query/terms/match.ts";
import type { Store } from "./store.ts";

export function defineFilter(
  store: Store,
  name: string,
  column: string,
  predicate: Callback,
): void {
  store.checkWritable();
  if (typeof name !== "string") unexpected("INVALID_QUERY", "a name for the filter", name);
  if (store.filters.has(name)) {
    fail("INVALID_QUERY", `the filter ${show(name)} is defined already; drop it first`);
  }
  checkFunction(predicate, "the predicate", column);
  const { header, slabs } = store.frame;
  const position = header.position(column);
  const filter = new NamedFilter(column, predicate);
  store.readOnly(() => {
    for (const { segments } of slabs) filter.build(header.fields[position], segments[position]);
  });
  store.filters = new Map(store.filters).set(name, filter);
}

export function dropFilter(store: Store, name: string): boolean {
  store.checkWritable();
  const filters = new Map(store.filters);
  store.filters = filters;
  return filters.delete(name);
}
