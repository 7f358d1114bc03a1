import {
  type FileMetaData,
  parquetMetadata,
  type ParquetParsers,
  parquetScan,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { sumOf } from "../../internal/scalars.ts";
import { isBytes, isCount } from "../../internal/shapes.ts";
import type { Table } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import { TableBuilder } from "../builder.ts";
import { addForeign, dateOfTicks, SCHEMA_KEY, schemaFromText, WHOLE_DECIMAL } from "../foreign.ts";
import { blame, checkBytes, guarded } from "../guard.ts";
import { integerOfBytes, parseExactly } from "../integers.ts";
import type { ProgressOpts, ReadOpts } from "../options.ts";
import { typeOf } from "./types.ts";

/** A value may begin with U+FEFF, which a decoder drops by default. */
const decoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });

/** Timestamps go into an integer column as they are stored, so that no digit need be lost. */
function parsersFor(wantsIntegers: boolean): Partial<ParquetParsers> {
  const parser = (perSecond: bigint) => (ticks: bigint) =>
    wantsIntegers ? ticks : dateOfTicks(ticks, perSecond);
  return {
    timestampFromMilliseconds: parser(10n ** 3n),
    timestampFromMicroseconds: parser(10n ** 6n),
    timestampFromNanoseconds: parser(10n ** 9n),
    jsonFromBytes: (bytes) => bytes && parseExactly(decoder.decode(bytes)),
    stringFromBytes: (bytes) => bytes && decoder.decode(bytes),
  };
}

/** The rows of each row group, and the values in all of them. */
function sizeOf({ row_groups: groups }: FileMetaData): [lengths: number[], cells: number] {
  const lengths = groups.map((group) => Number(group.num_rows));
  const counts = groups.flatMap(({ columns }, i) =>
    columns.map((chunk) => Math.max(Number(chunk.meta_data?.num_values), lengths[i]))
  );
  if (![...lengths, ...counts].every(isCount)) {
    throw new RangeError("a row group has no valid size");
  }
  const rows = sumOf(lengths, Number);
  return [lengths, Math.max(sumOf(counts, Number), rows)];
}

/** Gives each row group's values in turn. */
async function* chunksOf(
  file: ArrayBuffer,
  metadata: FileMetaData,
  { element }: SchemaTree,
  lengths: readonly number[],
  wantsIntegers: boolean,
): AsyncGenerator<ArrayLike<unknown>> {
  try {
    const column = element.name;
    const utf8 = element.converted_type === "ENUM" || element.logical_type?.type === "ENUM";
    const parsers = parsersFor(wantsIntegers);
    const scan = await parquetScan({
      file,
      metadata,
      compressors,
      parsers,
      utf8,
      useOffsetIndex: false,
    });
    let rowStart = 0;
    for (const length of lengths) {
      const values = await scan.readColumn({ column, rowStart, rowEnd: rowStart += length });
      if (values.length !== length) throw new RangeError("a column is shorter than its row group");
      yield values;
    }
  } catch (cause) {
    blame("Parquet", cause);
  }
}

/**
 * The table in a Parquet file.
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
  bytes: Uint8Array | ArrayBufferLike,
  opts: ReadOpts & ProgressOpts = {},
): Promise<Table<R>> {
  const builder = new TableBuilder(opts);
  const file = checkBytes(bytes).slice().buffer;
  const metadata = guarded("Parquet", () => parquetMetadata(file));
  const { children } = guarded("Parquet", () => parquetSchema(metadata));
  const [lengths, cells] = guarded("Parquet", () => sizeOf(metadata));
  builder.budget.spend(cells);
  builder.saved = schemaFromText(
    metadata.key_value_metadata?.find(({ key }) => key === SCHEMA_KEY)?.value,
  );
  builder.setChunks(lengths);

  let done = 0;
  for (const tree of children) {
    const { name } = tree.element;
    const field = builder.specified(name);
    const type = typeOf(tree);
    // Unless it takes them for plain integers or bytes, the library rounds these to doubles.
    if (type === WHOLE_DECIMAL) tree.element.converted_type = tree.element.logical_type = undefined;
    const exact = (value: unknown) => isBytes(value) ? integerOfBytes(value) : value;
    const chunks: ArrayLike<unknown>[] = [];
    for await (
      const chunk of chunksOf(file, metadata, tree, lengths, field?.kind.sum === "bigint")
    ) {
      chunks.push(type === WHOLE_DECIMAL ? Array.from(chunk, exact) : chunk);
      opts.onProgress?.(done++ / (children.length * lengths.length));
      // A signal is set by a task, and promises alone would never let one run.
      if (opts.signal) await new Promise((resume) => setTimeout(resume));
      opts.signal?.throwIfAborted();
    }
    const hasNulls = chunks.some((chunk) =>
      Array.isArray(chunk) && (chunk.includes(null) || chunk.includes(undefined))
    );
    addForeign(builder, { name, chunks, type, hasNulls }, field);
  }
  const table = builder.finish<R>();
  opts.onProgress?.(1);
  return table;
}
