// Finding the line ends, the delimiter and the header of a CSV text.
import { fail } from "../../internal/errors.ts";
import type { CSVReadOpts } from "./options.ts";
import { forEachRecord, isBlank } from "./records.ts";

/** On a tie the earlier wins: a comma is the likeliest to be part of a value. */
const DELIMITERS = ["\t", ";", ",", "|"];
/** More lines than this above the header need an empty line after them. */
const MAX_TITLES = 3;
const SAMPLE_CHARACTERS = 2 ** 16;

export interface Layout {
  readonly text: string;
  readonly delimiter: string;
  /** Where the header begins. */
  readonly start: number;
}

interface Sampled {
  readonly cells: readonly string[];
  readonly start: number;
  readonly followsBlank: boolean;
  readonly isSound: boolean;
}

/** If the first line ends in `\r\n` or `\r`, so do the line breaks inside quotes, and all become `\n`. */
function withPlainLineEnds(text: string): string {
  const [lineEnd] = /\r+\n|\r|\n/.exec(text.slice(0, SAMPLE_CHARACTERS).replace(/"[^"]*"/g, "")) ??
    ["\n"];
  if (lineEnd === "\n") return text;
  return text.replace(lineEnd === "\r" ? /\r\n?/g : /\r\r?\n/g, "\n");
}

function sample(text: string, from: number, delimiter: string): Sampled[] {
  const cut = text.indexOf("\n", from + SAMPLE_CHARACTERS);
  const records: Sampled[] = [];
  let followsBlank = false;
  forEachRecord(
    cut < 0 ? text : text.slice(0, cut),
    from,
    delimiter,
    (cells, start, _end, error) => {
      if (!isBlank(cells)) records.push({ cells, start, followsBlank, isSound: !error });
      followsBlank = isBlank(cells);
    },
  );
  return records;
}

/** The commonest number of cells; on a tie, the larger. */
function usualWidth(records: readonly Sampled[]): number {
  const counts = new Map<number, number>();
  for (const { cells: { length } } of records) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || b - a)[0]?.[0] ?? 0;
}

const filled = ({ cells }: Sampled): number => cells.filter((cell) => cell.trim() !== "").length;

/** Names, of which all but the first may be years. Only the first and the last may be missing. */
function looksLikeHeader({ cells }: Sampled): boolean {
  const isName = (cell: string, i: number) =>
    !/^\s*[-+]?[\d.,]+\s*$/.test(cell) || (i > 0 && /^\s*(19|20)\d\d\s*$/.test(cell));
  return cells.every((cell, i) =>
    cell === "" ? i === 0 || i === cells.length - 1 : isName(cell, i)
  );
}

/** The header is the first record, unless titles stand above one that can only be the header. */
function headerOf(records: readonly Sampled[]): Sampled | undefined {
  const width = usualWidth(records);
  const isLone = ({ cells }: Sampled) => isBlank(cells.slice(1));
  const index = records.findIndex((record) => record.cells.length === width && !isLone(record));
  const header = records[index];
  if (index <= 0 || !looksLikeHeader(header)) return records[0];
  const titles = records.slice(0, index);
  if (titles.some((title) => filled(title) >= filled(header))) return records[0];
  if (header.followsBlank) return header;
  // Above two columns, lone cells may well be rows: of a column with notes, or with commas in it.
  const isPlainTitle = index === 1 && titles[0].cells.length === 1 &&
    !header.cells[1].startsWith(" ");
  return titles.every(isLone) && (width > 2 ? index <= MAX_TITLES : isPlainTitle)
    ? header
    : records[0];
}

/** How well a delimiter explains the text: the records that are as wide as the header. */
function scoreOf(records: readonly Sampled[]): number {
  const header = headerOf(records);
  if (!header || header.cells.length < 2) return 0;
  const { length } = header.cells;
  return records.filter(({ cells, isSound }) => isSound && cells.length === length).length;
}

export function layoutOf(given: string, opts: CSVReadOpts): Layout {
  const text = withPlainLineEnds(given);
  // Excel names the delimiter in a line of its own.
  const [hint = "", hinted] = /^"?sep=([^"\n])"?\n/i.exec(text) ?? [];
  let from = hint.length;
  if (opts.skipLines) {
    from = text.split("\n", opts.skipLines).reduce((length, line) => length + line.length + 1, 0);
  }
  const usual = opts.decimal === "," ? ";" : ",";
  const named = opts.delimiter ?? hinted;
  const candidates = (named ? [named] : DELIMITERS).map((delimiter) => {
    const records = sample(text, from, delimiter);
    // With one column, any comma makes a ragged row, which is reported rather than guessed at.
    return { delimiter, records, score: scoreOf(records) || Number(delimiter === usual) / 2 };
  });
  const { delimiter, records } = candidates.reduce((best, next) =>
    next.score > best.score ? next : best
  );
  const header = opts.skipLines === undefined ? headerOf(records) : records[0];
  if (!header) fail("INVALID_INPUT", "expected a header line, found no text");
  return { text, delimiter, start: header.start };
}
