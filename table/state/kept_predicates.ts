import { checkFunction } from "../../internal/checks.ts";
import { expectQuery } from "../../internal/errors.ts";
import { bitmapFor, type KeptPredicate } from "../../query/terms/kept_predicate.ts";
import type { Callback } from "../../query/terms/match.ts";
import type { TableState } from "./state.ts";

export function defineFilter(
  state: TableState,
  name: string,
  column: string,
  predicate: Callback,
): void {
  state.checkWritable();
  expectQuery(
    typeof name === "string" && !state.predicates.has(name),
    "a name that is not already a filter's",
    name,
  );
  checkFunction(predicate, column);
  const { header, slabs } = state.currentFrame();
  const position = header.position(column);
  const filter: KeptPredicate = { column, predicate, bitmaps: new WeakMap() };
  state.readOnly(() => {
    for (const slab of slabs) {
      bitmapFor(filter, header.fields[position], slab.segments[position]);
    }
  });
  state.predicates = new Map(state.predicates).set(name, filter);
}

export function dropFilter(state: TableState, name: string): boolean {
  state.checkWritable();
  const filters = state.predicates = new Map(state.predicates);
  return filters.delete(name);
}
