// Giving a column of cells a type.
import type { Field } from "../../columns/schema/field.ts";
import { inferSpec, isWorthCoding, repeatsOften } from "../../columns/ingest/infer.ts";
import { type ColumnSpec, FLAG_DICT, OPTIONAL, REQUIRED } from "../../columns/schema/spec.ts";
import { valueFromJSON } from "../../columns/schema/wire.ts";
import { parseDate } from "../../internal/dates.ts";
import { unexpected } from "../../internal/errors.ts";
import type { Chunk } from "../builder.ts";
import { withoutRounding } from "../integers.ts";
import { type DecimalMark, parseNumber } from "./numbers.ts";
import type { CSVReadOpts } from "./options.ts";
import type { RawCell, RawColumn } from "./raw_column.ts";

/** How a column's numbers and dates are spelled, as far as that is known. */
export interface Spelling {
  readonly mark: DecimalMark | undefined;
  readonly dateOrder: CSVReadOpts["dateOrder"];
}

/** Gives undefined for a cell that is not of its type. */
type Parser = (cell: string | number, spelling: Spelling) => unknown;

const BOOLEANS = new Map([["true", true], ["false", false]]);

const asNumber: Parser = (cell, { mark }) =>
  typeof cell === "number" ? cell : mark && parseNumber(cell, mark);

const asBoolean: Parser = (cell) => BOOLEANS.get(`${cell}`.trim().toLowerCase());

const asDate: Parser = (cell, { dateOrder }) => {
  const text = `${cell}`.trim();
  const [, a, , b, year, time = ""] =
    dateOrder && /^(\d\d?)([./-])(\d\d?)\2(\d{4})(?:[ T](.+))?$/.exec(text) || [];
  if (!year) return parseDate(text.replace(/^(\d{4})\/(\d\d)\//, "$1-$2-"));
  const [month, day] = (dateOrder === "dmy" ? [b, a] : [a, b]).map((part) => part.padStart(2, "0"));
  return parseDate(`${year}-${month}-${day}${time && `T${time.replace(/^\d:/, "0$&")}`}`);
};

/** A longer slice of the file would keep all of it in memory; `join` makes a string of its own. */
const asText: Parser = (cell) =>
  typeof cell === "string" && cell.length > 12 ? [cell[0], cell.slice(1)].join("") : `${cell}`;

export function asJSON(cell: string | number): unknown {
  try {
    return JSON.parse(`${cell}`);
  } catch {
    return undefined;
  }
}

const asJSONOrText: Parser = (cell) => {
  const value = asJSON(cell);
  return value === undefined ? `${cell}` : value;
};

/** A parser of any cell. One that is blank, and no value of the type, is null. */
function cellParser(parse: Parser, spelling: Spelling): (cell: RawCell) => unknown {
  return (cell) => {
    const value = cell === null ? null : parse(cell, spelling);
    return value === undefined && `${cell}`.trim() === "" ? null : value;
  };
}

/** The narrowest reading that holds every cell. */
export function inferColumn(column: RawColumn, spelling: Spelling): [ColumnSpec, Chunk] {
  const { samples } = column;
  for (const parse of [asNumber, asBoolean, asDate].map((each) => cellParser(each, spelling))) {
    const parsed: unknown[] = [];
    const fits = samples.every((cell) => parsed.push(parse(cell)) && parsed.at(-1) !== undefined);
    const values = fits && withoutRounding(parsed);
    if (values && values.some((value) => value !== null)) {
      return [inferSpec(values), column.toChunk(values, Number)];
    }
  }
  const texts = column.toChunk(samples.map(cellParser(asText, spelling)), String);
  const cardinality = samples.includes(null) || samples.length === 0 ? OPTIONAL : REQUIRED;
  const repeats = "codes" in texts
    ? isWorthCoding(samples.length, column.length)
    : repeatsOften(texts);
  return [{ type: "str", cardinality, flags: repeats ? FLAG_DICT : 0 }, texts];
}

function parserFor(field: Field): [Parser, expected: string] {
  const type = field.kind.name;
  if (!field.isSingle) return [(cell) => valueFromJSON(field, asJSON(cell)), "a JSON list"];
  if (type === "json") return [asJSONOrText, "JSON"];
  if (type === "bool") {
    return [
      (cell, spelling) => cell === 0 || cell === 1 ? cell === 1 : asBoolean(cell, spelling),
      "true or false",
    ];
  }
  if (type === "date") return [asDate, "an ISO 8601 date (for 03/04/2024, set opts.dateOrder)"];
  // `toCSV` puts an apostrophe before base64 that starts with a plus.
  if (type === "bytes") {
    return [(cell) => valueFromJSON(field, `${cell}`.replace(/^'/, "")), "base64"];
  }
  if (type === "str") return [asText, "text"];
  const parse: Parser = (cell, { mark }) => {
    if (typeof cell === "number") return cell;
    // Where numbers are asked for, +5 and 007 are numbers.
    const text = cell.trim().replace(/^\+/, "").replace(/^(-?)0+(?=\d)/, "$1");
    const [dot, comma] = [parseNumber(text, mark ?? "."), parseNumber(text, mark ?? ",")];
    return dot === undefined || comma === undefined || Object.is(dot, comma)
      ? dot ?? comma
      : undefined;
  };
  return [parse, "a number (for 1,234 or 1.234, set opts.decimal)"];
}

/** The values of a column whose spec is given. */
export function parseColumn(field: Field, column: RawColumn, spelling: Spelling): unknown[] {
  const [parse, expected] = parserFor(field);
  const parseCell = cellParser(parse, spelling);
  // Where null is no option, an empty cell is the empty value.
  const hasEmpty = field.isSingle && ["str", "bytes"].includes(field.kind.name) &&
    field.fallback === undefined;
  return Array.from({ length: column.length }, (_, row) => {
    const cell = column.get(row) ?? (hasEmpty ? "" : null);
    const value = parseCell(cell);
    if (value === undefined) {
      unexpected("INVALID_VALUE", expected, `${cell}`, field.name, row);
    }
    return value;
  });
}
