import { cloneData } from "../../internal/data.ts";
import { laneOf } from "../../internal/lanes.ts";
import type { CellBudget } from "../../internal/limits.ts";
import { isList, property } from "../../internal/shapes.ts";
import { defineField } from "../schema/define.ts";
import { Frame } from "../storage/frame.ts";
import { entriesOfSchema, Header } from "../schema/header.ts";
import { KINDS } from "../kinds/registry.ts";
import { TYPED_KINDS } from "../kinds/numbers.ts";
import type { AnyRow } from "../read/row_reader.ts";
import { type ColumnSpec, FLAG_DICT } from "../schema/spec.ts";
import { checkRow, checkRows, slabsOfRows } from "./rows.ts";

/** The types that can be inferred. The first that takes all of a column's values is the one. */
const INFERRED = ["f64", "str", "bool", "date", "bytes", "i64"];

/** More distinct strings than this are not worth counting: the column gets no dictionary. */
export const MAX_DICTIONARY = 2 ** 16;

/** Whether a dictionary is likely to save memory. */
export function isWorthCoding(distinct: number, rows: number): boolean {
  return rows > 0 && distinct <= Math.min(rows / 2, MAX_DICTIONARY);
}

export function repeatsOften(values: ArrayLike<unknown>): boolean {
  const distinct = new Set<unknown>();
  for (let i = 0; i < values.length; i++) {
    if (!isWorthCoding(distinct.add(values[i]).size, values.length)) return false;
  }
  return values.length > 0;
}

/** The widest spec of the sort of `values`, so that it holds them all and later ones too. */
export function inferSpec(values: readonly unknown[]): ColumnSpec {
  const present = values.filter((value) => value !== undefined && value !== null);
  const isComplete = present.length === values.length && present.length > 0;
  const spec = present.length > 0 && specOfSort(present, isComplete) || { type: "json" };
  return isComplete ? spec : { cardinality: [0, 1], ...spec };
}

function specOfSort(values: readonly unknown[], isComplete?: boolean): ColumnSpec | undefined {
  const type = INFERRED.find((type) => values.every(KINDS.get(type)!.accepts));
  if (type === "str") return { type, flags: repeatsOften(values) ? FLAG_DICT : 0 };
  if (type === "i64" && values.some((value) => (value as bigint) >= 2 ** 63)) {
    return { type: "u64" };
  }
  if (type) return { type };
  if (!values.every(isList)) return undefined;

  const lane = laneOf(values[0]);
  const length = values[0].length;
  const areAlike = values.every((list) => laneOf(list) === lane && list.length === length);
  if (isComplete && areAlike && lane >= 0 && length > 0) {
    return { type: `${TYPED_KINDS[lane].name}vec`, cardinality: [length, length] };
  }
  const elements = values.flatMap((list) => [...list]);
  const spec = elements.length > 0 ? specOfSort(elements) : undefined;
  const cardinality = [0, 2 ** 32 - 1];
  if (spec?.type === "f64") return { type: "num", cardinality };
  return spec?.type === "str" ? { ...spec, cardinality } : undefined;
}

/** The specs that a caller gives for some columns. */
export function checkOverrides(overrides: unknown = {}): Map<string, unknown> {
  return new Map(entriesOfSchema(overrides).filter(([, spec]) => spec !== undefined));
}

/** The keys of all rows, in order of first appearance. Each is a column for the budget. */
export function namesIn(rows: readonly AnyRow[], budget: CellBudget): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  // The position that queries add to their rows is no column.
  names.delete("__row");
  budget.spend(rows.length * Math.max(names.size, 1));
  return [...names];
}

/** The frame for `Table.from`. */
export function frameOfRows(rows: unknown, overrides: unknown, budget: CellBudget): Frame {
  checkRows(rows);
  // An iterator may reuse its row object.
  const records = Array.isArray(rows)
    ? Array.from(rows, checkRow)
    : Array.from(rows, (row, i) => cloneData({ ...checkRow(row, i) }));
  const given = checkOverrides(overrides);
  const names = new Set([...namesIn(records, budget), ...given.keys()]);
  const specOf = (name: string) =>
    given.get(name) ?? inferSpec(records.map((record) => property(record, name)));
  const header = new Header([...names].map((name) => defineField(name, specOf(name))));
  return new Frame(header, slabsOfRows(header.fields, records, 0));
}
