import { numbersOf } from "../../columns/ingest/scalars.ts";
import { misspelt } from "../../columns/schema/define.ts";
import { bare, type Field } from "../../columns/schema/field.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { cellsPerRow, entriesOfSchema, Header } from "../../columns/schema/header.ts";
import {
  segmentOfComponents,
  segmentOfNumbers,
  segmentOfValues,
} from "../../columns/ingest/values.ts";
import type { Kind } from "../../columns/kinds/kind.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { buildSlabs, type Slab } from "../../columns/storage/slab.ts";
import { FLAGS_BY_NAME } from "../../columns/schema/spec.ts";
import { fieldFromJSON, valueFromJSON } from "../../columns/schema/wire.ts";
import { expectSnapshot, reportingAs, unexpected } from "../../internal/errors.ts";
import { type NumberArray, unsignedType } from "../../internal/lanes.ts";
import type { CellBudget } from "../../internal/limits.ts";
import { withScratch } from "../../internal/scratch.ts";
import { type Cell, listOf, mapCell } from "../../internal/scalars.ts";
import { isCount, isRecord, property } from "../../internal/shapes.ts";
import { checkVersion, parseJSON, spendOnTuples } from "./checks.ts";
import { codecOf, ROWS_VERSION } from "./json_format.ts";
import { runReader, unpackWords } from "./rle.ts";
import { slabsOfJSONRows } from "./rows_read.ts";

export function frameFromJSON(input: unknown, budget: CellBudget): Frame {
  const snapshot = typeof input === "string" ? parseJSON(input) : input;
  expectSnapshot(isRecord(snapshot), "{ schema, columns, length }", snapshot);
  const { version = 1, rows } = snapshot;
  checkVersion(version, ROWS_VERSION);
  return reportingAs("INVALID_SNAPSHOT", () => {
    const header = headerOf(snapshot);
    const slabs = version === ROWS_VERSION
      ? slabsOfJSONRows(header, rows, budget)
      : slabsOfJSONColumns(header, snapshot, budget);
    return new Frame(header, slabs);
  }, "LIMIT_EXCEEDED");
}

/** `order` lists the names where an object would not keep their order. */
function headerOf({ schema, order }: Record<string, unknown>): Header {
  const specs = new Map(entriesOfSchema(schema));
  const listed = Array.isArray(order) ? order.filter((name) => specs.has(name)) : [];
  const names = [...new Set<string>([...listed, ...specs.keys()])];
  return new Header(names.map((name) => fieldFromJSON(name, withFlagBits(name, specs.get(name)))));
}

/** Flags may be a list of names, with numbers for those of a custom type. */
function withFlagBits(column: string, spec: unknown): unknown {
  if (!isRecord(spec) || !Array.isArray(spec.flags)) return spec;
  let flags = 0;
  for (const flag of spec.flags) {
    flags |= isCount(flag)
      ? flag
      : FLAGS_BY_NAME.get(flag) ?? misspelt("flag", flag, FLAGS_BY_NAME.keys(), column);
  }
  return { ...spec, flags: flags >>> 0 };
}

function slabsOfJSONColumns(
  header: Header,
  { columns, length }: Record<string, unknown>,
  budget: CellBudget,
): Slab[] {
  expectSnapshot(isRecord(columns), "an object of columns", columns);
  expectSnapshot(isCount(length), "length to be a number of rows", length);
  header.positions(Object.keys(columns));
  budget.spend(length * cellsPerRow(header));
  const readers = header.fields.map((field) =>
    columnReader(bare(field), property(columns, field.name), length, budget)
  );
  return buildSlabs(length, (start, end) => readers.map((read) => read(start, end)));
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
  if (shape === "tuple") spendOnTuples(values, budget);
  expectSnapshot(
    field.dictionary || dict === undefined,
    "no dict without FLAG_DICT",
    dict,
    field.name,
  );
  const entries = field.dictionary && readDictionary(field, dict);

  // Without holes or repeats in the dictionary, the file's codes are ours.
  const areOurCodes = entries !== undefined && entries.length === field.dictionary?.size;
  const lastCode = areOurCodes ? entries.length - 1 : -1;
  const stored: Pick<Kind, "lane" | "integers"> = entries
    ? { lane: unsignedType(lastCode), integers: [0, lastCode] }
    : field.kind;
  const entryOf = (code: unknown, row: number) => {
    const entry = typeof code === "number" ? entries?.[code] : undefined;
    return entry ??
      unexpected("INVALID_SNAPSHOT", "a code of the dictionary", code, field.name, row);
  };
  const valueOf = (json: unknown, row: number) =>
    entries ? mapCell(json as Cell, (code) => entryOf(code, row)) : valueFromJSON(field, json);

  return (start, end) => {
    const count = (end - start) * width;
    const { source, from } = take(start * width, count);
    const segment = shape !== "tuple" && withScratch((scratch) => {
      const numbers = numbersOf(stored, source, from, from + count, scratch);
      return numbers && segmentOfNumbers(field, numbers);
    });
    if (segment) return segment;
    const converted = listOf(count, (i) => valueOf(source[from + i], start + i));
    const build = shape === "vector" ? segmentOfComponents : segmentOfValues;
    return build(field, converted, 0, end - start, start);
  };
}

/** Gives a list that holds the next `n` values, and where in it they begin. */
type ValueReader = (start: number, n: number) => { source: ArrayLike<unknown>; from: number };

/** Checks that there are `count` values. */
function valueReader(field: Field, values: unknown[], count: number): ValueReader {
  const codec = codecOf(field);
  if (codec === "simple") return simpleRunReader(field, values, count);
  const source = codec === "binary" ? unpackColumn(field, values, count) : values;
  const row = Math.floor(Math.min(count, source.length) / field.layout.width);
  expectSnapshot(source.length === count, `${count} values`, source.length, field.name, row);
  return (from) => ({ source, from });
}

function simpleRunReader(field: Field, runs: unknown[], count: number): ValueReader {
  const fill = runReader(runs, count, field.name);
  return (start, n) => {
    if (field.isSingle) {
      const source = new Array<unknown>(n);
      fill(source, (json) => json);
      return { source, from: 0 };
    }
    // A slab of vectors may have more components than an ordinary array can hold.
    const source = new field.kind.lane!(n);
    const rowOf = (i: number) => Math.floor((start + i) / field.layout.width);
    fill(source, (json, i) => field.toScalar(valueFromJSON(field, json), rowOf(i)));
    return { source, from: 0 };
  };
}

function unpackColumn(field: Field, packed: unknown[], count: number): NumberArray {
  if (field.dictionary) return unpackWords(packed, count, undefined, field.name);
  const lane = field.kind.lane!;
  // The words are unsigned, and the lane gives them back their signs.
  return new lane(unpackWords(packed, count, 8 * lane.BYTES_PER_ELEMENT, field.name).buffer);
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
