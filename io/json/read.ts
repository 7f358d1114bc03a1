import { joinParts } from "../../internal/bytes.ts";
import type { Table } from "../../table/table.ts";
import { TableBuilder } from "../builder.ts";
import { checkDateOrder, type DateOrder } from "../dates/parse.ts";
import { countLineFeeds, decodeText, Transcoder } from "../decode.ts";
import type { Pieces } from "../file/pieces.ts";
import { checkBytes } from "../guard.ts";
import { checkOptions, type ReadOpts } from "../options.ts";
import { readDocument } from "./document.ts";
import { firstToken } from "./jsonc.ts";
import { RowParser } from "./parser.ts";
import { Sheet } from "./sheet.ts";

/** The options for JSON and NDJSON. Progress and signals are the business of the source. */
export interface JSONReadOpts extends ReadOpts {
  /** A `TextDecoder` label. Detected among UTF-8, UTF-16 and Windows-1252. */
  readonly encoding?: string;
  /** How to read `03/04/2024` in a `date` column of `schema`: day or month first. */
  readonly dateOrder?: DateOrder;
}

/** Small enough to stay in the cache between being checked, copied and parsed. */
const PIECE_BYTES = 2 ** 16;

/** Well-formed UTF-8. A piece is valid until the next is asked for. */
async function* transcoded(source: Pieces, transcoder: Transcoder): AsyncGenerator<Uint8Array> {
  for await (const given of source) {
    const bytes = checkBytes(given);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      yield transcoder.convert(bytes.subarray(at, at + PIECE_BYTES), false);
    }
  }
  yield transcoder.convert(new Uint8Array(), true);
}

/** Undefined if there are only space and comments so far. */
function opensArray(pieces: readonly Uint8Array[]): boolean | undefined {
  const first = firstToken(decodeText(joinParts(pieces), "utf-8").trimStart());
  return first === "" || first === "/" ? undefined : first === "[";
}

async function read(source: Pieces, shape: "lines" | "array", opts: JSONReadOpts): Promise<Table> {
  checkOptions(opts, ["encoding", "dateOrder"]);
  checkDateOrder(opts.dateOrder);
  const sheet = new Sheet(new TableBuilder(opts), opts.dateOrder);
  const parser = new RowParser(sheet, shape);
  /** The text before it shows itself to be rows, or all of it if it does not. */
  const held: Uint8Array[] = [];
  const lastLine = () => parser.lastLine() + countLineFeeds(joinParts(held));
  let areRows = shape === "lines" ? true : undefined;
  try {
    for await (const piece of transcoded(source, new Transcoder(opts.encoding, lastLine))) {
      // Looking again only as the pieces double keeps a long comment from being read over and over.
      if ((held.length & held.length - 1) === 0) areRows ??= opensArray([...held, piece]);
      if (!areRows) {
        held.push(new Uint8Array(piece));
        continue;
      }
      for (const earlier of held.splice(0)) parser.push(earlier);
      parser.push(piece);
      if (sheet.isFull) break;
    }
    areRows ??= opensArray(held);
    if (!areRows) return readDocument(decodeText(joinParts(held.splice(0)), "utf-8"), opts);
    for (const earlier of held.splice(0)) parser.push(earlier);
    parser.end();
    return sheet.finish();
  } catch (error) {
    sheet.locate(error);
    throw error;
  }
}

/** The table with a row for each line. */
export function readNDJSON(source: Pieces, opts: JSONReadOpts = {}): Promise<Table> {
  return read(source, "lines", opts);
}

/** The table in an array of rows, which is read in pieces, or in a snapshot. */
export function readJSON(source: Pieces, opts: JSONReadOpts = {}): Promise<Table> {
  return read(source, "array", opts);
}
