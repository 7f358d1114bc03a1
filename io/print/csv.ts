import type { Field } from "../../columns/schema/field.ts";
import { cellToJSON } from "../../columns/schema/wire.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { isContinuation } from "../../columns/vectors/text.ts";
import { unitAt } from "../../columns/vectors/text_decode.ts";
import type { Cell } from "../../internal/scalars.ts";
import { checkEncodable } from "../export.ts";
import { type Dialect, isSurrogateAt, QUOTE } from "./dialect.ts";
import { printLines } from "./lines.ts";
import type { Output } from "./output.ts";

/** How to write a CSV. */
export interface CSVStyle {
  readonly delimiter: string;
  readonly escapeFormulas: boolean;
  /** UTF-8, which refuses lone surrogates, or each UTF-16 unit on its own, as in a text vector. */
  readonly coding: "utf-8" | "units";
}

const FORMULA = /^[\t\r]|^\s*[=+\-@]/;
/** All the usual delimiters, since a spreadsheet may split at another than ours. */
const NEEDS_QUOTES = /[",;|\t\r\n\uFEFF]|^\s|\s$|^$/;

// What a byte asks of the text that has it.
const PLAIN = 0;
const QUOTED = 1;
const DOUBLED = 2;
const CLOSER_LOOK = 3;

function isJSON(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const isPlainText = (text: string) => text.trim() !== "" && !FORMULA.test(text) && !isJSON(text);

const isText = ({ kind }: Field) => kind.name === "str" || kind.name === "bytes";

function textOf(field: Field, cell: Cell): string {
  const json = cellToJSON(field, cell);
  // A string in a `json` column needs its quotes only if it could be taken for another value.
  if (field.kind.name === "json" && typeof json === "string" && isPlainText(json)) return json;
  if (!field.isSingle || field.kind.name === "json") return JSON.stringify(json);
  // Spelled out in full, a large float would be read back as an exact integer.
  const isLarge = typeof json === "number" && Math.abs(json) > Number.MAX_SAFE_INTEGER;
  return isLarge ? json.toExponential() : `${json}`;
}

function isSpace(unit: number): boolean {
  if (unit < 0x80) return unit === 0x20 || (unit >= 0x09 && unit <= 0x0d);
  return String.fromCharCode(unit).trim() === "";
}

const FORMULA_SIGNS = new Uint8Array(256);
for (const sign of "=+-@") FORMULA_SIGNS[sign.charCodeAt(0)] = 1;

class CSVDialect implements Dialect {
  readonly nullText = "";
  readonly quotesDigits = false;
  readonly hasPlainDigits: boolean;
  readonly #style: CSVStyle;
  readonly #demands = new Uint8Array(256);
  /** The first byte of the delimiter, if that has several; or -1. */
  readonly #delimiterLead: number;

  constructor(style: CSVStyle) {
    this.#style = style;
    this.hasPlainDigits = !/[\w.:+-]/.test(style.delimiter);
    const delimiter = new TextEncoder().encode(style.delimiter);
    this.#delimiterLead = delimiter.length > 1 ? delimiter[0] : -1;
    for (const mark of ",;|\t\r\n") this.#demands[mark.charCodeAt(0)] = QUOTED;
    this.#demands[QUOTE] = DOUBLED;
    // Surrogates and the byte order mark begin with these.
    this.#demands[0xed] = this.#demands[0xef] = CLOSER_LOOK;
    this.#demands[delimiter[0]] = delimiter.length > 1 ? CLOSER_LOOK : QUOTED;
  }

  escape(text: string, mayBeFormula: boolean): string {
    const { delimiter, escapeFormulas } = this.#style;
    if (mayBeFormula && escapeFormulas && FORMULA.test(text)) text = `'${text}`;
    const needsQuotes = NEEDS_QUOTES.test(text) || text.includes(delimiter);
    return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
  }

  put(text: string, output: Output, column?: string, row?: number): void {
    if (this.#style.coding === "units") return output.putUnits(text);
    checkEncodable(text, column, row);
    output.putUTF8(text);
  }

  putCell(field: Field, cell: Cell, row: number, output: Output): void {
    this.put(this.escape(textOf(field, cell), isText(field)), output, field.name, row);
  }

  tryText(bytes: Uint8Array, start: number, end: number, output: Output): boolean {
    let needsQuotes = start === end;
    if (start < end) {
      if (FORMULA_SIGNS[bytes[start]] !== 0 || isSpace(unitAt(bytes, start))) return false;
      let last = end - 1;
      while (isContinuation(bytes[last])) last--;
      needsQuotes = isSpace(unitAt(bytes, last));
    }
    output.reserve(2 * (end - start) + 2);
    const target = output.bytes;
    const demands = this.#demands;
    let to = output.size;
    let at = start;
    // Most text needs no quotes, so it is copied until a byte says otherwise.
    if (!needsQuotes) {
      while (at < end && demands[bytes[at]] === PLAIN) target[to++] = bytes[at++];
      if (at === end) {
        output.size = to;
        return true;
      }
    }
    to = output.size;
    target[to++] = QUOTE;
    for (at = start; at < end; at++) {
      const byte = bytes[at];
      target[to++] = byte;
      const demand = demands[byte];
      if (demand === PLAIN) continue;
      if (demand === DOUBLED) target[to++] = QUOTE;
      if (demand !== CLOSER_LOOK || unitAt(bytes, at) === 0xfeff) needsQuotes = true;
      if (byte === this.#delimiterLead || isSurrogateAt(bytes, at)) return false;
    }
    if (needsQuotes) target[to++] = QUOTE;
    else target.copyWithin(output.size, output.size + 1, to--);
    output.size = to;
    return true;
  }
}

/**
 * A row of nulls. Readers drop a row of bare delimiters, so quotes mark it, in a column where they
 * cannot mean the empty string, or else with a space after them.
 * In a file of one column, an empty line is a row.
 */
function rowOfNulls(fields: readonly Field[], delimiter: string): string {
  if (fields.length < 2) return fields.length === 0 ? '""' : "";
  const marked = fields.findIndex((field) => !isText(field) || !field.isSingle);
  const space = delimiter.startsWith(" ") ? "" : " ";
  if (marked < 0) return `""${space}${delimiter.repeat(fields.length - 1)}`;
  return fields.map((_, column) => column === marked ? '""' : "").join(delimiter);
}

/** A header and a line for each row, in pieces as {@linkcode printLines} gives them. */
export function printCSV(frame: Frame, style: CSVStyle): Iterable<Uint8Array> {
  const dialect = new CSVDialect(style);
  const { fields } = frame.header;
  const names = fields.map(({ name }) => name === "" ? name : dialect.escape(name, true));
  const joints = fields.map((_, column) => column === 0 ? "" : style.delimiter);
  return printLines(frame, dialect, {
    // Without its quotes, a blank header would pass for an empty line.
    head: `${names.join(style.delimiter) || '""'}\n`,
    joints: [...joints, "\n"],
    blankLine: `${rowOfNulls(fields, style.delimiter)}\n`,
    put: (text, output) => dialect.put(text, output),
  });
}
