import { open } from "node:fs/promises";
import type { ColumnSchema } from "../../columns/schema/spec.ts";
import { states } from "../../table/state/access.ts";
import type { Query } from "../../table/query.ts";
import { type Table, tableOf } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import type { CSVReadOpts } from "../csv/options.ts";
import { frameOf } from "../export.ts";
import { checkOptionNames, checkOptions, type ProgressOpts, type ReadRow } from "../options.ts";
import { formatOf } from "./formats.ts";
import { gzip } from "./gzip.ts";
import type { WriteOpts } from "./options.ts";
import { absolutePathOf, followLinks } from "./paths.ts";
import { closing } from "./pieces.ts";
import { replaceFile } from "./replace.ts";
import { FileSource } from "./source.ts";
import { inTurn } from "./turns.ts";

/** Passes on only fractions that rise and are short of 1, which is kept for the finished table. */
function partProgress({ onProgress, signal }: ProgressOpts): (fraction: number) => void {
  let reported = -1;
  return (fraction) => {
    if (!(fraction > reported && fraction < 1)) return;
    reported = fraction;
    onProgress?.(fraction);
    signal?.throwIfAborted();
  };
}

/** Reads a file, with the columns of `opts.schema` typed by it. */
export function readTable<const Schema extends ColumnSchema>(
  path: string | URL,
  opts: CSVReadOpts & ProgressOpts & { readonly schema: Schema },
): Promise<Table<ReadRow<Schema>>>;
/**
 * Reads a `.json`, `.jsonc`, `.ndjson`, `.jsonl`, `.csv` or `.tsv` file, which `.gz` may follow, or
 * an `.arrow`, `.feather`, `.parquet` or `.cols` file.
 */
export function readTable<R extends object = Row>(
  path: string | URL,
  opts?: CSVReadOpts & ProgressOpts,
): Promise<Table<R>>;
export async function readTable(
  path: string | URL,
  opts: CSVReadOpts & ProgressOpts = {},
): Promise<Table> {
  const name = absolutePathOf(path);
  const { format, isGzip } = formatOf(name);
  // The format checks the names of the options.
  checkOptions(opts, Object.keys(opts ?? {}));
  const readOpts = { ...opts, onProgress: partProgress(opts) };
  const { signal, onProgress } = opts;
  signal?.throwIfAborted();
  const table = await inTurn(followLinks(name), async () => {
    signal?.throwIfAborted();
    return closing(await open(name, "r"), async (file) => {
      const { size } = await file.stat();
      readOpts.onProgress(0);
      const source = new FileSource(file, size, isGzip, readOpts);
      return format.read(source, readOpts).finally(() => source.stop());
    });
  });
  onProgress?.(1);
  return table;
}

/**
 * Writes a table or a query's result as it is now, with the format's own options. A crash leaves
 * the old file whole. Reads and writes of one file take effect in the order of their calls, awaited
 * or not.
 */
export async function writeTable<R extends object, Out extends object>(
  path: string | URL,
  source: Table<R, never> | Query<R, Out>,
  opts: WriteOpts = {},
): Promise<void> {
  const name = absolutePathOf(path);
  const { format, isGzip } = formatOf(name);
  checkOptionNames(opts, format.writeOptions ?? []);
  // The source and the options may be changed while this call waits for its turn.
  const writeOpts = { ...opts };
  const table = states.has(source)
    ? (source as Table).copy()
    : tableOf<Row>(frameOf(source).detach());
  const target = followLinks(name);
  await inTurn(target, async () => {
    const pieces = await format.write(table, writeOpts);
    await replaceFile(target, isGzip ? gzip(pieces) : pieces);
  });
}
