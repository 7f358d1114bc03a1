import { bare, type Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { slabsOfColumns } from "../../columns/ingest/batch.ts";
import { type Selection, selectionOf } from "../../columns/storage/selection.ts";
import { fieldFromJSON, valueFromJSON } from "../../columns/schema/wire.ts";
import { expectInput, fail, reportingAs, unexpected } from "../../internal/errors.ts";
import { cellBudget } from "../../internal/limits.ts";
import { isCount, isRecord, property } from "../../internal/shapes.ts";
import type { TableState } from "../state/state.ts";
import { reindex } from "../writes/dictionaries.ts";
import type { Edit } from "../writes/edit.ts";
import { addColumn, removeColumn, setFlags } from "../writes/schema.ts";
import { clearRows, deleteRows, spliceRows } from "../writes/splice.ts";
import { cellByCell, updateRows } from "../writes/update.ts";

/** The edit for a change that may be anything. */
function editOf(state: TableState, frame: Frame, change: unknown): Edit | undefined {
  expectInput(isRecord(change), "a change", change);
  const { op, start, deleteCount, insertCount, rows, values, name, spec, flags } = change;

  const selection = (): Selection => {
    const ascend = Array.isArray(rows) &&
      [...rows].every((row, i) => frame.has(row) && !(row <= rows[i - 1]));
    expectInput(ascend, `ascending rows below ${frame.length}`, rows);
    return selectionOf(frame, rows);
  };
  const columns = (): number[] => {
    expectInput(isRecord(values), "an object of columns", values);
    return frame.header.positions(Object.keys(values));
  };
  const valuesOf = (field: Field, count: unknown): unknown[] => {
    const list = property(values as Record<string, unknown>, field.name);
    expectInput(Array.isArray(list) && list.length === count, `${count} values`, list, field.name);
    return list.map((json) => valueFromJSON(field, json));
  };

  switch (op) {
    case "splice": {
      const fits = isCount(start) && isCount(deleteCount) && isCount(insertCount) &&
        start + deleteCount <= frame.length;
      expectInput(fits, `[start, deleteCount, insertCount] for ${frame.length} rows`, [
        start,
        deleteCount,
        insertCount,
      ]);
      // Without columns, no list bounds the count.
      if (columns().length === 0) cellBudget().spend(insertCount);
      const fields = frame.header.fields.map(bare);
      const lists = fields.map((field) => valuesOf(field, insertCount));
      return spliceRows(
        frame,
        start,
        start + deleteCount,
        slabsOfColumns(fields, lists, insertCount, start),
      );
    }
    case "update":
      return updateRows(frame, selection(), columns(), (column) => {
        const field = bare(frame.header.fields[column]);
        const list = valuesOf(field, (rows as unknown[]).length).reverse();
        return cellByCell(field, (_, row) => field.toCell(list.pop(), row));
      });
    case "delete":
      return deleteRows(frame, selection());
    case "clear":
      return clearRows(frame);
    case "addColumn":
      return addColumn(frame, fieldFromJSON(name as string, spec));
    case "removeColumn":
      return removeColumn(frame, name as string, state);
    case "setFlags":
      expectInput(typeof flags === "number", "flags", flags);
      return setFlags(frame, name as string, flags);
    case "reindex":
      return reindex(frame);
  }
  unexpected("INVALID_INPUT", "a change", op);
}

export function replay(state: TableState, commit: unknown): void {
  const { revision, changes } = Object(commit);
  expectInput(
    isCount(revision) && Array.isArray(changes) && changes.length > 0,
    "{ revision, changes }",
    commit,
  );
  if (state.depth > 0) fail("INVALID_STATE", "a commit cannot be replayed inside a transaction");
  if (revision !== state.revision + 1) {
    unexpected("INVALID_STATE", `revision ${state.revision + 1}`, revision);
  }
  state.transaction(() => {
    for (const change of changes) {
      const apply = () => state.write((frame) => editOf(state, frame, change));
      reportingAs("INVALID_INPUT", apply, "DUPLICATE_KEY", "LIMIT_EXCEEDED");
    }
    // The revision must follow even where the replica had nothing to do.
    state.hasChanged = true;
  });
}
