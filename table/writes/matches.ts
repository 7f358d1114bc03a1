// Writes to the rows that a query or a value picks out.
import { seekScalar } from "../../columns/kinds/kind.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { countOf, type Selection } from "../../columns/storage/selection.ts";
import { equalScalars, type Scalar } from "../../internal/scalars.ts";
import { isList } from "../../internal/shapes.ts";
import type { Request } from "../../query/plan/request.ts";
import { execute } from "../../query/plan/execution.ts";
import { scanEqual } from "../../query/read/search.ts";
import type { TableState } from "../state/state.ts";
import type { Edit } from "./edit.ts";
import { cellByCell, updateRows } from "./update.ts";

/** Fixes the matches, then edits them. Returns their number. */
export function writeMatches(
  state: TableState,
  request: Request,
  edit: (frame: Frame, selection: Selection) => Edit | undefined,
): number {
  let selection: Selection = [];
  state.write((frame) => {
    selection = execute(request, (execution) => execution.scan().toSelection());
    return edit(frame, selection);
  });
  return countOf(selection);
}

export function replaceValue(
  state: TableState,
  name: string,
  old: unknown,
  value: unknown,
): boolean {
  const column = state.header.position(name);
  const field = state.header.fields[column];
  const whole = !field.isTuple || old === null || isList(old);
  let selection: Selection = [];
  state.write((frame) => {
    selection = scanEqual(state, name, whole, old).toSelection();
    const replacement = whole ? field.toCell(value) : field.toScalar(value);
    const sought = whole ? undefined : seekScalar(field.kind, old);
    const replaced = (element: Scalar) => equalScalars(element, sought) ? replacement : element;
    const rewrite = cellByCell(
      field,
      (stored, row) =>
        whole ? replacement : field.toCell((field.resolve(stored) as Scalar[]).map(replaced), row),
    );
    return updateRows(frame, selection, [column], () => rewrite);
  });
  return selection.length > 0;
}
