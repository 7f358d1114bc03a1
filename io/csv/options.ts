import { isCount } from "../../internal/shapes.ts";
import { expectInput } from "../../internal/errors.ts";
import type { ReadOpts } from "../options.ts";

/** The options of `fromCSV`. Each settles something that is otherwise detected. */
export interface CSVReadOpts extends ReadOpts {
  /** What stands between cells. Detected among comma, semicolon, tab and bar. */
  readonly delimiter?: string;
  /** A `TextDecoder` label. Detected among UTF-8, UTF-16 and Windows-1252. */
  readonly encoding?: string;
  /** The decimal mark. The other of the two may then group thousands. */
  readonly decimal?: "." | ",";
  /** How to read `03/04/2024`: day or month first. Without it, only ISO 8601 is a date. */
  readonly dateOrder?: "dmy" | "mdy";
  /** The number of lines above the header. */
  readonly skipLines?: number;
}

export function checkDelimiter(delimiter: unknown): void {
  const isValid = typeof delimiter === "string" && /^[^"\r\n\uFEFF]+$/.test(delimiter);
  expectInput(isValid, "opts.delimiter to be text without quotes or line breaks", delimiter);
}

export function checkOptions(
  { delimiter = ",", decimal = ".", dateOrder = "dmy", skipLines = 0 }: CSVReadOpts,
): void {
  checkDelimiter(delimiter);
  expectInput([".", ","].includes(decimal), 'opts.decimal to be "." or ","', decimal);
  expectInput(["dmy", "mdy"].includes(dateOrder), 'opts.dateOrder to be "dmy" or "mdy"', dateOrder);
  expectInput(isCount(skipLines), "opts.skipLines to be a count", skipLines);
}
