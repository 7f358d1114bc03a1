import { stringAt } from "../../columns/vectors/text_decode.ts";
import { fail } from "../../internal/errors.ts";
import type { Query } from "../../table/query.ts";
import type { Table } from "../../table/table.ts";
import { frameOf } from "../export.ts";
import { checkOptionNames } from "../options.ts";
import { type CSVStyle, printCSV } from "../print/csv.ts";
import { checkDelimiter } from "./options.ts";

/** The options of `toCSV` and `streamCSV`. */
export interface CSVWriteOpts {
  /** What stands between cells; a comma if left out. */
  readonly delimiter?: string;
  /** Unless `false`, text that a spreadsheet would run as a formula gets an apostrophe in front. */
  readonly escapeFormulas?: boolean;
}

function styleOf(opts: CSVWriteOpts, coding: CSVStyle["coding"]): CSVStyle {
  const { delimiter = ",", escapeFormulas } = opts;
  checkDelimiter(delimiter);
  return { delimiter, escapeFormulas: escapeFormulas !== false, coding };
}

/** The rows as they are now, in pieces of UTF-8 as {@linkcode printCSV} gives them. */
export function csvPieces(source: object, opts: CSVWriteOpts): Iterable<Uint8Array> {
  checkOptionNames(opts, ["delimiter", "escapeFormulas"]);
  return printCSV(frameOf(source).detach(), styleOf(opts, "utf-8"));
}

/**
 * A table or a query's result as CSV with a header. Null is an empty cell, the empty string is
 * `""`, and lists are JSON.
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
  const style = styleOf(opts, "units");
  let text = "";
  for (const bytes of printCSV(frameOf(source), style)) {
    try {
      text += stringAt({ form: "text", bytes, starts: Uint32Array.of(0, bytes.length) }, 0);
    } catch {
      // Each engine has its own greatest length, and its own error for it.
      fail(
        "LIMIT_EXCEEDED",
        `the CSV is too long for a string after ${text.length} characters; use streamCSV or writeTable`,
      );
    }
  }
  return text;
}

/**
 * What {@linkcode toCSV} gives at this moment, as a stream of UTF-8 that is made as it is read.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { streamCSV } from "@colonnade/table/csv";
 * import { assertEquals } from "@std/assert";
 *
 * const response = new Response(streamCSV(Table.from([{ a: "", b: null, c: 1 }])));
 * assertEquals(await response.text(), 'a,b,c\n"",,1\n');
 * ```
 */
export function streamCSV<R extends object, Out extends object>(
  source: Table<R, never> | Query<R, Out>,
  opts: CSVWriteOpts = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const pieces = csvPieces(source, opts)[Symbol.iterator]();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(value.slice());
    },
  }, { highWaterMark: 0 });
}
