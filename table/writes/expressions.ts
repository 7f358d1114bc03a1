import type { Frame } from "../../columns/storage/frame.ts";
import type { Selection } from "../../columns/storage/selection.ts";
import { buildColumns } from "../../query/expressions/build.ts";
import { type Columns, isBig } from "../../query/expressions/node.ts";
import { Program } from "../../query/expressions/program.ts";
import type { TableState } from "../state/state.ts";
import type { Edit } from "./edit.ts";
import { patchRows, SHORTCUT, type Update } from "./patch.ts";
import { cellByCell } from "./update.ts";

/** A patch value that takes each row's result from `frame`, and checks it as any other value. */
function updateBy(program: Program, frame: Frame): Update {
  const update: Update = (old) => old;
  update[SHORTCUT] = (field) => (segment, offsets, start) => {
    const rows = { slab: frame.slabs[frame.locate(start)], start, offsets };
    const cells = program.run(rows, (result) => result.cells());
    let position = 0;
    const next = (_: unknown, row: number) => {
      const value = program.field.toValue(cells[position++]);
      // Arithmetic gives doubles, which stand in for 64-bit integers while they are exact.
      const isRounded = isBig(field) && !Number.isSafeInteger(value);
      const standIn = isRounded || !field.kind.sum ? undefined : field.kind.fromStandIn?.(value);
      return field.toCell(standIn ?? value, row);
    };
    return cellByCell(field, next)(segment, offsets, start);
  };
  return update;
}

/** The edit for `update(build)`. All expressions read the rows as they were before it. */
export function patchByExpressions(
  state: TableState,
  build: unknown,
  derived: Columns | undefined,
): (frame: Frame, selection: Selection) => Edit | undefined {
  const values: [string, unknown][] = [];
  const columns = buildColumns(build, state.header, derived, (...entry) => values.push(entry));
  return (frame, selection) => {
    const updates = [...columns].map((
      [name, node],
    ) => [name, updateBy(new Program(node, frame.header), frame)]);
    return patchRows(frame, selection, Object.fromEntries([...values, ...updates]));
  };
}
