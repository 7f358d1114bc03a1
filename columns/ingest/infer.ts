import { isIterable, isList, isRecord, property } from "../../internal/checks.ts";
import { cloneData } from "../../internal/data.ts";
import { unexpected } from "../../internal/errors.ts";
import { laneOf } from "../../internal/lanes.ts";
import type { CellBudget } from "../../internal/limits.ts";
import { defineField } from "../define.ts";
import { Frame } from "../frame.ts";
import { Header } from "../header.ts";
import { TYPED_KINDS } from "../kinds/numbers.ts";
import type { AnyRow } from "../row_reader.ts";
import { type ColumnSpec, FLAG_DICT, OPTIONAL, ZERO_PLUS } from "../spec.ts";
import { checkRow, slabsOfRows } from "./rows.ts";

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
  return isComplete ? spec : { cardinality: OPTIONAL, ...spec };
}

function specOfSort(values: readonly unknown[], isComplete: boolean): ColumnSpec | undefined {
  const allAre = (type: string) => values.every((value) => typeOf(value) === type);
  if (allAre("number")) return { type: "f64" };
  if (allAre("string")) return { type: "str", flags: repeatsOften(values) ? FLAG_DICT : 0 };
  if (allAre("boolean")) return { type: "bool" };
  if (allAre("date")) return { type: "date" };
  if (allAre("bytes")) return { type: "bytes" };
  if (allAre("bigint")) {
    return { type: values.some((value) => (value as bigint) >= 2n ** 63n) ? "u64" : "i64" };
  }
  return values.every(isList) ? specOfLists(values, isComplete) : undefined;
}

function typeOf(value: unknown): string {
  return value instanceof Date ? "date" : value instanceof Uint8Array ? "bytes" : typeof value;
}

function specOfLists(
  lists: readonly (ArrayLike<unknown> & Iterable<unknown>)[],
  isComplete: boolean,
): ColumnSpec | undefined {
  const lane = laneOf(lists[0]);
  const { length } = lists[0];
  const areAlike = lists.every((list) => laneOf(list) === lane && list.length === length);
  if (isComplete && areAlike && lane >= 0 && length > 0) {
    return { type: `${Object.keys(TYPED_KINDS)[lane]}vec`, cardinality: [length, length] };
  }
  const elements = lists.flatMap((list) => [...list]);
  const spec = elements.length > 0 ? specOfSort(elements, false) : undefined;
  if (spec?.type === "f64") return { type: "num", cardinality: ZERO_PLUS };
  return spec?.type === "str" ? { ...spec, cardinality: ZERO_PLUS } : undefined;
}

/** The specs that a caller gives for some columns. */
export function checkOverrides(overrides: unknown = {}): Map<string, unknown> {
  if (!isRecord(overrides)) unexpected("INVALID_SCHEMA", "an object of column specs", overrides);
  return new Map(Object.entries(overrides).filter(([, spec]) => spec !== undefined));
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
  if (!isIterable(rows)) unexpected("INVALID_INPUT", "an iterable of rows", rows);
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
