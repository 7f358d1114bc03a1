import { defineField } from "../columns/schema/define.ts";
import { bare, type Field } from "../columns/schema/field.ts";
import { Frame } from "../columns/storage/frame.ts";
import { Header } from "../columns/schema/header.ts";
import { NO_VALUES } from "../columns/ingest/batch.ts";
import { checkOverrides } from "../columns/ingest/infer.ts";
import { segmentOfNumbers, segmentOfValues } from "../columns/ingest/values.ts";
import type { Segment } from "../columns/storage/segment.ts";
import { buildSlabs, joinSlabs } from "../columns/storage/slab.ts";
import type { ColumnSpec } from "../columns/schema/spec.ts";
import { fieldFromJSON } from "../columns/schema/wire.ts";
import { isList, isRecord } from "../internal/shapes.ts";
import { expectInput, fail } from "../internal/errors.ts";
import { laneOf, type NumberArray, withWords } from "../internal/lanes.ts";
import { type CellBudget, cellBudget, tuning } from "../internal/limits.ts";
import { sumOf } from "../internal/scalars.ts";
import type { TableOpts } from "../table/options.ts";
import { type Table, tableOf } from "../table/table.ts";
import type { ReadOpts } from "./options.ts";

/** Values as positions in a list of `entries`. */
export interface Coded {
  readonly codes: NumberArray;
  readonly entries: ArrayLike<unknown>;
}

/** Consecutive values of one column. A custom type's values are those of its storage. */
export type Chunk = ArrayLike<unknown> | Coded;

/** Other programs write names such as `__index_level_0__`, and ours cannot begin like that. */
const allowedName = (name: string): string => name.replace(/^__+/, "_");

/** Makes a table of a file's columns, one after the other. All come in chunks of the same lengths. */
export class TableBuilder {
  readonly budget: CellBudget;
  /** Those of the options that the table keeps. */
  readonly tableOpts: TableOpts;
  readonly #overrides: ReadonlyMap<string, unknown>;
  readonly #fields = new Map<string, Field>();
  /** Each chunk's slabs, which gain a segment with each column. */
  readonly #chunks: { length: number; segments: Segment[] }[][] = [];
  /** Specs that the file brings, as JSON. */
  saved: ReadonlyMap<string, unknown> = new Map();

  constructor(opts: ReadOpts = {}) {
    expectInput(isRecord(opts as unknown), "an object of options", opts);
    const { schema, maxCells, onQuery, onError, expiry } = opts;
    this.budget = cellBudget(maxCells);
    this.tableOpts = {
      ...onQuery && { onQuery },
      ...onError && { onError },
      ...expiry && { expiry },
    };
    this.#overrides = checkOverrides(schema);
  }

  setChunks(lengths: readonly number[]): void {
    for (const length of lengths) {
      this.#chunks.push(
        buildSlabs(length, () => []).map(({ length }) => ({ length, segments: [] })),
      );
    }
  }

  /** The column as the caller or the file specifies it, if either does. */
  specified(nameInFile: string): Field | undefined {
    const name = allowedName(nameInFile);
    if (this.#overrides.has(name)) return defineField(name, this.#overrides.get(name));
    return this.saved.has(name) ? fieldFromJSON(name, this.saved.get(name)) : undefined;
  }

  add(column: Field | readonly [name: string, spec: ColumnSpec], chunks: readonly Chunk[]): void {
    const field = "name" in column ? column : defineField(allowedName(column[0]), column[1]);
    if (this.#fields.has(field.name)) {
      fail("INVALID_INPUT", "the file has two columns of this name", field.name);
    }
    this.#fields.set(field.name, field);
    let firstRow = 0;
    this.#chunks.forEach((slabs, i) => {
      const read = readerOf(bare(field), chunks[i] ?? NO_VALUES, firstRow);
      let start = 0;
      for (const { length, segments } of slabs) segments.push(read(start, start += length));
      firstRow += start;
    });
  }

  finish<R extends object>(): Table<R> {
    const slabs = this.#chunks.flat();
    const rows = sumOf(slabs, (slab) => slab.length);
    for (const name of this.#overrides.keys()) {
      if (this.#fields.has(name)) continue;
      const field = this.specified(name)!;
      // A required column that the file lacks is most likely a misspelled name.
      if (field.fallback === undefined && rows > 0) {
        new Header([...this.#fields.values()]).position(name);
      }
      this.budget.spend(rows * field.layout.width);
      this.add(field, []);
    }
    const header = new Header([...this.#fields.values()]);
    return tableOf(new Frame(header, joinSlabs(slabs, tuning.slabRows)), this.tableOpts);
  }
}

function readerOf(
  field: Field,
  chunk: Chunk,
  firstRow: number,
): (start: number, end: number) => Segment {
  if (
    "codes" in chunk && field.dictionary && field.isSingle &&
    !Array.prototype.includes.call(chunk.entries, null)
  ) {
    return codedReader(field, chunk, firstRow);
  }
  const values = withRightIntegers(field, valuesOf(chunk));
  return (start, end) => segmentOfValues(field, values, start, end, firstRow + start);
}

export function valuesOf(chunk: Chunk): ArrayLike<unknown> {
  return "codes" in chunk ? Array.from(chunk.codes, (code) => chunk.entries[code]) : chunk;
}

/** Each entry is checked and looked up once, when a row first uses it. */
function codedReader(field: Field, { codes, entries }: Coded, firstRow: number) {
  const values = withRightIntegers(field, entries);
  const ours = new Int32Array(values.length).fill(-1);
  return (start: number, end: number): Segment =>
    withWords(end - start, (recoded) => {
      recoded.set(codes.subarray(start, end));
      for (let i = 0; i < recoded.length; i++) {
        const code = recoded[i];
        if (!(ours[code] >= 0)) {
          ours[code] = field.store(field.toScalar(values[code], firstRow + start + i)) as number;
        }
        recoded[i] = ours[code];
      }
      return segmentOfNumbers(field, recoded);
    });
}

/** A file's integers are numbers or bigints by its own types; they may go into either sort of column. */
function withRightIntegers({ kind }: Field, values: ArrayLike<unknown>): ArrayLike<unknown> {
  const convert = (value: unknown): unknown => {
    if (isList(value)) return laneOf(value) >= 0 ? value : Array.from(value, convert);
    if (kind.sum === "bigint") return Number.isSafeInteger(value) ? BigInt(value as number) : value;
    return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  };
  const isRight = (value: unknown) => typeof value === kind.sum || value === null;
  const isTyped = kind.sum === "number" ? laneOf(values) >= 0 : values.constructor === kind.array;
  const areRight = !kind.sum || (Array.isArray(values) ? values.every(isRight) : isTyped);
  return areRight ? values : Array.from(values, convert);
}
