import { TableError } from "../../internal/errors.ts";
import type { Table } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import { TableBuilder } from "../builder.ts";
import { decodeText } from "../decode.ts";
import { layoutOf } from "./layout.ts";
import { decimalMarksOf } from "./numbers.ts";
import { checkOptions, type CSVReadOpts } from "./options.ts";
import { lineAt } from "./records.ts";
import { readSheet } from "./sheet.ts";
import { inferColumn, parseColumn } from "./types.ts";

/**
 * The table in CSV text or bytes. Types are inferred from all rows, and what is ambiguous stays text.
 *
 * @example
 * ```ts
 * import { fromCSV } from "@colonnade/table/csv";
 * import { assertEquals } from "@std/assert";
 *
 * const table = fromCSV("zip,people\n00501,12\n10001,\n");
 * assertEquals([...table], [{ zip: "00501", people: 12 }, { zip: "10001", people: null }]);
 * ```
 */
export function fromCSV<R extends object = Row>(
  input: string | Uint8Array | ArrayBufferLike,
  opts: CSVReadOpts = {},
): Table<R> {
  const builder = new TableBuilder(opts);
  checkOptions(opts);
  const layout = layoutOf(decodeText(input, opts.encoding), opts);
  const { names, columns, starts } = readSheet(layout, builder.budget);
  const marks = opts.decimal
    ? []
    : decimalMarksOf(columns.map(({ samples }) => samples), layout.delimiter);
  builder.setChunks([starts.length]);
  try {
    names.forEach((name, i) => {
      const spelling = { mark: opts.decimal ?? marks[i], dateOrder: opts.dateOrder };
      const field = builder.specified(name);
      if (field) return builder.add(field, [parseColumn(field, columns[i], spelling)]);
      const [spec, values] = inferColumn(columns[i], spelling);
      builder.add([name, spec], [values]);
    });
    return builder.finish();
  } catch (error) {
    if (error instanceof TableError && error.row !== undefined) {
      error.message += ` (line ${lineAt(layout.text, starts[error.row])})`;
    }
    throw error;
  }
}
