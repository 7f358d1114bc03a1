import { describe, it } from "node:test";
import { FLAG_KEY, increment, Table } from "@colonnade/table";
import { range, refused, same, tableOf, thrownBy, tuned } from "../support.js";

describe("listeners", () => {
  it("get the values that were written, after the fact", () => {
    const table = tableOf({ type: "i64" }, [1n]);
    const heard = [];
    const stop = table.subscribe((commit) => heard.push([commit, table.getRow(0).v]));
    table.query().update({ v: increment(1) });
    stop();
    table.clear();
    same(heard, [[
      { revision: 2, changes: [{ op: "update", rows: [0], values: { v: ["2"] } }] },
      2n,
    ]]);
  });

  it("that throw undo nothing, stop nobody, and reach the writer", () => {
    const table = tableOf({ type: "u8" }, []);
    const errors = [new Error("first"), new Error("second")];
    const heard = [];
    table.subscribe(() => {
      throw errors[0];
    });
    table.subscribe(({ revision }) => heard.push(revision));
    same(thrownBy(() => table.addRow({ v: 1 })), errors[0]);
    table.subscribe(() => {
      throw errors[1];
    });
    same(thrownBy(() => table.transaction(() => table.addRow({ v: 2 }))).errors, errors);
    same([heard, table.length], [[1, 2], 2]);
  });

  it("that write cause a later commit, which all hear in order", () => {
    const table = tableOf({ type: "u8" }, []);
    const heard = [];
    table.subscribe((
      { revision },
    ) => (heard.push(`a${revision}`), revision < 3 && table.addRow({ v: 0 })));
    table.subscribe(({ revision }) => heard.push(`b${revision}`));
    table.addRow({ v: 1 });
    same(heard, ["a1", "b1", "a2", "b2", "a3", "b3"]);
  });

  it("that have left miss a delivery under way", () => {
    const table = tableOf({ type: "u8" }, []);
    const heard = [];
    table.subscribe(() => stop());
    const stop = table.subscribe((commit) => heard.push(commit));
    table.addRow({ v: 1 });
    same(heard, []);
  });
});

describe("replay", () => {
  const good = { op: "update", rows: [0], values: { v: [9] } };

  it("refuses a gap, a repeat and a transaction", () => {
    const table = tableOf({ type: "u8" }, [1]);
    for (const revision of [1, 3]) {
      refused(() => table.replay({ revision, changes: [good] }), "INVALID_STATE", "revision 2");
    }
    refused(
      () => table.transaction(() => table.replay({ revision: 2, changes: [good] })),
      "INVALID_STATE",
    );
  });

  it("refuses a malformed commit whole", () => {
    const table = tableOf({ type: "u8", flags: FLAG_KEY }, [1, 2]);
    const before = table.toBytes();
    const splice = { op: "splice", start: 0, deleteCount: 0, insertCount: 1, values: { v: [5] } };
    for (
      const bad of [
        null,
        {},
        { op: "toString" },
        { ...good, rows: [2] },
        { ...good, rows: [1, 0], values: { v: [3, 4] } },
        { ...good, values: { v: [] } },
        { ...good, values: { v: [256] } },
        { ...good, values: { w: [1] } },
        { ...good, values: null },
        { op: "delete", rows: [0, 0] },
        { op: "delete" },
        { ...splice, start: 3 },
        { ...splice, deleteCount: 3 },
        { ...splice, insertCount: 2e9 },
        { ...splice, values: {} },
        { op: "addColumn", name: "v", spec: { type: "u8", default: 1 } },
        { op: "addColumn" },
        { op: "removeColumn", name: "w" },
        { op: "setFlags", name: "v", flags: 8 },
        { op: "setFlags", name: "v" },
      ]
    ) refused(() => table.replay({ revision: 2, changes: [good, bad] }), "INVALID_INPUT");
    for (const commit of [null, {}, { revision: 2 }, { revision: 2, changes: [] }]) {
      refused(() => table.replay(commit), "INVALID_INPUT");
    }
    refused(
      () => table.replay({ revision: 2, changes: [{ ...splice, values: { v: [2] } }] }),
      "DUPLICATE_KEY",
    );
    same(table.toBytes(), before);
  });
});

describe("watch", () => {
  it("calls now, and after each commit that changes the result", () => {
    const table = Table.from([{ kind: "a", n: 1 }]);
    for (
      const evaluate of [
        (query) => query.sum("n"),
        (query) => query.toArray(),
        (query) => query.countBy("n"),
        (query) => query.toColumns(),
        (query) => query.groupBy("kind").aggregate({ n: ["sum", "n"] }),
        (query) => query.where({ n: { gt: 0 } }).max("n"),
      ]
    ) {
      const copy = table.copy();
      let calls = 0;
      const stop = copy.query().where("kind", "a").watch(evaluate, () => calls++);
      const counts = [
        () => {},
        () => copy.addRow({ kind: "b", n: 5 }),
        () => copy.transaction(() => [2, 3].forEach((n) => copy.patchRow(0, { n }))),
        () => (stop(), copy.clear()),
      ].map((write) => (write(), calls));
      same(counts, [1, 1, 2, 2]);
    }
  });

  it("reads only the segments that changed", () => {
    tuned({ slabRows: 10 }, () => {
      const scanned = [];
      const table = Table.from(range(50, (i) => ({ n: i % 10, other: 0 })), {}, {
        onQuery: (info) => scanned.push(info.rowsScanned),
      });
      const sums = [];
      table.query().where({ n: { gte: 5 } }).watch(
        (query) => query.sum("n"),
        (sum) => sums.push(sum),
      );
      table.patchRow(11, { n: 100 });
      table.columns.other.remap(() => 1);
      same([sums, scanned], [[175, 275], [50, 10, 0]]);
    });
  });

  it("runs afresh where outside state may count", () => {
    tuned({ slabRows: 2 }, () => {
      const table = tableOf({ type: "u8" }, range(6));
      let least = 0;
      const counts = [];
      table.query().matchColumn("v", (v) => v >= least).watch(
        (query) => query.count(),
        (n) => counts.push(n),
      );
      table.query().watch((query) => query.valueRange("v", least).count(), (n) => counts.push(n));
      least = 3;
      table.addRow({ v: 9 });
      same(counts, [6, 6, 4, 4]);
    });
  });

  it("corrects itself if it began in a transaction that is undone", () => {
    const table = tableOf({ type: "u8" }, [1]);
    const counts = [];
    refused(() =>
      table.transaction(() => {
        table.addRow({ v: 2 });
        table.query().watch((query) => query.count(), (n) => counts.push(n));
        table.addRow({ v: -1 });
      }), "INVALID_VALUE");
    same(counts, [2, 1]);
  });

  it("ends if its first call throws", () => {
    const table = tableOf({ type: "u8" }, []);
    refused(() => table.query().watch((query) => query.sum("w"), () => {}), "UNKNOWN_COLUMN");
    table.addRow({ v: 1 });
    same(table.length, 1);
  });
});
