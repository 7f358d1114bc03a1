import assert from "node:assert";
import { describe, it } from "node:test";
import { FLAG_DICT, OPTIONAL, Table } from "@colonnade/table";
import { toCSV } from "@colonnade/table/csv";
import { assertEquals } from "@std/assert";
import { isProxy, reactive, readonly, ref } from "@vue/reactivity";
import { range, same, thrownBy, tuned } from "../support.js";

const ASSERTIONS = {
  deepStrictEqual: assert.deepStrictEqual,
  deepEqual: assert.deepEqual,
  assertEquals,
};
if (globalThis.Bun) {
  const { expect } = globalThis.Bun.jest(import.meta.path);
  ASSERTIONS.toEqual = (a, b) => expect(a).toEqual(b);
  ASSERTIONS.toStrictEqual = (a, b) => expect(a).toStrictEqual(b);
}

const SCHEMA = {
  id: { type: "i64" },
  city: { type: "str", flags: FLAG_DICT },
  score: { type: "f64", cardinality: OPTIONAL },
};
const ROWS = range(20, (i) => ({ id: BigInt(i), city: `c${i % 3}`, score: [NaN, null, i][i % 3] }));

function filled(schema = SCHEMA, rows = ROWS) {
  const table = new Table(schema);
  table.addRows(rows);
  return table;
}

for (const [name, equal] of Object.entries(ASSERTIONS)) {
  describe(name, () => {
    const differ = (a, b) => {
      // A fault in one of our getters must not pass for a difference.
      assert.match(thrownBy(() => equal(a, b)).message, /equal/i);
    };

    it("passes tables with the same schema and rows, whatever their past", () => {
      const other = new Table(SCHEMA, { onQuery() {} });
      other.addRow({ id: -1n, city: "c2" });
      tuned({ slabRows: 4 }, () => ROWS.forEach((row) => other.addRow(row)));
      other.removeRow(0);
      other.defineFilter("some", "city", Boolean);
      equal(other, filled());
      other.compact();
      equal({ tables: [other] }, { tables: [filled()] });
      equal(Table.fromBytes(other.toBytes()), Table.load(other.toJSON()));
    });

    it("fails tables that differ in a value, the rows or the schema", () => {
      differ(filled(), filled(SCHEMA, ROWS.with(19, { ...ROWS[19], score: 1 })));
      differ(filled(), filled(SCHEMA, ROWS.slice(1)));
      differ(filled(), filled(SCHEMA, ROWS.toReversed()));
      differ(filled(), filled({ ...SCHEMA, id: { type: "u64" } }));
      differ(filled(), filled({ ...SCHEMA, city: { type: "str" } }));
      differ(new Table({ a: { type: "u8" } }), new Table({ b: { type: "u8" } }));
    });

    it("sees a write made after an earlier comparison", () => {
      const table = filled();
      const copy = table.copy();
      equal(table, copy);
      copy.patchRow(0, { city: "new" });
      differ(table, copy);
    });

    it("fails two queries, or two columns", () => {
      const table = filled();
      differ(table.query().where("city", "c0"), table.query().where("city", "c1"));
      differ(table.columns.id, table.columns.score);
    });
  });
}

describe("structured cloning", () => {
  it("refuses a table, a query and a column", () => {
    const table = filled();
    const { port1, port2 } = new MessageChannel();
    for (const value of [table, { table }, table.query(), table.columns.id]) {
      same(thrownBy(() => structuredClone(value)).name, "DataCloneError");
      same(thrownBy(() => port1.postMessage(value)).name, "DataCloneError");
    }
    port1.close();
    port2.close();
  });

  it(
    "points to toBytes where the engine quotes what it refused",
    { skip: "Bun" in globalThis },
    () => {
      for (const value of [filled(), filled().query()]) {
        assert.match(thrownBy(() => structuredClone(value)).message, /toBytes\(\)/);
      }
    },
  );

  it("and spreading read no rows", () => {
    const table = filled();
    table.getRows = () => assert.fail("read the rows");
    same(Object.keys({ ...table }), ["__contents", "getRows"]);
    same(thrownBy(() => structuredClone(table)).name, "DataCloneError");
  });
});

describe("Vue", () => {
  it("holds a table, a query and a column that still work", () => {
    for (const hold of [(value) => ref(value).value, reactive, readonly]) {
      const table = filled();
      const held = hold({ table, query: table.query().where("city", "c0"), id: table.columns.id });
      same([isProxy(held), isProxy(held.table), isProxy(held.query)], [true, false, false]);
      held.table.addRow({ id: 20n, city: "c0" });
      same([held.table.length, held.table.revision, held.query.count()], [21, 2, 8]);
      same([held.id.getRow(20), [...held.id].length, held.id.sum()], [20n, 21, 210n]);
      same(toCSV(held.query), toCSV(table.query().and(held.query)));
      same(hold(table).columns.city.getRow(1), "c1");
    }
  });
});
