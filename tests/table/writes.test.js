import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_KEY, increment, OPTIONAL, Table } from "@colonnade/table";
import { stateOf } from "../../table/state/access.ts";
import { range, refused, same, seeded, tableOf, thrownBy, tuned } from "../support.js";

const keyed = (values, spec = { type: "u32" }) =>
  tableOf({ ...spec, flags: FLAG_KEY | spec.flags }, values);

describe("updates", () => {
  it("change nothing when one row does not fit, however late", () => {
    const table = tableOf({ type: "u8" }, range(50_000, (i) => i === 49_999 ? 255 : 1));
    const before = table.toBytes();
    for (const v of [increment(1), (old) => old + 1]) {
      same(
        refused(() => table.query().update({ v }), "INVALID_VALUE", "256 does not fit u8").row,
        49_999,
      );
    }
    refused(() => table.query().update({ v: increment(0.5) }), "INVALID_VALUE", "1.5");
    same(table.toBytes(), before);
  });

  it("refuse unknown columns and senseless increments, even with no match", () => {
    const none = Table.from([{ name: "a", n: 1 }]).query().where("n", 2);
    refused(() => none.update({ nme: "b" }), "UNKNOWN_COLUMN", '"name"');
    refused(() => none.update({ name: increment(1) }), "INVALID_VALUE", "str");
    refused(() => none.update({ n: increment(1n) }), "INVALID_VALUE", "1n");
    refused(() => none.update(null), "INVALID_VALUE");
    refused(() => increment("1"), "INVALID_VALUE");
  });

  it("take a result row as a patch, and pass over undefined", () => {
    const table = Table.from([{ a: 1, b: 2 }]);
    table.patchRow(0, { ...table.query().first(), a: 5, b: undefined });
    same([...table], [{ a: 5, b: 2 }]);
  });

  it("are refused from inside the table's own callbacks", () => {
    const table = tableOf({ type: "u8" }, [1, 2]);
    for (
      const write of [() => table.addRow({ v: 1 }), () => table.clear(), () => table.compact()]
    ) {
      for (
        const outer of [
          () => table.query().matchRow(write).count(),
          () => [...table.query().matchColumn("v", write)],
          () => table.query().sortBy(write).toArray(),
          () => table.query().update({ v: write }),
          () => table.columns.v.remap(write),
          () => table.columns.v.findIndex(write),
          () => table.defineFilter("f", "v", write),
          () =>
            table.addRows((function* () {
              yield write();
            })()),
        ]
      ) refused(outer, "INVALID_STATE", "callback");
    }
    for (const { v } of table.query().matchRow(() => true)) table.addRow({ v });
    same([...table.columns.v], [1, 2, 1, 2]);
  });

  it("splice within the table's bounds", () => {
    const table = tableOf({ type: "u8" }, range(4));
    same([
      table.splice(-5, 1),
      table.splice(2, Infinity, [{ v: 9 }]),
      table.splice(99, -1, [{ v: 8 }]),
    ], [1, 1, 0]);
    for (const count of [null, undefined, NaN]) {
      refused(() => table.splice(0, count), "INVALID_INPUT");
    }
    same([...table.columns.v], [1, 2, 9, 8]);
  });
});

describe("keys", () => {
  it("refuse a duplicate from any side, each time", () => {
    const table = keyed(range(100));
    const before = table.toBytes();
    for (
      const write of [
        () => table.addRow({ v: 5 }),
        () => table.addRows([{ v: 200 }, { v: 200 }]),
        () => table.addBatch({ v: range(100) }),
        () => table.patchRow(0, { v: 5 }),
        () => table.query().update({ v: 1 }),
        () => table.columns.v.replaceValue(1, 2),
      ].flatMap((write) => [write, write])
    ) same(refused(write, "DUPLICATE_KEY").column, "v");
    same([table.toBytes(), table.findBy("v", 5), table.findBy("v", 200)], [before, {
      v: 5,
      __row: 5,
    }, undefined]);

    const twice = tableOf({ type: "u8" }, [7, 1, 7]);
    refused(() => twice.createIndex("v", "key"), "DUPLICATE_KEY", "row 2", "7", "row 0");
    same(twice.schema.v.flags, 0);
    refused(
      () => Table.load({ ...twice.toJSON(), schema: { v: { type: "u8", flags: FLAG_KEY } } }),
      "DUPLICATE_KEY",
    );
    refused(() => twice.createIndex("v", "hash"), "INVALID_SCHEMA", '"hash"');
  });

  it("are equal by SameValueZero, but nulls never are", () => {
    for (const flags of [0, FLAG_DICT]) {
      for (const pair of [[0, -0], [NaN, NaN]]) {
        refused(() => keyed(pair, { type: "num", flags }), "DUPLICATE_KEY");
      }
    }
    const table = keyed([null, null], { type: "str", cardinality: OPTIONAL });
    same(table.findBy("v", null), undefined);
    refused(() => table.upsert("v", {}), "INVALID_VALUE", "a key");
  });

  it("may swap and shift within one update", () => {
    const table = keyed(range(20_000));
    table.query().update({ v: increment(1) });
    table.query().where("v", [1, 20_000]).update({ v: (v) => 20_001 - v });
    same([1, 2, 20_000, 0].map((key) => table.findBy("v", key)?.__row), [19_999, 1, 0, undefined]);
  });

  it("are all found while the index grows, fills with removed keys and shrinks", () => {
    const table = keyed([]);
    const found = (from, to) => range(to - from, (i) => table.findBy("v", from + i)?.__row);
    for (let v = 0; v < 3000; v++) table.addRow({ v });
    for (let v = 3000; v < 9000; v++) {
      table.transaction(() => (table.removeRow(0), table.addRow({ v })));
    }
    same(found(5999, 9000), [undefined, ...range(3000)]);

    const before = table.byteLength;
    while (table.length > 10) table.removeRow(0);
    same(found(8989, 9000), [undefined, ...range(10)]);
    same(table.byteLength < before / 10, true);
    refused(() => table.addRow({ v: 8999 }), "DUPLICATE_KEY");
  });

  it("follow their column when others come and go", () => {
    const table = Table.from([{ a: 2, v: 1 }, { a: 1, v: 2 }], {
      v: { type: "u8", flags: FLAG_KEY },
    });
    const work = () => {
      table.removeColumn("a");
      same(table.findBy("v", 2), { v: 2, __row: 1 });
      table.addRow({ v: 1 });
    };
    refused(() => table.transaction(work), "DUPLICATE_KEY");
    same(table.findBy("v", 2), { a: 1, v: 2, __row: 1 });
  });

  it("let go of an index that holds many deleted or undone rows", () => {
    const table = keyed(range(1000));
    const hasIndex = () => stateOf(table).keys[0] !== undefined;
    table.query().rowRange(0, 100).delete();
    same(hasIndex(), true);
    table.query().rowRange(0, 300).delete();
    same([hasIndex(), table.findBy("v", 400).__row], [false, 0]);

    thrownBy(() =>
      table.transaction(() => {
        table.addRows(range(400, (v) => ({ v })));
        throw new Error();
      })
    );
    same([hasIndex(), table.findBy("v", 0), table.findBy("v", 999).__row], [false, undefined, 599]);
  });

  it("follow a long churn", () => {
    tuned({ slabRows: 64 }, () => {
      const below = seeded(3);
      const keys = range(1000);
      const table = keyed(keys);
      for (let next = 1000; next < 6000; next++) {
        const [at, count, added] = [
          below(keys.length),
          below(3),
          range(below(3), (i) => next + i * 10_000),
        ];
        keys.splice(at, count, ...added);
        table.splice(at, count, added.map((v) => ({ v })));
        if (next % 500 > 0) continue;
        table.query().matchColumn("v", (v) => v % 17 === next % 17).delete();
        keys.splice(0, Infinity, ...keys.filter((v) => v % 17 !== next % 17));
        same(keys.map((key) => table.findBy("v", key).__row), range(keys.length));
      }
    });
  });
});

describe("churn", () => {
  it("keeps slabs at least a third full", () => {
    tuned({ slabRows: 64 }, () => {
      const below = seeded(1);
      const table = tableOf({ type: "u8" }, range(3000, () => 1));
      for (let i = 0; i < 20_000; i++) {
        table.splice(below(table.length), i % 2, i % 2 ? [] : [{ v: i % 3 }]);
      }
      table.query().where("v", [0, 1]).delete();
      same(table.length / stateOf(table).currentFrame().slabs.length > 64 / 3, true);
    });
  });

  it("keeps booleans at a bit a row", () => {
    const table = tableOf({ type: "bool" }, range(16_000, (i) => i % 3 === 0));
    const before = table.byteLength;
    table.query().rowRange(0, 500).update({ v: true });
    table.query().rowRange(0, 500).delete();
    same(table.byteLength <= before, true);
  });

  it("keeps a dictionary bounded", () => {
    const table = tableOf({ type: "str", flags: FLAG_DICT }, range(10, String));
    const size = () => stateOf(table).header.fields[0].dictionary.size;
    let largest = 0;
    for (let i = 0; i < 10_000; i++) {
      table.patchRow(i % 10, { v: `value ${i}` });
      largest = Math.max(largest, size());
    }
    same([largest < 1100, table.getRow(9)], [true, { v: "value 9999" }]);
    table.addRows(range(5000, (i) => ({ v: `more ${i}` })));
    table.query().rowRange(10).delete();
    same(size(), 10);
  });
});

describe("transactions", () => {
  it("return their result, and make one commit", () => {
    const table = tableOf({ type: "u8" }, []);
    same(
      table.transaction(
        () => (table.addRow({ v: 1 }), table.addRow({ v: 2 }), table.query().sum("v")),
      ),
      3,
    );
    same(table.revision, 1);
  });

  it("throw on what they caught", () => {
    const table = tableOf({ type: "u8" }, [1]);
    const mine = new Error("mine");
    same(
      thrownBy(() =>
        table.transaction(() => {
          table.clear();
          throw mine;
        })
      ),
      mine,
    );
    same(table.length, 1);
  });

  it("refuse to be async", async () => {
    const table = tableOf({ type: "u8" }, []);
    refused(
      () =>
        table.transaction(async () => {
          await 0;
          table.addRow({ v: 1 });
        }),
      "INVALID_STATE",
      "async",
    );
    refused(
      () => table.transaction(() => Promise.resolve(table.addRow({ v: 1 }))),
      "INVALID_STATE",
      "async",
    );
    refused(() => table.transaction(() => Promise.reject(new Error("unheard"))), "INVALID_STATE");
    await new Promise((resume) => setTimeout(resume));
    same([table.length, table.revision], [0, 0]);
  });

  it("are no commit when nothing changed", () => {
    const table = tableOf({ type: "str", flags: FLAG_DICT }, ["a", "a"]);
    table.transaction(() => {});
    table.addRows([]);
    table.updateRow(0, { v: "a" });
    same([table.query().update({ v: "a" }), table.query().where("v", "b").delete()], [2, 0]);
    table.splice(0, 0);
    table.reindex();
    table.compact();
    table.dropIndex("v", "key");
    same([table.revision, table.copy().revision, table.slice().revision], [1, 1, 0]);
  });
});
