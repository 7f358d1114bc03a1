import { cloneData, jsonFault, MAX_DATA_DEPTH } from "../../internal/data.ts";
import { fail } from "../../internal/errors.ts";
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
export const MAX_DICTIONARY = 2 ** 18;
/** Beyond this many, codes take four bytes, so strings must repeat more often. */
const MAX_NARROW = 2 ** 16;

/** Whether a dictionary is likely to save memory. */
export function isWorthCoding(distinct: number, rows: number): boolean {
  return rows > 0 && distinct <= Math.min(rows / (distinct > MAX_NARROW ? 16 : 2), MAX_DICTIONARY);
}

/** For readers that cannot tell how many rows are still to come. */
export function mayBeWorthCoding(distinct: number, rowsSoFar: number): boolean {
  return distinct <= MAX_NARROW || distinct <= Math.min(rowsSoFar * 15 / 16, MAX_DICTIONARY);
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
  if (present.length === 0) return { cardinality: [0, 1], type: "json" };
  const isComplete = present.length === values.length;
  const spec = specOfScalars(present) ?? specOfLists(present, isComplete) ?? { type: "json" };
  return isComplete ? spec : { cardinality: [0, 1], ...spec };
}

function specOfScalars(values: readonly unknown[]): ColumnSpec | undefined {
  const type = INFERRED.find((type) => values.every((value) => KINDS.get(type)!.accepts(value)));
  if (type === "str") return { type, flags: repeatsOften(values) ? FLAG_DICT : 0 };
  if (type === "i64" && values.some((value) => (value as bigint) >= 2 ** 63)) {
    return { type: "u64" };
  }
  return type === undefined ? undefined : { type };
}

/** Vectors or tuples. Lists of lists are neither. */
function specOfLists(values: readonly unknown[], isComplete: boolean): ColumnSpec | undefined {
  if (!values.every(isList)) return undefined;

  const lane = laneOf(values[0]);
  const length = values[0].length;
  const areAlike = values.every((list) => laneOf(list) === lane && list.length === length);
  if (isComplete && areAlike && lane >= 0 && length > 0) {
    return { type: `${TYPED_KINDS[lane].name}vec`, cardinality: [length, length] };
  }
  const elements = values.flatMap((list) => [...list]);
  const spec = elements.length > 0 ? specOfScalars(elements) : undefined;
  const cardinality = [0, 2 ** 32 - 1];
  if (spec?.type === "f64") return { type: "num", cardinality };
  return spec?.type === "str" ? { ...spec, cardinality } : undefined;
}

function checkNesting(column: string, values: readonly unknown[]): void {
  const row = values.findIndex((value) => Array.isArray(value) && jsonFault(value) === "deep");
  if (row < 0) return;
  const problem = `expected at most ${MAX_DATA_DEPTH} levels of nesting, found more, or a cycle`;
  fail("LIMIT_EXCEEDED", problem, column, row);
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
  const specOf = (name: string) => {
    if (given.has(name)) return given.get(name);
    const values = records.map((record) => property(record, name));
    const spec = inferSpec(values);
    if (spec.type === "json") checkNesting(name, values);
    return spec;
  };
  const header = new Header([...names].map((name) => defineField(name, specOf(name))));
  return new Frame(header, slabsOfRows(header.fields, records, 0));
}
