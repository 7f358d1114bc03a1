import { ok } from "node:assert";
import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_KEY, increment, OPTIONAL, Table } from "@colonnade/table";
import { everyKind } from "../every_kind.js";
import { range, refused, same, tableOf } from "../support.js";

function orders(length, idFlags = FLAG_KEY) {
  const table = new Table({
    id: { type: "u32", flags: idFlags },
    city: { type: "str", flags: FLAG_DICT },
    note: { type: "str" },
    cents: { type: "i32" },
  });
  table.addRows(
    range(length, (id) => ({ id, city: `c${id % 7}`, note: `n${id}`, cents: id % 90 })),
  );
  return table;
}

/** Restores `earlier`, checks the table and a replica, and gives the commit. */
function commitOfRestoring(table, earlier) {
  const replica = table.copy();
  const commits = [];
  const stop = table.subscribe((commit) => commits.push(JSON.stringify(commit)));
  table.restore(earlier);
  stop();
  same(commits.length, 1);
  replica.replay(JSON.parse(commits[0]));
  for (const restored of [table, replica]) {
    ok(restored.equals(earlier));
    same(Object.entries(restored.schema), Object.entries(earlier.schema));
  }
  return commits[0];
}

describe("equals", () => {
  it("compares names, types, values and their order, but not flags", () => {
    const table = Table.from([{ a: 1, b: "x" }, { a: 2, b: "y" }], { a: { type: "u8" } });
    const like = (rows, a = { type: "u8" }) => table.equals(Table.from(rows, { a }));
    ok(like([...table], { type: "u8", flags: FLAG_KEY }));
    ok(!like([...table], { type: "u16" }));
    ok(!like([...table].reverse()));
    ok(!like([{ a: 1, b: "x" }]));
    ok(!like([{ a: 1, c: "x" }, { a: 2, c: "y" }]));
    ok(!table.equals(table.query().select("b", "a").toTable()));
    refused(() => table.equals([...table]), "INVALID_INPUT", "a Table");
  });

  it("takes values as a query does", () => {
    const json = { type: "json", cardinality: OPTIONAL };
    ok(tableOf({ type: "f64" }, [NaN, 0]).equals(tableOf({ type: "f64" }, [NaN, -0])));
    ok(tableOf(json, [{ a: 1, b: 2 }]).equals(tableOf(json, [{ b: 2, a: 1 }])));
    ok(!tableOf(json, [null]).equals(tableOf(json, ["null"])));
    ok(everyKind(50).equals(Table.fromBytes(everyKind(50).toBytes())));
  });

  it("looks through dictionary codes", () => {
    const spec = { type: "str", flags: FLAG_DICT };
    const table = tableOf(spec, range(200, (i) => "ab"[i % 2]));
    ok(!table.equals(tableOf(spec, range(200, (i) => "ba"[i % 2]))));
    ok(!table.equals(table.query().derive((c) => ({ v: c.v.upper() })).toTable()));
  });
});

describe("restore", () => {
  const EDITS = {
    "a patch": (table) => table.patchRow(20_000, { note: "new", city: "Oslo" }),
    "a removal": (table) => table.removeRow(5),
    "an insertion": (table) => table.splice(17_000, 0, [{ ...table.getRow(0), id: 1e6 }]),
    "edits far apart": (table) => {
      table.query().where("id", [3, 900, 16_000, 39_000]).delete();
      table.patchRow(8000, { cents: -1 });
      table.compact();
    },
    "an index": (table) => table.createIndex("cents", "sorted"),
  };
  for (const [name, edit] of Object.entries(EDITS)) {
    it(`undoes and redoes ${name} in a small commit`, () => {
      for (const table of [orders(40_000), orders(40_000, 0)]) {
        const before = table.copy();
        edit(table);
        const after = table.copy();
        for (const target of [before, after, Table.fromBytes(before.toBytes())]) {
          const commit = commitOfRestoring(table, target);
          ok(commit.length < 1000, commit.slice(0, 2000));
        }
      }
    });
  }

  it("undoes many appended rows or a new column without listing them", () => {
    const table = orders(10);
    const before = table.copy();
    table.addRows(orders(5000).slice(10));
    table.addColumn("paid", { type: "bool" }, () => true);
    ok(commitOfRestoring(table, before).length < 300);
  });

  it("sends only the column that changed or went", () => {
    for (const edit of ["update", "remove"]) {
      const table = orders(1000, 0);
      const before = table.copy();
      if (edit === "update") table.query().update({ cents: increment(1) });
      else table.removeColumn("city");
      const { changes } = JSON.parse(commitOfRestoring(table, before));
      same(changes.map(({ values }) => Object.keys(values)), [[
        edit === "update" ? "cents" : "city",
      ]]);
    }
  });

  it("passes through no clash of keys, and finds the restored ones", () => {
    const table = orders(100);
    const before = table.copy();
    table.query().update({ id: (id) => 150 - id });
    table.createIndex("note", "key");
    commitOfRestoring(table, before);
    same([table.findBy("id", 3).__row, table.findBy("id", 150)], [3, undefined]);
    refused(() => table.addRow(table.getRow(3)), "DUPLICATE_KEY");
  });

  it("tells -0 from 0, and makes no commit where nothing differs", () => {
    const table = tableOf({ type: "f64" }, [0]);
    table.restore(tableOf({ type: "f64" }, [0]));
    same(table.revision, 1);
    table.restore(tableOf({ type: "f64" }, [-0]));
    same([table.revision, [...table]], [2, [{ v: -0 }]]);
  });

  it("is undone with its transaction, and leaves the two tables independent", () => {
    const [table, other] = [orders(3), orders(5)];
    refused(
      () => table.transaction(() => (table.restore(other), table.addRow({}))),
      "INVALID_VALUE",
    );
    ok(table.equals(orders(3)));
    table.restore(other);
    table.patchRow(0, { city: "Oslo" });
    other.patchRow(1, { city: "Lima" });
    same([table, other].map((one) => one.columns.city.toArray(0, 2)), [["Oslo", "c1"], [
      "c0",
      "Lima",
    ]]);
  });

  it("keeps the filters on columns that stay, and the column for expiry", () => {
    const due = { type: "date", cardinality: OPTIONAL };
    const table = new Table({ n: { type: "u8" }, due }, { expiry: { column: "due" } });
    table.defineFilter("undated", "due", (date) => date === null);
    commitOfRestoring(table, Table.from([{ due: null, n: 1 }], { due, n: { type: "u8" } }));
    same(table.query().with("undated").count(), 1);
    refused(() => table.restore(orders(1)), "INVALID_SCHEMA", "opts.expiry");
    refused(() => table.restore({}), "INVALID_INPUT", "a Table");
  });
});
