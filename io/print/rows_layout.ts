// Format 2 of the JSON snapshot: a line for each spec and each row, for files that live in git.
import type { Field } from "../../columns/schema/field.ts";
import { FLAGS_BY_NAME } from "../../columns/schema/spec.ts";
import { cellToJSON, specToJSON } from "../../columns/schema/wire.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { type Cell, listOf, mapCell } from "../../internal/scalars.ts";
import { isRecord } from "../../internal/shapes.ts";
import { ROWS_VERSION } from "../../table/snapshot/json_format.ts";
import { precisionOf, rounded } from "../../table/snapshot/json_write.ts";

/** A piece ends with the row that takes it past this. */
const PIECE_CHARACTERS = 2 ** 20;

/** JSON on one line, spaced as a person would. */
function spaced(json: unknown): string {
  if (Array.isArray(json)) return `[${json.map(spaced).join(", ")}]`;
  if (!isRecord(json)) return JSON.stringify(json);
  return `{${Object.entries(json).map(([key, part]) => member(key, part)).join(", ")}}`;
}

function member(key: string, json: unknown): string {
  return `${JSON.stringify(key)}: ${spaced(json)}`;
}

/** What is left after the named flags belongs to a custom type, and stays a number. */
function flagList(flags: number): (string | number)[] {
  const named = [...FLAGS_BY_NAME].filter(([, bit]) => flags & bit);
  const rest = named.reduce((rest, [, bit]) => rest ^ bit, flags) >>> 0;
  return [...named.map(([name]) => name), ...rest ? [rest] : []];
}

function specLine(field: Field): string {
  const { type, cardinality: [min, max], flags, ...rest } = specToJSON(field);
  return member(field.name, {
    type,
    ...(min !== 1 || max !== 1) && { cardinality: [min, max] },
    ...flags !== 0 && { flags: flagList(flags) },
    ...rest,
  });
}

/** The number with the fewest digits that rounds to this `f32`. */
function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let decimals = 0;; decimals++) {
    const [digits, exponent] = value.toExponential(decimals).replace(".", "").split("e");
    // At a power of two, more numbers round to it from beyond than from within.
    for (const whole of [Number(digits), Number(digits) + Math.sign(value)]) {
      const short = Number(`${whole}e${Number(exponent) - decimals}`);
      if (Math.fround(short) === value) return short;
    }
  }
}

function shortenerOf(field: Field): ((value: number) => number) | undefined {
  const prec = precisionOf(field);
  if (field.kind.lane === Float32Array) {
    return (value) => shortestFloat(prec === undefined ? value : Math.fround(rounded(value, prec)));
  }
  return prec === undefined ? undefined : (value) => rounded(value, prec);
}

/** Gives a stored cell as a member of its row. */
function memberWriter(field: Field): (stored: Cell) => string {
  const shorten = shortenerOf(field);
  return (stored) => {
    const cell = field.resolve(stored);
    const short = shorten ? mapCell(cell, (scalar) => shorten(scalar as number)) : cell;
    return member(field.name, cellToJSON(field, short));
  };
}

function headOf({ header }: Frame): string {
  const names = header.fields.map(({ name }) => name);
  // An object puts names that are integers first.
  const keepsOrder = Object.keys(header.toRecord(() => 0)).every((name, i) => name === names[i]);
  return [
    `{\n  "version": ${ROWS_VERSION},\n  "schema": {`,
    header.fields.map((field) => `\n    ${specLine(field)}`).join(","),
    "\n  },\n",
    keepsOrder ? "" : `  ${member("order", names)},\n`,
    '  "rows": [\n',
  ].join("");
}

/** With `hasLastComma`, adding a row at the end leaves the line before it alone. */
export function* printRowsLayout(frame: Frame, hasLastComma: boolean): Iterable<Uint8Array> {
  const encoder = new TextEncoder();
  const writers = frame.header.fields.map(memberWriter);
  let text = headOf(frame);
  for (let row = 0; row < frame.length; row++) {
    const members = listOf(writers.length, (column) => writers[column](frame.get(column, row)));
    text += `    {${members.join(", ")}}${hasLastComma || row + 1 < frame.length ? "," : ""}\n`;
    if (text.length < PIECE_CHARACTERS) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(`${text}  ]\n}\n`);
}
