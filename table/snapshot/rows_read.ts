// The rows of a JSON snapshot in format 2.
import { segmentOfValues } from "../../columns/ingest/values.ts";
import { checkRow } from "../../columns/ingest/rows.ts";
import { bare } from "../../columns/schema/field.ts";
import { cellsPerRow, type Header } from "../../columns/schema/header.ts";
import { valueFromJSON } from "../../columns/schema/wire.ts";
import { buildSlabs, type Slab } from "../../columns/storage/slab.ts";
import { expectSnapshot } from "../../internal/errors.ts";
import type { CellBudget } from "../../internal/limits.ts";
import { listOf } from "../../internal/scalars.ts";
import { property } from "../../internal/shapes.ts";
import { spendOnTuples } from "./checks.ts";

export function slabsOfJSONRows(header: Header, rows: unknown, budget: CellBudget): Slab[] {
  expectSnapshot(Array.isArray(rows), "a list of rows in version 2", rows);
  budget.spend(rows.length * cellsPerRow(header));
  return buildSlabs(rows.length, (start, end) => {
    const records = listOf(end - start, (i) => checkNames(header, rows[start + i], start + i));
    return header.fields.map(bare).map((field) => {
      const values = records.map((row) => valueFromJSON(field, property(row, field.name)));
      if (field.isTuple) spendOnTuples(values, budget);
      return segmentOfValues(field, values, 0, values.length, start);
    });
  });
}

/** A write passes over a name that it does not know, but in a file that would lose a value. */
function checkNames(header: Header, given: unknown, position: number): Record<string, unknown> {
  const row = checkRow(given, position);
  for (const name of Object.keys(row)) header.position(name, position);
  return row;
}
