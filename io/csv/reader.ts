import { TableError } from "../../internal/errors.ts";
import type { Table } from "../../table/table.ts";
import { TableBuilder } from "../builder.ts";
import { countLineFeeds, Transcoder } from "../decode.ts";
import { addColumns } from "./columns.ts";
import { layoutOf } from "./layout.ts";
import type { CSVReadOpts } from "./options.ts";
import { LF } from "./records.ts";
import { refuse, Sheet } from "./sheet.ts";

const MAX_RECORD_BYTES = 2 ** 29;
const NOTHING = new Uint8Array();

/** Reads CSV from pieces that may be cut anywhere. It holds only the text of one batch of rows. */
export class CSVReader {
  readonly #opts: CSVReadOpts;
  readonly #builder: TableBuilder;
  readonly #transcoder: Transcoder;
  #sheet: Sheet | undefined;
  #delimiter = ",";
  /** Has room for two line feeds after `#end`, and its last byte is never text. */
  #bytes = new Uint8Array(4);
  #end = 0;
  /** What was too short is looked at again once it has doubled, so no byte is read many times. */
  #awaited = 0;

  constructor(opts: CSVReadOpts) {
    this.#opts = opts;
    this.#builder = new TableBuilder(opts);
    this.#transcoder = new Transcoder(opts.encoding, () => {
      const { line = 1, position = 0 } = this.#sheet?.scanner ?? {};
      return line + countLineFeeds(this.#bytes.subarray(position, this.#end));
    });
  }

  /** Takes bytes in the file's encoding, and says whether more are wanted. */
  push(piece: Uint8Array): boolean {
    return this.pushUTF8(this.#transcoder.convert(piece, false));
  }

  /** The same for text that needs no checking. */
  pushUTF8(piece: Uint8Array): boolean {
    this.#append(piece);
    if (this.#unread >= this.#awaited) this.#read(false);
    return !this.#sheet?.isFull;
  }

  finish<R extends object>(): Table<R> {
    if (!this.#sheet?.isFull) {
      this.#append(this.#transcoder.convert(NOTHING, true));
      const lacksLineEnd = this.#unread > 0 && this.#bytes[this.#end - 1] !== LF;
      if (lacksLineEnd) this.#append(Uint8Array.of(LF));
      this.#read(true);
    }
    const sheet = this.#sheet!;
    sheet.flush();
    try {
      addColumns(sheet, this.#delimiter, this.#opts, this.#builder);
      return this.#builder.finish();
    } catch (error) {
      if (error instanceof TableError && error.row !== undefined && sheet.lines) {
        error.message += ` (line ${sheet.lines.lineOf(error.row)})`;
      }
      throw error;
    }
  }

  get #unread(): number {
    return this.#end - (this.#sheet?.scanner.position ?? 0);
  }

  #append(piece: Uint8Array): void {
    if (this.#end + piece.length + 2 > this.#bytes.length) this.#makeRoom(piece.length + 2);
    this.#bytes.set(piece, this.#end);
    this.#end += piece.length;
    this.#bytes[this.#end] = LF;
    if (!this.#sheet) return;
    this.#sheet.scanner.bytes = this.#bytes;
    this.#sheet.scanner.end = this.#end;
  }

  /** Drops the bytes that are done with, and grows unless that leaves most of the room free. */
  #makeRoom(extra: number): void {
    const done = this.#sheet?.firstNeeded ?? 0;
    const needed = this.#end - done + extra;
    if (2 * needed > this.#bytes.length) {
      const kept = this.#bytes.subarray(done, this.#end);
      this.#bytes = new Uint8Array(Math.min(3 * needed, needed + 2 ** 27));
      this.#bytes.set(kept);
    } else {
      this.#bytes.copyWithin(0, done, this.#end);
    }
    this.#end -= done;
    this.#sheet?.shift(done);
  }

  #read(isComplete: boolean): void {
    const sheet = this.#sheet ??= this.#open(isComplete);
    if (sheet) {
      Object.assign(sheet.scanner, { bytes: this.#bytes, end: this.#end, isComplete });
      sheet.readRecords();
    }
    if (this.#unread >= MAX_RECORD_BYTES && !sheet?.isFull) {
      const problem = "expected the row to end within 512 MB; it may lack a closing quote";
      refuse(sheet?.scanner.line ?? 1, problem);
    }
    this.#awaited = Math.min(2 * this.#unread, MAX_RECORD_BYTES);
  }

  #open(isComplete: boolean): Sheet | undefined {
    const layout = layoutOf(this.#bytes.subarray(0, this.#end), isComplete, this.#opts);
    if (!layout) return undefined;
    this.#delimiter = layout.delimiter;
    return new Sheet(layout, this.#opts, this.#builder);
  }
}
