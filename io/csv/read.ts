import type { ColumnSchema } from "../../columns/schema/spec.ts";
import type { Table } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import { checkBytes } from "../guard.ts";
import { PROGRESS_OPTIONS, type ProgressOpts, type ReadRow } from "../options.ts";
import { type ByteSource, forEachPiece, PIECE_BYTES } from "../source.ts";
import { checkReadOptions, type CSVReadOpts } from "./options.ts";
import { CSVReader } from "./reader.ts";
import { bytesOfText } from "./records.ts";

/** The table in CSV text or bytes, with the columns of `opts.schema` typed by it. */
export function fromCSV<const Schema extends ColumnSchema>(
  input: string | Uint8Array | ArrayBufferLike,
  opts: CSVReadOpts & { readonly schema: Schema },
): Table<ReadRow<Schema>>;
/**
 * The table in CSV text or bytes. Types are inferred from all rows, and what is ambiguous stays text.
 *
 * @example
 * ```ts
 * import { fromCSV } from "@colonnade/table/csv";
 * import { assertEquals } from "@std/assert";
 *
 * const table = fromCSV("zip,people\n00501,12\n10001,\n");
 * assertEquals([...table], [{ zip: "00501", people: 12 }, { zip: "10001", people: null }]);
 * ```
 */
export function fromCSV<R extends object = Row>(
  input: string | Uint8Array | ArrayBufferLike,
  opts?: CSVReadOpts,
): Table<R>;
export function fromCSV(
  input: string | Uint8Array | ArrayBufferLike,
  opts: CSVReadOpts = {},
): Table {
  checkReadOptions(opts);
  const reader = new CSVReader(opts);
  const whole = typeof input === "string" ? input : checkBytes(input);
  let wantsMore = true;
  for (let start = 0; wantsMore && start < whole.length; start += PIECE_BYTES) {
    wantsMore = typeof whole === "string"
      ? reader.pushUTF8(bytesOfText(whole.slice(start, start + PIECE_BYTES)))
      : reader.push(whole.subarray(start, start + PIECE_BYTES));
  }
  return reader.finish();
}

/** The table in CSV that arrives in pieces, with the columns of `opts.schema` typed by it. */
export function readCSV<const Schema extends ColumnSchema>(
  source: ByteSource,
  opts: CSVReadOpts & ProgressOpts & { readonly schema: Schema },
): Promise<Table<ReadRow<Schema>>>;
/**
 * Like {@linkcode fromCSV}, for bytes that arrive in pieces. It never holds the whole text.
 *
 * @example
 * ```ts
 * import { readCSV } from "@colonnade/table/csv";
 * import { assertEquals } from "@std/assert";
 *
 * const table = await readCSV(new Response("n\n1\nNA\n3\n"), { limit: 2 });
 * assertEquals([...table], [{ n: 1 }, { n: null }]);
 * ```
 */
export function readCSV<R extends object = Row>(
  source: ByteSource,
  opts?: CSVReadOpts & ProgressOpts,
): Promise<Table<R>>;
export async function readCSV(
  source: ByteSource,
  opts: CSVReadOpts & ProgressOpts = {},
): Promise<Table> {
  checkReadOptions(opts, PROGRESS_OPTIONS);
  const reader = new CSVReader(opts);
  await forEachPiece(source, opts, (piece) => reader.push(piece));
  const table = reader.finish<Row>();
  opts.onProgress?.(1);
  return table;
}
