import { describe, it } from "node:test";
import { OPTIONAL, Table } from "@colonnade/table";
import { refused, same } from "../support.js";

const SCHEMA = { name: { type: "str" }, due: { type: "date", cardinality: OPTIONAL } };

/** Runs `work` with a clock that starts at 1000 and moves only by `tick`. */
function onFakeClock(work) {
  const real = { Date, setInterval, clearInterval };
  const timers = new Set();
  let now = 1000;
  globalThis.Date = new Proxy(Date, {
    construct: (type, given) => given.length > 0 ? new type(...given) : new type(now),
    get: (type, key) => key === "now" ? () => now : type[key],
  });
  globalThis.setInterval = (call, every) => {
    const timer = { call, every, next: now + every, unref: () => timer.isUnref = true };
    timers.add(timer);
    return timer;
  };
  globalThis.clearInterval = (timer) => timers.delete(timer);
  const tick = (ms) => {
    for (const end = now + ms; now < end;) {
      now++;
      for (const timer of timers) if (timer.next === now) (timer.next += timer.every, timer.call());
    }
  };
  try {
    work(tick, timers);
  } finally {
    Object.assign(globalThis, real);
  }
}

describe("expiry", () => {
  it("deletes the rows that are due", () => {
    onFakeClock((tick) => {
      const table = new Table(SCHEMA, { expiry: { column: "due" } });
      table.addRow({ name: "short" }, { ttl: 10 });
      table.addRow({ name: "long" }, { ttl: 50 });
      table.addRow({ name: "forever" });
      same(table.getRow(0).due.getTime(), 1010);
      same([(tick(9), table.expire()), (tick(1), table.expire()), table.expire(new Date(9000))], [
        0,
        1,
        1,
      ]);
      same([...table.columns.name], ["forever"]);
    });
  });

  it("runs on a timer that holds nothing open, through commits that replicas follow", () => {
    onFakeClock((tick, timers) => {
      const table = new Table(SCHEMA, { expiry: { column: "due", everyMs: 20 } });
      const replica = table.copy();
      table.subscribe((commit) => replica.replay(commit));
      same([...timers].map((timer) => timer.isUnref), [true]);
      for (const ttl of [5, 30, 70]) table.addRow({ name: "row" }, { ttl });
      tick(45);
      same([table.length, replica.length, replica.revision], [1, 1, 5]);
      table[Symbol.dispose]();
      tick(100);
      same([table.length, timers.size], [1, 0]);

      const loaded = Table.load(table.toJSON(), table.opts);
      tick(20);
      same(loaded.length, 0);
    });
  });

  it("needs a nullable date column", () => {
    for (
      const expiry of [{ column: "name" }, { column: "gone" }, { column: "due", everyMs: 0 }, "due"]
    ) {
      refused(() => new Table(SCHEMA, { expiry }), "INVALID_SCHEMA", "opts.expiry");
    }
    refused(
      () => new Table(SCHEMA).addRow({ name: "a" }, { ttl: 1 }),
      "INVALID_STATE",
      "opts.expiry",
    );
    refused(() => new Table(SCHEMA).expire(), "INVALID_STATE");
    const table = new Table(SCHEMA, { expiry: { column: "due" } });
    for (const ttl of [NaN, "5", Infinity]) {
      refused(() => table.addRow({ name: "a" }, { ttl }), "INVALID_VALUE", "ttl");
    }
    refused(() => table.expire(5), "INVALID_INPUT");
    refused(() => table.removeColumn("due"), "INVALID_SCHEMA");
  });
});
