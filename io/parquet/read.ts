import type { Field } from "../../columns/schema/field.ts";
import type { Table } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import { TableBuilder } from "../builder.ts";
import { addForeign, SCHEMA_KEY, schemaFromText } from "../foreign.ts";
import { guarded } from "../guard.ts";
import { checkOptions, PROGRESS_OPTIONS, type ProgressOpts, type ReadOpts } from "../options.ts";
import { ChunkReader } from "./chunks.ts";
import { addFlat } from "./flat/read.ts";
import { type FileColumn, readFooter } from "./footer.ts";
import { type ByteSource, sourceOf } from "./source.ts";
import { typeOf } from "./types.ts";
import { readValues } from "./values.ts";

async function addValues(
  builder: TableBuilder,
  reader: ChunkReader,
  column: FileColumn,
  name: string,
  field: Field | undefined,
): Promise<void> {
  const wantsIntegers = field?.kind.sum === "bigint";
  const groups: unknown[][] = [];
  for await (const { chunks, rows } of reader.read(column)) {
    groups.push(guarded("Parquet", () => readValues(column, chunks, rows, wantsIntegers)));
  }
  const hasNulls = groups.some((values) => values.includes(null) || values.includes(undefined));
  addForeign(builder, { name, chunks: groups, type: typeOf(column.tree), hasNulls }, field);
}

/**
 * The table in a Parquet file. Of a `{ byteLength, slice }`, only the ranges with the wanted
 * columns and rows are fetched, one row group of one column at a time.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { fromParquet, toParquet } from "@colonnade/table/parquet";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = await toParquet(Table.from([{ n: 7n }]));
 * const table = await fromParquet(bytes, { schema: { n: { type: "u8" } } });
 * assertEquals([...table], [{ n: 7 }]);
 * ```
 */
export async function fromParquet<R extends object = Row>(
  file: Uint8Array | ArrayBufferLike | ByteSource,
  opts: ReadOpts & ProgressOpts = {},
): Promise<Table<R>> {
  checkOptions(opts, PROGRESS_OPTIONS);
  const builder = new TableBuilder(opts);
  const source = sourceOf(file);
  opts.signal?.throwIfAborted();
  const { columns, groups, entries } = await readFooter(source);
  builder.saved = schemaFromText(entries.find(({ key }) => key === SCHEMA_KEY)?.value);
  const names = builder.nameColumns(columns.map(({ tree }) => tree.element.name));
  const wanted = new Map<FileColumn, string>();
  names.forEach((name, i) => builder.wants(name) && wanted.set(columns[i], name));

  const reader = new ChunkReader(source, groups, [...wanted.keys()], builder.limit, opts);
  builder.budget.spend(reader.cells);
  builder.setChunks(reader.lengths);
  for (const [column, name] of wanted) {
    const field = builder.specified(name);
    const isAdded = await addFlat(builder, reader, column, name, field);
    if (!isAdded) await addValues(builder, reader, column, name, field);
  }
  const table = builder.finish<R>();
  opts.onProgress?.(1);
  return table;
}
