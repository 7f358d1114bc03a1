import { describe, it } from "node:test";
import {
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_SORTED,
  inRange,
  matchRegExp,
  OPTIONAL,
  Query,
  registerQueryOp,
  startsWith,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";
import { ids, range, refused, same, tableOf, thrownBy, tuned } from "../support.js";

function shop(opts) {
  const table = new Table({
    id: { type: "u32", flags: FLAG_KEY },
    price: { type: "f64", flags: FLAG_SORTED },
    stock: { type: "u16" },
    kind: { type: "str", flags: FLAG_DICT | FLAG_BITMAP },
    tags: { type: "str", cardinality: ZERO_PLUS },
    extra: { type: "json", cardinality: OPTIONAL },
  }, opts);
  tuned(
    { slabRows: 10 },
    () => table.addRows(range(40, (id) => ({ id, price: id / 2, stock: id, kind: "ab"[id % 2] }))),
  );
  return table;
}

describe("terms", () => {
  it("take sub-queries in all four modes, by any name", () => {
    const table = tableOf({ type: "u8" }, range(4));
    const sub = table.query().where("v", [1, 2]).limit(1);
    const results = ["and", "or", "nand", "nor", "where", "whereNot"].map((method) =>
      ids(table.query().where("v", [0, 1])[method](sub))
    );
    same(results, [[1], [0, 1, 2], [0], [0, 1, 3], [0, 1, 2], [0, 1, 3]]);
  });

  it("may be data", () => {
    const table = tableOf({ type: "u8" }, range(6));
    const terms = [
      { type: "valueRange", column: "v", value: { start: 1, end: 4 } },
      { type: "nest", value: { query: table.query().where("v", 2), invert: true } },
      { type: "matchPartialRow", params: ["v"], value: ({ v }) => v !== 4 },
      { type: "rowRange", value: { start: 5 }, merge: "or" },
    ];
    same([ids(table.query(terms)), ids(new Query(table, terms))], [[1, 3, 5], [1, 3, 5]]);
  });

  it("match text in numbers, tuples and mixed columns", () => {
    const table = Table.from([{ n: 12, tags: ["x", "y"], title: "1776 days" }, {
      n: 2,
      tags: null,
      title: 1776,
    }]);
    same(ids(table.query().matchColumn("n", matchRegExp(/^1/))), [0]);
    same(ids(table.query().matchColumn("tags", matchRegExp(/y|null/))), [0]);
    same(ids(table.query().where({ title: { startsWith: "17" } })), [0]);
  });

  it("keep their operands, and see current data", () => {
    const table = tableOf({ type: "str", flags: FLAG_DICT }, ["a"]);
    const values = ["b"];
    const query = table.query().where("v", values);
    values[0] = "a";
    same(ids(query), []);
    table.addRow({ v: "b" });
    same([ids(query), ids(table.query().where("v", new Set("ab")))], [[1], [0, 1]]);
  });

  it("are refused when they make no sense, and leave the query as it was", () => {
    const table = shop();
    const query = table.query();
    for (
      const [build, ...parts] of [
        [() => query.where({}), "all rows"],
        [() => query.where({ price: undefined }), '"price"', "eq", "undefined"],
        [() => query.where({ price: { gte: undefined } }), '"price"', "gte"],
        [() => query.where({ price: {} }), '"price"', "operator"],
        [() => query.where({ price: { gtee: 1 } }), '"price"', '"gtee"'],
        [() => query.where({ price: { constructor: 1 } }), '"constructor"'],
        [() => query.where({ price: { gt: "1" } }), '"price"', "gt", "f64"],
        [() => query.where({ price: { lt: null } }), "lt"],
        [() => query.where({ price: [1, 2] }), "eq"],
        [() => query.where({ kind: { in: "a" } }), '"kind"', "in", "list"],
        [() => query.where({ kind: { notIn: ["a", 1] } }), "notIn"],
        [() => query.where({ price: { startsWith: "1" } }), "startsWith", "f64"],
        [() => query.where({ kind: { startsWith: 1 } }), "startsWith"],
        [() => query.whereNot({ tags: { gt: "a" } }), "gt", "tuples"],
        [() => query.where({ extra: { gt: 1 } }), "json"],
        [() => query.where(undefined), "undefined"],
        [() => query.where("id", 1, "xor"), '"xor"'],
        [() => query.valueRange("tags", "a", "b"), "tuples"],
        [() => query.valueRange("price", "a"), '"a"'],
        [() => query.rowRange("a"), "position"],
        [() => query.matchColumn("id", 5), "function"],
        [() => query.matchPartialRow("id", () => true), "list"],
        [
          () => query.addTerms([{ type: "or", column: "id", value: 1 }, { type: "near" }]),
          '"near"',
        ],
        [() => query.addTerm({ type: "or" }), "column name"],
        [() => query.addTerm(null), "a term"],
        [() => query.nest(table.copy().query()), "same table"],
        [() => query.nest(table.query(), "xor"), '"xor"'],
        [() => query.nest({}), "a query"],
        [() => query.with("cheap"), '"cheap"'],
        [() => query.limit(-1), "-1"],
        [() => query.limit(1, 0.5), "offset"],
        [() => query.sortBy(["id", "desc"]), "ascending"],
        [() => query.sortBy("extra"), "json"],
        [() => query.sum("kind"), "sum", "str"],
        [() => query.min("tags"), "tuple"],
        [() => query.groupBy("kind").aggregate({ kind: "count" }), "group key"],
        [() => query.groupBy("kind").aggregate({ n: ["mode", "id"] }), "mode"],
        [() => query.groupBy("kind").aggregate({ n: ["avg", "kind"] }), "avg"],
        [() => table.findBy("kind", "a"), "FLAG_KEY"],
        [() => inRange(1), "undefined"],
        [() => startsWith(1), "string"],
        [() => matchRegExp("a"), "RegExp"],
      ]
    ) refused(build, "INVALID_QUERY", ...parts);
    same(query.count(), 40);
  });

  it("suggest the nearest column", () => {
    const query = shop().query();
    for (
      const use of [
        () => query.where({ prise: 1 }),
        () => query.select("prise"),
        () => query.sum("Price"),
      ]
    ) {
      refused(use, "UNKNOWN_COLUMN", 'did you mean "price"?');
    }
  });

  it("nest 64 deep, and never in themselves", () => {
    const table = tableOf({ type: "u8" }, [1, 2]);
    let query = table.query().where("v", 2);
    for (let depth = 0; depth < 64; depth++) query = table.query().nest(query);
    same(ids(query), [1]);
    refused(() => table.query().nest(query), "LIMIT_EXCEEDED", "64");
    const [a, b] = [table.query(), table.query()];
    refused(() => a.nest(a), "INVALID_QUERY", "itself");
    refused(() => a.nest(b.nest(a)), "INVALID_QUERY", "itself");
    refused(
      () => range(40).reduce((sub) => table.query().nest(sub).nest(sub), a),
      "LIMIT_EXCEEDED",
      "sub-queries",
    );
  });
});

describe("callbacks", () => {
  it("may run other queries", () => {
    const table = tableOf({ type: "u8" }, range(200));
    const query = table.query().valueRange("v", 100).matchColumn(
      "v",
      (v) => table.query().valueRange("v", v).count() < 3,
    );
    same(ids(query), [198, 199]);
  });

  it("throw through untouched, and leave the table writable", () => {
    const table = shop();
    const mine = new RangeError("mine");
    const thrower = () => {
      throw mine;
    };
    for (const query of [table.query().matchRow(thrower), table.query().sortBy(thrower)]) {
      same(thrownBy(() => [...query]), mine);
    }
    same(table.query().delete(), 40);
  });

  it("see each row once and in order, though a top-k prefers the last slabs", () => {
    const seen = [];
    const { results, total } = tableOf({ type: "u32" }, range(40_000)).query()
      .matchColumn("v", (v) => seen.push(v) && v % 2 === 0).sortBy(["v", false]).limit(2).exec();
    same([results.map(({ v }) => v), total, seen], [[39_998, 39_996], 20_000, range(40_000)]);
  });

  it("stop with the slab that fills the page", () => {
    let calls = 0;
    same(shop().query().matchColumn("id", () => ++calls).first().id, 0);
    same(calls, 10);
  });
});

describe("results", () => {
  it("report their page", () => {
    const query = shop().query().select("id").where("kind", "b");
    same({ ...query.exec(), results: [] }, { results: [], total: 20, offset: 0, limit: Infinity });
    same(query.limit(1, 2).exec(), {
      results: [{ id: 5, __row: 5 }],
      total: 20,
      offset: 2,
      limit: 1,
    });
  });

  it("sort by position", () => {
    same(ids(shop().query().sortBy("kind", ["__row", false]).limit(2)), [38, 36]);
  });

  it("sum integers exactly", () => {
    same(
      tableOf({ type: "u32" }, range(40_000, () => 2 ** 32 - 1)).query().sum("v"),
      40_000 * (2 ** 32 - 1),
    );
    const big = tableOf({ type: "u64" }, [2n ** 63n, 2n ** 63n, 1n]);
    same(big.query().sum("v"), 2n ** 64n + 1n);
    same([...big.query().limit(2, 1).groupBy().aggregate({ total: ["sum", "v"] })], [{
      total: 2n ** 63n + 1n,
    }]);
    refused(() => big.query().groupBy().aggregate({ total: ["sum", "v"] }), "INVALID_VALUE", "u64");
  });

  it("sum floats to the same bits whatever the kernel, flag or encoding", () => {
    const values = range(20_000, (i) => (i % 97) / 7);
    const sums = [0, FLAG_DICT].flatMap((flags) =>
      [true, false].flatMap((simd) =>
        tuned({ simd }, () => {
          const table = tableOf({ type: "num", flags }, values);
          const sum = () => table.query().rowRange(3, 19_001).sum("v");
          return [sum(), (table.compact(), sum())];
        })
      )
    );
    same(new Set(sums).size, 1);
  });
});

describe("the planner", () => {
  const summary = ({ terms }) =>
    terms.map(({ column, access, slabsSkipped }) => [column, access, slabsSkipped]);

  it("runs cheap terms first, but moves none past a callback or a union", () => {
    const query = shop().query().where("tags", "x").where({
      stock: { lt: 15 },
      kind: "a",
      price: { gte: 15 },
    })
      .matchColumn("id", () => {
        throw new Error("explain must not run it");
      })
      .where("stock", 1).where("id", 7).where("kind", "b", "or").rowRange(0, 10);
    same(summary(query.explain()), [
      ["kind", "bitmap", 0],
      ["price", "sorted", 3],
      ["stock", "scan", 2],
      ["tags", "scan", 0],
      ["id", "callback", 0],
      ["id", "key", 3],
      ["stock", "scan", 3],
      ["kind", "bitmap", 0],
      [undefined, "position", 3],
    ]);
  });

  it("reports each run", () => {
    const runs = [];
    const table = shop({ onQuery: (info) => runs.push(info) });
    const query = table.query().valueRange("stock", 5, 19);
    same([query.explain().slabs, query.explain().slabsSkipped, runs], [4, 2, []]);
    query.count();
    query.sum("id");
    Array.from(query.sortBy("id").limit(3));
    same(
      runs.map(({ durationMs, ...rest }) => [durationMs >= 0, rest]),
      [15, 15, 3].map((resultCount) => [true, { rowsScanned: 10, slabsSkipped: 2, resultCount }]),
    );
  });
});

describe("named filters", () => {
  it("ask only about the rows that a write brought", () => {
    const table = tableOf({ type: "u16" }, range(1000));
    let calls = 0;
    table.defineFilter("small", "v", (v) => (calls++, v < 2));
    table.patchRow(500, { v: 1 });
    same([ids(table.query().with("small")), calls], [[0, 1, 500], 1001]);
    refused(() => table.defineFilter("small", "v", Boolean), "INVALID_QUERY", "already");
    refused(() => Table.load(table.toJSON()).query().with("small"), "INVALID_QUERY");
    same([table.dropFilter("small"), table.dropFilter("small")], [true, false]);
  });
});

describe("custom terms", () => {
  registerQueryOp("multipleOf", {
    validate({ value }) {
      if (!(value > 0)) throw new RangeError("positive, please");
    },
    fill: (slab, { column, value }) =>
      slab.values(column).forEach((n, i) => n % value || slab.select(i)),
  });
  registerQueryOp("everything", { fill: ({ bits }) => bits.fill(0xffffffff) });

  it("merge like any other", () => {
    const query = () => shop().query().where("kind", "b");
    same(ids(query().addTerm({ type: "multipleOf", column: "id", value: 9 })), [9, 27]);
    same(query().addTerm({ type: "everything", merge: "or" }).count(), 40);
    same(
      thrownBy(() => query().addTerm({ type: "multipleOf", column: "id", value: 0 })).message,
      "positive, please",
    );
  });

  it("have one name each", () => {
    for (const name of ["everything", "or"]) {
      refused(() => registerQueryOp(name, { fill() {} }), "INVALID_QUERY", "already");
    }
    refused(() => registerQueryOp("fresh", {}), "INVALID_QUERY", "fill");
  });
});
