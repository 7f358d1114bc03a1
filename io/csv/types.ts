// What type a column of cells has, and what each cell then means.
import type { Field } from "../../columns/schema/field.ts";
import { valueFromJSON } from "../../columns/schema/wire.ts";
import { type DateOrder, DateSurvey, timeOfText } from "../dates/parse.ts";
import { type DecimalMark, parseNumber } from "./numbers.ts";

/** How a column's numbers, dates and nulls are spelled, as far as that is known. */
export interface Spelling {
  readonly mark: DecimalMark | undefined;
  readonly dateOrder: DateOrder | undefined;
  /** What stands for null among values that are not text. */
  readonly nullWords: ReadonlySet<string>;
}

/** Gives undefined for a cell that is not of its type. */
export type Parser = (cell: string) => unknown;

export const NULL_WORDS = ["NA", "N/A", "#N/A", "<NA>", "NULL", "null", "None", "\\N"];

const BOOLEANS = new Map([["true", true], ["false", false]]);
const BITS = new Map([["1", true], ["0", false]]);

const asBoolean = (cell: string) => BOOLEANS.get(cell.trim().toLowerCase());

export function asJSON(cell: string): unknown {
  try {
    return JSON.parse(cell);
  } catch {
    return undefined;
  }
}

export function meansNull(cell: string, nullWords: Spelling["nullWords"]): boolean {
  const text = cell.trim();
  return text === "" || nullWords.has(text);
}

function numberTypeOf(cells: Iterable<string>, mark: DecimalMark): string | undefined {
  let type = "f64";
  for (const cell of cells) {
    const value = parseNumber(cell, mark);
    if (value === undefined) return undefined;
    if (typeof value === "number") continue;
    if (value >= 2n ** 63n) type = "u64";
    else if (type === "f64") type = "i64";
  }
  return type;
}

export function surveyDates(cells: Iterable<string>, given: DateOrder | undefined): DateSurvey {
  const survey = new DateSurvey(given);
  for (const cell of cells) if (!survey.addText(cell)) break;
  return survey;
}

/**
 * The type that all `cells` have but for dates, which a survey finds. None may mean null.
 * A 64-bit type is only a candidate: the other numbers may not fit it.
 */
export function plainTypeOf(
  cells: () => Iterable<string>,
  mark: DecimalMark | undefined,
): string | undefined {
  const numberType = mark && numberTypeOf(cells(), mark);
  if (numberType) return numberType;
  for (const cell of cells()) if (asBoolean(cell) === undefined) return undefined;
  return "bool";
}

function numberParser(mark: DecimalMark | undefined): Parser {
  return (cell) => {
    const plain = mark && parseNumber(cell, mark);
    if (plain !== undefined) return plain;
    // Where numbers are asked for, +5 and 007 are numbers.
    const text = cell.trim().replace(/^\+/, "").replace(/^(-?)0+(?=\d)/, "$1");
    const [dot, comma] = [parseNumber(text, mark ?? "."), parseNumber(text, mark ?? ",")];
    return dot === undefined || comma === undefined || Object.is(dot, comma)
      ? dot ?? comma
      : undefined;
  };
}

function strictParserFor(field: Field, { mark, dateOrder }: Spelling): [Parser, expected: string] {
  if (!field.isSingle) return [(cell) => valueFromJSON(field, asJSON(cell)), "a JSON list"];
  switch (field.kind.name) {
    case "str":
      return [(cell) => cell, "text"];
    case "json":
      return [(cell) => {
        const value = asJSON(cell);
        return value === undefined ? cell : value;
      }, "JSON"];
    case "bool":
      return [(cell) => BITS.get(cell) ?? asBoolean(cell), "true or false"];
    case "date":
      return [(cell) => {
        const time = timeOfText(cell, dateOrder);
        return Number.isNaN(time) ? undefined : new Date(time);
      }, "a date (for 03/04/2024, set opts.dateOrder)"];
    case "bytes":
      // `toCSV` puts an apostrophe before base64 that starts with a plus.
      return [(cell) => valueFromJSON(field, cell.replace(/^'/, "")), "base64"];
    default:
      return [numberParser(mark), "a number (for 1,234 or 1.234, set opts.decimal)"];
  }
}

/** A cell that is no value of the type, and blank or a word for null, is null. */
export function parserFor(field: Field, spelling: Spelling): [Parser, expected: string] {
  const [parse, expected] = strictParserFor(field, spelling);
  return [(cell) => {
    const value = parse(cell);
    return value === undefined && meansNull(cell, spelling.nullWords) ? null : value;
  }, expected];
}
