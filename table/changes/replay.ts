import { bare, type Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { slabsOfColumns } from "../../columns/ingest/batch.ts";
import { selectionOf } from "../../columns/storage/selection.ts";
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

/** A change that may hold anything. */
type Unchecked = Readonly<Record<string, unknown>>;

function checkRows(frame: Frame, rows: unknown): asserts rows is number[] {
  const expected = `ascending rows below ${frame.length}`;
  expectInput(Array.isArray(rows), expected, rows);
  let previous = -1;
  for (const row of rows) {
    expectInput(frame.has(row) && row > previous, expected, rows);
    previous = row;
  }
}

/** The values that a change has for a column. They are not checked against its type yet. */
function valuesOf(values: Unchecked, field: Field, count: number): unknown[] {
  const list = property(values, field.name);
  expectInput(Array.isArray(list) && list.length === count, `${count} values`, list, field.name);
  return list.map((json) => valueFromJSON(field, json));
}

function spliceOf(frame: Frame, change: Unchecked): Edit | undefined {
  const { start, deleteCount, insertCount, values } = change;
  const fits = isCount(start) && isCount(deleteCount) && isCount(insertCount) &&
    start + deleteCount <= frame.length;
  const expected = `[start, deleteCount, insertCount] for ${frame.length} rows`;
  expectInput(fits, expected, [start, deleteCount, insertCount]);
  expectInput(isRecord(values), "an object of columns", values);
  const columns = frame.header.positions(Object.keys(values));
  // Without columns, no list bounds the count.
  if (columns.length === 0) cellBudget().spend(insertCount);
  const fields = frame.header.fields.map(bare);
  const lists = fields.map((field) => valuesOf(values, field, insertCount));
  const slabs = slabsOfColumns(fields, lists, insertCount, start);
  return spliceRows(frame, start, start + deleteCount, slabs);
}

function updateOf(frame: Frame, { rows, values }: Unchecked): Edit | undefined {
  checkRows(frame, rows);
  expectInput(isRecord(values), "an object of columns", values);
  const columns = frame.header.positions(Object.keys(values));
  return updateRows(frame, selectionOf(frame, rows), columns, (column) => {
    const field = bare(frame.header.fields[column]);
    const list = valuesOf(values, field, rows.length);
    let next = 0;
    return cellByCell(field, (_, row) => field.toCell(list[next++], row));
  });
}

function additionOf(frame: Frame, { name, spec, values, position }: Unchecked): Edit {
  const field = fieldFromJSON(name as string, spec);
  if (values === undefined) return addColumn(frame, field);
  expectInput(isRecord(values), "an object of columns", values);
  const list = valuesOf(values, bare(field), frame.length);
  const fits = isCount(position) && position <= frame.header.fields.length;
  expectInput(fits || position === undefined, "a position among the columns", position);
  return addColumn(frame, field, (start, end) => list.slice(start, end), bare(field), position);
}

function editOf(state: TableState, frame: Frame, change: unknown): Edit | undefined {
  expectInput(isRecord(change), "a change", change);
  const { op, rows, name, flags } = change;
  switch (op) {
    case "splice":
      return spliceOf(frame, change);
    case "update":
      return updateOf(frame, change);
    case "delete":
      checkRows(frame, rows);
      return deleteRows(frame, selectionOf(frame, rows));
    case "clear":
      return clearRows(frame);
    case "addColumn":
      return additionOf(frame, change);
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
  const { revision, changes, branch = 0 }: Unchecked = Object(commit);
  expectInput(
    isCount(revision) && isCount(branch) && Array.isArray(changes) && changes.length > 0,
    "{ revision, changes }",
    commit,
  );
  if (state.isInTransaction) {
    fail("INVALID_STATE", "a commit cannot be replayed inside a transaction");
  }
  if (branch !== state.branch) {
    fail(
      "INVALID_STATE",
      `expected a commit of branch ${state.branch}, found one of branch ${branch}: ` +
        "a copy or snapshot taken after a write in a transaction cannot follow its original",
    );
  }
  if (revision !== state.revision + 1) {
    unexpected("INVALID_STATE", `revision ${state.revision + 1}`, revision);
  }
  state.transaction(() => {
    for (const change of changes) {
      const apply = () => state.write((frame) => editOf(state, frame, change));
      reportingAs("INVALID_INPUT", apply, "DUPLICATE_KEY", "LIMIT_EXCEEDED");
    }
    // The revision must follow even where the replica had nothing to do.
    state.markChanged();
  });
}
