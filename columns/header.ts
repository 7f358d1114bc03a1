import { isRecord } from "../internal/checks.ts";
import { fail, show, unexpected } from "../internal/errors.ts";
import { nearest } from "../internal/text.ts";
import { defineField } from "./define.ts";
import type { Dictionary } from "./dictionary.ts";
import { Field } from "./field.ts";
import { createRowReader, type RowReader } from "./row_reader.ts";
import { FLAG_KEY } from "./spec.ts";

const MAX_CACHED_READERS = 64;

/** The columns of a table, in order. It never changes, though its dictionaries grow. */
export class Header {
  readonly fields: readonly Field[];
  /** The position of every column. */
  readonly all: readonly number[];
  /** The positions of the columns with `FLAG_KEY`. */
  readonly keys: readonly number[];
  readonly dictionaries: readonly Dictionary[];
  readonly #positions = new Map<string, number>();
  readonly #readers = new Map<string | boolean, RowReader>();

  constructor(fields: readonly Field[]) {
    this.fields = fields;
    this.all = fields.map(({ name }, column) => (this.#positions.set(name, column), column));
    this.keys = this.all.filter((column) => fields[column].spec.flags & FLAG_KEY);
    this.dictionaries = fields.map((field) => field.dictionary!).filter(Boolean);
  }

  static of(schema: unknown, define: (name: string, spec: unknown) => Field = defineField): Header {
    if (!isRecord(schema)) unexpected("INVALID_SCHEMA", "an object of column specs", schema);
    return new Header(Object.entries(schema).map(([name, spec]) => define(name, spec)));
  }

  /** What `maxCells` counts for a row, taking a tuple as one value. */
  get cellsPerRow(): number {
    return Math.max(this.fields.reduce((cells, { layout }) => cells + layout.width, 0), 1);
  }

  /** An object with an entry for each column. */
  toRecord<T>(entry: (field: Field, column: number) => T): Record<string, T> {
    return Object.fromEntries(this.fields.map((field, i) => [field.name, entry(field, i)]));
  }

  find(name: string): number | undefined {
    return this.#positions.get(name);
  }

  position(name: string): number {
    return this.#positions.get(name) ?? this.#unknown(name);
  }

  field(name: string): Field {
    return this.fields[this.position(name)];
  }

  /** The positions of a list of names. */
  positions(names: readonly string[]): number[] {
    if (!Array.isArray(names)) unexpected("INVALID_QUERY", "a list of column names", names);
    return [...new Set(names)].map((name) => this.position(name));
  }

  #unknown(name: unknown): never {
    if (typeof name !== "string") unexpected("UNKNOWN_COLUMN", "a column name", name);
    const closest = nearest(name, [...this.#positions.keys()]);
    const hint = closest === undefined ? "" : `; did you mean ${show(closest)}?`;
    fail("UNKNOWN_COLUMN", `there is no such column${hint}`, { column: name });
  }

  reader(columns: readonly number[], includeID: boolean): RowReader {
    const key = columns === this.all ? includeID : `${columns} ${includeID}`;
    let reader = this.#readers.get(key);
    if (!reader) {
      if (this.#readers.size === MAX_CACHED_READERS) this.#readers.clear();
      this.#readers.set(key, reader = createRowReader(this.fields, columns, includeID));
    }
    return reader;
  }

  /** Only these columns. */
  project(columns: readonly number[]): Header {
    return columns === this.all ? this : new Header(columns.map((column) => this.fields[column]));
  }

  withField(column: number, field: Field): Header {
    return new Header(this.fields.with(column, field));
  }

  withDictionaries(replace: (dictionary: Dictionary) => Dictionary): Header {
    if (this.dictionaries.length === 0) return this;
    return new Header(
      this.fields.map((field) =>
        field.dictionary ? new Field(field, replace(field.dictionary)) : field
      ),
    );
  }
}
