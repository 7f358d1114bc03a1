// Grouping at sizes where tables grow and change form, which the model test's tables never reach.
import { describe, it } from "node:test";
import { FLAG_DICT, OPTIONAL, Table } from "@colonnade/table";
import { range, refused, same, seeded, tuned } from "../support.js";

const ROWS = 40_000;
const PATHS = { simd: {}, plain: { simd: false, generateCode: false } };
const ODD_DOUBLES = [NaN, -0, 0, Infinity, -Infinity];

/** For each type of key: its spec, and its `n`th value. */
const KEYS = {
  "close integers": [{ type: "i32" }, (n) => n - 50],
  "spread integers": [{ type: "i32" }, (n) => Math.imul(n, 0x9e3779b1)],
  "integers with gaps": [{ type: "f64" }, (n) => 3 * n + n % 2],
  fractions: [{ type: "f64" }, (n) => ODD_DOUBLES[n] ?? n / 7],
  minutes: [{ type: "date" }, (n) => new Date(-1e12 + n * 60_000)],
  "large integers": [{ type: "i64" }, (n) => BigInt.asIntN(64, BigInt(n) ** 7n * 0x9e37n)],
  text: [{ type: "str" }, (n) => "é".repeat(n % 5) + (n || "")],
  "long text": [{ type: "str" }, (n) => "é".repeat(n % 40) + (n || "")],
  codes: [{ type: "str", flags: FLAG_DICT }, (n) => `w${n}`],
};

const idOf = (value) => value instanceof Date ? `${+value}` : `${typeof value} ${value}`;

function groupsOf(rows, keysOf) {
  const groups = new Map();
  for (const row of rows) {
    for (const keys of keysOf(row)) {
      const id = keys.map(idOf).join();
      if (!groups.has(id)) groups.set(id, { keys, rows: new Set() });
      groups.get(id).rows.add(row);
    }
  }
  return [...groups.values()].map(({ keys, rows }) => ({ keys, rows: [...rows] }));
}

function tableOf(schema, rows) {
  const table = new Table(schema);
  table.addRows(rows);
  return table;
}

const valuesIn = (table) => [...table].map((row) => Object.values(row).map(idOf).join());
const lineOf = (...values) => values.map(idOf).join();
const present = (rows, name) => rows.map((row) => row[name]).filter((value) => value !== null);

describe("groups of many rows", () => {
  for (const [name, [spec, valueOf]] of Object.entries(KEYS)) {
    it(`are right by ${name}`, () => {
      const below = seeded(name.length);
      // Few values at first, and then ever more.
      const rows = range(ROWS, (i) => ({
        key: below(20) === 0 ? null : valueOf(below(i < 17_000 ? 30 : i)),
        side: below(3),
        v: below(9) === 0 ? null : below(1000) / 8,
      }));
      const table = tableOf({
        key: { ...spec, cardinality: OPTIONAL },
        side: { type: "u8" },
        v: { type: "f64", cardinality: OPTIONAL },
      }, rows);
      const kept = rows.filter((row) => row.side > 0);
      const byKey = groupsOf(rows, (row) => [[row.key]]).map(({ keys, rows }) => {
        const values = present(rows, "v");
        const least = values.length > 0 ? Math.min(...values) : null;
        return lineOf(...keys, rows.length, values.reduce((a, b) => a + b, 0), least);
      });
      const byBoth = groupsOf(kept, (row) => [[row.side, row.key]])
        .map(({ keys, rows }) => lineOf(...keys, rows.length));
      const distinct = groupsOf(rows, (row) => [[row.side]])
        .map(({ keys, rows }) => lineOf(...keys, new Set(present(rows, "key").map(idOf)).size));

      for (const settings of Object.values(PATHS)) {
        tuned(settings, () => {
          const wanted = { n: "count", sum: ["sum", "v"], least: ["min", "v"] };
          same(valuesIn(table.query().groupBy("key").aggregate(wanted)), byKey);
          const some = table.query().whereNot("side", 0);
          same(valuesIn(some.groupBy("side", "key").aggregate({ n: "count" })), byBoth);
          const counted = table.query().groupBy("side").aggregate({ n: ["countDistinct", "key"] });
          same(valuesIn(counted), distinct);
        });
      }
    });
  }

  it("count a row once under each element, also of a tuple longer than a slab", () => {
    const below = seeded(5);
    const rows = range(9000, (i) => ({
      tags: i % 50 === 0 ? null : range(i === 77 ? 40_000 : below(6), () => below(900)),
      more: range(below(3), () => `m${below(2)}`),
    }));
    const table = tableOf({
      tags: { type: "num", cardinality: [0, 50_000] },
      more: { type: "str", cardinality: [0, 2] },
    }, rows);
    const pairs = (row) => (row.tags ?? [null]).flatMap((tag) => row.more.map((m) => [tag, m]));
    same(
      valuesIn(table.query().groupBy("tags", "more").aggregate({ n: "count" })),
      groupsOf(rows, pairs).map(({ keys, rows }) => lineOf(...keys, rows.length)),
    );
  });

  it("add 64-bit integers exactly, and refuse a sum that does not fit", () => {
    const below = seeded(9);
    for (const [type, least] of [["i64", -(2n ** 49n)], ["u64", 0n]]) {
      const rows = range(ROWS, (i) => ({
        key: i % 7,
        v: i < 17_000 ? BigInt(i) : least + BigInt(below(2 ** 30)) * 2n ** 20n + 1n,
      }));
      rows.push({ key: 8, v: type === "i64" ? -(2n ** 63n) : 2n ** 64n - 1n });
      const table = tableOf({ key: { type: "u8" }, v: { type } }, rows);
      const sumOf = (rows) => rows.reduce((sum, row) => sum + row.v, 0n);
      const sums = () => table.query().groupBy("key").aggregate({ sum: ["sum", "v"] });
      same(
        valuesIn(sums()),
        groupsOf(rows, (row) => [[row.key]]).map(({ keys, rows }) => lineOf(...keys, sumOf(rows))),
      );
      table.addRow(rows.at(-1));
      same(table.query().sum("v"), sumOf(rows) + rows.at(-1).v);
      refused(sums, "INVALID_VALUE", "does not fit");
    }
  });

  it("are not disturbed by a grouping inside a callback", () => {
    const table = Table.from(range(ROWS, (i) => ({ key: i % 3, v: i })));
    const sums = (query) => valuesIn(query.groupBy("key").aggregate({ sum: ["sum", "v"] }));
    const meddling = table.query().matchColumn("v", (v) => v % 9000 > 0 || sums(table.query()));
    same(sums(meddling), sums(table.query()));
  });
});
