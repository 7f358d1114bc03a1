// Every kind of column under every flag, with values that never repeat, so that a leak adds up.
import {
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_SORTED,
  FLAG_UNIQUE,
  OPTIONAL,
  registerColumnType,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";

registerColumnType("weighed label", {
  storage: "str",
  encode: ({ label }) => label,
  decode: (label) => ({ label }),
});

/** Joined, since engines keep the parts of a sum or a padded string apart, and share them. */
export const text = (n, length = 60) => [n, "-".repeat(length)].join("");

const NUMERIC_TYPES = ["u8", "i8", "u16", "i16", "u32", "i32", "f32", "f64"];

/** For each column, its spec and its value in the `n`th row ever made. */
const COLUMNS = {
  id: [{ type: "u32", flags: FLAG_KEY }, (n) => n],
  name: [{ type: "str", flags: FLAG_KEY | FLAG_DICT }, text],
  word: [{ type: "str", flags: FLAG_DICT | FLAG_BITMAP | FLAG_SORTED | FLAG_RLE }, text],
  note: [{ type: "str", cardinality: OPTIONAL }, (n) => n % 5 ? text(n) : null],
  num: [{ type: "num", flags: FLAG_DICT }, (n) => n + 0.5],
  tags: [
    { type: "str", cardinality: ZERO_PLUS, flags: FLAG_DICT | FLAG_UNIQUE | FLAG_BITMAP },
    (n) => [text(n), "all", "all"],
  ],
  series: [{ type: "num", cardinality: ZERO_PLUS }, (n) => [n, n / 3]],
  bool: [{ type: "bool", flags: FLAG_BITMAP }, (n) => n % 3 === 0],
  due: [{ type: "date", cardinality: OPTIONAL, flags: FLAG_SORTED }, (n) => new Date(n)],
  i64: [{ type: "i64", flags: FLAG_KEY }, (n) => -BigInt(n)],
  u64: [{ type: "u64", flags: FLAG_SORTED }, (n) => 2n ** 63n + BigInt(n)],
  bytes: [{ type: "bytes", flags: FLAG_BITMAP }, (n) => new Uint8Array(Float64Array.of(n).buffer)],
  json: [{ type: "json" }, (n) => ({ n, list: [text(n)] })],
  custom: [{ type: "weighed label", flags: FLAG_DICT }, (n) => ({ label: text(n) })],
};
for (const type of NUMERIC_TYPES) {
  COLUMNS[type] = [{ type, flags: FLAG_SORTED | FLAG_RLE }, (n) => n % 100];
  COLUMNS[`${type}vec`] = [{ type: `${type}vec`, cardinality: [2, 2] }, (n) => [n % 100, n % 7]];
}

export const NAMES = Object.keys(COLUMNS);

export function emptyTable(opts) {
  return new Table(Object.fromEntries(NAMES.map((name) => [name, COLUMNS[name][0]])), opts);
}

export function rowNumber(n) {
  const row = {};
  for (const name of NAMES) row[name] = COLUMNS[name][1](n);
  return row;
}
