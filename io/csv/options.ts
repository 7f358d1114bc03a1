import { isCount } from "../../internal/shapes.ts";
import { unexpected } from "../../internal/errors.ts";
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
  if (typeof delimiter === "string" && /^[^"\r\n\uFEFF]+$/.test(delimiter)) return;
  unexpected("INVALID_INPUT", "opts.delimiter to be text without quotes or line breaks", delimiter);
}

export function checkOptions(
  { delimiter = ",", decimal = ".", dateOrder = "dmy", skipLines = 0 }: CSVReadOpts,
): void {
  checkDelimiter(delimiter);
  if (![".", ","].includes(decimal)) {
    unexpected("INVALID_INPUT", 'opts.decimal to be "." or ","', decimal);
  }
  if (!["dmy", "mdy"].includes(dateOrder)) {
    unexpected("INVALID_INPUT", 'opts.dateOrder to be "dmy" or "mdy"', dateOrder);
  }
  if (!isCount(skipLines)) unexpected("INVALID_INPUT", "opts.skipLines to be a count", skipLines);
}
