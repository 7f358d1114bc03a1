import { cached } from "../../internal/cached.ts";
import { expectQuery, expectSchema, fail, show, unexpected } from "../../internal/errors.ts";
import { sumOf } from "../../internal/scalars.ts";
import { isRecord } from "../../internal/shapes.ts";
import { nearest } from "../../internal/text.ts";
import type { Dictionary } from "../storage/dictionary.ts";
import { type Field, withDictionary } from "./field.ts";
import { createRowReader, type RowReader } from "../read/row_reader.ts";
import { FLAG_KEY } from "./spec.ts";

const MAX_CACHED_READERS = 64;

/** The columns of a table, in order. It never changes, though its dictionaries grow. */
export class Header {
  readonly fields: readonly Field[];
  /** The position of every column. */
  readonly all: readonly number[];
  /** The positions of the columns with `FLAG_KEY`. */
  readonly keys: readonly number[];
  readonly #positions: ReadonlyMap<string, number>;
  readonly #readers = new Map<string | boolean, RowReader>();

  constructor(fields: readonly Field[]) {
    this.fields = fields;
    this.all = [...fields.keys()];
    this.keys = this.all.filter((column) => fields[column].spec.flags & FLAG_KEY);
    this.#positions = new Map(fields.map((field, column) => [field.name, column]));
  }

  /** An object with an entry for each column. */
  toRecord<T>(entry: (field: Field, column: number) => T): Record<string, T> {
    return Object.fromEntries(this.fields.map((field, i) => [field.name, entry(field, i)]));
  }

  has(name: string): boolean {
    return this.#positions.has(name);
  }

  /** `row` is for the message. */
  position(name: string, row?: number): number {
    return this.#positions.get(name) ?? unknownColumn(name, [...this.#positions.keys()], row);
  }

  field(name: string): Field {
    return this.fields[this.position(name)];
  }

  /** The positions of a list of names. */
  positions(names: readonly string[]): number[] {
    expectQuery(Array.isArray(names), "a list of column names", names);
    return [...new Set(names)].map((name) => this.position(name));
  }

  /** The same, or every column if no names are given. */
  selected(names: readonly string[] | undefined): readonly number[] {
    return names === undefined ? this.all : this.positions(names);
  }

  reader(columns: readonly number[], includeID: boolean): RowReader {
    if (this.#readers.size > MAX_CACHED_READERS) this.#readers.clear();
    const key = columns === this.all ? includeID : `${columns}${includeID}`;
    return cached(this.#readers, key, () => createRowReader(this.fields, columns, includeID));
  }

  /** Only these columns. */
  project(columns: readonly number[]): Header {
    return new Header(columns.map((column) => this.fields[column]));
  }

  withField(column: number, field: Field): Header {
    return new Header(this.fields.map((old, i) => i === column ? field : old));
  }

  withDictionaries(replace: (dictionary: Dictionary) => Dictionary): Header {
    return new Header(
      this.fields.map((field) =>
        field.dictionary ? withDictionary(field, replace(field.dictionary)) : field
      ),
    );
  }
}

export function unknownColumn(name: unknown, names: readonly string[], row?: number): never {
  if (typeof name !== "string") unexpected("UNKNOWN_COLUMN", "a column name", name);
  const hint = names.length > 0 ? `; did you mean ${show(nearest(name, names))}?` : "";
  fail("UNKNOWN_COLUMN", `there is no such column${hint}`, name, row);
}

export function entriesOfSchema(schema: unknown): [string, unknown][] {
  expectSchema(isRecord(schema), "an object of column specs", schema);
  return Object.entries(schema);
}

/** What `maxCells` counts for a row, taking a tuple as one value. */
export function cellsPerRow(header: Header): number {
  return sumOf(header.fields, (field) => field.layout.width) || 1;
}
