// The only file that knows the parser.
// @ts-ignore: its types are a package of their own, which users would have to install
import Papa from "papaparse";

/** What we use of the parser's report on one record. */
interface Step {
  readonly data: string[];
  readonly errors: readonly object[];
  readonly meta: { readonly cursor: number };
}

/** Gets a record's cells, where it lies in the text, and what is wrong with its quotes. */
type Visitor = (cells: string[], start: number, end: number, error: object | undefined) => void;

/** Visits the records from position `from` on. Lines must end in `\n`, or here and there `\r\n`. */
export function forEachRecord(text: string, from: number, delimiter: string, visit: Visitor): void {
  let start = from;
  Papa.parse(text.slice(from), {
    delimiter,
    newline: "\n",
    // Its fast mode splits the whole text into lines first, and is the slower one.
    fastMode: false,
    step({ data, errors, meta }: Step) {
      const end = from + meta.cursor;
      if (text.charCodeAt(end - 2) === 13) data.push(data.pop()!.replace(/\r$/, ""));
      visit(data, start, end, errors[0]);
      start = end;
    },
  });
}

export const isBlank = (cells: readonly string[]): boolean =>
  cells.every((cell) => cell.trim() === "");

/** The number of the line that a position is in. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let i = text.indexOf("\n"); i >= 0 && i < position; i = text.indexOf("\n", i + 1)) line++;
  return line;
}
