// Writes to the rows that a query or a value picks out.
import type { Frame } from "../../columns/frame.ts";
import { countOf, type Selection } from "../../columns/selection.ts";
import type { Request } from "../../query/request.ts";
import { run } from "../../query/run.ts";
import { selectEqual } from "../../query/search.ts";
import type { Store } from "../store.ts";
import type { Edit } from "./edit.ts";
import { replaceElements, replacesElements } from "./patch.ts";
import { cellByCell, updateRows } from "./update.ts";

/** Fixes the matches, then edits them. Returns their number. */
export function writeMatches(
  store: Store,
  select: Request | (() => Selection),
  edit: (frame: Frame, selection: Selection) => Edit | undefined,
): number {
  let selection: Selection = [];
  store.write((frame) => {
    selection = typeof select === "function"
      ? select()
      : run(select, (run) => run.scan().toSelection());
    return edit(frame, selection);
  });
  return countOf(selection);
}

export function replaceValue(store: Store, name: string, old: unknown, value: unknown): boolean {
  const column = store.header.position(name);
  const field = store.header.fields[column];
  const byElement = replacesElements(field, old);
  return 0 < writeMatches(
    store,
    () => selectEqual(store, name, old, !byElement),
    (frame, selection) => {
      if (byElement) return replaceElements(frame, selection, column, old, value);
      const cell = field.toCell(value);
      return updateRows(frame, selection, [[column, cellByCell(field, () => cell)]]);
    },
  );
}
