import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { schemaToText } from "../../columns/schema/wire.ts";
import { Frame } from "../../columns/storage/frame.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { joinParts } from "../../internal/bytes.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Query } from "../../table/query.ts";
import type { Table } from "../../table/table.ts";
import { checkEncodable, exportedValues, frameOf } from "../export.ts";
import { SCHEMA_KEY } from "../foreign.ts";
import { guarded } from "../guard.ts";
import type { RowGroup } from "./write/footer.ts";
import { writeFlat } from "./write/flat.ts";
import { elementsOf, writeNested } from "./write/nested.ts";

const ROW_GROUP_ROWS = 2 ** 17;

/** The slabs of each row group. */
function groupsOf({ slabs }: Frame): Slab[][] {
  const groups: Slab[][] = [];
  let rows = Infinity;
  for (const slab of slabs.filter(({ length }) => length > 0)) {
    if (rows + slab.length > ROW_GROUP_ROWS) {
      groups.push([]);
      rows = 0;
    }
    groups.at(-1)!.push(slab);
    rows += slab.length;
  }
  return groups;
}

function valuesOf(frame: Frame, group: Frame, column: number): unknown[] {
  try {
    return exportedValues(group, column) as unknown[];
  } catch (error) {
    // The same error again, with its row counted from the start of the table.
    exportedValues(frame, column);
    throw error;
  }
}

function writeRowGroup(out: ByteWriter, frame: Frame, group: Frame): RowGroup {
  const start = out.offset;
  const columns = frame.header.fields.map((field, column) =>
    field.isSingle
      ? writeFlat(out, frame, column, group.blocks(column))
      : writeNested(out, field, valuesOf(frame, group, column))
  );
  const size = sumOf(columns, (chunk) => Number(chunk.meta_data!.total_uncompressed_size));
  return {
    columns,
    num_rows: BigInt(group.length),
    total_byte_size: BigInt(size),
    total_compressed_size: BigInt(out.offset - start),
  };
}

function* piecesOf(frame: Frame): Generator<Uint8Array<ArrayBuffer>> {
  const { fields } = frame.header;
  const out = new ByteWriter();
  const file = new ParquetWriter({
    writer: out,
    schema: [{ name: "root", num_children: fields.length }, ...fields.flatMap(elementsOf)],
    kvMetadata: [{ key: SCHEMA_KEY, value: schemaToText(fields) }],
  });
  for (const slabs of groupsOf(frame)) {
    const group = new Frame(frame.header, slabs);
    file.row_groups.push(guarded("Parquet", () => writeRowGroup(out, frame, group)));
    file.num_rows += BigInt(group.length);
    yield new Uint8Array(out.getBuffer());
    out.index = 0;
  }
  guarded("Parquet", () => file.finish());
  yield new Uint8Array(out.getBuffer());
}

/** The file of the rows that `source` has now: a piece for each row group, and the footer. */
export function parquetPieces(source: object): Iterable<Uint8Array<ArrayBuffer>> {
  const frame = frameOf(source).detach();
  for (const { name } of frame.header.fields) checkEncodable(name, name);
  return piecesOf(frame);
}

/**
 * A table or a query's result as a Snappy-compressed Parquet file, with the schema in its metadata.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { fromParquet, toParquet } from "@colonnade/table/parquet";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = await toParquet(Table.from([{ n: 7 }, { n: 8 }]).query().where("n", 8));
 * assertEquals([...await fromParquet(bytes)], [{ n: 8 }]);
 * ```
 */
// deno-lint-ignore require-await
export async function toParquet<R extends object, Out extends object>(
  source: Table<R, never> | Query<R, Out>,
): Promise<Uint8Array<ArrayBuffer>> {
  return joinParts([...parquetPieces(source)]);
}
