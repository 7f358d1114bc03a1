import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_SORTED, OPTIONAL, Table, ZERO_PLUS } from "@colonnade/table";
import { ids, range, refused, same, tableOf } from "../support.js";

describe("$or, $and and $not", () => {
  const table = tableOf({ type: "u8", cardinality: OPTIONAL }, [0, 1, 2, 3, null]);
  const where = (filter) => ids(table.query().where(filter));
  const wrapped = (depth, wrap) => range(depth).reduce(wrap, { v: 1 });

  it("join filters, beside columns and other terms", () => {
    const ends = { $or: [{ v: 0 }, { v: { gt: 2 } }] };
    same(where(ends), [0, 3]);
    same(where({ ...ends, v: { gt: 0 } }), [3]);
    same(where({ $not: ends }), [1, 2, 4]);
    same(where({ $and: [{ $not: ends }, { v: { ne: 1 } }] }), [2, 4]);
    same(ids(table.query().where("v", [1, 3]).where(ends)), [3]);
    same(ids(table.query().where("v", 1).where(ends, "or")), [0, 1, 3]);
    same([where({ $or: [] }), where({ $not: { $or: [] } })], [[], range(5)]);
  });

  it("refuse what might select every row by mistake", () => {
    for (const filter of [{ $and: [] }, { $or: [{}] }, { $not: {} }]) {
      refused(() => where(filter), "INVALID_QUERY", "all rows");
    }
    for (const filter of [{ $or: { v: 1 } }, { $and: [null] }, { $not: [{ v: 1 }] }]) {
      refused(() => where(filter), "INVALID_QUERY", Object.keys(filter)[0]);
    }
    refused(() => where({ $or: [{ v: 1 }, { w: 1 }] }), "UNKNOWN_COLUMN");
  });

  it("give way to a column of that name", () => {
    const named = Table.from([{ $or: 1 }, { $or: 2 }]);
    same(ids(named.query().where({ $not: { $or: 1 } })), [1]);
  });

  it("nest 64 deep, and no cycle or shared part gets round the limit", () => {
    for (const wrap of [(f) => ({ $not: f }), (f) => ({ $or: [{ v: 9 }, f] })]) {
      same(where(wrapped(64, wrap)), [1]);
      for (const depth of [65, 20_000]) {
        refused(() => where(wrapped(depth, wrap)), "LIMIT_EXCEEDED", "64");
      }
    }
    const cycle = { $or: [] };
    cycle.$or.push(cycle, cycle);
    refused(() => where(cycle), "LIMIT_EXCEEDED", "64");
    refused(() => where(wrapped(60, (f) => ({ $or: [f, f] }))), "LIMIT_EXCEEDED", "65536");
  });

  it("show in the plan", () => {
    const [{ type, terms }] = table.query().where({ $or: [{ v: 0 }, { v: 1 }] }).explain().terms;
    same([type, terms.map(({ merge }) => merge)], ["$or", ["and", "or"]]);
  });
});

describe("text operators", () => {
  const words = ["Ärger", "ärmel", "LÄRM", "", null, 'a."b'];
  const where = (table, v) => ids(table.query().where({ v }));

  it("search strings, dictionaries, tuples and json alike", () => {
    const tables = [
      ...[0, FLAG_DICT, FLAG_SORTED].map((flags) =>
        tableOf({ type: "str", cardinality: OPTIONAL, flags }, words)
      ),
      tableOf({ type: "str", cardinality: ZERO_PLUS }, words.map((w) => w === null ? w : ["", w])),
      tableOf({ type: "json" }, words.map((word) => word ?? ["ärm"])),
    ];
    for (const table of tables) {
      same(where(table, { contains: "är" }), [1]);
      same(where(table, { contains: "äR", ignoreCase: true }), [0, 1, 2]);
      same(where(table, { startsWith: "ÄR", ignoreCase: true }), [0, 1]);
      same(where(table, { startsWith: "Är", ignoreCase: false }), [0]);
      same(where(table, { endsWith: "rm" }), []);
      same(where(table, { endsWith: "rm", contains: "l", ignoreCase: true }), [2]);
      same(where(table, { contains: '."' }), [5]);
      same(where(table, { endsWith: "" }), [0, 1, 2, 3, 5]);
    }
  });

  it("refuse other types, and ignoreCase without them", () => {
    const table = tableOf({ type: "str" }, ["a"]);
    refused(() => where(table, { contains: 1 }), "INVALID_QUERY", "a string for contains");
    refused(() => where(table, { contains: "a", ignoreCase: 1 }), "INVALID_QUERY", "boolean");
    for (const condition of [{ ignoreCase: false }, { eq: "A", ignoreCase: true }]) {
      refused(() => where(table, condition), "INVALID_QUERY", "beside ignoreCase");
    }
    refused(() => where(tableOf({ type: "u8" }, [1]), { endsWith: "1" }), "INVALID_QUERY", "u8");
  });

  it("show in the plan", () => {
    const query = tableOf({ type: "str" }, ["a"]).query()
      .where({ v: { contains: "A", ignoreCase: true } }).where({ v: { endsWith: "a" } });
    same(query.explain().terms.map(({ type, ignoreCase }) => [type, ignoreCase]), [
      ["contains", true],
      ["endsWith", undefined],
    ]);
  });
});
