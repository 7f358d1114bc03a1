import type { Field } from "../../columns/field.ts";
import { Frame } from "../../columns/frame.ts";
import { Header } from "../../columns/header.ts";
import {
  numbersOf,
  segmentOfComponents,
  segmentOfNumbers,
  segmentOfValues,
} from "../../columns/ingest/values.ts";
import type { Segment } from "../../columns/segment.ts";
import { buildSlabs } from "../../columns/slab.ts";
import { fieldFromJSON, valueFromJSON } from "../../columns/wire.ts";
import { isCount, isRecord, property } from "../../internal/checks.ts";
import {
  type Expect,
  expecting,
  fail,
  reportingAs,
  show,
  unexpected,
} from "../../internal/errors.ts";
import { type NumberArray, unsignedType } from "../../internal/lanes.ts";
import type { CellBudget } from "../../internal/limits.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { codecOf } from "./json_format.ts";
import { runReader, unpackWords } from "./rle.ts";

/** Builds the segment for the rows `[start, end)`. Calls come in row order. */
type SegmentReader = (start: number, end: number) => Segment;

/** Gives a list that holds the next `n` values, and where in it they begin. */
type ValueReader = (n: number) => [source: unknown[] | NumberArray, from: number];

/** Values that are expanded at once; a much longer array is more than engines allow. */
const MAX_EXPANDED = 2 ** 20;

const expect: Expect = expecting("INVALID_SNAPSHOT");

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    fail("INVALID_SNAPSHOT", `expected JSON: ${(cause as Error).message}`, { cause });
  }
}

export function frameFromJSON(input: unknown, budget: CellBudget): Frame {
  const snapshot = typeof input === "string" ? parse(input) : input;
  expect(isRecord(snapshot), "a snapshot: { schema, columns, length }", snapshot);
  const { version = 1, schema, columns, length } = snapshot;
  if (version !== 1) {
    fail(
      "INVALID_SNAPSHOT",
      `expected format 1, found version ${show(version)}; try a newer release`,
    );
  }
  expect(isRecord(schema), "a schema", schema);
  expect(isRecord(columns), "columns", columns);
  expect(isCount(length), "length to be a number of rows", length);

  return reportingAs("INVALID_SNAPSHOT", ["LIMIT_EXCEEDED"], () => {
    const header = Header.of(schema, fieldFromJSON);
    header.positions(Object.keys(columns));
    budget.spend(length * header.cellsPerRow);
    const readers = header.fields.map((field) =>
      columnReader(field.bare, property(columns, field.name), length, budget)
    );
    return new Frame(
      header,
      buildSlabs(length, (start, end) => readers.map((read) => read(start, end))),
    );
  });
}

function columnReader(
  field: Field,
  column: unknown,
  length: number,
  budget: CellBudget,
): SegmentReader {
  expect(isRecord(column) && Array.isArray(column.values), "{ values: [...] }", column, field.name);
  const { values, dict } = column;
  const { layout: { shape, width }, dictionary, kind } = field;
  const take = valueReader(field, values, length * width);
  if (shape === "tuple") {
    for (const tuple of values) {
      if (Array.isArray(tuple) && tuple.length > 1) budget.spend(tuple.length - 1);
    }
  }
  if (dictionary) return codeReader(field, dict, take);
  expect(dict === undefined, "no dict without FLAG_DICT", dict, field.name);

  return (start, end) => {
    const [source, from] = take((end - start) * width);
    const to = from + (end - start) * width;
    const numbers = shape !== "tuple" && numbersOf(kind, source, from, to);
    if (numbers) return segmentOfNumbers(field, numbers);
    const converted = Array.from(source.slice(from, to), (json) => valueFromJSON(field, json));
    const build = shape === "vector" ? segmentOfComponents : segmentOfValues;
    return build(field, converted, 0, end - start, start);
  };
}

/** Checks that there are `count` values. */
function valueReader(
  field: Field,
  values: unknown[],
  count: number,
): ValueReader {
  const { name: column, dictionary, kind: { lane } } = field;
  const codec = codecOf(field);
  let position = 0;
  if (codec === "none") {
    const row = Math.floor(Math.min(count, values.length) / field.layout.width);
    expect(values.length === count, `${count} values`, values.length, column, row);
    return (n) => [values, (position += n) - n];
  }
  if (codec === "binary") {
    const words = unpackWords(
      values,
      count,
      dictionary ? undefined : 8 * lane!.BYTES_PER_ELEMENT,
      column,
    );
    const numbers = dictionary ? words : new lane!(words.buffer);
    return (n) => [numbers, (position += n) - n];
  }
  const take = runReader(values, count, column);
  if (field.isSingle) return (n) => [take(n), 0];
  return (n) => {
    const components = new lane!(n);
    for (let i = 0; i < n;) {
      for (const json of take(Math.min(MAX_EXPANDED, n - i))) {
        const row = Math.floor(position++ / field.layout.width);
        components[i++] = field.toScalar(valueFromJSON(field, json), row) as number;
      }
    }
    return [components, 0];
  };
}

function codeReader(
  field: Field,
  dict: unknown,
  take: ValueReader,
): SegmentReader {
  const column = field.name;
  expect(isRecord(dict) && Array.isArray(dict.index), "a dict: { index, next }", dict, column);
  expect(isCount(dict.next ?? 0), "next to be a count", dict.next, column);
  const entries = Array.from(dict.index, (json): Scalar | undefined => {
    if (json === null || json === undefined) return undefined;
    const entry = field.toScalar(field.kind.fromJSON?.(json) ?? json);
    field.store(entry);
    return entry;
  });
  // Without holes or repeats, the file's codes are ours.
  const last = entries.length - 1;
  const keepsCodes = field.isSingle && field.dictionary!.size === entries.length;
  const entryOf = (code: unknown, row: number): Scalar =>
    (typeof code === "number" ? entries[code] : undefined) ??
      unexpected("INVALID_SNAPSHOT", "a code of the dictionary", code, { column, row });

  return (start, end) => {
    const [source, from] = take(end - start);
    const to = from + end - start;
    const codes = keepsCodes &&
      numbersOf({ lane: unsignedType(last), integers: [0, last] }, source, from, to);
    if (codes) return segmentOfNumbers(field, codes);
    const values = Array.from(source.slice(from, to), (json, i) => {
      if (json === null) return null;
      return Array.isArray(json)
        ? json.map((code) => entryOf(code, start + i))
        : entryOf(json, start + i);
    });
    return segmentOfValues(field, values, 0, end - start, start);
  };
}
