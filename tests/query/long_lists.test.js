import { describe, it } from "node:test";

import { FLAG_BITMAP, FLAG_DICT, Table } from "@colonnade/table";
import { tuning } from "../../internal/limits.ts";
import { range, same, seeded } from "../support.js";

const ROWS = 40_000;
const DAY = 86_400_000;
const ODD = [NaN, -0, 0, Infinity, -Infinity, 2 ** -149];

/** A type, and its value for `n` below 60,000 in row `i`. Bases and steps drift from slab to slab. */
const COLUMNS = {
  bytes: ["i32", (n, i) => n % 250 - (i >> 14) * 100],
  shorts: ["i32", (n, i) => n + (i >> 14) * 1000 - 2 ** 31],
  words: ["u32", (n) => 2 ** 32 - 1 - n * 70_001],
  steps: ["f64", (n, i) => n * 1000 * (1 + (i >> 15)) + (i >> 14) - 2 ** 40],
  days: ["date", (n, i) => new Date((n % 3000 - 1500 + (i >> 14)) * DAY)],
  singles: ["f32", (n) => ODD[n % 50] ?? n / 4],
  doubles: ["f64", (n) => ODD[n % 50] ?? n / 7],
  signed: ["i64", (n, i) => BigInt(i >> 14 ? n : n - 30_000) << (i >> 15 ? 0n : 47n)],
  unsigned: ["u64", (n) => 2n ** 64n - 1n - (BigInt(n) << 48n)],
};

function onBothKernels(check) {
  try {
    for (tuning.simd of [true, false]) check();
  } finally {
    tuning.simd = true;
  }
}

function tableOf(spec, values) {
  const table = new Table({ v: spec });
  table.addRows(values.map((v) => ({ v })));
  return table;
}

function checkFilter(table, values, condition, passes) {
  const expected = range(values.length).filter((i) => passes(values[i]));
  onBothKernels(() => same([...table.query().where({ v: condition }).rowIDs()], expected));
}

describe("filters on full slabs", () => {
  for (const [name, [type, valueOf]] of Object.entries(COLUMNS)) {
    it(`find lists and ranges of ${name}`, () => {
      const below = seeded(1);
      const keyOf = (value) => value instanceof Date ? value.getTime() : value;
      const values = range(ROWS, (i) => below(20) ? valueOf(below(60_000), i) : null);
      for (const flags of [0, FLAG_BITMAP]) {
        const table = tableOf({ type, flags, cardinality: [0, 1] }, values);
        for (const length of [2, 30, 200, 10_000]) {
          const list = range(length, (k) => k % 2 ? values[below(ROWS)] : valueOf(k, below(ROWS)));
          const keys = new Set(list.map(keyOf));
          checkFilter(table, values, { in: list }, (value) => keys.has(keyOf(value)));
          const [gt, lte] = range(2, () => valueOf(below(60_000), below(ROWS)));
          checkFilter(table, values, { gt, lte }, (v) => v !== null && v > gt && v <= lte);
        }
      }
    });
  }

  it("search a dictionary of several pages, also once a copy has added to it", () => {
    const values = range(ROWS, (i) => `k${i * 7919 % ROWS}`);
    const table = tableOf({ type: "str", flags: FLAG_DICT }, values);
    const copy = table.copy();
    copy.addRow({ v: "k12 more" });
    for (const [each, held] of [[table, values], [copy, [...values, "k12 more"]]]) {
      checkFilter(each, held, { contains: "12" }, (value) => value.includes("12"));
      checkFilter(each, held, { startsWith: "k1" }, (value) => value.startsWith("k1"));
      checkFilter(each, held, { gt: "k3" }, (value) => value > "k3");
    }
  });

  for (const [type, flags] of [["num", 0], ["str", 0], ["str", FLAG_DICT]]) {
    it(`find elements of short and long ${type} tuples with flags ${flags}`, () => {
      const below = seeded(2);
      const element = () => type === "str" ? `k${below(500)}` : below(500);
      const values = range(20_000, () => range(below(50) ? below(4) : below(100), element));
      const table = tableOf({ type, flags, cardinality: [0, 100] }, values);
      for (const length of [1, 2, 40]) {
        const list = range(length, element);
        checkFilter(table, values, { in: list }, (row) => list.some((e) => row.includes(e)));
        if (type === "str") {
          const contains = list[0].slice(1);
          checkFilter(table, values, { contains }, (row) => row.some((e) => e.includes(contains)));
        }
        checkFilter(table, values, { all: list }, (row) => list.every((e) => row.includes(e)));
      }
    });
  }

  it("find whole vectors", () => {
    const below = seeded(3);
    const values = range(ROWS, () => range(3, () => below(3)));
    const table = tableOf({ type: "f32vec", cardinality: [3, 3] }, values);
    for (const list of [[[0, 1, 2]], [[0, 1, 2], [2, 1, 0], [0, 0]], [[0, 1]], [[0, 1, 2, 0]]]) {
      const texts = list.map(String);
      checkFilter(table, values, { in: list }, (row) => texts.includes(`${row}`));
    }
  });
});
