import { defineField } from "../columns/schema/define.ts";
import { bare, type Field } from "../columns/schema/field.ts";
import { Frame } from "../columns/storage/frame.ts";
import { Header, unknownColumn } from "../columns/schema/header.ts";
import { NO_VALUES } from "../columns/ingest/batch.ts";
import { checkOverrides } from "../columns/ingest/infer.ts";
import { segmentOfNumbers, segmentOfValues } from "../columns/ingest/values.ts";
import type { Block } from "../columns/storage/block.ts";
import { Segment } from "../columns/storage/segment.ts";
import { buildSlabs, joinSlabs } from "../columns/storage/slab.ts";
import type { ColumnSpec } from "../columns/schema/spec.ts";
import { fieldFromJSON } from "../columns/schema/wire.ts";
import { isList, isRecord } from "../internal/shapes.ts";
import { expectInput, fail, show } from "../internal/errors.ts";
import { laneOf, type NumberArray } from "../internal/lanes.ts";
import { type CellBudget, cellBudget, tuning } from "../internal/limits.ts";
import { withScratch } from "../internal/scratch.ts";
import type { TableOpts } from "../table/options.ts";
import { type Table, tableOf } from "../table/table.ts";
import { allowedName, distinctNames } from "./names.ts";
import type { ReadOpts } from "./options.ts";

/** Values as positions in a list of `entries`. */
export interface Coded {
  readonly codes: NumberArray;
  readonly entries: ArrayLike<unknown>;
}

/** Consecutive values of one column. A custom type's values are those of its storage. */
export type Chunk = ArrayLike<unknown> | Coded;

/**
 * Makes a table of a file's columns, one after the other. All come in chunks of the same lengths.
 * It drops the columns and rows that `opts.columns` and `opts.limit` leave out, so a reader looks
 * at `wants` and `limit` only to save work.
 */
export class TableBuilder {
  /** Readers spend cells as rows arrive, before they allocate them. */
  readonly budget: CellBudget;
  /** The most rows to read, or infinity. */
  readonly limit: number;
  /** Those of the options that the table keeps. */
  readonly tableOpts: TableOpts;
  readonly #overrides: ReadonlyMap<string, unknown>;
  readonly #wanted: ReadonlySet<string> | undefined;
  readonly #onWarning: ReadOpts["onWarning"];
  /** The columns that the file has and the caller does not want, for messages. */
  readonly #passedOver = new Set<string>();
  /** Each column has a segment for each slab. */
  readonly #columns = new Map<string, { field: Field; segments: Segment[] }>();
  /** The lengths of each chunk's slabs. */
  readonly #chunks: number[][] = [];
  #rows = 0;
  /** Specs that the file brings, as JSON. */
  saved: ReadonlyMap<string, unknown> = new Map();

  constructor(opts: ReadOpts = {}) {
    expectInput(isRecord(opts as unknown), "an object of options", opts);
    const { schema, columns, limit = Infinity, maxCells, onQuery, onError, expiry } = opts;
    this.budget = cellBudget(maxCells);
    this.limit = limit;
    this.tableOpts = {
      ...onQuery && { onQuery },
      ...onError && { onError },
      ...expiry && { expiry },
    };
    this.#overrides = checkOverrides(schema);
    this.#wanted = columns && new Set(Array.from(columns, allowedName));
    this.#onWarning = opts.onWarning;
  }

  /** Whether the table is to have this column. */
  wants(nameInFile: string): boolean {
    const name = allowedName(nameInFile);
    const isWanted = this.#wanted?.has(name) ?? true;
    if (!isWanted) this.#passedOver.add(name);
    return isWanted;
  }

  warn(message: string, column?: string): void {
    if (this.#onWarning) this.#onWarning(column === undefined ? { message } : { message, column });
    else console.warn(column === undefined ? message : `column ${show(column)}: ${message}`);
  }

  /** The table's names for all the columns of a file, of which some may be blank or repeated. */
  nameColumns(namesInFile: readonly string[]): string[] {
    return distinctNames(namesInFile, (name, renamed) => {
      this.warn(`the name ${show(name)} is repeated, so this column is renamed`, renamed);
    });
  }

  /** Announces more chunks. Each is cut into slabs of `tuning.slabRows`, and a last shorter one. */
  setChunks(lengths: readonly number[]): void {
    for (const length of lengths) {
      const kept = Math.min(length, this.limit - this.#rows);
      this.#chunks.push(buildSlabs(kept, () => []).map((slab) => slab.length));
      this.#rows += kept;
    }
  }

  /** The column as the caller or the file specifies it, if either does. Each call makes a new one. */
  specified(nameInFile: string): Field | undefined {
    const name = allowedName(nameInFile);
    if (this.#overrides.has(name)) return defineField(name, this.#overrides.get(name));
    return this.saved.has(name) ? fieldFromJSON(name, this.saved.get(name)) : undefined;
  }

  /** A column with an inferred spec. */
  define(nameInFile: string, spec: ColumnSpec): Field {
    return defineField(allowedName(nameInFile), spec);
  }

  /** Checks and adds a column of values. */
  add(column: Field | readonly [name: string, spec: ColumnSpec], chunks: readonly Chunk[]): void {
    const field = "name" in column ? column : this.define(...column);
    if (!this.wants(field.name)) return;
    const segments: Segment[] = [];
    let firstRow = 0;
    this.#chunks.forEach((lengths, i) => {
      const read = readerOf(bare(field), chunks[i] ?? NO_VALUES, firstRow);
      let start = 0;
      for (const length of lengths) segments.push(read(start, start += length));
      firstRow += start;
    });
    this.#put(field, segments);
  }

  /**
   * Adds a column that is stored already, with `field`'s layout and the codes of its dictionary.
   * There is one block or segment for each slab of the chunks. Their values are not checked.
   */
  addBlocks(field: Field, blocks: readonly (Block | Segment)[]): void {
    if (!this.wants(field.name)) return;
    const segments = this.#chunks.flat().map((length, i) => {
      const block = blocks[i];
      const segment = block instanceof Segment ? block : Segment.of(block);
      return segment.length > length ? segment.splice(length, segment.length - length) : segment;
    });
    this.#put(field, segments);
  }

  #put(field: Field, segments: Segment[]): void {
    if (this.#columns.has(field.name)) {
      fail("INVALID_INPUT", "the file has two columns of this name", field.name);
    }
    this.#columns.set(field.name, { field, segments });
  }

  #refuseMissing(name: string): never {
    unknownColumn(name, [...this.#columns.keys(), ...this.#passedOver]);
  }

  /** Adds the columns that only the caller's schema has. */
  #addMissing(): void {
    for (const name of this.#overrides.keys()) {
      if (this.#columns.has(name) || !this.wants(name)) continue;
      const field = this.specified(name)!;
      // A required column that the file lacks is most likely a misspelled name.
      if (field.fallback === undefined && this.#rows > 0) this.#refuseMissing(name);
      this.budget.spend(this.#rows * field.layout.width);
      this.add(field, []);
    }
  }

  finish<R extends object>(): Table<R> {
    this.#addMissing();
    const columns = [...this.#wanted ?? this.#columns.keys()]
      .map((name) => this.#columns.get(name) ?? this.#refuseMissing(name));
    const header = new Header(columns.map(({ field }) => field));
    const slabs = this.#chunks.flat().map((length, i) => {
      return { length, segments: columns.map(({ segments }) => segments[i]) };
    });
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
    withScratch((scratch) => {
      const recoded = scratch.take(Int32Array, end - start);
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
export function withRightIntegers({ kind }: Field, values: ArrayLike<unknown>): ArrayLike<unknown> {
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
