import { joinParts } from "../../internal/bytes.ts";
import type { Table } from "../../table/table.ts";
import { TableBuilder } from "../builder.ts";
import { checkDateOrder, type DateOrder } from "../dates/parse.ts";
import { decodeText } from "../decode.ts";
import type { Pieces } from "../file/pieces.ts";
import { checkOptions, type ReadOpts } from "../options.ts";
import { LINE_FEED, OPEN_LIST, RETURN, SPACE, TAB } from "./cursor.ts";
import { readDocument } from "./document.ts";
import { RowParser } from "./parser.ts";
import { Sheet } from "./sheet.ts";
import { utf8Pieces } from "./utf8.ts";

/** The options for JSON and NDJSON. Progress and signals are the business of the source. */
export interface JSONReadOpts extends ReadOpts {
  /** A `TextDecoder` label. Detected among UTF-8, UTF-16 and Windows-1252. */
  readonly encoding?: string;
  /** How to read `03/04/2024` in a `date` column of `schema`: day or month first. */
  readonly dateOrder?: DateOrder;
}

function checkedPieces(source: Pieces, opts: JSONReadOpts): AsyncGenerator<Uint8Array> {
  checkOptions(opts, ["encoding", "dateOrder"]);
  checkDateOrder(opts.dateOrder);
  return utf8Pieces(source, opts.encoding);
}

async function readRows(
  pieces: Pieces,
  shape: "lines" | "array",
  opts: JSONReadOpts,
): Promise<Table> {
  const sheet = new Sheet(new TableBuilder(opts), opts.dateOrder);
  const parser = new RowParser(sheet, shape);
  try {
    for await (const piece of pieces) {
      parser.push(piece);
      if (sheet.isFull) break;
    }
    parser.end();
    return sheet.finish();
  } catch (error) {
    sheet.locate(error);
    throw error;
  }
}

/** The table with a row for each line. */
export async function readNDJSON(source: Pieces, opts: JSONReadOpts = {}): Promise<Table> {
  return await readRows(checkedPieces(source, opts), "lines", opts);
}

async function* chain(head: Uint8Array[], rest: Pieces): AsyncGenerator<Uint8Array> {
  yield* head;
  yield* rest;
}

/** The table in an array of rows, which is read in pieces, or in a snapshot. */
export async function readJSON(source: Pieces, opts: JSONReadOpts = {}): Promise<Table> {
  const pieces = checkedPieces(source, opts);
  const seen: Uint8Array[] = [];
  let first: number | undefined;
  for await (const piece of pieces) {
    seen.push(new Uint8Array(piece));
    first ??= piece.find((byte) => ![SPACE, TAB, LINE_FEED, RETURN].includes(byte));
    if (first === OPEN_LIST) return await readRows(chain(seen, pieces), "array", opts);
  }
  return readDocument(decodeText(joinParts(seen.splice(0)), "utf-8"), opts);
}
