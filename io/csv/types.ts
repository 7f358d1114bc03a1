// Giving a column of cells a type.
import type { Field } from "../../columns/field.ts";
import { inferSpec } from "../../columns/ingest/infer.ts";
import { type ColumnSpec, OPTIONAL } from "../../columns/spec.ts";
import { valueFromJSON } from "../../columns/wire.ts";
import { parseDate } from "../../internal/dates.ts";
import { unexpected } from "../../internal/errors.ts";
import { withoutRounding } from "../integers.ts";
import { type DecimalMark, parseNumber } from "./numbers.ts";
import type { CSVReadOpts } from "./options.ts";
import type { RawCell } from "./sheet.ts";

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
  if (!year) return parseDate(text);
  const [month, day] = (dateOrder === "dmy" ? [b, a] : [a, b]).map((part) => part.padStart(2, "0"));
  return parseDate(`${year}-${month}-${day}${time && `T${time.replace(/^\d:/, "0$&")}`}`);
};

/** A longer slice of the file would keep all of it in memory; joining makes a string of its own. */
const asText: Parser = (cell) =>
  typeof cell === "string" && cell.length > 12 ? ` ${cell}`.slice(1) : `${cell}`;

const asJSON: Parser = (cell) => {
  try {
    return JSON.parse(`${cell}`);
  } catch {
    return undefined;
  }
};

/** All cells parsed, or the position of the first that fails. */
function parseAll(
  cells: readonly RawCell[],
  parse: Parser,
  spelling: Spelling,
): unknown[] | number {
  const values = new Array<unknown>(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    const value = cell === null ? null : parse(cell, spelling);
    if (value === undefined && `${cell}`.trim() !== "") return row;
    values[row] = value ?? null;
  }
  return values;
}

/** The narrowest reading that holds every cell. */
export function inferColumn(
  cells: readonly RawCell[],
  spelling: Spelling,
): [ColumnSpec, unknown[]] {
  if (cells.every((cell) => cell === null)) return [{ type: "str", cardinality: OPTIONAL }, []];
  for (const parse of [asNumber, asBoolean, asDate]) {
    const parsed = parseAll(cells, parse, spelling);
    const values = typeof parsed !== "number" && withoutRounding(parsed);
    if (values && values.some((value) => value !== null)) return [inferSpec(values), values];
  }
  const texts = parseAll(cells, asText, spelling) as unknown[];
  return [inferSpec(texts), texts];
}

function parserFor(field: Field): [Parser, expected: string] {
  const type = field.kind.name;
  if (!field.isSingle || type === "json") {
    return [(cell, spelling) => valueFromJSON(field, asJSON(cell, spelling)), "JSON text"];
  }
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
export function parseColumn(
  field: Field,
  cells: readonly RawCell[],
  spelling: Spelling,
): unknown[] {
  const [parse, expected] = parserFor(field);
  const values = parseAll(cells, parse, spelling);
  if (typeof values === "number") {
    unexpected("INVALID_VALUE", expected, `${cells[values]}`, { column: field.name, row: values });
  }
  // Where null is no option, an empty cell is the empty value.
  const hasEmpty = field.isSingle && ["str", "bytes"].includes(field.kind.name);
  if (!hasEmpty || field.fallback !== undefined) return values;
  return values.map((value) => value ?? parse("", spelling));
}
