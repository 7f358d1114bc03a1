import type { Field } from "../columns/field.ts";
import type { Frame } from "../columns/frame.ts";
import { slabsOfColumns } from "../columns/ingest/batch.ts";
import { selectionOf } from "../columns/selection.ts";
import { fieldFromJSON, valueFromJSON } from "../columns/wire.ts";
import { isCount, isRecord, property } from "../internal/checks.ts";
import { type Expect, expecting, fail, reportingAs, unexpected } from "../internal/errors.ts";
import { CellBudget } from "../internal/limits.ts";
import type { Change } from "./commit.ts";
import type { Store } from "./store.ts";
import { reindex } from "./writes/dictionaries.ts";
import type { Edit } from "./writes/edit.ts";
import { addColumn, removeColumn, setFlags } from "./writes/schema.ts";
import { clearRows, deleteRows, spliceRows } from "./writes/splice.ts";
import { cellByCell, updateRows } from "./writes/update.ts";

/** A change that may be anything. */
type Given = Readonly<Record<string, unknown>>;

const expect: Expect = expecting("INVALID_INPUT");

function positionsOf(frame: Frame, rows: unknown): number[] {
  const isValid = Array.isArray(rows) &&
    Array.from(rows).every((row, i) => frame.has(row) && (i === 0 || row > rows[i - 1]));
  expect(isValid, `ascending positions below ${frame.length}`, rows);
  return rows;
}

function valuesOf(field: Field, values: Given, count: number): unknown[] {
  const list = property(values, field.name);
  expect(Array.isArray(list) && list.length === count, `${count} values`, list, field.name);
  return list.map((json) => valueFromJSON(field, json));
}

function splice(
  frame: Frame,
  { start, deleteCount, insertCount, values }: Given,
): Edit | undefined {
  expect(isCount(start) && start <= frame.length, `a start up to ${frame.length}`, start);
  const room = frame.length - start;
  expect(isCount(deleteCount) && deleteCount <= room, `a deleteCount up to ${room}`, deleteCount);
  expect(isCount(insertCount), "an insertCount", insertCount);
  expect(isRecord(values), "values by column", values);
  frame.header.positions(Object.keys(values));
  const fields = frame.header.fields.map((field) => field.bare);
  // Without columns, no list bounds the count.
  if (fields.length === 0) new CellBudget().spend(insertCount);
  const columns = fields.map((field) => valuesOf(field, values, insertCount));
  const slabs = slabsOfColumns(fields, columns, insertCount, start);
  return spliceRows(frame, start, start + deleteCount, slabs);
}

function update(frame: Frame, { rows, values }: Given): Edit | undefined {
  const positions = positionsOf(frame, rows);
  expect(isRecord(values), "values by column", values);
  const rewrites = frame.header.positions(Object.keys(values)).map((column) => {
    const field = frame.header.fields[column].bare;
    const list = valuesOf(field, values, positions.length);
    let next = 0;
    return [column, cellByCell(field, (_, row) => field.toCell(list[next++], row))] as const;
  });
  return updateRows(frame, selectionOf(frame, positions), rewrites);
}

const APPLY: Readonly<Record<Change["op"], (store: Store, change: Given) => void>> = {
  splice: (store, change) => store.write((frame) => splice(frame, change)),
  update: (store, change) => store.write((frame) => update(frame, change)),
  delete: (store, { rows }) =>
    store.write((frame) => deleteRows(frame, selectionOf(frame, positionsOf(frame, rows)))),
  clear: (store) => store.write(clearRows),
  addColumn: (store, { name, spec }) => addColumn(store, fieldFromJSON(name as string, spec)),
  removeColumn: (store, { name }) => removeColumn(store, name as string),
  setFlags(store, { name, flags }) {
    expect(typeof flags === "number", "flags", flags);
    setFlags(store, name as string, flags);
  },
  reindex: (store) => store.write(reindex),
};

export function replay(store: Store, commit: unknown): void {
  expect(isRecord(commit), "a commit", commit);
  const { revision, changes } = commit;
  expect(isCount(revision), "a commit with a revision", revision);
  expect(Array.isArray(changes) && changes.length > 0, "a commit with changes", changes);
  store.checkWritable();
  if (store.isInTransaction) {
    fail("INVALID_STATE", "a commit cannot be replayed inside a transaction");
  }
  if (revision !== store.revision + 1) {
    unexpected("INVALID_STATE", `the commit with revision ${store.revision + 1}`, revision);
  }
  store.transaction(() =>
    reportingAs("INVALID_INPUT", ["DUPLICATE_KEY", "LIMIT_EXCEEDED"], () => {
      for (const change of changes) {
        const op = isRecord(change) ? change.op as Change["op"] : change;
        expect(
          isRecord(change) && typeof op === "string" && Object.hasOwn(APPLY, op),
          "a known change",
          op,
        );
        APPLY[op as Change["op"]](store, change);
      }
      // The revision must follow even where the replica had nothing to do.
      store.touch();
    })
  );
}
