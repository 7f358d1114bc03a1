import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import {
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_SORTED,
  inRange,
  matchRegExp,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";
import { everyKind, everyKindRows } from "../every_kind.js";
import { ids, range, refused, same, tableOf } from "../support.js";

const where = (table, condition) => ids(table.query().where({ v: condition }));
const values = (table) => [...table].map(({ v }) => v);
const DAYS = ["2024-01-01", "2024-01-02", "2024-01-03"];

describe("a stand-in", () => {
  it("spares the row that whereNot names", () => {
    const table = tableOf({ type: "i64" }, [1n, 2n, 3n]);
    same(table.query().whereNot("v", 2).delete(), 2);
    same(values(table), [2n]);
  });

  const cases = [
    ["i64", [1n, 2n, 3n], [1, 2, 3]],
    ["u64", [1n, 2n ** 60n, 2n ** 63n], [1, 2 ** 60, 2 ** 63]],
    ["u8", [1, 2, 3], [1n, 2n, 3n]],
    ["f32", [1, 2, 3], [1n, 2n, 3n]],
    ["num", [-1, 0, 2 ** 60], [-1n, 0n, 2n ** 60n]],
    ["date", DAYS.map((day) => new Date(day)), [
      "2024-01-01T00:00:00.000Z",
      "2024-01-02",
      "2024-01-03T05:30+05:30",
    ]],
  ];
  for (const [type, stored, [a, b, c]] of cases) {
    it(`is taken wherever ${type} is sought, and never written`, () => {
      for (const flags of [0, FLAG_BITMAP, FLAG_SORTED, FLAG_KEY, type === "num" ? FLAG_DICT : 0]) {
        const table = tableOf({ type, flags }, stored);
        const found = (method, ...operands) => ids(table.query()[method]("v", ...operands));
        for (const method of ["where", "or", "and"]) same(found(method, b), [1]);
        for (const method of ["whereNot", "nor", "nand"]) same(found(method, b), [0, 2]);
        same(found("or", new Set([a, c])), [0, 2]);
        same(found("valueRange", b, c), [1, 2]);
        same(found("matchColumn", inRange(a, c)), [0, 1]);
        same(stored.map(inRange(a, c)), [true, true, false]);
        same([b, { ne: b }, { in: [a, c] }, { gt: a, lte: b }].map((v) => where(table, v)), [
          [1],
          [0, 2],
          [0, 2],
          [1],
        ]);
        same([table.indexOf("v", b), table.lastIndexOf("v", c)], [1, 2]);
        same(table.columns.v.equalRange(b), [1, 2]);
        if (flags === FLAG_KEY) {
          same(table.findBy("v", b), { v: stored[1], __row: 1 });
          refused(() => table.upsert("v", { v: b }), "INVALID_VALUE");
        }
        refused(() => table.addRow({ v: b }), "INVALID_VALUE");
        refused(() => table.columns.v.replaceValue(stored[0], b), "INVALID_VALUE");
        table.query().where("v", a).delete();
        table.columns.v.replaceValue(b, stored[0]);
        same(values(table), [stored[0], stored[2]]);
      }
    });
  }

  it("is taken in tuples and vectors", () => {
    for (const flags of [0, FLAG_DICT | FLAG_BITMAP]) {
      const tuples = tableOf({ type: "num", cardinality: ZERO_PLUS, flags }, [[1, 2], [2, 3]]);
      same([where(tuples, 3n), where(tuples, { all: [1n, 2] })], [[1], [0]]);
      same(tuples.indexOf("v", [2n, 3n]), 1);
      tuples.columns.v.replaceValue(2n, 9);
      same(values(tuples), [[1, 9], [9, 3]]);
    }
    const vectors = tableOf({ type: "u8vec", cardinality: [2, 2] }, [[1, 2], [2, 3]]);
    same(ids(vectors.query().where("v", [2n, 3n])), [1]);
    same([where(vectors, [1n, 2]), where(vectors, { gt: [1.5, 0], lt: [300n, 0] })], [[0], [1]]);
  });

  it("compares by its true value", () => {
    const edge = 2n ** 53n;
    const huge = 10n ** 400n;
    const bounds = [-huge, -edge - 1n, -1, 1.5, 2n, edge, edge + 1n, edge + 3n, 2 ** 64, huge, NaN];
    const columns = {
      f64: [-Infinity, -Number.MAX_VALUE, -(2 ** 53), 1.5, 2 ** 53, 2 ** 53 + 2, Infinity, NaN],
      f32: [-(2 ** 53), 2, 2 ** 53, 2 ** 54],
      u8: [0, 1, 2, 255],
      i64: [-edge - 1n, 1n, 2n, edge, edge + 1n, edge + 2n],
      u64: [0n, 1n, 2n, 2n ** 64n - 1n],
    };
    const operators = {
      eq: (value, bound) => value >= bound && value <= bound,
      gt: (value, bound) => value > bound,
      gte: (value, bound) => value >= bound,
      lt: (value, bound) => value < bound,
      lte: (value, bound) => value <= bound,
    };
    for (const [type, some] of Object.entries(columns)) {
      const stored = range(200, (i) => some[i % some.length]);
      const passing = (test) => range(200).filter((i) => test(stored[i]));
      for (const flags of [0, FLAG_SORTED]) {
        const table = tableOf({ type, flags }, stored);
        for (const bound of bounds) {
          for (const [operator, holds] of Object.entries(operators)) {
            if (operator === "eq" && Number.isNaN(bound)) continue;
            const expected = passing((value) => holds(value, bound));
            same(where(table, { [operator]: bound }), expected, `${type} ${operator} ${bound}`);
          }
          const below = table.query().matchColumn("v", inRange(-Infinity, bound));
          same(ids(below), passing((value) => value < bound));
        }
      }
    }
    same(tableOf({ type: "f64" }, [2 ** 53, 2 ** 54]).columns.v.equalRange(edge + 1n), [1, 1]);
  });

  it("may be finer than a Date", () => {
    const table = tableOf({ type: "date" }, [new Date(1), new Date(2)]);
    const between = "1970-01-01T00:00:00.001999Z";
    const found = ["eq", "gte", "lte"].map((operator) => where(table, { [operator]: between }));
    same(found, [[], [1], [0]]);
  });

  it("is refused in a filter if it names no date, and text is no number", () => {
    const dates = tableOf({ type: "date" }, [new Date(0)]);
    for (const text of ["2024-02-30", "Jan 1 2024", ""]) {
      refused(() => where(dates, { ne: text }), "INVALID_QUERY", "ISO 8601");
      refused(() => dates.query().valueRange("v", text), "INVALID_QUERY", "ISO 8601");
    }
    refused(() => where(tableOf({ type: "i64" }, [1n]), "1"), "INVALID_QUERY");
  });

  it("lets a filter go through JSON", () => {
    const table = Table.from([
      { at: new Date(8.64e15), n: 2n ** 62n },
      { at: new Date(-1e14), n: 2n ** 62n + 1n },
      { at: new Date(0), n: 0n },
    ]);
    const filters = [
      [{ at: { in: [new Date(8.64e15), new Date(-1e14)] } }, [0, 1]],
      [{ $or: [{ n: 2 ** 62 }, { at: "1969-12-31T19:00-05:00" }] }, [0, 2]],
      [{ $not: { n: { lte: 2 ** 62 } } }, [1]],
    ];
    for (const [filter, expected] of filters) {
      same(ids(table.query().where(JSON.parse(JSON.stringify(filter)))), expected);
    }
  });
});

describe("values from another realm", () => {
  const foreign = runInNewContext(`(function copy(value) {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return Array.from(value, copy);
    const type = Object.prototype.toString.call(value).slice(8, -1);
    if (type !== "Object") return new globalThis[type](value);
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copy(part)]));
  })`);

  it("are written and found in every kind of column", () => {
    const native = everyKind(12);
    const rows = everyKindRows(12);
    same(foreign(rows)[0].date instanceof Date, false);
    const table = new Table(foreign(native.schema));
    table.addRows(foreign(rows));
    same([...table], [...native]);
    for (const [name, value] of Object.entries(rows[0])) {
      const operands = Array.isArray(value) ? value : [value];
      const expected = ids(native.query().where(name, operands));
      same(expected[0], 0, name);
      same(ids(table.query().where(name, foreign(operands))), expected);
      same(ids(table.query().where(foreign({ $or: [{ [name]: { in: operands } }] }))), expected);
      same(table.indexOf(name, foreign(value)), 0);
    }
  });

  it("serve as sets, bounds and patterns", () => {
    const table = Table.from(DAYS.map((day) => ({ day, v: new Date(day) })));
    const [first, second] = foreign(values(table));
    same(where(table, { in: foreign(new Set([second])) }), [1]);
    same(where(table, { gt: first }), [1, 2]);
    same(ids(table.query().matchColumn("v", inRange(first, second))), [0]);
    same(ids(table.query().matchColumn("day", matchRegExp(foreign(/3$/)))), [2]);
  });
});
