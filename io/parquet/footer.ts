// The metadata at the end of a file, checked against the file's length.
import { type FileMetaData, parquetMetadata, parquetSchema, type SchemaTree } from "hyparquet";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { viewOf } from "../../columns/vectors/text.ts";
import { isCount } from "../../internal/shapes.ts";
import { guarded } from "../guard.ts";
import { Cursor, expectSound } from "./decode/cursor.ts";
import type { Leaf } from "./decode/pages.ts";
import { type ByteSource, readRange } from "./source.ts";

/** Text may begin with U+FEFF, which a decoder drops by default. */
export const decoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });
const lenient = new TextDecoder("utf-8", { ignoreBOM: true });

const MAGIC = "PAR1";
/** The length of the metadata, and the magic. */
const TAIL_BYTES = 8;

/** A column of the table. */
export interface FileColumn {
  readonly tree: SchemaTree;
  readonly leaves: readonly Leaf[];
}

/** Where a row group has the pages of a leaf. */
export interface ChunkPlace {
  readonly start: number;
  readonly end: number;
  readonly codec: string;
  /** Nulls included. */
  readonly values: number;
}

export interface RowGroup {
  readonly rows: number;
  /** Throws unless the chunk lies within the file. */
  placeOf(leaf: Leaf): ChunkPlace;
}

export interface Footer {
  readonly columns: readonly FileColumn[];
  readonly groups: readonly RowGroup[];
  readonly entries: NonNullable<FileMetaData["key_value_metadata"]>;
}

/** The library drops a byte order mark from the start of a name. */
function restoreMarks({ schema }: FileMetaData, bytes: Uint8Array): void {
  if (!lenient.decode(bytes).includes("\uFEFF")) return;
  const elements: { field_4: Uint8Array }[] =
    deserializeTCompactProtocol(new Cursor(bytes)).field_2;
  elements.forEach(({ field_4: name }, i) => schema[i].name = lenient.decode(name));
}

function columnsOf(root: SchemaTree): FileColumn[] {
  let position = 0;
  const leavesOf = (path: SchemaTree[]): Leaf[] => {
    const { element, children } = path.at(-1)!;
    expectSound(typeof element.name === "string", "the name of a column", element.name);
    if (children.length > 0) return children.flatMap((child) => leavesOf([...path, child]));
    const repetitions = path.slice(1).map((tree) => tree.element.repetition_type);
    const maxDefinition = repetitions.filter((repetition) => repetition !== "REQUIRED").length;
    const maxRepetition = repetitions.filter((repetition) => repetition === "REPEATED").length;
    return [{ position: position++, path, element, maxDefinition, maxRepetition }];
  };
  return root.children.map((tree) => ({ tree, leaves: leavesOf([root, tree]) }));
}

function groupOf(group: FileMetaData["row_groups"][number], dataEnd: number): RowGroup {
  const rows = Number(group.num_rows);
  expectSound(isCount(rows), "the number of rows in a row group", rows);
  return {
    rows,
    placeOf({ position, element, maxRepetition }) {
      const { meta_data: about, file_path: elsewhere } = group.columns[position] ?? {};
      expectSound(!elsewhere, "all columns in one file", elsewhere);
      expectSound(about, `the metadata of ${element.name}`, "none, or an encrypted column");
      expectSound(about.type === element.type, `${element.type} in ${element.name}`, about.type);
      const start = Number(about.dictionary_page_offset || about.data_page_offset);
      const end = start + Number(about.total_compressed_size);
      const isInside = start >= MAGIC.length && start <= end && end <= dataEnd;
      expectSound(isInside, `pages within ${dataEnd} bytes`, `some from ${start} to ${end}`);
      const values = maxRepetition > 0 ? Number(about.num_values) : rows;
      expectSound(isCount(values) && values >= rows, `${rows} or more values`, values);
      return { start, end, codec: about.codec, values };
    },
  };
}

/** The bytes of the metadata, by the last of the file. */
function metadataSize(tail: Uint8Array, fileSize: number): number {
  expectSound(tail.length === TAIL_BYTES, "a header and a footer", `${fileSize} bytes`);
  const magic = lenient.decode(tail.subarray(4));
  const found = magic === "PARE" ? "an encrypted file" : "another format, or a file cut short";
  expectSound(magic === MAGIC, `${MAGIC} at the end`, found);
  const size = viewOf(tail).getUint32(0, true);
  expectSound(size + TAIL_BYTES <= fileSize, `metadata within ${fileSize} bytes`, size);
  return size;
}

export async function readFooter(source: ByteSource): Promise<Footer> {
  const { byteLength } = source;
  const tail = await readRange(source, Math.max(byteLength - TAIL_BYTES, 0), byteLength);
  const start = byteLength - TAIL_BYTES - guarded("Parquet", () => metadataSize(tail, byteLength));
  const bytes = await readRange(source, start, byteLength);
  return guarded("Parquet", () => {
    const metadata = parquetMetadata(new Uint8Array(bytes).buffer);
    restoreMarks(metadata, bytes);
    return {
      columns: columnsOf(parquetSchema(metadata)),
      groups: metadata.row_groups.map((group) => groupOf(group, byteLength)),
      entries: metadata.key_value_metadata ?? [],
    };
  });
}
