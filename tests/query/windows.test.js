import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { stateOf } from "../../table/state/access.ts";
import { withDuckDB } from "../duckdb.js";
import { range, refused, same, seeded, tableOf, tuned } from "../support.js";

const OPTIONAL = { cardinality: [0, 1] };
const valuesOf = (table, name) => [...table].map((row) => row[name]);
const over = (query, wanted) => valuesOf(query.groupBy().window({ w: wanted }), "w");
const windowOf = (spec, values, wanted) => over(tableOf(spec, values).query(), wanted);

describe("window", () => {
  it("forgets NaN, infinities and huge values once they have left", () => {
    for (const poison of [NaN, Infinity, -Infinity, 1e300]) {
      for (const before of range(4)) {
        const values = [...range(before, () => 1), poison, 1, 2, 3, 4, 5];
        same(windowOf({ type: "f64" }, values, ["rollingSum", "v", 3]).slice(-3), [6, 9, 12]);
      }
    }
  });

  it("sums 64-bit integers exactly, and refuses a sum that does not fit", () => {
    const big = 2n ** 62n + 1n;
    const spec = { type: "i64", ...OPTIONAL };
    same(windowOf(spec, [null, big, -3n, null], ["cumsum", "v"]), [null, big, big - 3n, big - 3n]);
    same(windowOf(spec, [-big, 1n, 2n], ["rollingAvg", "v", 2]), [-(2 ** 62), -(2 ** 61), 1.5]);
    same(windowOf({ type: "u64" }, [2n * big, 1n, 2n], ["rollingSum", "v", 2])[1], 2n * big + 1n);
    same(windowOf(spec, [1n, 2n], ["cumsum", "v"]), [1n, 3n]);
    refused(() => windowOf(spec, [big, big], ["cumsum", "v"]), "INVALID_VALUE", "i64");
  });

  it("ranks by every kind of criterion", () => {
    const table = tableOf({ type: "str" }, ["b", "A", "a", "cc", "b"]);
    const ranks = (...criteria) => over(table.query().sortBy(...criteria), "rank");
    const locale = new Intl.Collator("en", { sensitivity: "base" });
    same(ranks(), [1, 1, 1, 1, 1]);
    same(ranks("v"), [1, 2, 3, 3, 5]);
    same(ranks(["v", { locale }]), [1, 1, 3, 3, 5]);
    same(ranks(["v", (a, b) => a.length - b.length]), [1, 1, 1, 1, 5]);
    same(ranks("v", "__row"), [1, 2, 3, 4, 5]);
  });

  it("gives a vector's default, or zeros, where there is no row", () => {
    const lagged = (spec) =>
      windowOf({ type: "f32vec", ...spec }, [[1, 2], [3, 4]], ["lag", "v"]).map((v) => [...v]);
    same(lagged({ cardinality: [2, 2] }), [[0, 0], [1, 2]]);
    same(lagged({ cardinality: [0, 2], default: [7, 8] }), [[7, 8], [1, 2]]);
  });

  it("reads columns that are not selected", () => {
    const query = Table.from([{ k: 1, a: 2, b: 3 }, { k: 1, a: 4, b: 5 }]).query().select("a");
    same([...query.groupBy("k").window({ b: ["cumsum", "b"] })], [{ a: 2, b: 3 }, { a: 4, b: 8 }]);
    same([...query.groupBy("k").head(1)], [{ a: 2 }]);
  });
});

describe("pivot", () => {
  const namesFor = (spec, values) => {
    const table = new Table({ k: { type: "u8" }, v: spec });
    table.addRows(values.map((v) => ({ k: 1, v })));
    return Object.keys(table.query().groupBy("k").pivot("v", "count").schema).slice(1);
  };

  it("names columns after values", () => {
    same(
      namesFor({ type: "str", ...OPTIONAL }, ["k", null, "null", "__proto__", "v=k", ""]),
      ["v=v=k", "v=null", "null", "v=__proto__", "v=k", ""],
    );
    same(namesFor({ type: "date", ...OPTIONAL }, [new Date(0), null]), [
      "1970-01-01T00:00:00.000Z",
      "null",
    ]);
    same(namesFor({ type: "str", cardinality: [0, 3] }, [["a", "b"], ["b"]]), ["a", "b"]);
  });

  it("takes any aggregate, and counts missing cells as 0", () => {
    const table = Table.from([{ k: 1, p: "x", s: "a" }, { k: 2, p: "y", s: "b" }]);
    const cells = (operation) => valuesOf(table.query().groupBy("k").pivot("p", operation), "y");
    same(cells(["first", "s"]), [null, "b"]);
    same(cells(["median", "k"]), [null, 2]);
    same(cells(["count", "s"]), [0, 1]);
    same(cells(["countDistinct", "s"]), [0, 1]);
  });

  it("refuses to run away", () => {
    const table = Table.from(range(10_001, (i) => ({ a: i, b: i, c: i % 9000 })));
    refused(() => table.query().groupBy().pivot("a", "count"), "LIMIT_EXCEEDED", "10000 columns");
    refused(() => table.query().groupBy("b").pivot("c", "count"), "LIMIT_EXCEEDED", "cells");
  });
});

describe("head, window and pivot", () => {
  it("see derived columns", () => {
    const grouping = tableOf({ type: "f64" }, [1, 2, 3]).query()
      .derive((c) => ({ odd: c.v.mod(2), minus: c.v.neg() })).sortBy("minus").groupBy("odd");
    same(valuesOf(grouping.head(1), "minus"), [-3, -2]);
    same(valuesOf(grouping.window({ w: ["cumsum", "minus"] }), "w"), [-3, -2, -4]);
    same(valuesOf(grouping.pivot("minus", ["sum", "v"]), "-2"), [null, 2]);
  });

  it("share the table's segments where all rows stay in order", () => {
    const table = tableOf({ type: "f64" }, range(500));
    const segmentOf = (table) => stateOf(table).currentFrame().slabs[0].segments[0];
    for (const query of [table.query(), table.query().sortBy("v")]) {
      for (const result of [query.groupBy("v").head(1), query.groupBy().window({ w: "rank" })]) {
        same(segmentOf(result) === segmentOf(table), true);
      }
    }
  });

  it("refuse bad input", () => {
    const table = Table.from([{ k: "a", n: 1, tags: ["x"], bytes: new Uint8Array(1) }]);
    const grouping = table.query().groupBy("k");
    for (
      const [work, ...parts] of [
        [() => grouping.head(-1), "head"],
        [() => grouping.head(), "head"],
        [() => table.query().groupBy("tags").head(1), "tags", "head"],
        [() => table.query().groupBy("tags").window({}), "tags", "window"],
        [() => grouping.window(["rank"]), "window"],
        [() => grouping.window({ n: "rank" }), "no column has"],
        [() => grouping.window({ __w: "rank" }), "__"],
        [() => grouping.window({ w: "lag" }), "rowNumber"],
        [() => grouping.window({ w: ["lag", "n", 0.5] }), "lag"],
        [() => grouping.window({ w: ["cumsum", "k"] }), "cumsum", "str"],
        [() => grouping.window({ w: ["rollingAvg", "n"] }), "rollingAvg"],
        [() => grouping.pivot("k", "count"), "pivot"],
        [() => grouping.pivot("bytes", "count"), "pivot"],
        [() => grouping.pivot("n", "sum"), "count"],
      ]
    ) refused(work, "INVALID_QUERY", ...parts);
    refused(() => grouping.window({ w: ["lag", "m"] }), "UNKNOWN_COLUMN");
  });

  for (const length of [0, 700]) {
    it(`agree with DuckDB on ${length} rows`, () =>
      withDuckDB(async (sql) => {
        const below = seeded(5);
        const rows = range(length, (i) => ({
          i,
          k: [null, "a", "b", "c", "d"][below(5)],
          p: ["x", "y", "z"][below(i % 50 ? 2 : 3)],
          v: below(3) === 0 ? null : i > 600 && below(20) === 0 ? NaN : below(40) / 4 - 3,
        }));
        await sql("create table t (i int, k text, p text, v double)");
        const literal = (value) => value === null ? "null" : `'${value}'`;
        const tuples = rows.map((row) => `(${Object.values(row).map(literal)})`);
        if (length > 0) await sql(`insert into t values ${tuples}`);

        const check = async (verb, statement) => {
          const expected = await sql(statement);
          for (const settings of [{}, { slabRows: 64, simd: false, generateCode: false }]) {
            const found = tuned(settings, () => {
              const table = new Table({
                i: { type: "i32" },
                k: { type: "str", ...OPTIONAL },
                p: { type: "str" },
                v: { type: "f64", ...OPTIONAL },
              });
              table.addRows(rows);
              return [...verb(table.query().where({ i: { gte: 9 } }))].map(Object.values);
            });
            same(found, expected, statement);
          }
        };
        const from = "from t where i >= 9";
        for (const [criteria, order] of [[[], "i"], [[["v", false]], "v desc nulls last, i"]]) {
          const grouped = (query) => query.sortBy(...criteria).groupBy("k");
          const w = `partition by k order by ${order}`;
          await check(
            (query) => grouped(query).head(5),
            `select * ${from} qualify row_number() over (${w}) <= 5 order by ${order}`,
          );
          await check(
            (query) =>
              grouped(query).window({
                rank: "rank",
                lag: ["lag", "p", 2],
                lead: ["lead", "v"],
                total: ["cumsum", "v"],
                sum: ["rollingSum", "v", 2],
                mean: ["rollingAvg", "v", 7],
                dense: ["rollingAvg", "i", 4],
              }),
            `select *, rank() over (partition by k ${
              criteria.length ? "order by v desc" : ""
            })::int,
              lag(p, 2) over (${w}), lead(v) over (${w}), sum(v) over (${w}),
              sum(v) over (${w} rows 1 preceding), avg(v) over (${w} rows 6 preceding),
              avg(i) over (${w} rows 3 preceding) ${from} order by ${order}`,
          );
        }
        for (
          const [operation, cell] of [
            ["count", (p) => `count(*) filter (p = '${p}')::int`],
            [["max", "i"], (p) => `max(i) filter (p = '${p}')`],
          ]
        ) {
          await check(
            (query) => query.sortBy("p").groupBy("k", "v").pivot("p", operation),
            `select k, v, ${["x", "y", "z"].map(cell)} ${from} group by all order by min((p, i))`,
          );
        }
      }));
  }
});
