import { expectInput, expectValue } from "../../internal/errors.ts";
import { isCount, isRecord, property } from "../../internal/shapes.ts";
import type { Field } from "../schema/field.ts";
import type { Header } from "../schema/header.ts";
import { buildSlabs, type Slab } from "../storage/slab.ts";
import { segmentOfComponents, segmentOfValues } from "./values.ts";

/** Stands for a column that is not given: every value in it is missing. */
export const NO_VALUES: readonly unknown[] = [];

/** Checks and stores `length` rows, a list for each field. */
export function slabsOfColumns(
  fields: readonly Field[],
  columns: readonly ArrayLike<unknown>[],
  length: number,
  firstRow = 0,
  areVectorsFlat = false,
): Slab[] {
  return buildSlabs(length, (start, end) =>
    fields.map((field, column) => {
      const isFlat = areVectorsFlat && field.isVector && columns[column] !== NO_VALUES;
      const build = isFlat ? segmentOfComponents : segmentOfValues;
      return build(field, columns[column], start, end, firstRow + start);
    }));
}

/** Checks and stores the argument of `addBatch`. */
export function slabsOfBatch(header: Header, batch: unknown, firstRow: number): Slab[] {
  expectInput(isRecord(batch), "an object of columns", batch);
  let length: number | undefined;
  const columns = header.fields.map((field) => {
    const values = property(batch, field.name) as ArrayLike<unknown> | undefined;
    if (values === undefined || values === null) return NO_VALUES;
    expectValue(
      typeof values === "object" && isCount(values.length),
      "an array",
      values,
      field.name,
    );
    const width = field.isVector ? field.layout.width : 1;
    length ??= Math.ceil(values.length / width);
    expectValue(
      values.length === length * width,
      `${length * width} values`,
      values.length,
      field.name,
    );
    return values;
  });
  // Extra keys are ignored, as in a row, but a batch of nothing else is surely a mistake.
  if (length === undefined) header.positions(Object.keys(batch));
  return slabsOfColumns(header.fields, columns, length ?? 0, firstRow, true);
}
