import { isCount, isRecord, property } from "../../internal/checks.ts";
import { fail, unexpected } from "../../internal/errors.ts";
import type { Field } from "../field.ts";
import type { Header } from "../header.ts";
import { buildSlabs, type Slab } from "../slab.ts";
import { segmentOfComponents, segmentOfValues } from "./values.ts";

/** Checks and stores `length` rows, a list for each field. Vectors may be flat, as `isFlat` says. */
export function slabsOfColumns(
  fields: readonly Field[],
  columns: readonly ArrayLike<unknown>[],
  length: number,
  firstRow = 0,
  isFlat: (field: Field, values: ArrayLike<unknown>) => boolean = () => false,
): Slab[] {
  return buildSlabs(length, (start, end) =>
    fields.map((field, column) => {
      const build = isFlat(field, columns[column]) ? segmentOfComponents : segmentOfValues;
      return build(field, columns[column], start, end, firstRow + start);
    }));
}

/** Stands for a column that is not given: every value in it is missing. */
export const NO_VALUES: readonly unknown[] = [];

/** Checks and stores the argument of `addBatch`. */
export function slabsOfBatch(header: Header, batch: unknown, firstRow: number): Slab[] {
  if (!isRecord(batch)) unexpected("INVALID_INPUT", "an object of columns", batch);
  let length: number | undefined;
  const columns = header.fields.map((field) => {
    const values = property(batch, field.name) as ArrayLike<unknown> | undefined;
    if (values === undefined || values === null) return NO_VALUES;
    const place = { column: field.name };
    if (typeof values !== "object" || !isCount(values.length)) {
      unexpected("INVALID_VALUE", "an array or a typed array", values, place);
    }
    const width = field.isVector ? field.layout.width : 1;
    length ??= Math.ceil(values.length / width);
    if (values.length !== length * width) {
      const problem = `expected ${
        length * width
      } values for ${length} rows, found ${values.length}`;
      fail("INVALID_VALUE", problem, place);
    }
    return values;
  });
  // Extra keys are ignored, as in a row, but a batch of nothing else is surely a mistake.
  if (length === undefined) header.positions(Object.keys(batch));
  const isFlat = (field: Field, values: ArrayLike<unknown>) =>
    field.isVector && values !== NO_VALUES;
  return slabsOfColumns(header.fields, columns, length ?? 0, firstRow, isFlat);
}
