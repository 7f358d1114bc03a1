// Rows as JSON objects, in one array or one to a line, from pieces of UTF-8.
import { fail, show } from "../../internal/errors.ts";
import { countLineFeeds } from "../decode.ts";
import { plain } from "../foreign.ts";
import { blame } from "../guard.ts";
import { integerOfDigits, parseExactly } from "../integers.ts";
import { TextBuffer } from "../text_buffer.ts";
import { BOOLEAN, Cells, NULL, NUMBER } from "./cells.ts";
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  Cursor,
  INCOMPLETE,
  LINE_FEED,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  RETURN,
} from "./cursor.ts";
import { strictJSON } from "./jsonc.ts";
import { readNumber, startsNumber } from "./numbers.ts";
import { Key, type Sheet } from "./sheet.ts";
import { readString } from "./strings.ts";

const SMALL_F = 0x66;
const SMALL_N = 0x6e;
const SMALL_T = 0x74;

/** Space that JSON does not know, such as the byte order mark of a file that was appended. */
const BLANK = /^[^\S\r\n]/;
const encoder = new TextEncoder();

function isAt({ view, at, end }: Cursor, { spelling, size }: Key): boolean {
  if (size < 4 || at + size > end) return false;
  const last = size - 4;
  for (let i = 0; i < last; i += 4) {
    if (view.getInt32(at + i, true) !== spelling.getInt32(i, true)) return false;
  }
  return view.getInt32(at + last, true) === spelling.getInt32(last, true);
}

/** A row that a piece cuts off is read again from its start, over the cells that it has set. */
export class RowParser {
  readonly #sheet: Sheet;
  readonly #cursor: Cursor;
  /** Stands before the first key of a row. */
  readonly #start = new Key("", 0);
  readonly #name = new TextBuffer();
  /** One cell, for values that are read and dropped. */
  readonly #spare = new Cells();
  #place: "before" | "inside" | "after" = "before";
  /** Bytes to wait for before the next try, so that a long row is not read again for each piece. */
  #awaited = 0;

  constructor(sheet: Sheet, shape: "lines" | "array") {
    this.#sheet = sheet;
    this.#cursor = new Cursor(shape === "lines");
    this.#spare.reserve(1);
  }

  push(piece: Uint8Array): void {
    this.#cursor.append(piece);
    if (this.#cursor.end >= this.#awaited) this.#readRows();
  }

  end(): void {
    this.#cursor.isFinal = true;
    this.#readRows();
  }

  /** The line in which the text so far ends. */
  lastLine(): number {
    const { bytes, at, end, line } = this.#cursor;
    return line + countLineFeeds(bytes.subarray(at, end));
  }

  #readRows(): void {
    const cursor = this.#cursor;
    let { at, line } = cursor;
    try {
      while (!this.#sheet.isFull && (cursor.isByLine ? this.#readLine() : this.#readElement())) {
        at = cursor.at;
        line = cursor.line;
      }
    } catch (error) {
      if (error !== INCOMPLETE) throw error;
      cursor.at = at;
      cursor.line = line;
    }
    this.#awaited = 2 * (cursor.end - cursor.at);
  }

  /** False at the end of what has arrived. */
  #readLine(): boolean {
    const cursor = this.#cursor;
    const first = cursor.skipSpace(true);
    if (cursor.at === cursor.end) return false;
    if (first !== OPEN_OBJECT && this.#skipBlank()) return true;
    this.#readRow();
    const byte = cursor.peek();
    cursor.need(cursor.at);
    if (byte !== LINE_FEED && byte !== RETURN && cursor.at < cursor.end) {
      cursor.refuse("the end of the line");
    }
    this.#sheet.endRow(cursor.line);
    return true;
  }

  #skipBlank(): boolean {
    const cursor = this.#cursor;
    const [blank = ""] = BLANK.exec(cursor.text(cursor.at, cursor.at + 3)) ?? [];
    cursor.at += encoder.encode(blank).length;
    return blank !== "";
  }

  /** Reads a row with the mark before it, or the array's end. */
  #readElement(): boolean {
    const cursor = this.#cursor;
    const mark = cursor.peek();
    if (this.#place === "after") {
      return cursor.at < cursor.end && cursor.refuse("nothing after the array");
    }
    if (this.#place === "before") {
      if (mark !== OPEN_LIST) return this.#skipBlank() || cursor.refuse("an array of rows");
      cursor.at++;
      if (cursor.peek() === CLOSE_LIST) return this.#closeArray();
    } else {
      if (mark === CLOSE_LIST) return this.#closeArray();
      if (mark !== COMMA) cursor.refuse('"," or "]"');
      cursor.at++;
      if (cursor.peek() === CLOSE_LIST) return this.#closeArray();
    }
    const { line } = cursor;
    this.#readRow();
    this.#place = "inside";
    this.#sheet.endRow(line);
    return true;
  }

  #closeArray(): true {
    this.#cursor.at++;
    this.#place = "after";
    return true;
  }

  #readRow(): void {
    const cursor = this.#cursor;
    if (cursor.bytes[cursor.at] !== OPEN_OBJECT) this.#refuseRow();
    cursor.at++;
    const row = this.#sheet.offset;
    let key = this.#start;
    let mark = cursor.peek();
    while (mark !== CLOSE_OBJECT) {
      const expected = key.next;
      if (expected !== undefined && isAt(cursor, expected)) {
        cursor.at += expected.size;
        key = expected;
      } else {
        key.next = this.#readKey();
        key = key.next;
      }
      if (key.cells) this.#readValue(key.cells, row, key.isText);
      else this.#readValue(this.#spare, 0, false);
      mark = cursor.peek();
      if (mark === CLOSE_OBJECT) break;
      if (mark !== COMMA) cursor.refuse('"," or "}"');
      cursor.at++;
      if (cursor.peek() === CLOSE_OBJECT && !cursor.isByLine) break;
    }
    cursor.at++;
  }

  #refuseRow(): never {
    const cursor = this.#cursor;
    const { line } = cursor;
    if (cursor.isByLine && cursor.peek() === OPEN_LIST && this.#sheet.rows === 0) {
      const problem = `expected a row object, found an array (line ${line}); is the file .json?`;
      fail("INVALID_VALUE", problem, undefined, 0);
    }
    this.#readValue(this.#spare, 0, false);
    cursor.need(cursor.at + 1);
    const [found] = this.#spare.values(1);
    const problem = `expected a row object, found ${show(found)} (line ${line})`;
    fail("INVALID_VALUE", problem, undefined, this.#sheet.rows);
  }

  #readKey(): Key {
    const cursor = this.#cursor;
    if (cursor.bytes[cursor.at] !== QUOTE) cursor.refuse("a key in double quotes");
    this.#name.size = 0;
    readString(cursor, this.#name);
    if (cursor.peek() !== COLON) cursor.refuse('":"');
    cursor.at++;
    return this.#sheet.key(this.#name);
  }

  #readValue(cells: Cells, row: number, isText: boolean): void {
    const cursor = this.#cursor;
    const first = cursor.peek();
    const start = cursor.at;
    if (first === QUOTE) {
      readString(cursor, cells.startText(row));
      cells.endText(row);
    } else if (startsNumber(first)) {
      const number = readNumber(cursor);
      if (isText) {
        cells.startText(row).append(cursor.bytes, start, cursor.at);
        cells.endText(row);
      } else if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) {
        cells.set(row, NUMBER, number);
      } else {
        this.#setLarge(cells, row, number, cursor.text(start, cursor.at));
      }
    } else if (first === SMALL_N) {
      cursor.skipWord("null");
      cells.set(row, NULL, 0);
    } else if (first === SMALL_T || first === SMALL_F) {
      cursor.skipWord(first === SMALL_T ? "true" : "false");
      cells.set(row, BOOLEAN, first === SMALL_T ? 1 : 0);
    } else if (first === OPEN_LIST || first === OPEN_OBJECT) {
      cells.setOther(row, this.#readNested());
    } else {
      cursor.refuse("a value");
    }
  }

  #setLarge(cells: Cells, row: number, number: number, spelling: string): void {
    if (/[.eE]/.test(spelling)) cells.set(row, NUMBER, number);
    else cells.setOther(row, integerOfDigits(spelling));
  }

  #readNested(): unknown {
    const cursor = this.#cursor;
    const { at: start, line } = cursor;
    cursor.skipNested();
    try {
      const found = cursor.text(start, cursor.at);
      const text = cursor.isByLine ? found : strictJSON(found);
      return /\d{16}/.test(text) ? plain(parseExactly(text)) : JSON.parse(text);
    } catch (cause) {
      blame(`JSON in line ${line}`, cause);
    }
  }
}
