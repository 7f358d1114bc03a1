// Random columns, each with the values that suit it and what the table should make of them.
import {
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_SORTED,
  FLAG_UNIQUE,
  registerColumnType,
} from "@colonnade/table";
import { range } from "../support.js";
import { equal } from "./values.js";

registerColumnType("boxed", {
  storage: "str",
  encode: ({ text }) => text,
  decode: (text) => ({ text }),
  validate: (value) => typeof value.text === "string",
});

// Sums of these are exact in any order, so the model need not mimic the engine's.
const FLOATS = [0, -0, 1, 2, 3, 0.5, -1.25, 7, 1024, 70_000, NaN, Infinity, -Infinity];
const STRINGS = ["", "a", "ab", "abc", "b", "B", "ü", "\uffff", "a\uffff", "😀", "\ud800", "NaN"]
  .concat(
    "\0",
    "a\0",
    "\ue000",
    "\ude00😀",
    "\ufeffa",
    "\u212a",
    "ab".repeat(60),
    "яB".repeat(400),
  );
const integers = (min, max) => [min, max, min + 1, max - 1, 0, 1, 2, 3, 100];

const SCALARS = {
  u8: { array: Uint8Array, values: integers(0, 255) },
  i8: { array: Int8Array, values: integers(-128, 127) },
  u16: { array: Uint16Array, values: integers(0, 65535) },
  i16: { array: Int16Array, values: integers(-32768, 32767) },
  u32: { array: Uint32Array, values: integers(0, 2 ** 32 - 1) },
  i32: { array: Int32Array, values: integers(-(2 ** 31), 2 ** 31 - 1) },
  f32: { array: Float32Array, values: FLOATS },
  f64: { array: Float64Array, values: [...FLOATS, 2 ** 33] },
  num: { values: FLOATS },
  str: { values: STRINGS, serial: (n) => `k${n}` },
  bool: { values: [true, false], serial: (n) => n % 2 === 0 },
  date: {
    values: [0, -1, 1e12, 8.64e15, -8.64e15].map((ms) => new Date(ms)),
    serial: (n) => new Date(n),
  },
  i64: {
    values: [0n, -1n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 55n), -(2n ** 63n), 2n ** 63n - 1n],
    serial: BigInt,
  },
  u64: {
    values: [0n, 5n, 2n ** 53n - 1n, 2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n],
    serial: BigInt,
  },
  bytes: {
    values: [[], [0], [0, 0], [255, 1], [9]].map((bytes) => new Uint8Array(bytes)),
    serial: (n) => Uint8Array.of(n >> 8, n),
  },
  json: {
    values: [1, "1", true, [], [1, null], { a: 1, b: 2 }, { b: 2, a: 1 }, {}, "NaN"],
    serial: (n) => ({ n }),
  },
  boxed: { values: STRINGS.map((text) => ({ text })), serial: (n) => ({ text: `k${n}` }) },
};

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
/** Numbers of steps on both sides of each lane's end. */
const LANE_ENDS = [127, 128, 255, 256, 32_767, 32_768, 65_535, 65_536, 2 ** 32 - 1, 2 ** 32];

/** Where a column's values may cluster: the bases, and a value that they must not pass. */
const GRIDS = {
  u16: { bases: [200, 65_000], max: 65_535 },
  i16: { bases: [-32_768, -128, 32_000], max: 32_767 },
  u32: { bases: [0, 2 ** 31 - 9, 2 ** 32 - 300], max: 2 ** 32 - 1 },
  i32: { bases: [-(2 ** 31), -128, 2 ** 31 - 300], max: 2 ** 31 - 1 },
  f32: { bases: [-128, 0, 70_000], max: 2 ** 20 },
  f64: { bases: [-(2 ** 31), -128, 0, 2 ** 32 - 9], max: 2 ** 33 },
  num: { bases: [-32_768, 0, 1000], max: 2 ** 33 },
  date: { bases: [-8.64e15, 0, 1e12, 8.64e15 - 1e6], max: 8.64e15 },
  i64: { bases: [-MAX_SAFE - 9, -128, 2 ** 38, MAX_SAFE - 9] },
  u64: { bases: [0, 2 ** 38 - 9, MAX_SAFE - 300] },
};

export const NAMES = ["a", "b c", "constructor", "", 'q"\\`${x}\n', "höhe", "toString", "length"];

export class ModelColumn {
  constructor(dice, name) {
    const base = dice.pick([...Object.keys(SCALARS), "str", "str", "str", "num", "num"]);
    const isPlain = base === "num" || base === "str";
    Object.assign(this, { name, base, scalars: SCALARS[base] });
    this.width = this.scalars.array && dice.oneIn(4) ? 1 + dice.below(3) : 0;
    this.isTuple = isPlain && dice.oneIn(3);
    this.isSingle = !this.width && !this.isTuple;
    this.isOrdered = base !== "json";
    this.isNumber = Boolean(this.scalars.array) || base === "num";
    this.isSummable = this.isSingle && (this.isNumber || base === "i64" || base === "u64");
    this.spread = dice.pick([0, 0, 20, 120]);
    if (GRIDS[base] && dice.oneIn(2)) {
      this.grid = { base: dice.pick(GRIDS[base].bases), step: dice.pick([1, 1, 3, 100, 60_000]) };
    }

    const flagsIf = (condition, ...flags) =>
      flags.reduce((all, flag) => condition && dice.oneIn(2) ? all | flag : all, 0);
    const isKey = this.isSingle && this.isOrdered && base !== "bool" && dice.oneIn(8);
    const flags = flagsIf(isPlain || base === "boxed", FLAG_DICT, FLAG_UNIQUE) |
      flagsIf(!this.isTuple, FLAG_RLE) | flagsIf(this.isOrdered, FLAG_BITMAP) |
      flagsIf(this.isSingle && this.isOrdered, FLAG_SORTED) | (isKey ? FLAG_KEY : 0);
    const min = dice.below(2);
    const cardinality = this.width ? [min * this.width, this.width] : [min, this.isTuple ? 4 : 1];
    this.spec = { type: this.width ? `${base}vec` : base, cardinality, flags };
    if (dice.oneIn(5) || (this.width && min === 0)) this.spec.default = this.value(dice);
    this.isNullable = min === 0 && this.spec.default === undefined;
    this.mayBeMissing = min === 0 || this.spec.default !== undefined;
  }

  get isKey() {
    return (this.spec.flags & FLAG_KEY) !== 0;
  }

  withFlags(flags) {
    return Object.assign(Object.create(ModelColumn.prototype), this, {
      spec: { ...this.spec, flags },
    });
  }

  /** The `n`th of a sequence of ascending values. */
  serial(n) {
    return this.scalars.serial?.(n) ?? n % (this.base.endsWith("8") ? 128 : 32768);
  }

  /** Mostly a few steps from the base; at times at a lane's end, or between two steps. */
  onGrid(dice) {
    const { base, step } = this.grid;
    const steps = dice.oneIn(12)
      ? dice.pick(LANE_ENDS)
      : dice.below(this.spec?.flags & FLAG_KEY ? 3000 : 30);
    const distance = step * steps + Number(dice.oneIn(24));
    const value = BigInt(base) + BigInt(distance);
    if (this.base.endsWith("64") && !this.isNumber) return value;
    const number = Math.min(Number(value), GRIDS[this.base].max);
    return this.base === "date" ? new Date(number) : number;
  }

  scalar(dice) {
    if (this.grid && !dice.oneIn(24)) return this.onGrid(dice);
    const spread = this.spec?.flags & FLAG_KEY ? 3000 : this.spread;
    return spread && !dice.oneIn(8)
      ? this.serial(dice.below(spread))
      : dice.pick(this.scalars.values);
  }

  value(dice) {
    if (this.isSingle) return this.scalar(dice);
    const length = this.width || this.spec.cardinality[0] + dice.below(4);
    return range(length, () => this.scalar(dice));
  }

  /** Something that may be written. */
  input(dice) {
    return this.mayBeMissing && dice.oneIn(4) ? null : this.value(dice);
  }

  /** Something to look for. */
  operand(dice) {
    return dice.oneIn(8) ? null : this.isTuple ? this.scalar(dice) : this.value(dice);
  }

  /** What reading gives after `input` was written. */
  stored(input) {
    const value = input ?? this.spec.default ?? null;
    if (value === null || this.isSingle) return value;
    if (this.width) return new this.scalars.array(value);
    if (!(this.spec.flags & FLAG_UNIQUE)) return [...value];
    return value.filter((part, i) => value.findIndex((other) => equal(part, other)) === i);
  }

  /** What a value is ordered by. */
  sortKey(value) {
    return this.base === "boxed" && value !== null ? value.text : value;
  }

  holds(value, operand) {
    return this.isTuple && value !== null
      ? operand !== null && value.some((part) => equal(part, operand))
      : equal(value, operand);
  }
}
