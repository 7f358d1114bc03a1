import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { unexpected } from "../../internal/errors.ts";
import { states } from "../../table/state/access.ts";
import type { Query } from "../../table/query.ts";
import { type Table, tableOf } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import type { CSVReadOpts } from "../csv/options.ts";
import { frameOf } from "../export.ts";
import type { ProgressOpts } from "../options.ts";
import { type Format, FORMATS } from "./formats.ts";
import { replaceFile } from "./replace.ts";

function resolve(path: string | URL): [path: string, format: Format] {
  const name = path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : path;
  if (typeof name !== "string") unexpected("INVALID_INPUT", "a path or a file: URL", `${path}`);
  const extension = extname(name);
  const format = FORMATS.get(extension.toLowerCase()) ??
    unexpected(
      "INVALID_INPUT",
      `one of the extensions ${[...FORMATS.keys()].join(" ")}`,
      extension,
    );
  return [name, format];
}

/** Reads a `.json`, `.ndjson`, `.jsonl`, `.csv`, `.tsv`, `.arrow`, `.parquet` or `.cols` file. */
export async function readTable<R extends object = Row>(
  path: string | URL,
  opts: CSVReadOpts & ProgressOpts = {},
): Promise<Table<R>> {
  const [name, format] = resolve(path);
  const { signal, onProgress } = opts;
  signal?.throwIfAborted();
  const bytes = await readFile(name, { signal }).finally(() => signal?.throwIfAborted());
  onProgress?.(0);
  signal?.throwIfAborted();
  const onPartProgress = (fraction: number) =>
    fraction > 0 && fraction < 1 && onProgress?.(fraction);
  const table = await format.read(bytes, { ...opts, onProgress: onPartProgress });
  onProgress?.(1);
  return table as Table<R>;
}

/** Writes a table or a query's result as it is now. A crash leaves the old file whole. */
export async function writeTable<R extends object, Out extends object>(
  path: string | URL,
  source: Table<R, never> | Query<R, Out>,
): Promise<void> {
  const [name, format] = resolve(path);
  // The format's code loads later, and the source may be written to meanwhile.
  const table = states.has(source)
    ? (source as Table).copy()
    : tableOf<Row>(frameOf(source).detach());
  await replaceFile(name, await format.write(table));
}
