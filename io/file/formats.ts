import { extname } from "node:path";
import { expectInput, unexpected } from "../../internal/errors.ts";
import { Table } from "../../table/table.ts";
import type { CSVReadOpts } from "../csv/options.ts";
import { frameOf } from "../export.ts";
import { readJSON, readNDJSON } from "../json/read.ts";
import type { ProgressOpts } from "../options.ts";
import { printNDJSON } from "../print/ndjson.ts";
import { printRowsLayout } from "../print/rows_layout.ts";
import type { WriteOpts } from "./options.ts";
import type { Pieces } from "./pieces.ts";
import { loadSnapshot, snapshotToText } from "./snapshots.ts";
import type { FileSource } from "./source.ts";

type FileReadOpts = CSVReadOpts & ProgressOpts;

export interface Format {
  /** Whether `.gz` may follow its extension. */
  readonly isText: boolean;
  /** The names of the options that `write` takes. */
  readonly writeOptions?: readonly (keyof WriteOpts)[];
  read(file: FileSource, opts: FileReadOpts): Promise<Table>;
  write(table: Table, opts: WriteOpts): Pieces | Promise<Pieces>;
}

// One set of options may serve files of several formats, so each drops what cannot concern it.

function forJSON(opts: FileReadOpts) {
  const { delimiter: _, decimal: _decimal, skipLines: _skipLines, ...rest } = opts;
  return rest;
}

function forBinary(opts: FileReadOpts) {
  const { encoding: _, dateOrder: _dateOrder, ...rest } = forJSON(opts);
  return rest;
}

function withoutProgress<Opts extends ProgressOpts>(opts: Opts) {
  const { onProgress: _, signal: _signal, ...rest } = opts;
  return rest;
}

const JSON_FILE: Format = {
  isText: true,
  read: (file, opts) => readJSON(file.pieces(), withoutProgress(forJSON(opts))),
  writeOptions: ["layout"],
  write(table, { layout = "columns" }) {
    if (layout === "rows") return printRowsLayout(frameOf(table), false);
    expectInput(layout === "columns", 'the layout "columns" or "rows"', layout);
    return [new TextEncoder().encode(snapshotToText(table))];
  },
};

const JSONC_FILE: Format = {
  ...JSON_FILE,
  write(table, { layout = "rows" }) {
    expectInput(layout === "rows", 'the layout "rows" for a .jsonc file', layout);
    return printRowsLayout(frameOf(table), true);
  },
};

const JSON_LINES: Format = {
  isText: true,
  read: (file, opts) => readNDJSON(file.pieces(), withoutProgress(forJSON(opts))),
  write: (table) => printNDJSON(frameOf(table)),
};

const TAB = 9;

/** A `.csv` file may have any delimiter, and so may a `.tsv` file with no tab near its start. */
const delimited = (delimiter?: string): Format => ({
  isText: true,
  writeOptions: ["delimiter", "escapeFormulas"],
  async read(file, opts) {
    const { readCSV } = await import("../csv.ts");
    const own = delimiter && await file.startHas(TAB) ? delimiter : undefined;
    return readCSV(file.pieces(), { ...withoutProgress(opts), delimiter: opts.delimiter ?? own });
  },
  async write(table, opts) {
    const { csvPieces } = await import("../csv/write.ts");
    return csvPieces(table, { ...opts, delimiter: opts.delimiter ?? delimiter });
  },
});

const ARROW: Format = {
  isText: false,
  async read(file, opts) {
    const { fromArrow } = await import("../arrow.ts");
    return fromArrow(await file.whole(), withoutProgress(forBinary(opts)));
  },
  write: async (table) => [(await import("../arrow.ts")).toArrow(table)],
};

const PARQUET: Format = {
  isText: false,
  async read(file, opts) {
    const { fromParquet } = await import("../parquet.ts");
    // A pipe has no length, and cannot be read by range.
    return fromParquet(file.byteLength > 0 ? file : await file.whole(), forBinary(opts));
  },
  write: async (table) => (await import("../parquet/write.ts")).parquetPieces(table),
};

const BINARY_SNAPSHOT: Format = {
  isText: false,
  async read(file, opts) {
    const bytes = await file.whole();
    return loadSnapshot(withoutProgress(forBinary(opts)), (opts) => Table.fromBytes(bytes, opts));
  },
  write: (table) => [table.toBytes()],
};

/** The formats by extension. Each library loads when its format is first used. */
const FORMATS: ReadonlyMap<string, Format> = new Map([
  [".json", JSON_FILE],
  [".jsonc", JSONC_FILE],
  [".ndjson", JSON_LINES],
  [".jsonl", JSON_LINES],
  [".csv", delimited()],
  [".tsv", delimited("\t")],
  [".arrow", ARROW],
  [".feather", ARROW],
  [".parquet", PARQUET],
  [".cols", BINARY_SNAPSHOT],
]);

/** What the end of a path says about the file. */
export function formatOf(path: string): { format: Format; isGzip: boolean } {
  const isGzip = extname(path).toLowerCase() === ".gz";
  const suffix = isGzip ? extname(path) : "";
  const extension = extname(path.slice(0, path.length - suffix.length));
  const format = FORMATS.get(extension.toLowerCase());
  if (format && (format.isText || !isGzip)) return { format, isGzip };
  const known = [...FORMATS].filter(([, { isText }]) => isText || !isGzip);
  const names = known.map(([name]) => name + suffix).join(" ");
  unexpected("INVALID_INPUT", `one of the extensions ${names}`, extension + suffix);
}
