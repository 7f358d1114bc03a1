import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { refused, same, tableOf, thrownBy } from "../support.js";

const TAKERS = {
  "a copy": (table) => table.copy(),
  "a snapshot": (table) => Table.fromBytes(table.toBytes()),
  "a copy of a copy": (table) => table.copy().copy(),
  "a snapshot of a copy of a snapshot": (table) =>
    Table.fromBytes(Table.fromBytes(table.toBytes()).copy().toBytes()),
};

const values = (table) => [...table.columns.v];

function logOf(table) {
  const log = [];
  table.subscribe((commit) => log.push(JSON.parse(JSON.stringify(commit))));
  return log;
}

function undone(table, work) {
  const abort = new Error();
  const run = () => {
    work();
    throw abort;
  };
  same(thrownBy(() => table.transaction(run)), abort);
}

for (const [name, take] of Object.entries(TAKERS)) {
  describe(`${name} taken in a transaction`, () => {
    const STORIES = {
      "at its end": (table, write) => table.transaction(write),
      "midway": (table, write) =>
        table.transaction(() => {
          write();
          table.addRow({ v: 2 });
        }),
      "that is undone": undone,
      "in a nested one that is undone": (table, write) =>
        table.transaction(() => undone(table, write)),
    };
    for (const [when, story] of Object.entries(STORIES)) {
      it(`${when} has its rows, and refuses every commit of the original`, () => {
        const table = tableOf({ type: "u8" }, []);
        const early = take(table);
        const log = logOf(table);
        let replica;
        story(table, () => {
          table.addRow({ v: 1 });
          replica = table.transaction(() => take(table));
        });
        table.addRow({ v: 3 });
        table.addRow({ v: 4 });
        for (const commit of log) {
          refused(() => replica.replay(commit), "INVALID_STATE", "in a transaction");
          early.replay(commit);
        }
        same([values(replica), replica.revision], [[1], 0]);
        same(values(early), values(table));
      });
    }

    it("follows if no write stands yet", () => {
      const table = tableOf({ type: "u8" }, [1]);
      const log = logOf(table);
      let replica;
      table.transaction(() => {
        undone(table, () => table.addRow({ v: 2 }));
        replica = take(table);
        table.addRow({ v: 3 });
      });
      replica.replay(log[0]);
      same(values(replica), [1, 3]);
    });

    it("can have replicas of its own, for any number of generations", () => {
      let table = tableOf({ type: "u8" }, []);
      for (let v = 0; v < 70; v++) {
        const replica = take(table);
        const log = logOf(table);
        const next = table.transaction(() => {
          table.addRow({ v });
          return take(table);
        });
        replica.replay(log[0]);
        same(values(replica), values(table));
        refused(() => next.replay(log[0]), "INVALID_STATE");
        table = next;
      }
    });
  });

  describe(`${name} taken in a listener while commits are queued`, () => {
    it("refuses those that it holds, and follows the rest", () => {
      const table = tableOf({ type: "u8" }, []);
      const log = logOf(table);
      let replica, follower;
      table.subscribe(({ revision }) => {
        if (revision > 1) return;
        table.addRow({ v: 2 });
        [replica, follower] = [take(table), take(table)];
        table.subscribe((commit) => follower.replay(commit));
        table.addRow({ v: 3 });
      });
      table.addRow({ v: 1 });
      refused(() => replica.replay(log[1]), "INVALID_STATE", "revision 3");
      replica.replay(log[2]);
      same([values(replica), values(follower)], [[1, 2, 3], [1, 2, 3]]);
    });
  });
}
