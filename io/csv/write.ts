import { mapColumn } from "../../columns/read/extract.ts";
import type { Field } from "../../columns/schema/field.ts";
import { cellToJSON } from "../../columns/schema/wire.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Query } from "../../table/query.ts";
import type { Table } from "../../table/table.ts";
import { frameOf } from "../export.ts";
import { checkDelimiter } from "./options.ts";
import { asJSON } from "./types.ts";

/** The options of `toCSV`. */
export interface CSVWriteOpts {
  /** What stands between cells; a comma if left out. */
  readonly delimiter?: string;
  /** Unless `false`, text that a spreadsheet would run as a formula gets an apostrophe in front. */
  readonly escapeFormulas?: boolean;
}

const FORMULA = /^[\t\r]|^\s*[=+\-@]/;
/** All the usual delimiters, since a spreadsheet may split at another than ours. */
const NEEDS_QUOTES = /[",;|\t\r\n\uFEFF]|^\s|\s$/;

const isPlainText = (text: string) =>
  text.trim() !== "" && !FORMULA.test(text) && asJSON(text) === undefined;

function textOf(field: Field, cell: Cell): string {
  const json = cellToJSON(field, cell);
  // A string in a `json` column needs its quotes only if it could be taken for another value.
  if (field.kind.name === "json" && typeof json === "string" && isPlainText(json)) return json;
  if (!field.isSingle || field.kind.name === "json") return JSON.stringify(json);
  // Spelled out in full, a large float would be read back as an exact integer.
  const isLarge = typeof json === "number" && Math.abs(json) > Number.MAX_SAFE_INTEGER;
  return isLarge ? json.toExponential() : `${json}`;
}

/**
 * A table or a query's result as CSV with a header. Null is an empty cell, and lists are JSON.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { toCSV } from "@colonnade/table/csv";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toCSV(Table.from([{ note: "=1+1", n: -2 }])), "note,n\n'=1+1,-2\n");
 * ```
 */
export function toCSV<R extends object, Out extends object>(
  source: Table<R, never> | Query<R, Out>,
  opts: CSVWriteOpts = {},
): string {
  const { delimiter = ",", escapeFormulas } = opts;
  checkDelimiter(delimiter);
  const frame = frameOf(source);
  const { fields } = frame.header;
  const format = (text: string, isText: boolean) => {
    if (isText && escapeFormulas !== false && FORMULA.test(text)) text = `'${text}`;
    return NEEDS_QUOTES.test(text) || text.includes(delimiter)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  };
  const columns = fields.map((field, column) => {
    const isText = ["str", "bytes"].includes(field.kind.name);
    return mapColumn(
      frame,
      column,
      (stored) => stored === null ? "" : format(textOf(field, field.resolve(stored)), isText),
    );
  });
  // Without its quotes, a row of nulls would pass for an empty line.
  const line = (cells: string[]) => `${cells.some(Boolean) ? "" : '""'}${cells.join(delimiter)}\n`;
  const rows = Array.from(
    { length: frame.length },
    (_, row) => line(columns.map((cells) => cells[row])),
  );
  return line(fields.map(({ name }) => format(name, true))) + rows.join("");
}
