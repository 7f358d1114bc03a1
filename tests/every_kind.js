// One table with every kind of column and every encoding. fixtures/format-1.cols and format-1.json
// hold it as released, so it must never change: later kinds get a fixture of their own.
import {
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_SORTED,
  FLAG_UNIQUE,
  OPTIONAL,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";
import { range } from "./support.js";

const cycle = (...values) => (i) => values[i % values.length];

const NUMBERS = {
  u8: [Uint8Array, 0, 255],
  i8: [Int8Array, -128, 127],
  u16: [Uint16Array, 0, 65_535],
  i16: [Int16Array, -32_768, 32_767],
  u32: [Uint32Array, 0, 2 ** 32 - 1],
  i32: [Int32Array, -(2 ** 31), 2 ** 31 - 1],
  f32: [Float32Array, -0, 1.5],
  f64: [Float64Array, -Infinity, 0.1],
};

/** For each column, its spec and its value in row `i`. */
const COLUMNS = {
  ...Object.fromEntries(
    Object.entries(NUMBERS).flatMap(([type, [array, low, high]]) => [
      [type, [{ type, flags: FLAG_RLE }, cycle(low, high, 1)]],
      [`${type}vec`, [
        { type: `${type}vec`, cardinality: [2, 2] },
        (i) => array.of(i % 2 ? low : high, i % 100),
      ]],
    ]),
  ),
  key: [{ type: "u32", flags: FLAG_KEY }, (i) => 1000 + 3 * i],
  steps: [{ type: "f64", flags: FLAG_SORTED }, (i) => 1e12 + 70_000 * i + i % 7],
  offsets: [{ type: "i32" }, (i) => -1e6 + i * 37 % 200],
  runs: [{ type: "f64" }, (i) => Math.floor(i / 200) + 0.5],
  constant: [{ type: "str", default: "same" }, () => "same"],
  "höhe (m)": [{ type: "f32", cardinality: OPTIONAL, opts: { prec: 1 } }, cycle(null, 2.5, NaN)],
  num: [{ type: "num", flags: FLAG_DICT, default: Infinity }, cycle(0, -0, NaN, 1e300)],
  str: [{ type: "str", cardinality: OPTIONAL }, (i) => i % 9 ? `€${i}` : null],
  choice: [{
    type: "str",
    flags: FLAG_DICT | FLAG_BITMAP | FLAG_RLE,
    opts: { values: ["a", "", "ü"] },
  }, cycle("ü", "", "a")],
  tags: [
    { type: "str", cardinality: ZERO_PLUS, flags: FLAG_DICT | FLAG_UNIQUE },
    cycle(["x", "y"], null, [], ["y"]),
  ],
  series: [{ type: "num", cardinality: [1, 3] }, cycle([1], [0.5, NaN, -0])],
  bool: [{ type: "bool", cardinality: OPTIONAL, flags: FLAG_RLE }, cycle(true, false, null, true)],
  date: [{ type: "date", default: new Date(0) }, cycle(new Date(-1), new Date(1.7e12))],
  i64: [{ type: "i64", cardinality: OPTIONAL }, cycle(-(2n ** 63n), null, 5n)],
  u64: [{ type: "u64" }, (i) => 2n ** 64n - 1n - BigInt(i)],
  bytes: [{ type: "bytes" }, cycle(Uint8Array.of(), Uint8Array.of(251, 0, 255))],
  json: [
    { type: "json", cardinality: OPTIONAL },
    cycle({ b: [1, null], a: "x" }, null, "text", -1.5, []),
  ],
};

const byName = (make) =>
  Object.fromEntries(Object.entries(COLUMNS).map(([name, column]) => [name, make(...column)]));

export const everyKindRows = (length) => range(length, (i) => byName((_, value) => value(i)));

export function everyKind(length) {
  const table = new Table(byName((spec) => spec));
  table.addRows(everyKindRows(length));
  return table;
}
