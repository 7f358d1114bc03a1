// Finding the line ends, the delimiter and the header in the first bytes of a CSV text.
import { lastIndexWhere } from "../../internal/scalars.ts";
import { fail } from "../../internal/errors.ts";
import { textFromUnits } from "../../internal/text.ts";
import { type CSVReadOpts, hasHeader } from "./options.ts";
import {
  bytesOfText,
  type Dialect,
  isBlank,
  LF,
  type LineEnd,
  nextLine,
  occursAt,
  RecordScanner,
  textAt,
} from "./records.ts";

/** On a tie the earlier wins: a comma is the likeliest to be part of a value. */
const DELIMITERS = ["\t", ";", ",", "|"];
/** More lines than this above the header need an empty line after them. */
const MAX_TITLES = 3;
const SAMPLE_BYTES = 2 ** 16;
const BOM = Uint8Array.of(0xef, 0xbb, 0xbf);
const HASH = 35;

/** What each row has beyond the header's cells: nothing, R's row name, or an empty last cell. */
export type Surplus = "none" | "rowName" | "emptyCell";

export interface Layout extends Dialect {
  /** Where the header begins, or the first row if there is none; and in which line. */
  readonly start: number;
  readonly line: number;
  /** Whether a space follows each delimiter, as people type it. */
  readonly isPadded: boolean;
  readonly surplus: Surplus;
}

interface Sampled {
  readonly cells: readonly string[];
  readonly start: number;
  readonly end: number;
  readonly followsBlank: boolean;
  readonly isSound: boolean;
  readonly opensWithQuote: boolean;
}

function lineEndOf(bytes: Uint8Array): LineEnd {
  const unquoted = textFromUnits(bytes.subarray(0, SAMPLE_BYTES)).replace(/"[^"]*"/g, "");
  const [found = "\n"] = /\r+\n|\r|\n/.exec(unquoted) ?? [];
  return found.length > 1 ? "\r\n" : found as LineEnd;
}

/** The records of `bytes[from..]` that are neither blank nor comments. */
function sample(bytes: Uint8Array, from: number, dialect: Dialect, comment?: string): Sampled[] {
  const scanner = new RecordScanner(dialect);
  scanner.bytes = new Uint8Array(bytes.length + 2).fill(LF, bytes.length);
  scanner.bytes.set(bytes);
  scanner.end = bytes.length + 1;
  scanner.position = from;
  scanner.isComplete = true;
  const commentBytes = comment === undefined ? undefined : bytesOfText(comment);
  const records: Sampled[] = [];
  let followsBlank = false;
  while (scanner.position < bytes.length) {
    const start = scanner.position;
    if (commentBytes && occursAt(bytes, start, commentBytes) && scanner.skipLine()) continue;
    const cells = scanner.texts(scanner.next());
    const { position: end, fault } = scanner;
    const opensWithQuote = scanner.isQuoted(0);
    if (!isBlank(cells)) {
      records.push({ cells, start, end, followsBlank, isSound: !fault, opensWithQuote });
    }
    followsBlank = isBlank(cells);
  }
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

/** Without the lines on top that begin with `#`, unless one is the header, as in `#,name`. */
function withoutRemarks(records: readonly Sampled[], bytes: Uint8Array): readonly Sampled[] {
  const count = records.findIndex(({ start }) => bytes[start] !== HASH);
  if (count <= 0) return records;
  const rest = records.slice(count);
  const width = usualWidth(rest);
  const hasOwnHeader = looksLikeHeader(rest[0]) && !rest.every(looksLikeHeader);
  const header = lastIndexWhere(
    records.slice(0, count),
    ({ cells }) => cells.length === width && !(hasOwnHeader && /^#+\s/.test(cells[0])),
  );
  if (header < 0) return rest;
  // Below a header such as `#hex,name`, rows may begin with `#` too.
  const isRowOrHeader = ({ cells }: Sampled) => cells.length === width && !/^#+\s/.test(cells[0]);
  const first = records.findIndex(isRowOrHeader);
  return records.slice(first >= 0 && first < header ? first : header);
}

const isNumeral = (cell: string): boolean => /^\s*-?\d+(\.\d+)?\s*$/.test(cell);

function surplusOf(header: Sampled, rows: readonly Sampled[]): Surplus {
  const width = header.cells.length;
  if (rows.length === 0 || rows.some(({ cells }) => cells.length !== width + 1)) return "none";
  if (rows.every(({ cells }) => cells[width].trim() === "")) return "emptyCell";
  // A stray delimiter in each row looks much the same, so the first cells must look like labels.
  const labels = rows.map(({ cells }) => cells[0]);
  if (new Set(labels).size < labels.length) return "none";
  if (header.opensWithQuote && rows.every((row) => row.opensWithQuote)) return "rowName";
  const areCounted = rows.length > 1 && labels.every((label, i) => label === `${i + 1}`);
  const labelNumbers = rows.every(({ cells }) => !isNumeral(cells[0]) && isNumeral(cells[1]));
  return width > 1 && (areCounted || labelNumbers) ? "rowName" : "none";
}

/** The text as one delimiter has it. */
interface Reading {
  readonly delimiter: string;
  readonly header: Sampled | undefined;
  readonly surplus: Surplus;
  /** How well the delimiter explains the text: the records that are as wide as they should be. */
  readonly score: number;
}

function readingOf(records: readonly Sampled[], delimiter: string, opts: CSVReadOpts): Reading {
  const [first, ...others] = records;
  // A title above a header is no header above rows with a surplus.
  const isFirst = !hasHeader(opts) || opts.skipLines !== undefined ||
    (first?.cells.length > 1 && filled(first) === first.cells.length &&
      surplusOf(first, others) === "emptyCell");
  const header = isFirst ? first : headerOf(records);
  if (!header) return { delimiter, header, surplus: "none", score: 0 };
  const rows = records.slice(records.indexOf(header) + 1);
  const surplus = hasHeader(opts) ? surplusOf(header, rows) : "none";
  const model = hasHeader(opts) && opts.skipLines !== undefined ? headerOf(records)! : header;
  const width = model.cells.length + Number(surplus !== "none");
  const fitting = records.filter(({ cells, isSound }) => isSound && cells.length === width);
  return { delimiter, header, surplus, score: width < 2 ? 0 : fitting.length };
}

/** The layout of a text that begins with `head`, or undefined if more of it must be seen. */
export function layoutOf(head: Uint8Array, isAll: boolean, opts: CSVReadOpts): Layout | undefined {
  const lineEnd = lineEndOf(head);
  const lineAfter = (at: number) => {
    const next = nextLine(head, at, head.length, lineEnd);
    return next < 0 ? head.length : next;
  };
  let top = 0;
  while (occursAt(head, top, BOM)) top += BOM.length;
  // Excel names the delimiter in a line of its own.
  const firstLine = textAt(head, top, Math.min(lineAfter(top), top + SAMPLE_BYTES));
  const [, hinted] = /^"?sep=([^"\r\n])"?[\r\n]/i.exec(firstLine) ?? [];
  let from = top;
  const skipped = opts.skipLines || Number(hinted !== undefined);
  for (let i = 0; i < skipped && from < head.length; i++) from = lineAfter(from);

  const remark = bytesOfText(opts.comment ?? "#");
  let body = from;
  while (occursAt(head, body, remark)) body = lineAfter(body);
  const cut = lineAfter(Math.max(body + SAMPLE_BYTES, lineAfter(body)));
  if (cut === head.length && !isAll) return undefined;
  const bytes = head.subarray(0, cut);

  const usual = opts.decimal === "," ? ";" : ",";
  const named = opts.delimiter ?? hinted;
  const findsRemarks = opts.skipLines === undefined && opts.comment === undefined;
  const occurring = DELIMITERS.filter((each) =>
    each === usual || bytes.includes(each.charCodeAt(0))
  );
  const readings = (named ? [named] : occurring).map((delimiter) => {
    const records = sample(bytes, from, { delimiter, lineEnd, padsQuotes: true }, opts.comment);
    return readingOf(findsRemarks ? withoutRemarks(records, bytes) : records, delimiter, opts);
  });
  // With one column, any comma makes a ragged row, which is reported rather than guessed at.
  const rank = ({ score, delimiter }: Reading) => score || Number(delimiter === usual) / 2;
  const { delimiter, header, surplus } = readings.reduce((best, next) =>
    rank(next) > rank(best) ? next : best
  );
  if (!header && !Array.isArray(opts.header)) {
    fail("INVALID_INPUT", "expected a header line, found no text");
  }
  // Without a header, an empty line on top may be a null.
  const start = header && (hasHeader(opts) || body > from) ? header.start : from;
  let line = 1;
  for (let at = top; at < start; at = lineAfter(at)) line++;
  const text = textAt(head, header?.start ?? cut, cut);
  const headerLine = header ? textAt(head, header.start, Math.min(header.end, cut)) : "";
  const [, ...later] = headerLine.replace(/"[^"]*"/g, '"').split(delimiter);
  const isPadded = later.length > 0 && later.every((cell) => cell.startsWith(" "));
  const padsQuotes = isPadded || text.includes(`"${delimiter} "`);
  return { delimiter, lineEnd, padsQuotes, start, line, isPadded, surplus };
}
