import { isCount } from "../../internal/shapes.ts";
import { expectInput } from "../../internal/errors.ts";
import { checkDateOrder } from "../dates/parse.ts";
import { checkOptions, type ReadOpts } from "../options.ts";

/** The options of `fromCSV` and `readCSV`. Most settle something that is otherwise detected. */
export interface CSVReadOpts extends ReadOpts {
  /** What stands between cells. Detected among comma, semicolon, tab and bar. */
  readonly delimiter?: string;
  /** A `TextDecoder` label. Detected among UTF-8, UTF-16 and Windows-1252. */
  readonly encoding?: string;
  /** The decimal mark. The other of the two may then group thousands. */
  readonly decimal?: "." | ",";
  /** How to read `03/04/2024`: day or month first. Without it, the column's values must tell. */
  readonly dateOrder?: "dmy" | "mdy";
  /** The number of lines above the header. */
  readonly skipLines?: number;
  /** For a file without a header line: `false`, or the names of its columns. */
  readonly header?: boolean | readonly string[];
  /** The cells that are null, in columns of any type, in place of `NA`, `NULL` and the like. */
  readonly nullValues?: readonly string[];
  /** Lines that begin with this are skipped, wherever they are. */
  readonly comment?: string;
  /** Whether a row with too few cells is an error, as it is by default, or ends in nulls. */
  readonly ragged?: "error" | "pad";
  /** Takes away the apostrophe that `toCSV` puts before text that looks like a formula. */
  readonly unescapeFormulas?: boolean;
}

const CSV_OPTIONS: readonly (keyof CSVReadOpts)[] = [
  "delimiter",
  "encoding",
  "decimal",
  "dateOrder",
  "skipLines",
  "header",
  "nullValues",
  "comment",
  "ragged",
  "unescapeFormulas",
];

export function checkDelimiter(delimiter: unknown): void {
  const isValid = typeof delimiter === "string" && /^[^"\r\n\uFEFF]+$/.test(delimiter);
  expectInput(isValid, "opts.delimiter to be text without quotes or line breaks", delimiter);
}

const areTexts = (list: unknown): list is string[] =>
  Array.isArray(list) && list.every((text) => typeof text === "string");

export function checkReadOptions(opts: CSVReadOpts, otherNames: readonly string[] = []): void {
  checkOptions(opts, [...CSV_OPTIONS, ...otherNames]);
  const { delimiter = ",", decimal = ".", skipLines = 0, header = true, nullValues = [] } = opts;
  const { comment = "#", ragged = "error", unescapeFormulas = false } = opts;
  checkDelimiter(delimiter);
  checkDateOrder(opts.dateOrder);
  expectInput([".", ","].includes(decimal), 'opts.decimal to be "." or ","', decimal);
  expectInput(isCount(skipLines), "opts.skipLines to be a count", skipLines);
  const isHeader = typeof header === "boolean" || (areTexts(header) && header.length > 0);
  expectInput(isHeader, "opts.header to be false or a list of names", header);
  expectInput(areTexts(nullValues), "opts.nullValues to be a list of strings", nullValues);
  const isComment = typeof comment === "string" && /^[^"\r\n]+$/.test(comment);
  expectInput(isComment, "opts.comment to be text without quotes or line breaks", comment);
  expectInput(["error", "pad"].includes(ragged), 'opts.ragged to be "error" or "pad"', ragged);
  const isFlag = typeof unescapeFormulas === "boolean";
  expectInput(isFlag, "opts.unescapeFormulas to be true or false", unescapeFormulas);
}

export const hasHeader = ({ header = true }: CSVReadOpts): boolean => header === true;
