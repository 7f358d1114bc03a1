import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { unexpected } from "../../internal/errors.ts";
import { states } from "../../table/state/access.ts";
import type { Query } from "../../table/query.ts";
import { type Table, tableOf } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import type { CSVReadOpts } from "../csv/options.ts";
import { frameOf } from "../export.ts";
import type { ProgressOpts } from "../options.ts";
import { type Format, FORMATS } from "./formats.ts";
import { absolutePathOf, followLinks } from "./paths.ts";
import { replaceFile } from "./replace.ts";
import { inTurn } from "./turns.ts";

function formatOf(path: string): Format {
  const extension = extname(path);
  return FORMATS.get(extension.toLowerCase()) ??
    unexpected(
      "INVALID_INPUT",
      `one of the extensions ${[...FORMATS.keys()].join(" ")}`,
      extension,
    );
}

/** Reads a `.json`, `.ndjson`, `.jsonl`, `.csv`, `.tsv`, `.arrow`, `.parquet` or `.cols` file. */
export async function readTable<R extends object = Row>(
  path: string | URL,
  opts: CSVReadOpts & ProgressOpts = {},
): Promise<Table<R>> {
  const name = absolutePathOf(path);
  const format = formatOf(name);
  const { signal, onProgress } = opts;
  signal?.throwIfAborted();
  const bytes = await inTurn(followLinks(name), () => readFile(name, { signal }))
    .finally(() => signal?.throwIfAborted());
  onProgress?.(0);
  signal?.throwIfAborted();
  const onPartProgress = (fraction: number) =>
    fraction > 0 && fraction < 1 && onProgress?.(fraction);
  const table = await format.read(bytes, { ...opts, onProgress: onPartProgress });
  onProgress?.(1);
  return table as Table<R>;
}

/**
 * Writes a table or a query's result as it is now. A crash leaves the old file whole. Reads and
 * writes of one file take effect in the order of their calls, awaited or not.
 */
export async function writeTable<R extends object, Out extends object>(
  path: string | URL,
  source: Table<R, never> | Query<R, Out>,
): Promise<void> {
  const name = absolutePathOf(path);
  const format = formatOf(name);
  // The source may be written to while this call waits for its turn.
  const table = states.has(source)
    ? (source as Table).copy()
    : tableOf<Row>(frameOf(source).detach());
  const target = followLinks(name);
  await inTurn(target, async () => replaceFile(target, await format.write(table)));
}
