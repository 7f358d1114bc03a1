import { bare, type Field } from "../../columns/schema/field.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { cellsPerRow, entriesOfSchema, Header } from "../../columns/schema/header.ts";
import {
  numbersOf,
  segmentOfComponents,
  segmentOfNumbers,
  segmentOfValues,
} from "../../columns/ingest/values.ts";
import type { Kind } from "../../columns/kinds/kind.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { buildSlabs } from "../../columns/storage/slab.ts";
import { fieldFromJSON, valueFromJSON } from "../../columns/schema/wire.ts";
import { expectSnapshot, reportingAs, unexpected } from "../../internal/errors.ts";
import { type NumberArray, unsignedType } from "../../internal/lanes.ts";
import type { CellBudget } from "../../internal/limits.ts";
import { type Cell, listOf, mapCell } from "../../internal/scalars.ts";
import { isCount, isRecord, property } from "../../internal/shapes.ts";
import { checkVersion, parseJSON } from "./checks.ts";
import { codecOf } from "./json_format.ts";
import { runReader, unpackWords } from "./rle.ts";

export function frameFromJSON(input: unknown, budget: CellBudget): Frame {
  const snapshot = typeof input === "string" ? parseJSON(input) : input;
  expectSnapshot(isRecord(snapshot), "{ schema, columns, length }", snapshot);
  const { version = 1, schema, columns, length } = snapshot;
  checkVersion(version, 1);
  expectSnapshot(isRecord(columns), "an object of columns", columns);
  expectSnapshot(isCount(length), "length to be a number of rows", length);

  return reportingAs("INVALID_SNAPSHOT", () => {
    const header = new Header(
      entriesOfSchema(schema).map(([name, spec]) => fieldFromJSON(name, spec)),
    );
    header.positions(Object.keys(columns));
    budget.spend(length * cellsPerRow(header));
    const readers = header.fields.map((field) =>
      columnReader(bare(field), property(columns, field.name), length, budget)
    );
    return new Frame(
      header,
      buildSlabs(length, (start, end) => readers.map((read) => read(start, end))),
    );
  }, "LIMIT_EXCEEDED");
}

/** A function that builds the segment for the rows `[start, end)`. Calls come in row order. */
function columnReader(
  field: Field,
  column: unknown,
  length: number,
  budget: CellBudget,
): (start: number, end: number) => Segment {
  const { shape, width } = field.layout;
  expectSnapshot(
    isRecord(column) && Array.isArray(column.values),
    "{ values }",
    column,
    field.name,
  );
  const { values, dict } = column;
  const take = valueReader(field, values, length * width);
  for (const tuple of shape === "tuple" ? values : []) {
    if (Array.isArray(tuple) && tuple.length > 1) budget.spend(tuple.length - 1);
  }
  expectSnapshot(
    field.dictionary || dict === undefined,
    "no dict without FLAG_DICT",
    dict,
    field.name,
  );
  const entries = field.dictionary && readDictionary(field, dict);

  // Without holes or repeats in the dictionary, the file's codes are ours.
  const last = entries && entries.length === field.dictionary.size ? entries.length - 1 : -1;
  const stored: Pick<Kind, "lane" | "integers"> = entries
    ? { lane: unsignedType(last), integers: [0, last] }
    : field.kind;
  const valueOf = (json: unknown, row: number) =>
    !entries
      ? valueFromJSON(field, json)
      : mapCell(json as Cell, (code) =>
        (typeof code === "number" ? entries[code] : undefined) ??
          unexpected("INVALID_SNAPSHOT", "a code of the dictionary", code, field.name, row));

  return (start, end) => {
    const count = (end - start) * width;
    const [source, from] = take(start * width, count);
    const numbers = shape !== "tuple" && numbersOf(stored, source, from, from + count);
    if (numbers) return segmentOfNumbers(field, numbers);
    const converted = listOf(count, (i) => valueOf(source[from + i], start + i));
    const build = shape === "vector" ? segmentOfComponents : segmentOfValues;
    return build(field, converted, 0, end - start, start);
  };
}

/** Gives a list that holds the next `n` values, and where in it they begin. */
type ValueReader = (start: number, n: number) => [source: ArrayLike<unknown>, from: number];

/** Checks that there are `count` values. */
function valueReader(field: Field, values: unknown[], count: number): ValueReader {
  const { kind: { lane }, layout: { width } } = field;
  const codec = codecOf(field);
  if (codec === "simple") {
    const take = runReader(values, count, field.name);
    return (start, n) => {
      // A slab of vectors may have more components than an ordinary array can hold.
      const target = field.isSingle ? new Array(n) : new lane!(n);
      take(
        target,
        (json, i) =>
          field.isSingle
            ? json
            : field.toScalar(valueFromJSON(field, json), Math.floor((start + i) / width)),
      );
      return [target, 0];
    };
  }
  let flat: unknown[] | NumberArray = values;
  if (codec === "binary") {
    flat = unpackWords(
      values,
      count,
      field.dictionary ? undefined : 8 * lane!.BYTES_PER_ELEMENT,
      field.name,
    );
    if (!field.dictionary) flat = new lane!(flat.buffer);
  }
  const row = Math.floor(Math.min(count, flat.length) / width);
  expectSnapshot(flat.length === count, `${count} values`, flat.length, field.name, row);
  return (start) => [flat, start];
}

/** Stores the entries, and returns them by the file's codes. */
function readDictionary(field: Field, dict: unknown): Cell[] {
  const isValid = isRecord(dict) && Array.isArray(dict.index) && isCount(dict.next ?? 0);
  expectSnapshot(isValid, "a dict: { index, next }", dict, field.name);
  return (dict.index as unknown[]).map((json) => {
    const entry = json === undefined || json === null
      ? null
      : field.toScalar(valueFromJSON(field, json));
    field.store(entry);
    return entry;
  });
}
