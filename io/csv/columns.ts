// Typing the columns of a sheet, and handing them to the builder.
import { isWorthCoding } from "../../columns/ingest/infer.ts";
import { type ColumnSpec, FLAG_DICT, OPTIONAL, REQUIRED } from "../../columns/schema/spec.ts";
import { show } from "../../internal/errors.ts";
import type { TableBuilder } from "../builder.ts";
import { AMBIGUOUS_DATES, timeOfText } from "../dates/parse.ts";
import { type Draft, isNull, numbersOf } from "./draft.ts";
import { type DecimalMark, decimalMarksOf, parseNumber } from "./numbers.ts";
import type { CSVReadOpts } from "./options.ts";
import { segmentsOf } from "./segments.ts";
import type { Column } from "./sheet.ts";
import { meansNull, NULL_WORDS, plainTypeOf, type Spelling, surveyDates } from "./types.ts";

type Drafted = Column & { readonly draft: Draft };

/** The draft's texts that do not mean null. */
function* presentIn(draft: Draft, nullWords: Spelling["nullWords"]): Generator<string> {
  for (const text of draft.texts()) if (!meansNull(text, nullWords)) yield text;
}

function some<T>(items: Iterable<T>, test: (item: T) => boolean): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}

/** Whether a 64-bit type holds every number of the draft. */
function holdsAll(type: string, draft: Draft, { mark, nullWords }: Spelling): boolean {
  const least = type === "u64" ? 0n : -(2n ** 63n);
  const misfits = (value: number | bigint) =>
    (typeof value === "number" && !Number.isSafeInteger(value)) ||
    value < least || value >= least + 2n ** 64n;
  const hasMisfit = draft.parts.some((part) =>
    part.form === "parsed" &&
    numbersOf(part).some((value, row) => !isNull(part, row) && misfits(value))
  );
  return !hasMisfit &&
    !some(presentIn(draft, nullWords), (text) => misfits(parseNumber(text, mark!)!));
}

const DOUBTFUL_DATES =
  "these may be dates with the year first or last, and stay text; if it is last, set opts.dateOrder";

/** Whether cells that no survey takes for dates, such as `14-01-01`, are dates in a given order. */
function mayBeYearFirst(draft: Draft, nullWords: Spelling["nullWords"]): boolean {
  return (["dmy", "mdy"] as const).some((order) =>
    surveyDates(presentIn(draft, nullWords), order).order !== undefined
  ) && some(presentIn(draft, nullWords), (text) => /^\d\d-\d\d-\d\d/.test(text));
}

function textSpecOf(draft: Draft, rows: number): ColumnSpec {
  draft.respell();
  const repeats = draft.parts.every(({ form }) => form === "coded") &&
    isWorthCoding(draft.distinctCount + Number(draft.hasEmpty), rows);
  const cardinality = draft.hasEmpty || rows === 0 ? OPTIONAL : REQUIRED;
  return { type: "str", cardinality, flags: repeats ? FLAG_DICT : 0 };
}

/** The narrowest spec that holds every cell, if that is not text. */
function valueSpecOf(draft: Draft, spelling: Spelling): ColumnSpec | undefined {
  const { mark, dateOrder, nullWords } = spelling;
  const present = () => presentIn(draft, nullWords);
  if (!some(present(), () => true)) return undefined;
  const type = dateOrder ? "date" : plainTypeOf(present, mark);
  if (!type || (["i64", "u64"].includes(type) && !holdsAll(type, draft, spelling))) {
    return undefined;
  }
  const hasNulls = draft.hasEmpty || some(draft.texts(), (text) => meansNull(text, nullWords));
  return hasNulls ? { cardinality: OPTIONAL, type } : { type };
}

/** Without the columns that have no name and no values, with which spreadsheets pad their lines. */
function withoutPadding(columns: readonly Column[], builder: TableBuilder): Drafted[] {
  const kept = columns.filter((column): column is Drafted => {
    const { draft, title, field } = column;
    return !!draft && (title !== "" || !!field || some(draft.texts(), (text) => text !== ""));
  });
  const isAlone = kept.filter(({ title }) => title === "").length === 1;
  return kept.map((column) =>
    isAlone && column.title === "" && !column.field
      ? { ...column, name: "", field: builder.specified("") }
      : column
  );
}

const mayBeDate = (text: string): boolean =>
  !Number.isNaN(timeOfText(text, "dmy")) || !Number.isNaN(timeOfText(text, "mdy"));

/** A cell that is no date must not unsettle the order, or the error would blame a sound one. */
function* datesAmong(texts: Iterable<string>): Generator<string> {
  for (const text of texts) if (mayBeDate(text)) yield text;
}

function isLikeValue(title: string, type: string, mark: DecimalMark | undefined): boolean {
  return type === "date" ? mayBeDate(title) : parseNumber(title, mark ?? ".") !== undefined;
}

/** Warns if every column of numbers or dates has one for a name. Years are names, though. */
function checkHeader(
  titles: readonly { title: string; isValue: boolean }[],
  builder: TableBuilder,
) {
  if (!titles.every(({ isValue }) => isValue)) return;
  const odd = titles.find(({ title }) => !/^(19|20)\d\d$/.test(title));
  if (!odd) return;
  builder.warn(
    `the header looks like a row, with ${
      show(odd.title)
    } for a name; if it is one, set opts.header to false`,
  );
}

export function addColumns(
  { columns, rows }: { readonly columns: readonly Column[]; readonly rows: number },
  delimiter: string,
  opts: CSVReadOpts,
  builder: TableBuilder,
): void {
  const nullWords = new Set(opts.nullValues ?? NULL_WORDS);
  const kept = withoutPadding(columns, builder);
  const marks = opts.decimal
    ? []
    : decimalMarksOf(kept.map(({ draft }) => presentIn(draft, nullWords)), delimiter);
  const typedTitles: { title: string; isValue: boolean }[] = [];
  kept.forEach(({ name, title, field: given, draft }, i) => {
    if (!builder.wants(name)) return;
    const mark = opts.decimal ?? marks[i];
    const present = presentIn(draft, nullWords);
    const survey = !given || given.kind.name === "date"
      ? surveyDates(given ? datesAmong(present) : present, opts.dateOrder)
      : undefined;
    const spelling = { mark, nullWords, dateOrder: survey?.order };
    if (!given && survey?.isAmbiguous) builder.warn(AMBIGUOUS_DATES, name);
    else if (!given && !survey?.order && !opts.dateOrder && mayBeYearFirst(draft, nullWords)) {
      builder.warn(DOUBTFUL_DATES, name);
    }
    const field = given ??
      builder.define(name, valueSpecOf(draft, spelling) ?? textSpecOf(draft, rows));
    const type = field.kind.name;
    if (title && ["f64", "i64", "u64", "date"].includes(type)) {
      typedTitles.push({ title, isValue: isLikeValue(title, type, mark) });
    }
    const dateOrder = opts.dateOrder ?? spelling.dateOrder;
    builder.addBlocks(field, segmentsOf(field, draft, { ...spelling, dateOrder }));
  });
  if (opts.header === undefined) checkHeader(typedTitles, builder);
}
