import { ok } from "node:assert";
import { describe, it } from "node:test";
import { FLAG_DICT, Table } from "@colonnade/table";
import { withDuckDB } from "../duckdb.js";
import { range, refused, same, seeded, tableOf, tuned } from "../support.js";

const DOUBLES = { type: "f64", cardinality: [0, 1] };

/** The result over all values, which must also be that of their one group. */
function valueOf(values, operation, argument) {
  const query = tableOf(DOUBLES, values).query();
  const wanted = { result: [operation, "v", argument] };
  const whole = query.aggregate(wanted);
  same([...query.groupBy().aggregate(wanted)], values.length > 0 ? [whole] : []);
  return whole.result;
}

function near(found, expected) {
  const isNear = found !== null && Math.abs(found - expected) <= 1e-11 * Math.abs(expected);
  ok(Object.is(found, expected) || isNear, `${found} is not ${expected}`);
}

describe("statistics", () => {
  it("skip nulls, and have no value without values", () => {
    for (const values of [[], [null, null]]) {
      for (const operation of ["first", "last", "median", "stddev", "variance", "avg", "min"]) {
        same(valueOf(values, operation), null);
      }
      for (const operation of ["count", "countDistinct", "sum"]) {
        same(valueOf(values, operation), 0);
      }
    }
    same(valueOf([null, 4], "variance"), null);
    same(valueOf([null, 4], "corr", "v"), null);
    same(["first", "last", "median"].map((name) => valueOf([null, 4, 1, null], name)), [4, 1, 2.5]);
  });

  it("pass on NaN, and order infinities", () => {
    for (const operation of ["median", "variance"]) same(valueOf([1, 2, 3, NaN], operation), NaN);
    same(valueOf([1, NaN, 2], "corr", "v"), NaN);
    same(valueOf([3, 3], "corr", "v"), NaN);
    same(valueOf([-Infinity, 1, Infinity], "median"), 1);
    same(valueOf([-Infinity, 1], "median"), -Infinity);
    same(valueOf([-1.5e308, 1.5e308], "median"), 0);
  });

  it("lose no digits to a large offset", () => {
    const values = range(30_001, (i) => 1e15 + i % 3 - 1).slice(1);
    near(valueOf(values, "variance"), 20_000 / 29_999);
    same(valueOf(values, "corr", "v"), 1);
    for (const [type, offset] of [["i64", -(2n ** 62n)], ["u64", 2n ** 63n]]) {
      const integers = [null, offset - 2n, offset, offset + 2n];
      const query = tableOf({ type, cardinality: [0, 1] }, integers).query();
      same(query.aggregate({ spread: ["stddev", "v"] }), { spread: 2 });
    }
  });

  it("find the quantiles that sorting finds", () => {
    const below = seeded(1);
    for (const make of [(i) => i, (i) => -i, () => 7, () => below(3), () => below(1e6)]) {
      const values = range(1025, make);
      const sorted = values.toSorted((a, b) => a - b);
      const wanted = range(128, (i) => [i, ["quantile", "v", (16 * i + 1) / 2048]]);
      same(
        Object.values(tableOf(DOUBLES, values).query().aggregate(Object.fromEntries(wanted))),
        range(128, (i) => (sorted[8 * i] + sorted[8 * i + 1]) / 2),
      );
    }
  });

  it("take the first and last in the query's order", () => {
    const table = tableOf({ type: "str", cardinality: [0, 1], flags: FLAG_DICT }, [
      ..."cadb",
      null,
    ]);
    const query = table.query().sortBy("v").limit(4);
    const wanted = { first: ["first", "v"], last: ["last", "v"], n: "count" };
    same(query.aggregate(wanted), { first: "a", last: "c", n: 4 });
    same([...query.groupBy().aggregate(wanted)], [{ first: "a", last: "c", n: 4 }]);
  });

  it("refuse bad input", () => {
    const query = Table.from([{ n: 1, s: "a" }]).query();
    for (const operation of ["median", "stddev", "variance"]) {
      refused(() => query.aggregate({ x: [operation, "s"] }), "INVALID_QUERY", operation);
    }
    for (const fraction of [undefined, -0.1, 95, NaN, "0.5"]) {
      refused(() => query.aggregate({ x: ["quantile", "n", fraction] }), "INVALID_QUERY", "0 to 1");
    }
    refused(() => query.aggregate({ x: ["corr", "n"] }), "INVALID_QUERY", "second column");
    refused(() => query.aggregate({ x: ["corr", "n", "s"] }), "INVALID_QUERY", "corr");
    refused(() => query.aggregate({ x: ["count"] }), "INVALID_QUERY");
    refused(() => query.aggregate("count"), "INVALID_QUERY");
  });

  it("agree with DuckDB", () =>
    withDuckDB(async (sql) => {
      await sql(`create table t as select i::int as i, (i * i % 11)::int as k,
        case when i % 7 > 0 and i % 11 > 0 then sin(i) * 100 end as a,
        case when i % 5 > 0 then (i * 37 % 101)::int end as b from range(40000) r(i)`);
      const rows = await sql("select k, a, b from t order by i");
      const query = Table.from(rows.map(([k, a, b]) => ({ k, a, b }))).query();
      const wanted = {
        "count(a)": ["count", "a"],
        "arg_min(a, i)": ["first", "a"],
        "arg_max(b, i)": ["last", "b"],
        "median(b)": ["median", "b"],
        "quantile_cont(a, 0.95)": ["quantile", "a", 0.95],
        "stddev_samp(a)": ["stddev", "a"],
        "var_samp(b)": ["variance", "b"],
        "corr(a, b)": ["corr", "a", "b"],
      };
      const names = Object.keys(wanted);
      const agree = async (found, rest) => {
        const expected = await sql(`select ${names} from t ${rest}`);
        same(found.length, expected.length);
        expected.forEach((row, i) =>
          row.forEach((value, j) => near(found[i][names[j]], value === null ? null : Number(value)))
        );
      };
      await agree([...query.groupBy("k").aggregate(wanted)], "group by k order by min(i)");
      await agree([query.aggregate(wanted)], "");
      await agree([query.clone().where({ k: 3 }).aggregate(wanted)], "where k = 3");
      await agree([query.clone().where({ k: 99 }).aggregate(wanted)], "where k = 99");
    }));
});

describe("query.aggregate", () => {
  const operations = ["sum", "avg", "min", "max"];
  const totals = Object.fromEntries(operations.map((name) => [name, [name, "v"]]));
  const byMethods = (query) =>
    Object.fromEntries(operations.map((name) => [name, query[name]("v")]));

  it("agrees exactly with the query's methods", () => {
    const doubles = tableOf(DOUBLES, range(40_000, (i) => i % 9 ? Math.sin(i) * i : null));
    for (const table of [doubles, tableOf({ type: "i64" }, [2n ** 62n, 2n ** 62n, 5n])]) {
      const query = table.query().sortBy("v").limit(30_000);
      same(query.aggregate(totals), byMethods(query));
      const { first: _, ...mixed } = query.aggregate({ ...totals, first: ["first", "v"] });
      same(mixed, byMethods(query));
    }
  });

  it("follows writes in a watch", () =>
    tuned({ slabRows: 4 }, () => {
      const table = tableOf(DOUBLES, [...range(9), null]);
      const seen = [];
      for (const wanted of [{ ...totals, n: "count", m: ["count", "v"] }, { m: ["median", "v"] }]) {
        table.query().watch((query) => query.aggregate(wanted), (result) => seen.push(result));
      }
      table.query().where({ v: 0 }).update({ v: 9 });
      same(seen, [
        { sum: 36, avg: 4, min: 0, max: 8, n: 10, m: 9 },
        { m: 4 },
        { sum: 45, avg: 5, min: 1, max: 9, n: 10, m: 9 },
        { m: 5 },
      ]);
    }));
});

describe("query.describe", () => {
  const cases = [
    [DOUBLES, [1.5, null, 2.5], ["f64", 1, 2, "1.5", "2.5", 2]],
    [DOUBLES, [], ["f64", 0, 0, null, null, null]],
    [{ type: "i64" }, [2n ** 62n], ["i64", 0, 1, `${2n ** 62n}`, `${2n ** 62n}`, 2 ** 62]],
    [{ type: "str" }, ["b", "a", "b"], ["str", 0, 2, "a", "b", null]],
    [{ type: "bool" }, [true, false], ["bool", 0, 2, "false", "true", null]],
    [{ type: "date" }, [new Date(0)], [
      "date",
      0,
      1,
      ...range(2, () => new Date(0).toJSON()),
      null,
    ]],
    [{ type: "bytes" }, [Uint8Array.of(1, 2, 3)], ["bytes", 0, 1, "AQID", "AQID", null]],
    [{ type: "json" }, [{ a: 1 }, { a: 1 }], ["json", 0, 1, null, null, null]],
    [{ type: "num", cardinality: [1, 3] }, [[1, 2], [2, 3]], ["num[]", 0, 3, null, null, null]],
  ];
  it("summarises every type", () => {
    for (const [spec, values, [type, nulls, distinct, min, max, mean]] of cases) {
      same([...tableOf(spec, values).query().describe()], [
        { column: "v", type, nulls, distinct, min, max, mean },
      ]);
    }
  });

  it("sees the selection, terms and page", () => {
    const query = Table.from(range(9, (n) => ({ m: 0, n }))).query().where({ n: { gt: 2 } });
    const summary = query.limit(3).select("n").describe();
    same([...summary].map(({ column, mean }) => [column, mean]), [["n", 4]]);
  });
});
