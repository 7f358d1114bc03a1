import { Table } from "../../table/table.ts";
import type { CSVReadOpts } from "../csv/options.ts";
import { decodeText } from "../decode.ts";
import { checkEncodable } from "../export.ts";
import type { ProgressOpts } from "../options.ts";
import { readRowArray, readRowLines, writeRowLines } from "./rows.ts";
import { loadSnapshot, snapshotToText } from "./snapshots.ts";

export interface Format {
  read(bytes: Uint8Array, opts: CSVReadOpts & ProgressOpts): Table | Promise<Table>;
  write(table: Table): string | Uint8Array | Promise<string | Uint8Array>;
}

const JSON_FILE: Format = {
  read(bytes, opts) {
    const text = decodeText(bytes, opts.encoding);
    if (/^\s*\[/.test(text)) return readRowArray(text, opts);
    return loadSnapshot(opts, (opts) => Table.load(text, opts));
  },
  write: snapshotToText,
};

const JSON_LINES: Format = {
  read: (bytes, opts) => readRowLines(decodeText(bytes, opts.encoding), opts),
  write: writeRowLines,
};

const TAB = 9;

/** A `.csv` file may have any delimiter, and so may a `.tsv` file that has no tab. */
const delimited = (delimiter?: string): Format => ({
  async read(bytes, opts) {
    const { fromCSV } = await import("../csv.ts");
    return fromCSV(bytes, { delimiter: bytes.includes(TAB) ? delimiter : undefined, ...opts });
  },
  async write(table) {
    const text = (await import("../csv.ts")).toCSV(table, { delimiter });
    checkEncodable(text);
    return text;
  },
});

/** The formats by extension. Each library loads when its format is first used. */
export const FORMATS: ReadonlyMap<string, Format> = new Map<string, Format>([
  [".json", JSON_FILE],
  [".ndjson", JSON_LINES],
  [".jsonl", JSON_LINES],
  [".csv", delimited()],
  [".tsv", delimited("\t")],
  [".arrow", {
    read: async (bytes, opts) => (await import("../arrow.ts")).fromArrow(bytes, opts),
    write: async (table) => (await import("../arrow.ts")).toArrow(table),
  }],
  [".parquet", {
    read: async (bytes, opts) => (await import("../parquet.ts")).fromParquet(bytes, opts),
    write: async (table) => (await import("../parquet.ts")).toParquet(table),
  }],
  [".cols", {
    read: (bytes, opts) => loadSnapshot(opts, (opts) => Table.fromBytes(bytes, opts)),
    write: (table) => table.toBytes(),
  }],
]);
